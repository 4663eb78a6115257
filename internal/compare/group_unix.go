//go:build unix

package compare

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

func shell(command string) *exec.Cmd { return exec.Command("/bin/sh", "-c", command) }

// guardScript learns a process group, and kills it when its input closes. That happens however this process ends,
// also on a second Ctrl-C or SIGKILL, when none of its own code runs any more.
const guardScript = `read group || exit; read nothing; kill -s KILL -- "-$group"`

// group is a program in a session and process group of its own, with all that it starts.
type group struct {
	leader int
	guard  *exec.Cmd
}

func startGroup(cmd *exec.Cmd) (*group, error) {
	g := &group{guard: shell(guardScript)}
	g.guard.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // out of the reach of Ctrl-C
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	lifeline, err := g.guard.StdinPipe()
	if err == nil {
		err = g.guard.Start()
	}
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		g.dismissGuard()
		return nil, err
	}
	g.leader = cmd.Process.Pid
	_, _ = fmt.Fprintln(lifeline, g.leader) // end does not depend on the guard
	return g, nil
}

func (g *group) end() {
	for _, pid := range append(g.strays(), -g.leader) {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may be gone already
	}
	g.dismissGuard()
}

func (g *group) dismissGuard() {
	_ = g.guard.Process.Kill()
	_ = g.guard.Wait()
}

// strays returns the processes of the session, and their descendants: timeout(1), for one, leaves the process group.
// Only Linux lists them.
func (g *group) strays() []int {
	entries, _ := os.ReadDir("/proc")
	var found []int
	children := map[int][]int{}
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		stat, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // "pid (name) state parent group session ..."
		var state string
		var parent, group, session int
		if _, err := fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent, &group, &session); err != nil {
			continue
		}
		if session == g.leader {
			found = append(found, pid)
		} else {
			children[parent] = append(children[parent], pid)
		}
	}
	for i := 0; i < len(found); i++ {
		found = append(found, children[found[i]]...)
		delete(children, found[i])
	}
	return found
}
