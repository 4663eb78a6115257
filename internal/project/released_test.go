package project

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const released = "testdata/released"

func TestTheReleasedAPIStillCompiles(t *testing.T) {
	needHiGHS(t)
	folder := outsideModule(t, released)
	run(t, folder, "go", "run", "./api")
	wantLines(t, run(t, folder, "go", "run", "./program", "day.json"),
		"search from it  optimal, waiting 3127, bound 3127", "milp from it    optimal, waiting 3127, bound 3127")
}

func TestTheReleasedFilesStillOpen(t *testing.T) {
	var cases []struct {
		Command string
		Exit    int
		Fields  map[string]any
	}
	must(t, json.Unmarshal([]byte(read(t, released+"/cases.json")), &cases))
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	program, folder := command(t), t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(filepath.Join(root, released))))
	for _, c := range cases {
		var complaints strings.Builder
		cmd := exec.CommandContext(t.Context(), program, strings.Fields(c.Command)...)
		cmd.Dir, cmd.Stderr = folder, &complaints
		printed, err := cmd.Output()
		var fields map[string]any
		if cmd.ProcessState.ExitCode() != c.Exit || json.Unmarshal(printed, &fields) != nil {
			t.Errorf("siding %s: %v, want exit code %d and JSON\n%s%s", c.Command, err, c.Exit, printed, complaints.String())
			continue
		}
		for name, want := range c.Fields {
			if fields[name] != want {
				t.Errorf("siding %s: %s is %v, want %v", c.Command, name, fields[name], want)
			}
		}
	}
}
