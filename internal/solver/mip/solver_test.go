package mip_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
)

// cover is a covering knapsack. Its costs share a large constant, so that solutions lie within HiGHS's default gap.
func cover(seed uint64, items int) *mip.Problem {
	d, p := rand.New(rand.NewPCG(seed, 1)), &mip.Problem{}
	var terms []mip.Term
	for range items {
		size := float64(20 + d.IntN(30))
		terms = append(terms, mip.Term{Column: p.AddColumn(size+float64(d.IntN(9)), 0, 1, true), Value: size})
	}
	p.AddRow(float64(17*items), math.Inf(1), terms...)
	p.AddColumn(1e7, 1, 1, false)
	return p
}

// marketSplit takes HiGHS hours, though it finds solutions and bounds at once.
func marketSplit() *mip.Problem {
	d, p := rand.New(rand.NewPCG(1, 1)), &mip.Problem{}
	const items = 60
	for range items {
		p.AddColumn(0, 0, 1, true)
	}
	for range 7 {
		terms := []mip.Term{{Column: p.AddColumn(1, 0, math.Inf(1), false), Value: 1}}
		for c := range int32(items) {
			terms = append(terms, mip.Term{Column: c, Value: float64(1 + d.IntN(99))})
		}
		p.AddRow(25*items, 25*items, terms...)
	}
	return p
}

func TestOptimumIsExactAndStreamed(t *testing.T) {
	const items = 12
	solver := miptest.Start(t)
	for seed := range uint64(10) {
		p, optimum := cover(seed, items), math.Inf(1)
		for set := range 1 << items {
			x := slices.Repeat([]float64{1}, items+1)
			for c := range items {
				x[c] = float64(set >> c & 1)
			}
			if floats.Dot(x[:items], p.Value) >= p.RowLower[0] {
				optimum = min(optimum, floats.Dot(x, p.Cost))
			}
		}
		best, bound := math.Inf(1), math.Inf(-1)
		r, err := solver.Solve(t.Context(), p, mip.Options{
			OnSolution: func(x []float64) { best = floats.Dot(x, p.Cost) },
			OnBound:    func(b float64) { bound = b },
		})
		if err != nil {
			t.Fatal(err)
		}
		if got := []float64{r.Objective, r.Bound, best}; r.Status != mip.Optimal || floats.Distance(got, []float64{optimum, optimum, optimum}, 1) > 1e-3 {
			t.Errorf("seed %d: status %v, with objective, bound and streamed solution %v; want %v", seed, r.Status, got, optimum)
		}
		if bound > optimum+1e-3 {
			t.Errorf("seed %d: the streamed bound %v is above %v", seed, bound, optimum)
		}
	}
}

func TestStartIsTaken(t *testing.T) {
	solver, p := miptest.Start(t), cover(1, 30)
	start := slices.Repeat([]float64{1}, p.Columns())
	settings := map[string]string{"presolve": "off", "objective_target": "1e15"} // so the first solution ends the solve
	r, err := solver.Solve(t.Context(), p, mip.Options{Start: start, Settings: settings})
	if err != nil || r.Status != mip.Stopped || !slices.Equal(r.Values, start) {
		t.Fatalf("got %+v, %v", r, err)
	}
	// Settings last for one solve.
	if r, err = solver.Resolve(t.Context(), nil, mip.Options{}); err != nil || r.Status != mip.Optimal {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestMisuseIsRefused(t *testing.T) {
	solver, p := miptest.Start(t), cover(1, 5)
	ragged := *p
	ragged.Upper = nil
	for name, call := range map[string]func() (*mip.Result, error){
		"partial start": func() (*mip.Result, error) { return solver.Solve(t.Context(), p, mip.Options{Start: []float64{1}}) },
		"ragged":        func() (*mip.Result, error) { return solver.Solve(t.Context(), &ragged, mip.Options{}) },
		"no column": func() (*mip.Result, error) {
			return solver.Resolve(t.Context(), []mip.Limits{{Column: 9}}, mip.Options{})
		},
		"cutoff": func() (*mip.Result, error) {
			return solver.Solve(t.Context(), p, mip.Options{Settings: map[string]string{"objective_bound": "1"}})
		},
	} {
		if r, err := call(); err == nil {
			t.Errorf("%s: got %+v", name, r)
		}
	}
}

func TestDualsAndResolves(t *testing.T) {
	solver, p := miptest.Start(t), &mip.Problem{}
	x, y := p.AddColumn(2, 0, 10, false), p.AddColumn(3, 0, 10, false)
	p.AddRow(4, math.Inf(1), mip.Term{Column: x, Value: 1}, mip.Term{Column: y, Value: 1})
	p.AddRow(math.Inf(-1), 2, mip.Term{Column: x, Value: 1}, mip.Term{Column: y, Value: -1})
	want := func(values, duals []float64, bound float64) func(*mip.Result, error) {
		return func(r *mip.Result, err error) {
			t.Helper()
			if err != nil || !floats.EqualApprox(r.Values, values, 1e-9) || !floats.EqualApprox(r.Duals, duals, 1e-9) || math.Abs(r.Bound-bound) > 1e-9 {
				t.Fatalf("got %+v, %v", r, err)
			}
		}
	}
	want([]float64{3, 1}, []float64{2.5, -0.5}, 9)(solver.Solve(t.Context(), p, mip.Options{}))
	child := solver.PID()
	want([]float64{1, 3}, []float64{3, 0}, 11)(solver.Resolve(t.Context(), []mip.Limits{{Column: x, Upper: 1}}, mip.Options{}))
	if solver.PID() != child || p.Upper[x] != 10 {
		t.Error("solving again changed the child or the caller's problem")
	}
	solver.Close() // the next child must be told of the changed limit
	want([]float64{1, 3}, []float64{3, 0}, 11)(solver.Resolve(t.Context(), nil, mip.Options{}))
	r, err := solver.Resolve(t.Context(), []mip.Limits{{Column: y, Upper: 1}}, mip.Options{})
	if err != nil || r.Status != mip.Infeasible || len(r.Ray) != 2 || r.Ray[0] <= 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestSolverOutlivesItsChild(t *testing.T) {
	solver := miptest.Start(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	killed := false
	kill := func(float64) {
		if !killed {
			miptest.Kill(t, solver.PID())
		}
		killed = true
	}
	for want, stop := range map[error]func(float64){context.Canceled: func(float64) { cancel() }, mip.ErrDied: kill} {
		own := ctx
		if want == mip.ErrDied {
			own = t.Context()
		}
		if _, err := solver.Solve(own, marketSplit(), mip.Options{OnBound: stop}); !errors.Is(err, want) || solver.PID() != 0 {
			t.Errorf("got %v and child %d, want %v", err, solver.PID(), want)
		}
		if r, err := solver.Solve(t.Context(), cover(1, 5), mip.Options{}); err != nil || r.Status != mip.Optimal {
			t.Errorf("after %v: got %+v, %v", want, r, err)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	paths, err := mip.Candidates()
	miptest.Require(t, err)
	solver, err := mip.StartWith(paths, -1)
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	if _, err := solver.Solve(t.Context(), marketSplit(), mip.Options{}); !errors.Is(err, mip.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
