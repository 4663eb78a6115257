package milp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/model"
)

const (
	method      = "milp"
	maxSetbacks = 3 // deaths and wrong answers of HiGHS that a run survives
)

// How many passes a dive may take.
const (
	firstPasses = 3   // from the earliest starts
	roundPasses = 10  // from a solution of HiGHS
	knownPasses = 100 // along a known schedule
	nearPasses  = 2   // from a neighbour of a solution; more would bloat the grid
)

// engine is what a run needs of a mip.Solver.
type engine interface {
	Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error)
}

// run is the loop of rounds on one grid.
type run struct {
	Options
	tracker *incumbent.Tracker
	engine  engine
	grid    *timegrid.Grid

	known    []int64 // the schedule whose cost is the grid's ceiling, or nil
	floor    int64   // the best bound that this run has proved
	refusals int     // how many deadlines in a row could not be met
	setbacks int
	doubted  bool // whether HiGHS has called the instance infeasible
}

func newRun(b *incumbent.Tracker, e engine, o Options, full bool) *run {
	g := timegrid.NewGrid(b.Form, full)
	return &run{Options: o, tracker: b, engine: e, grid: g, floor: g.LeastCost()}
}

func (r *run) solve(ctx context.Context) error {
	if r.grid.Empty() {
		r.tracker.Raise(form.Infinite, incumbent.Exact)
		return nil
	}
	r.tracker.Raise(r.floor, incumbent.Exact)
	r.seed(ctx)
	round := r.round
	if r.byDeadlines() {
		round = r.deadlineRound
	}
	for r.adopt(ctx); ctx.Err() == nil && !r.tracker.Settled(); r.adopt(ctx) {
		err := round(ctx)
		switch {
		case err == nil, ctx.Err() != nil:
		case errors.Is(err, errPrecision):
			r.note("%v", err)
			return nil
		case errors.Is(err, timegrid.ErrTooLarge), errors.Is(err, mip.ErrMemory):
			return fmt.Errorf("%w: %w", incumbent.ErrMemoryLimit, err)
		case (errors.Is(err, mip.ErrDied) || errors.Is(err, mip.ErrFailed)) && r.setbacks < maxSetbacks:
			r.setbacks++
			r.note("%v; trying again with other settings", err)
		default:
			return err
		}
	}
	return nil
}

func (r *run) byDeadlines() bool { return r.grid.Full() && r.tracker.Form.Objective == model.Makespan }

// seed gives the grid its first times.
func (r *run) seed(ctx context.Context) {
	r.adopt(ctx)
	switch g := r.grid; {
	case !g.Full():
		r.offer(g.Refine(ctx, g.Unguided(), firstPasses))
	case !r.byDeadlines():
		g.WidenFor(r.known)
	}
}

// adopt takes up the tracker's best schedule: it narrows the windows, and teaches a sparse grid the schedule's true cost.
func (r *run) adopt(ctx context.Context) {
	for g := r.grid; r.tracker.Cost() < g.Ceiling() && ctx.Err() == nil; {
		state := r.tracker.State()
		r.known = state.Starts
		g.Lower(state.Cost)
		if !g.Full() {
			r.offer(g.Refine(ctx, g.Towards(r.known), knownPasses))
		}
	}
}

// learn refines the grid so that a relaxed solution does not come back.
func (r *run) learn(ctx context.Context, s timegrid.Relaxed) {
	r.offer(r.grid.Refine(ctx, s, roundPasses))
}

// learnFromNeighbours refines a sparse grid by the relaxed solutions near the given ones.
func (r *run) learnFromNeighbours(ctx context.Context, solutions []timegrid.Relaxed) {
	var bases [][]int64
	for _, s := range solutions {
		bases = append(bases, s.Starts)
	}
	if r.known != nil {
		bases = append(bases, r.known)
	}
	for s := range r.grid.Neighbours(ctx, bases, r.Seed) {
		r.repair(ctx, s.Starts)
		r.offer(r.grid.Refine(ctx, s, nearPasses))
		r.adopt(ctx)
	}
}

// learnFromEarliest stands in for HiGHS while no leg has a choice.
func (r *run) learnFromEarliest(ctx context.Context) {
	r.repair(ctx, r.grid.Earliest)
	r.learn(ctx, r.grid.Unguided())
}

// repair posts the schedule that relaxed starts are, or can be made into.
func (r *run) repair(ctx context.Context, starts []int64) {
	if f := r.tracker.Form; f.Valid(starts) {
		r.offer(starts)
	} else if repaired, ok := dispatch.Repair(ctx, f, starts); ok {
		r.offer(repaired)
	}
}

// infeasible acts on HiGHS's word that there is no schedule. It is believed when said with and without presolve.
func (r *run) infeasible() error {
	switch {
	case r.tracker.Cost() < form.Infinite:
		return fmt.Errorf("%w: it called an instance infeasible that has a schedule", mip.ErrFailed)
	case r.doubted:
		r.tracker.Raise(form.Infinite, incumbent.HiGHS)
	}
	r.doubted = true
	return nil
}

// settings returns HiGHS's options. Its faults depend on presolve and on chance, so each setback changes both.
func (r *run) settings() map[string]string {
	presolve, switched := "off", (r.setbacks%2 == 1) != r.doubted
	if r.byDeadlines() != switched { // it saves more than it costs only under a deadline
		presolve = "on"
	}
	settings := map[string]string{
		"presolve":    presolve,
		"random_seed": strconv.FormatUint((r.Seed+uint64(r.setbacks))%math.MaxInt32, 10),

		// The trees are small, and restarts, cuts and strong branching would take most of the time.
		"mip_allow_restart":                 "false",
		"mip_allow_cut_separation_at_nodes": "false",
		"mip_pool_soft_limit":               "1",
		"mip_pscost_minreliable":            "0",

		"mip_heuristic_run_rins":              "false",
		"mip_heuristic_run_root_reduced_cost": "false",
	}
	if !r.byDeadlines() { // the start and the repairs do better than HiGHS's heuristics
		settings["mip_heuristic_effort"] = "0"
		settings["mip_heuristic_run_feasibility_jump"] = "false"
		settings["mip_heuristic_run_rens"] = "false"
	}
	return settings
}

func (r *run) offer(starts []int64) {
	if starts != nil {
		r.tracker.Offer(starts, method)
	}
}

func (r *run) note(format string, args ...any) {
	if r.Note != nil {
		r.Note(fmt.Sprintf(format, args...))
	}
}
