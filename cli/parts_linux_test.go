package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// partsReport has the fields of estimate, split, prove, merge and verify that the test looks at.
type partsReport struct {
	Status                string
	Value, Bound          int64
	CoreSeconds           float64 `json:"core_seconds"`
	Part, Leaves, Resumed int
	Missing               []int
}

func reportOf(t *testing.T, line string) (r partsReport) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "siding", strings.Fields(line+" --json")...)
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("siding %s: %v", line, err)
	}
	must(t, json.Unmarshal(printed, &r))
	return r
}

func needParallel(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("parallel"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
}

// runParallel starts GNU parallel on the parts. Each worker leaves its process id beside its part.
func runParallel(t *testing.T) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	files, err := filepath.Glob("work/*.part")
	must(t, err)
	cmd := exec.CommandContext(t.Context(), "parallel", append([]string{"--jobs", "2",
		"echo $$ > {.}.pid; exec siding prove --json {}", ":::"}, files...)...)
	var printed strings.Builder
	cmd.Stdout, cmd.Env = &printed, append(cmd.Environ(), "HOME="+t.TempDir(), "PARALLEL_SHELL=/bin/sh")
	must(t, cmd.Start())
	return cmd, &printed
}

// strike sends a signal to a worker that has finished a leaf and not its part, and returns that part or 0. The worker
// is frozen first, so that it cannot finish between the look and the signal.
func strike(signal syscall.Signal, count, spare int) int {
	for number := 1; number <= count; number++ {
		name := fmt.Sprintf("work/%04d", number)
		leavesDone := func() int {
			data, _ := os.ReadFile(name + ".proof.unfinished")
			return strings.Count(string(data), `{"node":`)
		}
		text, _ := os.ReadFile(name + ".pid")
		pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
		if err != nil || number == spare || leavesDone() < 2 || syscall.Kill(pid, syscall.SIGSTOP) != nil {
			continue
		}
		part, _ := os.ReadFile(name + ".part")
		done := leavesDone()
		hit := done >= 2 && done < strings.Count(string(part), `{"node":`)-2 && syscall.Kill(pid, signal) == nil
		if _ = syscall.Kill(pid, syscall.SIGCONT); hit {
			return number
		}
	}
	return 0
}

func TestGNUParallelResumesKilledWorkers(t *testing.T) {
	needParallel(t)
	t.Chdir(t.TempDir())
	const count = 4
	// The dynamic program solves a lock at once, and the search needs seconds. With the optimum given, the warm-up hardly matters.
	must(t, exec.Command("siding", strings.Fields("generate lock --jobs 30 --seed 1 -o lock.json")...).Run())
	best := reportOf(t, "solve lock.json --method dp -o best.json")
	before := reportOf(t, fmt.Sprint("split lock.json --start best.json -o work --threads 1 --time-limit 20ms --parts ", count))
	if before.Status != "feasible" || before.CoreSeconds <= 0 {
		t.Fatalf("the instance has become too easy for this test: %+v", before)
	}

	first, _ := runParallel(t)
	var killed, terminated int
	eventually(t, "a worker to kill", func() bool { killed = strike(syscall.SIGKILL, count, 0); return killed > 0 })
	eventually(t, "a worker to stop", func() bool { terminated = strike(syscall.SIGTERM, count, killed); return terminated > 0 })
	if err := first.Wait(); first.ProcessState.ExitCode() != 2 {
		t.Fatalf("parallel ended with %v, want 2 failed jobs", err)
	}
	partial := reportOf(t, "merge work -o lock.cert")
	if fmt.Sprint(partial.Missing) != fmt.Sprint([]int{min(killed, terminated), max(killed, terminated)}) || partial.Bound < before.Bound {
		t.Fatalf("without parts %d and %d: %+v", killed, terminated, partial)
	}

	second, printed := runParallel(t)
	must(t, second.Wait())
	for line := range strings.Lines(printed.String()) {
		var r partsReport
		if must(t, json.Unmarshal([]byte(line), &r)); r.Resumed == 0 || (r.Resumed < r.Leaves) != (r.Part == killed || r.Part == terminated) {
			t.Errorf("after parts %d and %d failed, the second run did %s", killed, terminated, line)
		}
	}
	whole, verified := reportOf(t, "merge work -o lock.cert"), reportOf(t, "verify lock.json lock.cert")
	if len(whole.Missing) > 0 || whole.Bound != best.Value || verified.Bound != whole.Bound || verified.Status != "optimal" {
		t.Errorf("merge says %+v, and verify %+v", whole, verified)
	}
}

// sbatch stands in for Slurm's: it runs the tasks of an array in turn. The test gives it two, so that one takes several parts.
const sbatch = `sbatch() {
	local range=${1#--array=}
	for id in $(seq "${range%-*}" "${range#*-}"); do SLURM_ARRAY_TASK_ID=$id sh -c "${!#}" || return 1; done
}
`

func TestTheDocumentedLinesProveWhateverIsMissing(t *testing.T) {
	needParallel(t)
	page, err := os.ReadFile("../docs/parts.md")
	must(t, err)
	for _, pattern := range []string{`(?m)^parallel siding .*`, `(?m)^sbatch .*`} {
		line := string(regexp.MustCompile(pattern).Find(page))
		t.Chdir(t.TempDir())
		// Its groups need no warm-up to be joined, so the outcome does not depend on the clock.
		must(t, exec.Command("siding", strings.Fields("generate lock --jobs 22 --seed 2 -o lock.json")...).Run())
		best := reportOf(t, "solve lock.json --method dp -o best.json")
		split := func() {
			must(t, os.RemoveAll("work"))
			reportOf(t, "split lock.json --start best.json -o work --threads 1 --time-limit 1ns --parts 3")
		}
		for i, change := range []func(){split, func() { must(t, os.Remove("work/0001.proof")) }, split} {
			change()
			if before := reportOf(t, "merge work"); len(before.Missing) == 0 {
				t.Fatalf("the instance has become too easy for this test: %+v", before)
			}
			cmd := exec.CommandContext(t.Context(), "bash", "-c", sbatch+strings.ReplaceAll(line, "1000", "2"))
			cmd.Env = append(cmd.Environ(), "HOME="+t.TempDir())
			printed, err := cmd.CombinedOutput()
			if after := reportOf(t, "merge work"); err != nil || len(after.Missing) > 0 || after.Bound != best.Value {
				t.Fatalf("after change %d, %q left %+v: %v\n%s", i, line, after, err, printed)
			}
		}
	}
}
