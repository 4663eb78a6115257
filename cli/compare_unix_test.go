//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The outside program and its child hold a named pipe open, so it comes to its end when both have.
func TestCompareLeavesNoProgramBehind(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, signals := range [][]syscall.Signal{{syscall.SIGINT}, {syscall.SIGTERM}, {syscall.SIGINT, syscall.SIGINT}, {syscall.SIGKILL}} {
		folder := t.TempDir()
		pipe, resume := filepath.Join(folder, "pipe"), filepath.Join(folder, "resume")
		must(syscall.Mkfifo(pipe, 0o600))
		cmd := exec.Command("siding", "compare", "testdata/two.json", "--json", "--method", "fcfs", "--resume", resume,
			"--run", `hangs=exec 3>"$PIPE"; trap '' INT TERM; sleep 100 & sleep 0.2; echo ready >&3; wait`)
		var stdout bytes.Buffer
		cmd.Stdout, cmd.Env = &stdout, append(os.Environ(), "PIPE="+pipe)
		must(cmd.Start())
		held, err := os.Open(pipe)
		must(err)
		_, err = bufio.NewReader(held).ReadString('\n')
		must(err)
		ended := make(chan struct{})
		go func() {
			_, _ = io.Copy(io.Discard, held)
			close(ended)
		}()
		for _, signal := range signals {
			_ = cmd.Process.Signal(signal) // it may be gone after the first
			time.Sleep(2 * echo)
		}
		exit := cmd.Wait()
		select {
		case <-ended:
		case <-time.After(30 * time.Second):
			t.Errorf("%v: the program lives on", signals)
		}
		must(held.Close())
		if got := stdout.String(); len(signals) == 1 && signals[0] != syscall.SIGKILL &&
			(exit != nil || !strings.Contains(got, `"stopped":"interrupted"`) || strings.Count(got, `"valid":true`) != 1 || strings.Contains(got, `"valid":false`)) {
			t.Errorf("%v: got %v and %s", signals, exit, got)
		}
		if kept, err := os.ReadFile(resume); err != nil || !bytes.Contains(kept, []byte(`"starts"`)) {
			t.Errorf("%v: the resume file lacks the finished row: %q, %v", signals, kept, err)
		}
	}
}
