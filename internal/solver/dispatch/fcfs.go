package dispatch

import (
	"context"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

// FirstComeFirstServed gives each leg, in the order in which they become ready, the first start that disturbs no leg
// before it. Where that overfills tracks or room, or is too late for a cap or a window, it gives each job in turn a whole path instead.
// Jobs that would be too late are moved up in the order, a bounded number of times.
//
// It fails only if it cannot meet the caps and the ends of windows, or if ctx ends while it tries to. It takes about
// O(legs · log jobs) time.
func FirstComeFirstServed(ctx context.Context, f *form.Form) (starts []int64, ok bool) {
	b := best{f: f}
	b.keep(newDispatcher(f).run(ctx, func(_ int, ready int64) int64 { return ready }))
	if b.needsPlanner() {
		p := newPlanner(f)
		b.keep(p.run(ctx, request{turns: p.earliest}))
		b.follow(ctx, p, nil)
	}
	return b.starts, b.found
}

// OfferFirst makes sure that the tracker has a schedule, if first come first served finds one.
func OfferFirst(ctx context.Context, t *incumbent.Tracker, method string) {
	if t.Cost() == form.Infinite {
		if starts, ok := FirstComeFirstServed(ctx, t.Form); ok {
			t.Offer(starts, method)
		}
	}
}
