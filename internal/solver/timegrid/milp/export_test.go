package milp

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/siding/internal/solver/mip/miptest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// highsProgram returns the command that comes with the library.
func highsProgram(t *testing.T) string {
	library, err := miptest.Start(t).Library(t.Context())
	miptest.Require(t, err)
	program, err := exec.LookPath(filepath.Join(filepath.Dir(library.Path), "..", "bin", "highs"))
	miptest.Require(t, err)
	return program
}

func wantExportedOptimum(t *testing.T, program string, in *model.Instance, objective model.Objective, format Format, optimum int64, feasible bool) {
	t.Helper()
	var file bytes.Buffer
	if err := Export(&file, in, objective, format); err != nil {
		t.Fatalf("%s, %s: %v", in.Name, objective, err)
	}
	cmd := exec.Command(program, "--options_file", "options", "--solution_file", "solution", "model."+string(format))
	libraries := filepath.Join(filepath.Dir(program), "..", "lib") // highsbox's program does not look there by itself
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "LD_LIBRARY_PATH="+libraries, "DYLD_LIBRARY_PATH="+libraries)
	options := "mip_rel_gap = 0\nmip_heuristic_run_feasibility_jump = false\n"
	if err := errors.Join(os.WriteFile(filepath.Join(cmd.Dir, "model."+string(format)), file.Bytes(), 0o600),
		os.WriteFile(filepath.Join(cmd.Dir, "options"), []byte(options), 0o600)); err != nil {
		t.Fatal(err)
	}
	log, _ := cmd.CombinedOutput() // it exits with 1 after a warning
	solution, err := os.ReadFile(filepath.Join(cmd.Dir, "solution"))
	if err != nil {
		t.Fatalf("%s, %s, %s: %v\n%s", in.Name, objective, format, err, log)
	}
	if !feasible {
		if !bytes.Contains(solution, []byte("Infeasible")) {
			t.Errorf("%s, %s, %s: want infeasible, got\n%.200s", in.Name, objective, format, solution)
		}
		return
	}
	match := regexp.MustCompile(`(?s)Optimal.*Objective (\S+)`).FindSubmatch(solution)
	if match == nil {
		t.Fatalf("%s, %s, %s: got\n%.200s", in.Name, objective, format, solution)
	}
	if value, err := strconv.ParseFloat(string(match[1]), 64); err != nil || math.Abs(value-float64(optimum)) > 0.01 {
		t.Errorf("%s, %s, %s: got %s, want %d", in.Name, objective, format, match[1], optimum)
	}
}

func TestExportedCases(t *testing.T) {
	program := highsProgram(t)
	for i, c := range testcase.Cases() {
		objective := testcase.Objectives[i%3]
		for _, format := range []Format{MPS, LP} {
			wantExportedOptimum(t, program, c.Instance, objective, format, c.Optimum(objective), !c.Infeasible)
		}
	}
}

func TestExportedInstancesAgainstBruteForce(t *testing.T) {
	program := highsProgram(t)
	for seed := range uint64(36) {
		in, objective := testcase.Random(seed, 4, 3), testcase.Objectives[seed%3]
		if seed%5 < 2 {
			in = stretched(dense(seed, 5, 2, int64(seed/2%2)), 60, 3, -100, 0)
		}
		optimum, feasible := testcase.BruteForce(in, objective)
		wantExportedOptimum(t, program, in, objective, [...]Format{MPS, LP}[seed%2], optimum, feasible)
	}
}

func TestExportKeepsTheNameInItsComment(t *testing.T) {
	in := dense(1, 3, 1, 1)
	in.Name = "a\nEnd\nENDATA\r" + strings.Repeat("é", 1000)
	optimum, _ := testcase.BruteForce(in, model.Waiting)
	for _, format := range []Format{MPS, LP} {
		wantExportedOptimum(t, highsProgram(t), in, "", format, optimum, true)
	}
}

func TestExportRefusesLargeModels(t *testing.T) {
	var file bytes.Buffer
	err := Export(&file, stretched(dense(1, 40, 5, 1), 1009, 1, 0, 1), model.Waiting, MPS)
	if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "200 legs") || file.Len() > 0 {
		t.Errorf("got %v after %d bytes", err, file.Len())
	}
}

func TestExportReportsBadArguments(t *testing.T) {
	in := dense(1, 3, 1, 1)
	_, closed := io.Pipe()
	_ = closed.Close()
	for want, err := range map[string]error{
		"nil":          Export(io.Discard, nil, model.Waiting, LP),
		"no objective": Export(io.Discard, in, "delay", LP),
		"no format":    Export(io.Discard, in, model.Waiting, "xls"),
		"closed pipe":  Export(closed, in, model.Waiting, LP),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
