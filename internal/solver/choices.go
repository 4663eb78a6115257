package solver

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/incumbent"
)

// FirstSchedule makes sure that first come first served has had its say. It is quick, and runs even if ctx has ended.
func FirstSchedule(ctx context.Context, t *incumbent.Tracker) {
	if starts, ok := dispatch.FirstComeFirstServed(ctx, t.Form); ok {
		t.Offer(starts, "fcfs")
	}
}

// Auto runs every method that suits the instance.
func Auto(ctx context.Context, t *incumbent.Tracker, o Options) error {
	if FirstSchedule(ctx, t); ctx.Err() != nil {
		return nil
	}
	return Run(ctx, t, All(), o)
}

// warmUpPerLeg is the work that WarmUp spends.
const warmUpPerLeg = 2000

// WarmUp finds a schedule for the MILP to start from, with a little work on one thread.
func WarmUp(ctx context.Context, t *incumbent.Tracker, o Options) error {
	FirstSchedule(ctx, t)
	brief := briefBeam()
	brief.Share, brief.After = nil, 0
	o.Threads, o.Work = 1, warmUpPerLeg*int64(100+len(t.Form.Legs))
	if err := Run(ctx, t, []Method{brief, Local()}, o); !errors.Is(err, incumbent.ErrMemoryLimit) {
		return err
	}
	return nil
}

// Provers returns the methods that give certificates.
func Provers() []Method {
	return slices.DeleteFunc(All(), func(m Method) bool { return m.Gives != Certificates })
}

// LedBy returns a prover that was asked for, whether it suits or not, with the search and the LP bound to finish its proof.
func LedBy(m Method) []Method {
	m.Share = nil
	others := slices.DeleteFunc([]Method{Search(), lpBound()}, func(other Method) bool { return other.Name == m.Name })
	return append([]Method{m}, others...)
}

// Certify is Run for a run that only a bound with a proof may end, so o.Store and o.Proved must be set. The methods that
// give certificates post to proved. The others post to found, its twin, until that is settled.
func Certify(ctx context.Context, proved, found *incumbent.Tracker, methods []Method, o Options) error {
	FirstSchedule(ctx, proved)
	methods = slices.Clone(methods)
	for i, m := range methods {
		if m.Blocks && m.Gives != Certificates {
			methods[i].Run = func(ctx context.Context, t *incumbent.Tracker, o Options) error {
				ctx, cancel := HalfTheTime(ctx)
				defer cancel()
				return m.Run(ctx, t, o)
			}
		}
	}
	return runTeam(ctx, methods, o, func(m Method) *incumbent.Tracker {
		if m.Gives == Certificates {
			return proved
		}
		return found
	})
}

// HalfTheTime returns a context that ends halfway to the deadline, if there is one.
func HalfTheTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}
