package siding

import (
	"cmp"
	"context"
	"time"

	"example.com/siding/internal/solver/turn"
)

// usualWarmStartLimit holds if there is no time limit to take a quarter of.
const usualWarmStartLimit = 15 * time.Second

// applyWarmStarts gives each warm start an equal part of their limit. A built-in one gets the work that usually takes
// half of that, so that the clock seldom ends it and a run on one thread repeats.
func (r *Run) applyWarmStarts(ctx context.Context) {
	limit := usualWarmStartLimit
	if deadline, ok := ctx.Deadline(); ok {
		limit = time.Until(deadline) / 4
	}
	limit = cmp.Or(r.options.WarmStartLimit, r.options.TimeLimit/4, limit)
	for _, m := range r.options.WarmStarts {
		part, warming := limit/time.Duration(len(r.options.WarmStarts)), *r
		warming.work = 1 + int64(part/turn.Unit/2)*int64(r.options.Threads)
		own, cancel := context.WithTimeout(ctx, part)
		if err := warming.apply(own, m); err != nil && own.Err() == nil {
			r.notes.add("the warm start %s failed: %v", m.Name(), err)
		}
		cancel()
	}
}
