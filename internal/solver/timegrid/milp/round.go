package milp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/timegrid"
)

const (
	maxSolutions = 10  // how many of a round's best solutions refine a sparse grid
	leastRows    = 300 // below this another round is quicker than a search for their neighbours
)

var errPrecision = errors.New("the costs are too large for HiGHS's floating point to close the last of the gap")

// round solves the grid's program, and refines the grid where the solutions have conflicts.
func (r *run) round(ctx context.Context) error {
	g := r.grid
	size := g.Size()
	g.RaiseQuota()
	p, err := g.Build(ctx, r.known, r.floor)
	if err != nil {
		return err
	}
	if p.Columns() == 0 {
		r.learnFromEarliest(ctx)
		return nil
	}
	a := attempt{run: r, program: p, scale: newScale(p), upper: math.Inf(1)}
	result, err := a.solve(ctx)
	if err != nil {
		return err
	}
	if result.Status == mip.Infeasible {
		return r.infeasible()
	}
	keep := maxSolutions
	if g.Full() {
		keep = 1 // once windows are wider, it no longer shows where the others escaped
	}
	for _, s := range slices.Backward(a.solutions[max(0, len(a.solutions)-keep):]) {
		r.learn(ctx, s)
	}
	if g.Size() == size && r.tracker.Cost() == g.Ceiling() && !r.tracker.Settled() {
		return a.stuck()
	}
	if !g.Full() && len(a.solutions) > 0 && p.Rows() >= leastRows {
		r.learnFromNeighbours(ctx, a.solutions)
	}
	return nil
}

// attempt is one call of HiGHS.
type attempt struct {
	*run
	program   *timegrid.Program
	scale     scale
	upper     float64            // the objective of the start, or infinity
	solutions []timegrid.Relaxed // from worse to better
	fault     error
}

func (a *attempt) solve(ctx context.Context) (_ *mip.Result, err error) {
	problem, start, restore := a.program.ForHiGHS()
	if start != nil {
		if a.upper, err = problem.CheckStart(start); err != nil {
			return nil, err
		}
	}
	problem.Cost = a.scale.apply(problem.Cost)
	take := func(values []float64) { a.take(ctx, a.grid.Decode(a.program, restore(values))) }
	result, err := a.engine.Solve(ctx, &problem, mip.Options{Start: start, Gap: a.scale.gap(), Settings: a.settings(), OnSolution: take, OnBound: a.raise})
	if err != nil {
		return nil, err
	}
	if result.Status != mip.Infeasible {
		if result.Values == nil || math.IsInf(result.Bound, 0) {
			return nil, fmt.Errorf("%w: it claimed an optimum without a solution and a bound", mip.ErrFailed)
		}
		take(result.Values)
		a.raise(result.Bound)
	}
	return result, a.fault
}

// take keeps a solution for refinement, and at once posts the schedule that it is or can be repaired to.
func (a *attempt) take(ctx context.Context, s timegrid.Relaxed) {
	if n := len(a.solutions); a.tracker.Form.Cost(s.Starts) >= a.grid.Ceiling() || n > 0 && slices.Equal(s.Starts, a.solutions[n-1].Starts) {
		return
	}
	a.solutions = append(a.solutions, s)
	a.repair(ctx, s.Starts)
}

// raise posts a dual bound, unless it contradicts what is known. After one that does, the attempt is trusted no more.
func (a *attempt) raise(dual float64) {
	units := a.scale.roundUp(dual)
	if a.fault != nil || units <= 0 {
		return
	}
	p := a.program
	if units > a.upper || units > float64((a.tracker.Cost()-p.Base)/p.Unit) {
		a.fault = fmt.Errorf("%w: it gave a bound above the cost of a known solution", mip.ErrFailed)
		return
	}
	a.floor = max(a.floor, p.Base+int64(units)*p.Unit)
	a.tracker.Raise(a.floor, incumbent.HiGHS)
}

// stuck explains a round that neither closed the gap nor showed what to refine.
func (a *attempt) stuck() error {
	if a.scale.coarse() {
		return errPrecision
	}
	return fmt.Errorf("%w: its bound and its solution do not agree", mip.ErrFailed)
}
