package planning

import (
	"context"
	"slices"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// oracle tells whether instances have a schedule, within the time that its context has left.
type oracle struct {
	ctx     context.Context
	options siding.Options
	unsure  bool // some question stayed open
}

func newOracle(ctx context.Context, options siding.Options) *oracle {
	return &oracle{ctx: ctx, options: siding.Options{Gap: 1, Threads: options.Threads, Seed: options.Seed}}
}

// ask returns a schedule, or whether there is proved to be none. No question takes more than a part of the time left.
func (o *oracle) ask(in *model.Instance) (s *model.Schedule, none bool) {
	ctx, cancel := partOf(o.ctx, 6)
	defer cancel()
	if ctx.Err() == nil {
		if result, err := siding.Solve(ctx, in, o.options); err == nil && result.Status != siding.Unknown {
			return result.Schedule, result.Status == siding.Infeasible
		}
	}
	o.unsure = true
	return nil, false
}

// partOf ends after the nth part of the time that a context has left.
func partOf(ctx context.Context, n time.Duration) (context.Context, context.CancelFunc) {
	if end, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Until(end)/n)
	}
	return context.WithCancel(ctx)
}

// shrink drops items for as long as the rest is enough: first by halves, and in the end one by one. If more items are
// always enough where fewer are, no item of the result can be dropped.
func shrink[T any](ctx context.Context, items []T, enough func([]T) bool) []T {
	for size := (len(items) + 1) / 2; size > 0; size = min(size/2, len(items)) {
		for i := 0; i < len(items) && ctx.Err() == nil; {
			if rest := slices.Concat(items[:i], items[min(i+size, len(items)):]); enough(rest) {
				items = rest
			} else {
				i += size
			}
		}
	}
	return items
}

// least returns the least number from low to high that is enough, where high is. A trial that succeeds returns a number,
// no higher than its own, that is enough too.
func least(ctx context.Context, low, high int64, try func(int64) (int64, bool)) int64 {
	for justBelow := true; low < high && ctx.Err() == nil; justBelow = !justBelow {
		middle := low + (high-low)/2
		if justBelow { // schedules are tight, so what one needs is often the least
			middle = high - 1
		}
		if needed, enough := try(middle); enough {
			high = min(middle, needed)
		} else {
			low = middle + 1
		}
	}
	return high
}
