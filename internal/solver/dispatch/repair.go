package dispatch

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Repair turns any starts, one for each leg, into a schedule. Legs are placed in the order of the hint, each as early
// as the ones before it allow. Where that overfills tracks or room, or misses a window, whole jobs are placed as close
// after the hint as they fit, and then moved up. A hint that is already a schedule never gets worse.
//
// It fails, and takes time, as FirstComeFirstServed does.
func Repair(ctx context.Context, f *form.Form, hint []int64) (starts []int64, ok bool) {
	b := best{f: f}
	b.repairLegs(ctx, hint)
	if b.needsPlanner() && (f.HasChoices() || f.HasWindows()) { // under caps alone, a failure should be quick
		p := newPlanner(f)
		if b.follow(ctx, p, hint); !b.found {
			b.keep(p.run(ctx, request{turns: hint}))
		}
	}
	if (!b.found || f.Cost(hint) < f.Cost(b.starts)) && !slices.ContainsFunc(hint, isInfinite) && f.Valid(hint) {
		return slices.Clone(hint), true
	}
	return b.starts, b.found
}

func isInfinite(time int64) bool { return time >= form.Infinite }

func clamp(time int64) int64 { return min(max(time, -form.Infinite), form.Infinite) }

// best is the best of several attempts.
type best struct {
	f      *form.Form
	starts []int64
	found  bool

	crowded []int64 // a dispatcher's starts that overfill tracks or room, or nil
}

func (b *best) keep(starts []int64, ok bool) {
	if ok && (!b.found || b.f.Cost(starts) < b.f.Cost(b.starts)) {
		b.starts, b.found = starts, true
	}
}

func (b *best) repairLegs(ctx context.Context, hint []int64) {
	f, d := b.f, newDispatcher(b.f)
	// A leg that has fallen behind its hint may either keep its turn or queue again; neither is always better.
	late := false
	b.keep(d.run(ctx, func(u int, ready int64) int64 {
		late = late || ready > clamp(hint[u])
		return clamp(hint[u])
	}))
	requeue := func(u int, ready int64) int64 { return max(clamp(hint[u]), ready) }
	if late && ctx.Err() == nil {
		b.keep(d.run(ctx, requeue))
	}
	// With max_stop or a negative gap, a leg may be late for the sake of one that is placed after it. Moving it up
	// would upset the order, so also try to move nothing up.
	if (d.strained || len(f.Instance.Separations) > 0) && ctx.Err() == nil {
		for u, leg := range f.Legs {
			d.floor[u] = max(leg.Earliest, min(hint[u], leg.Latest, f.Horizon))
		}
		b.keep(d.run(ctx, requeue))
	}
}

// needsPlanner reports whether the dispatcher's attempts are not enough. It sets them aside if they overfill a pool.
func (b *best) needsPlanner() bool {
	f := b.f
	if b.found && (overfills(f, b.starts) || len(f.Tracks) > 0 && !f.Valid(b.starts)) {
		b.crowded, b.starts, b.found = b.starts, nil, false
	}
	hopeless := slices.ContainsFunc(f.Legs, func(leg form.Leg) bool { return leg.Latest < leg.Earliest })
	return !b.found && !hopeless
}

// follow plans whole jobs along a hint, which may be nil, and along the dispatcher's attempt. That knows nothing of
// tracks, but is a good guide where only room is short.
func (b *best) follow(ctx context.Context, p *planner, hint []int64) {
	guides := [][]int64{hint}
	if len(b.f.Tracks) == 0 && !slices.Equal(hint, b.crowded) {
		guides = append(guides, b.crowded)
	}
	for _, guide := range guides {
		for _, keepFirst := range []bool{true, false} {
			if guide != nil && (!b.found || ctx.Err() == nil) {
				b.keep(p.run(ctx, request{turns: guide, hint: guide, keepFirst: keepFirst}))
			}
		}
	}
}
