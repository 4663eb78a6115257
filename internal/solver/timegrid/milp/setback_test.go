package milp

import (
	"context"
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

type engineFunc func(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error)

func (e engineFunc) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	return e(ctx, p, o)
}

// troubled solves one instance on the real HiGHS, except that the first few calls go to trouble.
func troubled(t *testing.T, solver *mip.Solver, warm bool, calls int, trouble engineFunc) (b *incumbent.Tracker, notes []string, err error) {
	ctx, b := newBoard(t, troubledInstance(), model.Waiting, warm)
	e := engineFunc(func(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
		if calls--; calls >= 0 {
			return trouble(ctx, p, o)
		}
		return solver.Solve(ctx, p, o)
	})
	err = newRun(b, e, Options{Note: func(text string) { notes = append(notes, text) }}, false).solve(ctx)
	return b, notes, err
}

func troubledInstance() *model.Instance { return solvertest.Dense(5, 6, 2, 1) }

func killing(t *testing.T, solver *mip.Solver) engineFunc {
	return func(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
		if _, err := solver.Library(ctx); err != nil {
			return nil, err
		}
		miptest.Kill(t, solver.PID())
		return solver.Solve(ctx, p, o)
	}
}

func TestRecoveryFromSetbacks(t *testing.T) {
	solver := miptest.Start(t)
	optimum, _ := testcase.BruteForce(troubledInstance(), model.Waiting)
	answer := func(status mip.Status, bound float64) engineFunc {
		return func(_ context.Context, _ *mip.Problem, o mip.Options) (*mip.Result, error) {
			return &mip.Result{Status: status, Values: o.Start, Bound: bound}, nil
		}
	}
	for want, trouble := range map[string]engineFunc{
		"died":                killing(t, solver),
		"bound above":         answer(mip.Optimal, 1e6),
		"without a solution":  answer(mip.Optimal, math.Inf(-1)),
		"that has a schedule": answer(mip.Infeasible, math.Inf(-1)),
	} {
		b, notes, err := troubled(t, solver, true, 1, trouble)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("%s: error %v, notes %q", want, err, notes)
		}
		wantOptimum(t, b, optimum, true)
	}
}

func TestChildThatKeepsDying(t *testing.T) {
	solver := miptest.Start(t)
	b, notes, err := troubled(t, solver, true, math.MaxInt, killing(t, solver))
	if !errors.Is(err, highs.ErrDied) || len(notes) != maxSetbacks || b.State().Starts == nil {
		t.Errorf("error %v, notes %q, state %+v", err, notes, b.State())
	}
}

func TestInfeasibilityIsAskedTwice(t *testing.T) {
	ctx, b := newBoard(t, troubledInstance(), model.Waiting, false)
	var presolve []string
	e := engineFunc(func(_ context.Context, _ *mip.Problem, o mip.Options) (*mip.Result, error) {
		presolve = append(presolve, o.Settings["presolve"])
		return &mip.Result{Status: mip.Infeasible}, nil
	})
	if err := newRun(b, e, Options{}, true).solve(ctx); err != nil || b.State().Bound != form.Infinite || strings.Join(presolve, " ") != "off on" {
		t.Errorf("error %v, bound %d, presolve %q", err, b.State().Bound, presolve)
	}
}

func TestMemoryLimit(t *testing.T) {
	b, _, err := troubled(t, nil, true, 1, func(context.Context, *mip.Problem, mip.Options) (*mip.Result, error) { return nil, mip.ErrMemory })
	if !errors.Is(err, incumbent.ErrMemoryLimit) || b.State().Starts == nil {
		t.Errorf("error %v, state %+v", err, b.State())
	}
}

func TestEndOfContextKeepsWhatWasStreamed(t *testing.T) {
	solver := miptest.Start(t)
	ctx, b := newBoard(t, solvertest.Dense(1, 30, 3, 1), model.Waiting, true)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	e := engineFunc(func(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
		raise := o.OnBound
		o.OnBound = func(bound float64) {
			if raise(bound); bound >= 1 {
				cancel()
			}
		}
		return solver.Solve(ctx, p, o)
	})
	err := newRun(b, e, Options{}, false).solve(ctx)
	if state := b.State(); err != nil || state.Bound < 1 || state.Bound >= state.Cost || state.Evidence != incumbent.HiGHS || solver.PID() != 0 {
		t.Errorf("error %v, child %d, state %+v", err, solver.PID(), state)
	}
}

func TestWithoutHiGHS(t *testing.T) {
	for _, setting := range []string{"off", os.Args[0]} {
		t.Setenv("SIDING_HIGHS", setting)
		ctx, b := newBoard(t, troubledInstance(), model.Waiting, true)
		if err := Solve(ctx, b, Options{}); !errors.Is(err, highs.ErrMissing) || !strings.Contains(err.Error(), "siding highs install") {
			t.Errorf("%s: got %v", setting, err)
		}
	}
}

func TestRefusedDeadlineIsConfirmedWithoutPresolve(t *testing.T) {
	solver, refused := lasting{miptest.Start(t)}, 0
	optimum, _ := testcase.BruteForce(troubledInstance(), model.Makespan)
	ctx, b := newBoard(t, troubledInstance(), model.Makespan, false)
	e := engineFunc(func(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
		if o.Settings["presolve"] == "on" {
			refused++
			return &mip.Result{Status: mip.Infeasible}, nil
		}
		return solver.Solve(ctx, p, o)
	})
	if err := newRun(b, e, Options{}, true).solve(ctx); err != nil || refused == 0 {
		t.Fatalf("error %v after %d false refusals", err, refused)
	}
	wantOptimum(t, b, optimum, true)
}
