package formulation

import (
	"context"
	"os"
	"testing"

	"example.com/siding/heuristics"
	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
	"example.com/siding/internal/mip"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func startHiGHS(t *testing.T) *mip.Solver {
	t.Helper()
	solver, err := mip.Start()
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(solver.Close)
	return solver
}

func newBoard(t *testing.T, in *model.Instance, objective model.Objective, warm bool) (context.Context, *board.Board) {
	b, ctx := board.New(t.Context(), form.New(in, objective), 0)
	t.Cleanup(b.Close)
	if starts, ok := heuristics.FirstComeFirstServed(ctx, b.Form); ok && warm {
		b.Offer(starts, "fcfs")
	}
	return ctx, b
}

// wantOptimum checks that the board is settled at the optimum, with a schedule that the checker accepts.
func wantOptimum(t *testing.T, b *board.Board, optimum int64, feasible bool) {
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
		note := func(text string) { t.Errorf("%s, %s, full %v: %s", in.Name, objective, full, text) }
		if err := newRun(b, e, Options{Note: note}, full).solve(ctx); err != nil {
			t.Fatalf("%s, %s, full %v: %v", in.Name, objective, full, err)
		}
		wantOptimum(t, b, optimum, feasible)
	}
}

// lasting keeps a solve going when the board settles, which saves a new child for each instance.
type lasting struct{ *mip.Solver }

func (l lasting) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	return l.Solver.Solve(context.WithoutCancel(ctx), p, o)
}

func TestCases(t *testing.T) {
	e := lasting{startHiGHS(t)}
	for _, c := range testcase.Cases() {
		for _, objective := range testcase.Objectives {
			solveOnBothGrids(t, e, c.Instance, objective, false, c.Optimum(objective), !c.Infeasible)
		}
	}
}

func TestRandomInstancesAgainstBruteForce(t *testing.T) {
	e := lasting{startHiGHS(t)}
	for seed := range uint64(150) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		optimum, feasible := testcase.BruteForce(in, objective)
		solveOnBothGrids(t, e, in, objective, seed%2 == 0, optimum, feasible)
	}
}
