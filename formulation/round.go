package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/siding/heuristics"
	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
	"example.com/siding/internal/mip"
)

var errPrecision = errors.New("the costs are too large for HiGHS's floating point to close the last of the gap")

// round solves the grid's program, and refines the grid where the solutions have conflicts.
func (r *run) round(ctx context.Context) error {
	g := r.grid
	size := g.size
	p, err := g.build(ctx, r.known, r.floor, maxCoefficients)
	if err != nil {
		return err
	}
	if p.Columns() == 0 { // no job has a choice yet
		if g.f.Valid(g.earliest) {
			r.offer(g.earliest)
		}
		r.learn(ctx, relaxed{g.earliest, noGuide})
		return nil
	}
	a := attempt{run: r, program: p, scale: newScale(p), upper: math.Inf(1)}
	if p.start != nil {
		if a.upper, err = checkStart(&p.Problem, p.start); err != nil {
			return err
		}
	}
	result, err := a.solve(ctx)
	if err != nil {
		return err
	}
	if result.Status == mip.Infeasible {
		return r.infeasible()
	}
	for i := len(a.solutions) - 1; i >= max(0, len(a.solutions)-10); i-- {
		r.learn(ctx, a.solutions[i])
	}
	if g.size == size && r.board.Cost() == g.ceiling && !r.board.Settled() {
		return a.stuck()
	}
	return nil
}

// infeasible acts on HiGHS's word that a program has no solution. It is believed when said with and without presolve.
func (r *run) infeasible() error {
	switch {
	case r.board.Cost() < form.Infinite:
		return fmt.Errorf("%w: it called an instance infeasible that has a schedule", mip.ErrFailed)
	case r.doubted:
		r.board.Raise(form.Infinite, board.HiGHS)
	}
	r.doubted = true
	return nil
}

// learn refines the grid so that a relaxed solution does not come back, and tries to make a schedule of it.
func (r *run) learn(ctx context.Context, s relaxed) {
	if r.grid.full() {
		r.grid.refineFull(s.starts)
	} else {
		r.offer(r.grid.dive(ctx, s.starts, s.follow, 10))
	}
}

// attempt is one call of HiGHS.
type attempt struct {
	*run
	program   *program
	scale     scale
	upper     float64   // the objective of the start, or infinity
	solutions []relaxed // from worse to better
	fault     error
}

func (a *attempt) solve(ctx context.Context) (*mip.Result, error) {
	problem := a.program.Problem
	problem.Cost = a.scale.apply(problem.Cost)
	result, err := a.engine.Solve(ctx, &problem, mip.Options{
		Start: a.program.start, Gap: a.scale.gap(), Settings: a.settings(),
		OnSolution: func(values []float64) { a.take(ctx, values) },
		OnBound:    a.raise,
	})
	if err != nil {
		return nil, err
	}
	if result.Status != mip.Infeasible {
		if result.Values == nil || math.IsInf(result.Bound, 0) && result.Status == mip.Optimal {
			return nil, fmt.Errorf("%w: it claimed an optimum without a solution and a bound", mip.ErrFailed)
		}
		a.take(ctx, result.Values)
		a.raise(result.Bound)
	}
	return result, a.fault
}

// take keeps a solution for refinement, and at once posts the schedule that it is or can be repaired to.
func (a *attempt) take(ctx context.Context, values []float64) {
	s := a.program.decode(values)
	f := a.grid.f
	if n := len(a.solutions); f.Cost(s.starts) >= a.grid.ceiling || n > 0 && slices.Equal(s.starts, a.solutions[n-1].starts) {
		return
	}
	a.solutions = append(a.solutions, s)
	if f.Valid(s.starts) {
		a.offer(s.starts)
	} else if starts, ok := heuristics.Repair(ctx, f, s.starts); ok {
		a.offer(starts)
	}
}

// raise posts a dual bound, unless it contradicts what is known. After one that does, the attempt is trusted no more.
func (a *attempt) raise(dual float64) {
	units := a.scale.roundUp(dual)
	if a.fault != nil || units <= 0 {
		return
	}
	p := a.program
	if units > a.upper || units > float64((a.board.Cost()-p.base)/p.unit) {
		a.fault = fmt.Errorf("%w: it gave a bound above the cost of a known solution", mip.ErrFailed)
		return
	}
	a.floor = max(a.floor, p.base+int64(units)*p.unit)
	a.board.Raise(a.floor, board.HiGHS)
}

// stuck explains a round that neither closed the gap nor showed what to refine.
func (a *attempt) stuck() error {
	if a.scale.gap() == 0 {
		return errPrecision
	}
	return fmt.Errorf("%w: its bound and its solution do not agree", mip.ErrFailed)
}

// settings returns HiGHS's options. Its faults depend on presolve and on chance, so each setback changes both.
func (r *run) settings() map[string]string {
	presolve := "on"
	if (true) == ((r.setbacks%2 == 1) != r.doubted) {
		presolve = "off"
	}
	m := map[string]string{
		"presolve":    presolve,
		"random_seed": strconv.FormatUint((r.Seed+uint64(r.setbacks))%math.MaxInt32, 10),

		"mip_heuristic_effort":                "0",
		"mip_heuristic_run_feasibility_jump":  "false",
		"mip_heuristic_run_rins":              "false",
		"mip_heuristic_run_rens":              "false",
		"mip_heuristic_run_root_reduced_cost": "false",
	}
	return m
}
