package solver

import (
	"context"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/beam"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/ptas"
	"example.com/siding/internal/solver/queues"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/timegrid/lpbound"
	"example.com/siding/internal/solver/timegrid/milp"
)

// All lists the methods that the default chooses from. The first suits every instance.
func All() []Method {
	return []Method{
		Search(),
		learning(true),
		DP(),
		Fronts(),
		Queues(),
		briefBeam(),
		Beam(),
		MILP(),
		lpBound(),
	}
}

// Shares of methods that make no progress.
const (
	favourite   = 1.0 / 2 // it is likely to win on this instance, perhaps with nothing to show until it does
	contender   = 1.0 / 4
	millisecond = 100_000 // in units of work
)

// when gives a share to the instances that pass a test, and none to the others.
func when(suits func(*form.Form) bool, share float64) func(*form.Form) float64 {
	return func(f *form.Form) float64 {
		if suits(f) {
			return share
		}
		return 0
	}
}

func always(*form.Form) bool { return true }

// Search is the branch and bound, with its local search.
func Search() Method {
	return Method{Name: "search", Gives: Certificates, Share: when(always, favourite),
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return search.Solve(ctx, t, search.Options{Threads: o.Threads, Seed: o.Seed, Store: o.Store, Proved: o.Proved, Checkpoint: o.Checkpoint})
		}}
}

// Local is the local search alone.
func Local() Method {
	return Method{Name: "local", Gives: Schedules,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return search.Improve(ctx, t, search.Options{Threads: o.Threads, Seed: o.Seed})
		}}
}

// DP is the dynamic program that fits the instance.
func DP() Method {
	return Method{Name: "dp", Gives: Bounds, Share: when(dp.Suits, favourite),
		Run: func(ctx context.Context, t *incumbent.Tracker, _ Options) error { return dp.Solve(ctx, t) }}
}

// Queues is the search over slots, for jobs that queue up together.
func Queues() Method {
	return Method{Name: queues.Name, Gives: Certificates, Share: when(queues.Suits, favourite),
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return queues.Solve(ctx, t, queues.Options{Store: o.Store, Proved: o.Proved})
		}}
}

// PTAS is the approximation scheme.
func PTAS() Method {
	return Method{Name: "ptas", Gives: Bounds,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error { return ptas.Solve(ctx, t, o.Epsilon) }}
}

// Beam is the beams of labels. Their work is bounded, so once an instance has proved hard they may have much of the time.
func Beam() Method {
	return Method{Name: "beam", Gives: Bounds, Share: when(always, favourite), After: 1000 * millisecond,
		Run: func(ctx context.Context, t *incumbent.Tracker, _ Options) error {
			return beam.Solve(ctx, t, beam.Thorough)
		}}
}

// briefBeam is the first thirtieth of Beam.
func briefBeam() Method {
	seesAll := func(f *form.Form) bool { return len(f.Tracks) == 0 }
	return Method{Name: "beam", Gives: Bounds, Share: when(seesAll, contender), After: 30 * millisecond,
		Run: func(ctx context.Context, t *incumbent.Tracker, _ Options) error {
			return beam.Solve(ctx, t, beam.Brief)
		}}
}

// MILP is the time-indexed MILP. It waits for about as long as it takes to start HiGHS.
func MILP() Method {
	return Method{Name: "milp", Gives: Bounds, Share: when(suitsHiGHS, favourite), After: 20 * millisecond, Blocks: true,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return milp.Solve(ctx, t, milp.Options{Seed: o.Seed, Threads: o.Threads, Note: o.Note})
		}}
}

// lpBound certifies what the MILP proves in floating point.
func lpBound() Method {
	return Method{Name: "the LP bound", Gives: Certificates, Share: when(suitsHiGHS, favourite), After: 60 * millisecond,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			if o.Store == nil {
				return nil
			}
			return lpbound.Prove(ctx, t, o.Store, o.Proved)
		}}
}

func suitsHiGHS(f *form.Form) bool { return milp.Suits(f) && highs.Available() }
