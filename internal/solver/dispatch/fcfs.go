package dispatch

import (
	"context"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

// FirstComeFirstServed gives each leg, in the order in which they become ready, the first start that disturbs no leg
// before it. Jobs that would break a cap are moved up in that order, a bounded number of times.
//
// It fails only if it cannot meet the caps, or if ctx ends while it tries to. It takes O(legs · log jobs) time.
func FirstComeFirstServed(ctx context.Context, f *form.Form) (starts []int64, ok bool) {
	return newDispatcher(f).run(ctx, func(_ int, ready int64) int64 { return ready })
}

// OfferFirst makes sure that the tracker has a schedule, if first come first served finds one.
func OfferFirst(ctx context.Context, b *incumbent.Tracker, method string) {
	if b.Cost() == form.Infinite {
		if starts, ok := FirstComeFirstServed(ctx, b.Form); ok {
			b.Offer(starts, method)
		}
	}
}
