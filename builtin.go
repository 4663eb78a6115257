package siding

import (
	"cmp"
	"context"
	"errors"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/beam"
	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/ptas"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/timegrid/milp"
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

// Efforts, in the units of beam.Solve and search.Options.Work.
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
		return beam.Solve(ctx, r.tracker, thoroughBeam)
	case DP:
		return dp.Solve(ctx, r.tracker)
	case PTAS:
		return ptas.Solve(ctx, r.tracker, r.options.Epsilon)
	case Local:
		r.firstComeFirstServed(ctx)
		return search.Improve(ctx, r.tracker, r.searchOptions())
	case Search:
		r.firstComeFirstServed(ctx)
		return search.Solve(ctx, r.tracker, r.searchOptions())
	case MILP:
		return r.milpWithWarmStart(ctx)
	default:
		return r.auto(ctx)
	}
}

func (r *Run) firstComeFirstServed(ctx context.Context) {
	if starts, ok := dispatch.FirstComeFirstServed(ctx, r.tracker.Form); ok {
		r.tracker.Offer(starts, string(FCFS))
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
		if err := beam.Solve(ctx, r.tracker, briefBeam); err != nil {
			return err
		}
		o := r.searchOptions()
		o.Threads, o.Work = 1, workPerLeg*int64(100+len(r.tracker.Form.Legs))
		if err := search.Improve(ctx, r.tracker, o); err != nil {
			return err
		}
	}
	err := r.milp(ctx)
	if errors.Is(err, highs.ErrDied) && r.tracker.Cost() < noSchedule {
		r.notes.add("%v", err)
		return nil
	}
	return err
}

func (r *Run) milp(ctx context.Context) error {
	return milp.Solve(ctx, r.tracker, milp.Options{Seed: r.options.Seed, Threads: r.options.Threads,
		Note: func(note string) { r.notes.add("%s", note) }})
}
