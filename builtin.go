package siding

import (
	"cmp"
	"context"
	"errors"

	"example.com/siding/formulation"
	"example.com/siding/heuristics"
	"example.com/siding/highs"
	"example.com/siding/internal/search"
)

// The built-in methods. docs/methods.md gives their preconditions, guarantees and costs.
const (
	Auto   = builtInMethod("auto")   // picks and combines the others
	MILP   = builtInMethod("milp")   // the time-indexed MILP on HiGHS
	Search = builtInMethod("search") // the embedded branch and bound
	DP     = builtInMethod("dp")     // the exact dynamic programs, on their classes of instances
	PTAS   = builtInMethod("ptas")   // the approximation scheme, on one segment
	Local  = builtInMethod("local")  // local search
	Beam   = builtInMethod("beam")   // the dynamic programs on simplifications of any instance, repaired
	FCFS   = builtInMethod("fcfs")   // first come, first served
)

func builtIn() []Method { return []Method{Auto, MILP, Search, DP, PTAS, Local, Beam, FCFS} }

type builtInMethod string

func (m builtInMethod) Name() string { return string(m) }

// Efforts, in the units of heuristics.Beam and search.Options.Work.
const (
	briefBeam    = 1
	thoroughBeam = 30
	workPerLeg   = 1000 // of the local search that warms up the MILP
)

func (m builtInMethod) Solve(ctx context.Context, r *Run) error {
	switch m {
	case FCFS:
		r.firstComeFirstServed(ctx)
		return nil
	case Beam:
		return heuristics.Beam(ctx, r.board, thoroughBeam)
	case DP:
		return heuristics.DynamicProgram(ctx, r.board)
	case PTAS:
		return heuristics.PTAS(ctx, r.board, r.options.Epsilon)
	case Local:
		r.firstComeFirstServed(ctx)
		return search.Improve(ctx, r.board, r.searchOptions())
	case Search:
		r.firstComeFirstServed(ctx)
		return search.Solve(ctx, r.board, r.searchOptions())
	case MILP:
		return r.milpWithWarmStart(ctx)
	default:
		return r.auto(ctx)
	}
}

func (r *Run) firstComeFirstServed(ctx context.Context) {
	if starts, ok := heuristics.FirstComeFirstServed(ctx, r.board.Form); ok {
		r.board.Offer(starts, string(FCFS))
	}
}

func (r *Run) searchOptions() search.Options {
	return search.Options{Threads: r.options.Threads, Seed: r.options.Seed}
}

func (r *Run) milpWithWarmStart(ctx context.Context) error {
	if !highs.Available() {
		_, err := highs.Locate()
		return cmp.Or(err, highs.ErrMissing)
	}
	if r.options.WarmStarts == nil {
		r.firstComeFirstServed(ctx)
		if err := heuristics.Beam(ctx, r.board, briefBeam); err != nil {
			return err
		}
		o := r.searchOptions()
		o.Threads, o.Work = 1, workPerLeg*int64(100+len(r.board.Form.Legs))
		if err := search.Improve(ctx, r.board, o); err != nil {
			return err
		}
	}
	err := r.milp(ctx)
	if errors.Is(err, highs.ErrDied) && r.board.Cost() < noSchedule {
		r.notes.add("%v", err)
		return nil
	}
	return err
}

func (r *Run) milp(ctx context.Context) error {
	return formulation.Solve(ctx, r.board, formulation.Options{Seed: r.options.Seed, Threads: r.options.Threads,
		Note: func(note string) { r.notes.add("%s", note) }})
}
