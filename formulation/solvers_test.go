package formulation

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"example.com/siding/internal/solver/mip/miptest"
)

// outsideSolver is a program that reads the file "model.FORMAT" and writes the file "solution".
type outsideSolver struct {
	program             string
	arguments           map[Format][]string
	optimum, infeasible string // patterns for its solution and its log
}

// outsideSolvers returns CBC, GLPK, and the program that comes with the HiGHS library.
func outsideSolvers(t *testing.T) []outsideSolver {
	library, err := miptest.Start(t).Library(t.Context())
	miptest.Require(t, err)
	solvers := []outsideSolver{
		{"cbc", map[Format][]string{MPS: {"model.mps", "solve", "solution", "solution"}, LP: {"model.lp", "solve", "solution", "solution"}},
			`^Optimal - objective value (\S+)`, `^(Integer i|I)nfeasible`},
		{"glpsol", map[Format][]string{MPS: {"--freemps", "model.mps", "-o", "solution"}, LP: {"--lp", "model.lp", "-o", "solution"}},
			`Status: +(?:INTEGER )?OPTIMAL\nObjective: +cost = (\S+)`, `INTEGER EMPTY|HAS NO (PRIMAL )?FEASIBLE SOLUTION`},
		{filepath.Join(filepath.Dir(library.Path), "..", "bin", "highs"), map[Format][]string{
			MPS: {"--options_file", "options", "model.mps"}, LP: {"--options_file", "options", "model.lp"}},
			`(?s)^Model status\nOptimal.*?Objective (\S+)`, `^Model status\nInfeasible`},
	}
	for i := range solvers {
		solvers[i].program, err = exec.LookPath(solvers[i].program)
		miptest.Require(t, err)
	}
	return solvers
}

func (s outsideSolver) wantOptimum(t *testing.T, m *MILP, format Format, optimum int64, feasible bool) {
	t.Helper()
	cmd := exec.Command(s.program, s.arguments[format]...)
	cmd.Dir = t.TempDir()
	if filepath.Base(s.program) == "highs" { // it does not look there by itself
		libraries := filepath.Join(filepath.Dir(s.program), "..", "lib")
		cmd.Env = append(os.Environ(), "LD_LIBRARY_PATH="+libraries, "DYLD_LIBRARY_PATH="+libraries)
	}
	var file bytes.Buffer
	options := "solution_file = solution\nwrite_solution_to_file = true\nmip_rel_gap = 0\nmip_heuristic_run_feasibility_jump = false\n"
	if err := errors.Join(m.Write(&file, format), os.WriteFile(filepath.Join(cmd.Dir, "model."+string(format)), file.Bytes(), 0o600),
		os.WriteFile(filepath.Join(cmd.Dir, "options"), []byte(options), 0o600)); err != nil {
		t.Fatal(err)
	}
	log, _ := cmd.CombinedOutput() // HiGHS exits with 1 after a warning
	solution, _ := os.ReadFile(filepath.Join(cmd.Dir, "solution"))
	answer := append(solution, log...)
	right := !feasible && regexp.MustCompile(s.infeasible).Match(answer)
	if match := regexp.MustCompile(s.optimum).FindSubmatch(answer); match != nil {
		value, err := strconv.ParseFloat(string(match[1]), 64)
		right = feasible && err == nil && math.Abs(value-float64(optimum)) <= 0.01+1e-9*math.Abs(value) // GLPK prints ten digits
	}
	if !right {
		t.Errorf("%s, as %s, by %s: want %d (feasible: %v), got\n%.300s\n%.1000s", m.exact.Comment[0], format, s.program, optimum, feasible, solution, log)
	}
}
