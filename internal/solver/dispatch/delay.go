package dispatch

import (
	"context"

	"example.com/siding/internal/solver/form"
)

// Delay is Repair for starts that a person has chosen. If it can, it keeps their order whatever that costs, and moves
// no leg up.
func Delay(ctx context.Context, f *form.Form, hint []int64) (starts []int64, ok bool) {
	d := newDispatcher(f)
	for u, leg := range f.Legs {
		d.floor[u] = max(leg.Earliest, min(clamp(hint[u]), leg.Latest))
	}
	if starts, ok := d.run(ctx, func(u int, _ int64) int64 { return clamp(hint[u]) }); ok && f.Valid(starts) {
		return starts, true
	}
	return Repair(ctx, f, hint)
}
