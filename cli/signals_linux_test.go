package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// running is a real process that solves an instance too hard to finish.
type running struct {
	t        *testing.T
	cmd      *exec.Cmd
	instance *model.Instance
	stdout   bytes.Buffer
}

// crowdedLine is far beyond a proof by any method.
func crowdedLine() *model.Instance {
	random := rand.New(rand.NewPCG(1, 1))
	in := &model.Instance{}
	for range 6 {
		in.Segments = append(in.Segments, model.Segment{Transit: 300 + random.Int64N(600), Siding: 60})
	}
	for j := range 60 {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint(j), Direction: []model.Direction{model.Right, model.Left}[j%2],
			Release: random.Int64N(20_000), Processing: 30 + random.Int64N(90)})
	}
	return in
}

// startSolving returns once the run has reported a schedule. The process leads a group, as a job of a shell does.
func startSolving(t *testing.T, flags ...string) *running {
	t.Helper()
	r := &running{t: t, instance: crowdedLine()}
	input, err := json.Marshal(r.instance)
	must(t, err)
	r.cmd = exec.CommandContext(t.Context(), "siding-plus", append(strings.Fields("solve - --json --progress json -o plan.json --threads 1"), flags...)...)
	r.cmd.Dir, r.cmd.Stdin, r.cmd.Stdout = t.TempDir(), bytes.NewReader(input), &r.stdout
	r.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	progress, err := r.cmd.StderrPipe()
	must(t, err)
	must(t, r.cmd.Start())
	for lines := bufio.NewScanner(progress); lines.Scan(); {
		if strings.Contains(lines.Text(), `"value"`) {
			must(t, progress.Close()) // the run has to survive that too
			return r
		}
		t.Log(lines.Text())
	}
	t.Fatal("the run ended without a schedule")
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually waits for a condition, with a patience that no healthy run comes near.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (r *running) signalGroup(signal syscall.Signal) {
	must(r.t, syscall.Kill(-r.cmd.Process.Pid, signal))
}

func (r *running) wantExit(code int) {
	r.t.Helper()
	if err := r.cmd.Wait(); r.cmd.ProcessState.ExitCode() != code {
		r.t.Fatalf("the run ended with %v, want exit code %d", err, code)
	}
}

// wantFiles insists on the names in the run's folder, hidden ones included.
func (r *running) wantFiles(want string) {
	r.t.Helper()
	entries, err := os.ReadDir(r.cmd.Dir)
	must(r.t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != want {
		r.t.Errorf("the run left the files %q, want %q", got, want)
	}
}

// wantResult insists on exit code 0, and on one valid result both printed and written.
func (r *running) wantResult() (stopped siding.Stop) {
	r.t.Helper()
	r.wantExit(0)
	written, err := os.ReadFile(filepath.Join(r.cmd.Dir, "plan.json"))
	must(r.t, err)
	var result struct {
		Value, Bound int64
		Stopped      siding.Stop
	}
	must(r.t, json.Unmarshal(written, &result))
	schedule, err := model.ReadSchedule(bytes.NewReader(written))
	must(r.t, err)
	values, violations := model.Check(r.instance, schedule)
	if len(violations) > 0 || values.Waiting != result.Value || result.Bound >= result.Value || !bytes.Equal(written, r.stdout.Bytes()) {
		r.t.Errorf("result %+v: the checker finds %+v and %v; printed %q", result, values, violations, r.stdout.String())
	}
	return result.Stopped
}

// child waits for the process that runs HiGHS.
func (r *running) child() (pid int) {
	eventually(r.t, "the HiGHS process", func() bool {
		paths, _ := filepath.Glob("/proc/[0-9]*")
		for _, path := range paths {
			pid, _ = strconv.Atoi(filepath.Base(path))
			if parent, alive := parentOf(pid); alive && parent == r.cmd.Process.Pid {
				maps, _ := os.ReadFile(path + "/maps")
				return bytes.Contains(maps, []byte("libhighs"))
			}
		}
		return false
	})
	return pid
}

func parentOf(pid int) (parent int, alive bool) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	var state string
	_, err := fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent)
	return parent, err == nil && state != "Z"
}

func wantGone(t *testing.T, pid int) {
	t.Helper()
	eventually(t, "the end of the HiGHS process", func() bool { _, alive := parentOf(pid); return !alive })
}

func needHiGHS(t *testing.T) {
	t.Helper()
	if _, err := locateHiGHS(); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func TestFirstSignalWritesTheBestResult(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		r := startSolving(t, "--diagram", "plan.svg")
		r.signalGroup(signal)
		if stopped := r.wantResult(); stopped != siding.Interrupted {
			t.Errorf("%v: stopped is %s", signal, stopped)
		}
		r.wantFiles("plan.json plan.svg")
	}
}

func TestSecondSignalQuits(t *testing.T) {
	r := startSolving(t, "--warm-start", "fcfs", "--method", "deaf")
	eventually(t, "the end of the run", func() bool {
		r.signalGroup(syscall.SIGINT)
		_, alive := parentOf(r.cmd.Process.Pid)
		return !alive
	})
	r.wantExit(130)
	r.wantFiles("")
}

func TestNoChildOutlivesTheRun(t *testing.T) {
	needHiGHS(t)
	t.Run("Ctrl-C", func(t *testing.T) {
		r := startSolving(t, "--method", "milp")
		child := r.child()
		r.signalGroup(syscall.SIGINT)
		r.wantResult()
		if _, alive := parentOf(child); alive {
			t.Error("the HiGHS process is still there")
		}
	})
	t.Run("killed", func(t *testing.T) {
		r := startSolving(t, "--method", "milp")
		child := r.child()
		must(t, r.cmd.Process.Kill())
		r.wantExit(-1)
		wantGone(t, child)
		r.wantFiles("")
	})
}

func TestKillingHiGHSLosesNothing(t *testing.T) {
	needHiGHS(t)
	r := startSolving(t, "--method", "milp")
	child := r.child()
	must(t, syscall.Kill(child, syscall.SIGKILL))
	wantGone(t, child)
	r.signalGroup(syscall.SIGTERM)
	r.wantResult()
}

func TestSilentInputDoesNotOutlastTheTimeLimit(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "siding", "solve", "-", "--json", "--time-limit", "1ms")
	input, err := cmd.StdinPipe()
	must(t, err)
	_, err = io.WriteString(input, `{"version": 1,`)
	must(t, err)
	printed, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != exitNoSchedule || !bytes.Contains(printed, []byte(`"stopped":"time-limit"`)) {
		t.Errorf("the run ended with %v and printed %s", err, printed)
	}
}
