package formulation

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func kinds() []Kind { return []Kind{TimeIndexed, Compact} }

func build(t *testing.T, in *model.Instance, objective model.Objective, kind Kind) *MILP {
	t.Helper()
	m, err := Build(in, objective, kind)
	if err != nil {
		t.Fatalf("%s, %s, %s: %v", in.Name, objective, kind, err)
	}
	return m
}

// Each case goes to one solver in one format. Between them the cases meet every combination several times.
func TestOutsideSolversReadTheCases(t *testing.T) {
	solvers := outsideSolvers(t)
	for i, c := range append(testcase.Cases(), testcase.PlaceCases()...) {
		for k, kind := range kinds() {
			objective, n := testcase.Objectives[i/6%3], i+3*k
			solvers[n%3].wantOptimum(t, build(t, c.Instance, objective, kind), [...]Format{MPS, LP}[n%2], c.Optimum(objective), !c.Infeasible)
		}
	}
}

// CBC takes a line for fixed format if its fields happen to fit, as with a name of twelve characters.
func TestOutsideSolversReadNamesOfAnyLength(t *testing.T) {
	solvers := outsideSolvers(t)
	for _, origin := range []int64{95, 9_995, 999_995, -100_005} {
		in := solvertest.Stretched(solvertest.Dense(1, 3, 1, 1), 3, 1, origin, 0)
		in.Name = "a\nEnd\nENDATA\r" + strings.Repeat("é", 1000) // it must stay in its comment
		optimum, _ := testcase.BruteForce(in, model.Waiting)
		m := build(t, in, "", "")
		for _, s := range solvers {
			s.wantOptimum(t, m, MPS, optimum, true)
			s.wantOptimum(t, m, LP, optimum, true)
		}
	}
}

// wantExact solves both kinds, and checks the value and the decoded schedule. Without a ceiling the windows are wide,
// and cannot hide a missing row.
func wantExact(t *testing.T, solver *mip.Solver, in *model.Instance, objective model.Objective, ceiling bool) {
	t.Helper()
	optimum, feasible := testcase.BruteForce(in, objective)
	f := form.New(in, objective)
	for _, state := range []func(*form.Form, int64) (*timegrid.Exact, error){timegrid.Complete, timegrid.Compact} {
		cost := int64(form.Infinite)
		if ceiling && feasible {
			cost = optimum - f.Offset
		}
		e, err := state(f, cost)
		if err != nil {
			t.Fatal(err)
		}
		result, err := solver.Solve(t.Context(), &e.Problem, mip.Options{Settings: map[string]string{"presolve": "off", "mip_heuristic_run_feasibility_jump": "false"}})
		if err != nil || feasible != (result.Status == mip.Optimal) {
			t.Fatalf("%s: got %+v, %v; feasible: %v", e.Comment[0], result, err, feasible)
		}
		if !feasible {
			continue
		}
		schedule, err := (&MILP{form: f, exact: e}).Decode(result.Values)
		if err != nil {
			t.Fatalf("%s: %v", e.Comment[0], err)
		}
		values, _ := model.Check(in, schedule)
		if value := floats.Dot(e.Cost, result.Values); math.Abs(value-float64(optimum)) > 0.01 || values.Of(objective) != optimum {
			t.Fatalf("%s: the value is %v, that of its schedule %d, and the optimum %d", e.Comment[0], value, values.Of(objective), optimum)
		}
	}
}

func TestRandomInstancesAgainstBruteForce(t *testing.T) {
	solver := miptest.Start(t)
	for seed := range solvertest.Seeds(36) {
		in := testcase.Random(seed, 4, 3)
		if seed%5 < 2 {
			in = solvertest.Stretched(solvertest.Dense(seed, 5, 2, int64(seed/2%2)), 60, 3, -100, 0)
		}
		wantExact(t, solver, in, testcase.Objectives[seed%3], true)
	}
}

func TestEveryRuleAgainstBruteForce(t *testing.T) {
	solver := miptest.Start(t)
	for _, rules := range testcase.RuleSets {
		for seed := range solvertest.Seeds(16) {
			wantExact(t, solver, testcase.RandomPlaces(seed, 4, 3, rules), testcase.AllObjectives[seed%4], seed%3 > 0)
		}
	}
	for i, c := range testcase.PlaceCases() {
		wantExact(t, solver, c.Instance, testcase.AllObjectives[i%4], false)
	}
}

func TestDecodeRefusesWhatIsNoSolution(t *testing.T) {
	m := build(t, solvertest.Dense(1, 4, 1, 1), "", TimeIndexed)
	for want, x := range map[string][]float64{"0 values": nil, "no solution": make([]float64, len(m.Names))} {
		if _, err := m.Decode(x); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestExportRefusesLargeModels(t *testing.T) {
	var file bytes.Buffer
	err := Export(&file, solvertest.Stretched(solvertest.Dense(1, 40, 5, 1), 1009, 1, 0, 1), model.Waiting, MPS)
	if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "200 legs") || file.Len() > 0 {
		t.Errorf("got %v after %d bytes", err, file.Len())
	}
}

func TestExportReportsBadArguments(t *testing.T) {
	in := solvertest.Dense(1, 3, 1, 1)
	_, closed := io.Pipe()
	_ = closed.Close()
	_, noKind := Build(in, "", "big")
	for want, err := range map[string]error{
		"no formulation": noKind,
		"nil":            Export(io.Discard, nil, model.Waiting, LP),
		"no objective":   Export(io.Discard, in, "delay", LP),
		"no format":      Export(io.Discard, in, model.Waiting, "xls"),
		"closed pipe":    Export(closed, in, model.Waiting, LP),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
