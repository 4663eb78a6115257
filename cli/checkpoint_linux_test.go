package cli

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/siding/proof"
)

func TestAKilledRunLeavesACheckpointToCarryOnFrom(t *testing.T) {
	folder, random := filepath.Join(t.TempDir(), "work"), rand.New(rand.NewPCG(1, 2))
	flags := []string{"--method", "search", "--checkpoint", folder, "--certificate", "plan.cert", "--time-limit", "0"}
	state := func() []byte { text, _ := os.ReadFile(filepath.Join(folder, "state")); return text }
	for runs := 1; runs <= 3; runs++ {
		r := startSolving(t, flags...)
		eventually(t, "a save by this run", func() bool {
			var saved struct{ Runs int }
			lines := bytes.Split(state(), []byte("\n"))
			return len(lines) > 1 && json.Unmarshal(lines[1], &saved) == nil && saved.Runs == runs
		})
		second := exec.CommandContext(t.Context(), "siding", "solve", filepath.Join(folder, "instance.json"), "--checkpoint", folder)
		if printed, _ := second.CombinedOutput(); second.ProcessState.ExitCode() != exitBadInput || !strings.Contains(string(printed), "another run is using it") {
			t.Errorf("a second run ends with %v: %s", second.ProcessState, printed)
		}
		time.Sleep(time.Duration(random.IntN(200)) * time.Millisecond)
		r.signalGroup(syscall.SIGKILL)
		r.wantExit(-1)
	}
	r := startSolving(t, flags...)
	r.signalGroup(syscall.SIGTERM)
	r.wantResult()
	certificate, err := os.ReadFile(filepath.Join(r.cmd.Dir, "plan.cert"))
	must(t, err)
	claim, err := proof.Verify(t.Context(), r.instance, bytes.NewReader(certificate), 1)
	must(t, err)
	if claim.Bound == 0 || !bytes.Contains(state(), []byte(`"runs":4`)) || strings.Contains(r.stdout.String(), `"notes"`) {
		t.Errorf("the last run certifies %d, and prints %.300s", claim.Bound, r.stdout.String())
	}
}
