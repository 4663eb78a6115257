package siding

import (
	"cmp"
	"context"
	"errors"

	"example.com/siding/highs"
	"example.com/siding/internal/solver"
)

// The built-in methods. docs/methods.md gives their preconditions, guarantees and costs.
const (
	Auto   = builtInMethod("auto")   // picks and combines the others
	MILP   = builtInMethod("milp")   // the time-indexed MILP on HiGHS
	Search = builtInMethod("search") // the embedded branch and bound
	DP     = builtInMethod("dp")     // the exact dynamic programs, on their classes of instances
	PTAS   = builtInMethod("ptas")   // the approximation scheme, on one segment
	Queues = builtInMethod("queues") // the exact search for small instances with long queues
	Learn  = builtInMethod("learn")  // the exact search for the makespan and for tight caps
	Local  = builtInMethod("local")  // local search
	Beam   = builtInMethod("beam")   // the dynamic programs on simplifications of any instance, repaired
	FCFS   = builtInMethod("fcfs")   // first come, first served
)

func builtIn() []Method {
	return []Method{Auto, MILP, Search, Queues, Learn, DP, PTAS, Local, Beam, FCFS}
}

type builtInMethod string

func (m builtInMethod) Name() string { return string(m) }

func (m builtInMethod) Solve(ctx context.Context, r *Run) error {
	switch m {
	case FCFS:
		solver.FirstSchedule(ctx, r.tracker)
		return nil
	case Beam:
		return r.alone(ctx, solver.Beam())
	case DP:
		return r.alone(ctx, solver.DP())
	case Queues:
		solver.FirstSchedule(ctx, r.tracker)
		return r.alone(ctx, solver.Queues())
	case Learn:
		solver.FirstSchedule(ctx, r.tracker)
		return r.alone(ctx, solver.Learn())
	case PTAS:
		return r.alone(ctx, solver.PTAS())
	case Local:
		solver.FirstSchedule(ctx, r.tracker)
		return r.alone(ctx, solver.Local())
	case Search:
		solver.FirstSchedule(ctx, r.tracker)
		return r.alone(ctx, solver.Search())
	case MILP:
		return r.milpWithWarmStart(ctx)
	default:
		return solver.Auto(ctx, r.tracker, r.solverOptions())
	}
}

func (r *Run) alone(ctx context.Context, m solver.Method) error {
	return solver.Run(ctx, r.tracker, []solver.Method{m}, r.solverOptions())
}

func (r *Run) solverOptions() solver.Options {
	o := solver.Options{Threads: r.options.Threads, Seed: r.options.Seed, Epsilon: r.options.Epsilon, Work: r.work,
		Note: func(note string) { r.notes.add("%s", note) }}
	if r.resumes {
		o.Checkpoint = r.checkpoint
	}
	return o
}

func (r *Run) milpWithWarmStart(ctx context.Context) error {
	if !highs.Available() {
		_, err := highs.Locate()
		return cmp.Or(err, highs.ErrMissing)
	}
	if r.options.WarmStarts == nil {
		if err := solver.WarmUp(ctx, r.tracker, r.solverOptions()); err != nil {
			return err
		}
	}
	err := r.alone(ctx, solver.MILP())
	if errors.Is(err, highs.ErrDied) && r.tracker.Cost() < noSchedule {
		r.notes.add("%v", err)
		return nil
	}
	return err
}
