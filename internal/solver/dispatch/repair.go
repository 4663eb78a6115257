package dispatch

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Repair turns any starts, one for each leg, into a schedule. Legs are placed in the order of the hint, each as early
// as the ones before it allow. A hint that is already a schedule never gets worse.
//
// It fails, and takes time, as FirstComeFirstServed does.
func Repair(ctx context.Context, f *form.Form, hint []int64) (starts []int64, ok bool) {
	d := newDispatcher(f)
	wanted := func(u int) int64 { return min(max(hint[u], -form.Infinite), form.Infinite) }
	keep := func(other []int64, valid bool) {
		if valid && (!ok || f.Cost(other) < f.Cost(starts)) {
			starts, ok = other, true
		}
	}
	// A leg that has fallen behind its hint may either keep its turn or queue again; neither is always better.
	late := false
	keep(d.run(ctx, func(u int, ready int64) int64 {
		late = late || ready > wanted(u)
		return wanted(u)
	}))
	requeue := func(u int, ready int64) int64 { return max(wanted(u), ready) }
	if late && ctx.Err() == nil {
		keep(d.run(ctx, requeue))
	}
	// With max_stop or a negative gap, a leg may be late for the sake of one that is placed after it. Moving it up
	// would upset the order, so also try to move nothing up.
	if (d.strained || len(f.Instance.Separations) > 0) && ctx.Err() == nil {
		for u, leg := range f.Legs {
			d.floor[u] = max(leg.Alone, min(hint[u], leg.Latest, f.Horizon))
		}
		keep(d.run(ctx, requeue))
	}
	if (!ok || f.Cost(hint) < f.Cost(starts)) && !slices.ContainsFunc(hint, isInfinite) && f.Valid(hint) {
		return slices.Clone(hint), true
	}
	return starts, ok
}

func isInfinite(time int64) bool { return time >= form.Infinite }
