package proof_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/model"
)

func TestTheSecondCheckerChecksSingleParts(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	in, folder := meetings(1), t.TempDir()
	instance, certificate := filepath.Join(folder, "instance.json"), filepath.Join(folder, "certificate")
	var text bytes.Buffer
	must(t, model.WriteInstance(&text, in))
	must(t, os.WriteFile(instance, text.Bytes(), 0o666))
	// The first side costs 8 and the second 12, so only the second part holds.
	must(t, os.WriteFile(certificate, pack(atLeast(in, waiting, 9), numbers(branch, 0, 1, part, part), numbers(done), numbers(done)), 0o666))
	for flags, want := range map[string]struct {
		exit    int
		printed string
	}{
		"--part 2":   {0, `{"status": "unknown", "parts": 2, "accepted": [2],`},
		"--sample 0": {0, `"accepted": [],`},
		"--part 1":   {1, `"valid": false`},
		"--sample 5": {1, `"valid": false`},
		"--part 3":   {2, "there is no part 3; it has 2"},
	} {
		cmd := exec.CommandContext(t.Context(), "python3", append([]string{"-B", "-m", "checker", instance, certificate}, strings.Fields(flags)...)...)
		cmd.Dir = ".."
		printed, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != want.exit || !bytes.Contains(printed, []byte(want.printed)) || bytes.Contains(printed, []byte(`"valid": true`)) {
			t.Errorf("%s: exit code %d, and %s", flags, cmd.ProcessState.ExitCode(), printed)
		}
	}
}
