package siding_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/generate"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

var exactMethods = []siding.Method{siding.Auto, siding.MILP, siding.Search, siding.DP}

func solve(t *testing.T, in *model.Instance, o siding.Options) *siding.Result {
	t.Helper()
	result, err := siding.Solve(context.Background(), in, o)
	if err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	return result
}

func family(t *testing.T, name string, jobs int, seed uint64) *model.Instance {
	t.Helper()
	all := generate.Families()
	in, err := all[slices.IndexFunc(all, func(f generate.Family) bool { return f.Name == name })].Instance(jobs, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 5
	}
	return n
}

// judge runs a method, and holds its result against a known answer. Exact methods must reach that; the others must
// not contradict it.
func judge(t *testing.T, in *model.Instance, o siding.Options, optimum int64, feasible bool) {
	t.Helper()
	what := fmt.Sprintf("%s, %s, %s", in.Name, o.Objective, o.Method.Name())
	r, err := siding.Solve(context.Background(), in, o)
	exact := slices.Contains(exactMethods, o.Method) || o.Certificate != nil
	switch {
	case errors.Is(err, siding.ErrNotApplicable) && (o.Method == siding.DP || o.Method == siding.PTAS):
	case err != nil:
		t.Fatalf("%s: %v", what, err)
	case !feasible && (r.Schedule != nil || exact && r.Status != siding.Infeasible):
		t.Fatalf("%s: status %s, but there is no schedule", what, r.Status)
	case !feasible:
	case r.Status == siding.Infeasible || r.Bound > optimum || r.Schedule != nil && r.Value < optimum:
		t.Fatalf("%s: %s from %d to %d, but the optimum is %d", what, r.Status, r.Bound, r.Value, optimum)
	case exact && (r.Status != siding.Optimal || r.Stopped != siding.Finished || len(r.Notes) > 0):
		t.Fatalf("%s: %s, %s, from %d to %d, notes %q; want the optimum %d", what, r.Status, r.Stopped, r.Bound, r.Value, r.Notes, optimum)
	case r.Schedule == nil && o.Method == siding.Local:
		t.Fatalf("%s: no schedule found", what)
	}
}

func TestEveryMethodOnTheSharedCases(t *testing.T) {
	for _, c := range testcase.Cases() {
		for _, objective := range testcase.Objectives {
			for _, m := range []siding.Method{siding.Auto, siding.MILP, siding.Search, siding.DP, siding.PTAS, siding.Local, siding.Beam, siding.FCFS} {
				judge(t, c.Instance, siding.Options{Method: m, Objective: objective}, c.Optimum(objective), !c.Infeasible)
			}
		}
	}
}

func TestEveryMethodAgainstBruteForce(t *testing.T) {
	for seed := range seeds(150) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		optimum, feasible := testcase.BruteForce(in, objective)
		for _, m := range []siding.Method{siding.Auto, siding.MILP, siding.Search, siding.DP, siding.Local, siding.Beam, siding.FCFS} {
			judge(t, in, siding.Options{Method: m, Objective: objective, Threads: 1 + int(seed%2)}, optimum, feasible)
		}
	}
}

func TestExactMethodsAgreeBeyondBruteForce(t *testing.T) {
	for seed := range seeds(10) {
		instances := []*model.Instance{testcase.Random(seed, 8, 3), family(t, "lock", 9, seed), family(t, "equal", 9, seed),
			family(t, "unit", 8, seed), family(t, "zero", 20, seed), family(t, "graph", 10, seed)}
		for i, in := range instances {
			objective := testcase.Objectives[(int(seed)+i)%3]
			want := solve(t, in, siding.Options{Method: siding.Search, Objective: objective})
			if _, err := dp.ProgramFor(form.New(in, objective)); i > 0 && i < 5 && err != nil {
				t.Fatalf("%s should be in a dynamic program's class: %v", in.Name, err)
			}
			for _, m := range []siding.Method{siding.MILP, siding.DP} {
				o := siding.Options{Method: m, Objective: objective, WarmStarts: []siding.Method{siding.FCFS}}
				judge(t, in, o, want.Value, want.Status == siding.Optimal)
			}
		}
	}
}

func TestCertificatesProveWhatTheResultSays(t *testing.T) {
	methods := []siding.Method{siding.Auto, siding.FCFS, siding.Search, siding.Local, siding.Learn}
	for seed := range seeds(200) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		optimum, feasible := testcase.BruteForce(in, objective)
		var file bytes.Buffer
		judge(t, in, siding.Options{Method: methods[seed%5], Objective: objective, Certificate: &file}, optimum, feasible)
		claim, err := proof.Verify(context.Background(), in, &file, 0)
		if err != nil || claim.Infeasible == feasible || feasible && (claim.Bound != optimum || claim.Value != optimum) {
			t.Fatalf("seed %d: claim %+v, error %v; want %d, feasible %v", seed, claim, err, optimum, feasible)
		}
	}
}

func TestOneThreadRepeatsItself(t *testing.T) {
	for _, in := range []*model.Instance{family(t, "day", 22, 3), family(t, "graph", 14, 1), family(t, "lock", 25, 2), family(t, "queue", 7, 1)} {
		first, again := solve(t, in, siding.Options{Threads: 1, Seed: 5}), solve(t, in, siding.Options{Threads: 1, Seed: 5})
		if first.Status != siding.Optimal || !reflect.DeepEqual(first.Schedule, again.Schedule) {
			t.Errorf("%s: status %s, and two runs differ or are not optimal", in.Name, first.Status)
		}
	}
}

func TestEveryMethodUnderTheRulesOfRealLines(t *testing.T) {
	for seed := range seeds(240) {
		in, objective := testcase.RandomPlaces(seed, 4, 3, testcase.RuleSets[seed%6]), testcase.AllObjectives[seed/6%4]
		optimum, feasible := testcase.BruteForce(in, objective)
		for _, m := range []siding.Method{siding.Auto, siding.DP, siding.PTAS, siding.Beam, siding.FCFS} {
			judge(t, in, siding.Options{Method: m, Objective: objective, Threads: 1 + int(seed%2)}, optimum, feasible)
		}
		judge(t, in, siding.Options{Method: siding.Auto, Objective: objective, Certificate: &bytes.Buffer{}}, optimum, feasible)
	}
}
