package heuristics

import (
	"context"

	"example.com/siding/internal/solver/form"
)

// FirstComeFirstServed gives each leg, in the order in which they become ready, the first start that disturbs no leg
// before it. Jobs that would break a cap are moved up in that order, a bounded number of times.
//
// It fails only if it cannot meet the caps, or if ctx ends while it tries to. It takes O(legs · log jobs) time.
func FirstComeFirstServed(ctx context.Context, f *form.Form) (starts []int64, ok bool) {
	return newDispatcher(f).run(ctx, func(_ int, ready int64) int64 { return ready })
}
