package milp

import (
	"context"
	"slices"
	"sync"
	"testing"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func newBoard(t *testing.T, in *model.Instance, objective model.Objective, warm bool) (context.Context, *incumbent.Tracker) {
	b, ctx := incumbent.New(t.Context(), form.New(in, objective), 0)
	t.Cleanup(b.Close)
	if starts, ok := dispatch.FirstComeFirstServed(ctx, b.Form); ok && warm {
		b.Offer(starts, "fcfs")
	}
	return ctx, b
}

// wantOptimum checks that the tracker is settled at the optimum, with a schedule that the checker accepts.
func wantOptimum(t *testing.T, b *incumbent.Tracker, optimum int64, feasible bool) {
	t.Helper()
	f, state := b.Form, b.State()
	if state.Fault != nil {
		t.Fatalf("%s, %s: %v", f.Instance.Name, f.Objective, state.Fault)
	}
	if !feasible {
		if state.Bound != form.Infinite {
			t.Fatalf("%s, %s: bound %d, want infeasible", f.Instance.Name, f.Objective, state.Bound)
		}
		return
	}
	if state.Cost+f.Offset != optimum || state.Bound != state.Cost {
		t.Fatalf("%s, %s: value %d and bound %d, want %d", f.Instance.Name, f.Objective, state.Cost+f.Offset, state.Bound+f.Offset, optimum)
	}
	if values, violations := model.Check(f.Instance, f.Schedule(state.Starts)); len(violations) > 0 || values.Of(f.Objective) != optimum {
		t.Fatalf("%s, %s: the checker says %v, %v", f.Instance.Name, f.Objective, values, violations)
	}
}

// solveOnBothGrids fails on any note too, so that a faulty program cannot hide behind the recovery from setbacks.
func solveOnBothGrids(t *testing.T, e engine, in *model.Instance, objective model.Objective, warm bool, optimum int64, feasible bool) {
	t.Helper()
	for _, full := range []bool{false, true} {
		ctx, b := newBoard(t, in, objective, warm)
		if full && !timegrid.AllowsFull(b.Form) {
			continue
		}
		note := func(text string) { t.Errorf("%s, %s, full %v: %s", in.Name, objective, full, text) }
		if err := newRun(b, e, Options{Note: note}, full).solve(ctx); err != nil {
			t.Fatalf("%s, %s, full %v: %v", in.Name, objective, full, err)
		}
		wantOptimum(t, b, optimum, feasible)
	}
}

// lasting keeps a solve going when the tracker settles, which saves a new child for each instance.
type lasting struct{ *mip.Solver }

func (l lasting) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	return l.Solver.Solve(context.WithoutCancel(ctx), p, o)
}

func TestCases(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for _, c := range testcase.Cases() {
		for _, objective := range testcase.Objectives {
			solveOnBothGrids(t, e, c.Instance, objective, false, c.Optimum(objective), !c.Infeasible)
		}
	}
}

func TestRandomInstancesAgainstBruteForce(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for seed := range uint64(120) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		optimum, feasible := testcase.BruteForce(in, objective)
		solveOnBothGrids(t, e, in, objective, seed%2 == 0, optimum, feasible)
	}
}

func TestPlaceCases(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for _, c := range testcase.PlaceCases() {
		for i, objective := range testcase.AllObjectives {
			solveOnBothGrids(t, e, c.Instance, objective, i%2 == 0, c.Optimum(objective), !c.Infeasible)
		}
	}
}

func TestEveryRuleAgainstBruteForce(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for _, rules := range testcase.RuleSets {
		for seed := range solvertest.Seeds(24) {
			in, objective := testcase.RandomPlaces(seed, 5, 3, rules), testcase.AllObjectives[seed%4]
			optimum, feasible := testcase.BruteForce(in, objective)
			solveOnBothGrids(t, e, in, objective, seed%3 > 0, optimum, feasible)
		}
	}
}

func TestDenseInstancesAgainstBruteForce(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for seed := range uint64(18) {
		in, objective := solvertest.Dense(seed, 6, 1+int(seed%2), int64(seed/2%2)), testcase.Objectives[seed%3]
		optimum, feasible := testcase.BruteForce(in, objective)
		solveOnBothGrids(t, e, in, objective, true, optimum, feasible)
	}
}

// These are too large for brute force, and large enough for the search for neighbours.
func TestLargerInstancesAgainstTheSearch(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for seed := range uint64(12) {
		in, objective := testcase.Random(seed, 9, 4), testcase.Objectives[seed%3]
		if seed%4 == 0 {
			in = solvertest.Stretched(solvertest.Dense(seed, 7, 3, 1), 20, 1, 0, 1)
		}
		ctx, b := newBoard(t, in, objective, true)
		if err := search.Solve(ctx, b, search.Options{Threads: 1}); err != nil {
			t.Fatal(err)
		}
		ctx, own := newBoard(t, in, objective, seed%2 == 0)
		if err := newRun(own, e, Options{Note: func(text string) { t.Error(text) }}, false).solve(ctx); err != nil {
			t.Fatal(err)
		}
		wantOptimum(t, own, b.Cost()+b.Form.Offset, b.Cost() < form.Infinite)
	}
}

func TestOneThreadRepeatsItself(t *testing.T) {
	miptest.Start(t)
	var results [2][]int64
	for i := range results {
		ctx, b := newBoard(t, solvertest.Stretched(solvertest.Dense(4, 6, 3, 1), 20, 1, 0, 1), model.Waiting, true)
		if err := Solve(ctx, b, Options{Seed: 7, Threads: 1}); err != nil || b.State().Method != method {
			t.Fatalf("error %v, state %+v", err, b.State())
		}
		results[i] = b.State().Starts
	}
	if !slices.Equal(results[0], results[1]) {
		t.Errorf("got %v and %v", results[0], results[1])
	}
}

func TestCommonFactorsAndOriginAreDividedOut(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for _, objective := range testcase.Objectives {
		in := solvertest.Stretched(solvertest.Dense(1, 5, 2, 1), 3_600_000, 1000, 1_800_000_000_000, 0)
		optimum, feasible := testcase.BruteForce(in, objective)
		solveOnBothGrids(t, e, in, objective, true, optimum, feasible)
	}
}

func TestHugeCostsNeverGiveAFalseBound(t *testing.T) {
	miptest.Start(t)
	for seed := range uint64(8) {
		in := solvertest.Stretched(solvertest.Dense(seed, 5, 2, 1), 1_000_000, 1<<(2*seed), 0, 1)
		optimum, _ := testcase.BruteForce(in, model.Waiting)
		ctx, b := newBoard(t, in, model.Waiting, true)
		var notes []string
		if err := Solve(ctx, b, Options{Note: func(text string) { notes = append(notes, text) }}); err != nil {
			t.Fatal(err)
		}
		state := b.State()
		if state.Fault != nil || state.Bound > optimum || float64(state.Cost-state.Bound) > 1e-6*float64(optimum) {
			t.Errorf("seed %d: value %d, bound %d, fault %v; the optimum is %d", seed, state.Cost, state.Bound, state.Fault, optimum)
		}
		if (state.Bound < state.Cost) != (len(notes) > 0) {
			t.Errorf("seed %d: value %d and bound %d, with notes %q", seed, state.Cost, state.Bound, notes)
		}
	}
}

func TestStartOffTheLattice(t *testing.T) {
	e := lasting{miptest.Start(t)}
	for _, objective := range testcase.Objectives {
		for _, full := range []bool{false, true} {
			in := solvertest.Stretched(solvertest.Dense(3, 5, 1, 1), 10, 1, 0, 0)
			optimum, _ := testcase.BruteForce(in, objective)
			ctx, b := newBoard(t, in, objective, false)
			starts, _ := dispatch.FirstComeFirstServed(ctx, b.Form)
			for u := range starts {
				starts[u] += 3
			}
			b.Offer(starts, "start")
			if err := newRun(b, e, Options{Note: func(text string) { t.Error(text) }}, full).solve(ctx); err != nil {
				t.Fatal(err)
			}
			wantOptimum(t, b, optimum, true)
		}
	}
}

func TestSeveralSolvesAtOnce(t *testing.T) {
	miptest.Start(t)
	var group sync.WaitGroup
	var trackers []*incumbent.Tracker
	for threads := 1; threads <= 3; threads++ {
		ctx, b := newBoard(t, solvertest.Dense(5, 5, 2, 2), model.Waiting, true)
		trackers = append(trackers, b)
		group.Go(func() {
			if err := Solve(ctx, b, Options{Threads: threads}); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	optimum, _ := testcase.BruteForce(solvertest.Dense(5, 5, 2, 2), model.Waiting)
	for _, b := range trackers {
		wantOptimum(t, b, optimum, true)
		if got := b.State().WarmStart; got != "fcfs" {
			t.Errorf("the warm start is %q", got)
		}
	}
}

func TestSuits(t *testing.T) {
	quiet := solvertest.Dense(1, 40, 1, 1)
	for j := range quiet.Jobs {
		quiet.Jobs[j].Release = 10 * int64(j)
	}
	for name, c := range map[string]struct {
		in   *model.Instance
		want bool
	}{
		"dense":                {solvertest.Dense(1, 40, 1, 1), true},
		"dense, in minutes":    {solvertest.Stretched(solvertest.Dense(1, 40, 1, 1), 60, 1, 7, 0), true},
		"without processing":   {solvertest.Dense(1, 40, 4, 0), true},
		"queues at each place": {solvertest.Dense(1, 40, 4, 1), false},
		"fine times":           {solvertest.Stretched(solvertest.Dense(1, 40, 1, 1), 60, 1, 0, 1), false},
		"no conflicts":         {quiet, false},
		"no jobs":              {solvertest.Dense(1, 0, 1, 1), false},
	} {
		if got := Suits(form.New(c.in, model.Waiting)); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
