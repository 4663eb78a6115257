package project

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func wantLines(t *testing.T, printed string, beginnings ...string) {
	t.Helper()
	for _, beginning := range beginnings {
		if !strings.Contains("\n"+printed, "\n"+beginning) {
			t.Errorf("no line begins with %q in\n%s", beginning, printed)
		}
	}
}

// outsideModule returns a new module that requires this one, with a copy of one of the repository's folders.
func outsideModule(t *testing.T, source string) (folder string) {
	t.Helper()
	here, err := filepath.Abs(root)
	must(t, err)
	folder = t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(filepath.Join(root, source))))
	requirements := strings.Replace(read(t, "go.mod"), "module "+module, "module user", 1)
	write(t, filepath.Join(folder, "go.mod"), fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", requirements, module, here))
	write(t, filepath.Join(folder, "go.sum"), read(t, "go.sum"))
	return folder
}

func TestAnotherModuleSolvesWithEachMethod(t *testing.T) {
	needHiGHS(t)
	folder := outsideModule(t, "internal/project/testdata/user")
	write(t, filepath.Join(folder, "one.json"), `{"version": 1, "segments": [{"transit": 1}], "jobs": [{"id": "only", "direction": "left"}]}`)

	wantLines(t, run(t, folder, "go", "run", ".", "solve", "one.json", "--method", "mine"),
		"auto 12 optimal", "milp 12 optimal", "search 12 optimal", "dp 12 optimal", "ptas 12 ", "local 12 ", "beam 12 ", "fcfs 18 feasible",
		"certified 12\n", "value       7 ", "found by    mine")
}

func TestGoExampleRuns(t *testing.T) {
	needHiGHS(t)
	wantLines(t, run(t, root, "go", "run", "./examples/method", "examples/intro.json"),
		"one-at-a-time   feasible, waiting 150,", "fcfs            feasible", "search from it  optimal", "milp from it    optimal")
}

func TestAnotherModulePlansAShipListFromAWarmStart(t *testing.T) {
	needHiGHS(t)
	folder := outsideModule(t, "examples/warmstart")
	printed := run(t, folder, "sh", "-c", "go run . cut.csv ships.csv 2>&1")
	wantLines(t, printed, "dynamic program: 8738 s; MILP: optimal at 8738 s, by highs", "<svg")
	if !strings.Contains(printed, "Grey Petrel") || !strings.Contains(printed, "West Basin") {
		t.Errorf("the diagram lacks the list's names:\n%s", printed)
	}
}
