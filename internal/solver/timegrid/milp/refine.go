package milp

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	maxGridSize  = 400_000 // times and pairs
	firstQuota   = 2000
	maxConflicts = 20_000 // that one pass deals with
)

// guide tells whether a pair's leg U should go first, if it has a view.
type guide func(p form.Pair) (first, ok bool)

func noGuide(form.Pair) (first, ok bool) { return false, false }

// scheduleGuide follows the orders of a schedule.
func scheduleGuide(starts []int64) guide {
	return func(p form.Pair) (first, ok bool) { return starts[p.V] >= starts[p.U]+p.A, true }
}

func (g *grid) conflicts(starts []int64) (list []form.Pair) {
	for p := range g.f.Conflicts(starts) {
		if list = append(list, p); len(list) == maxConflicts {
			break
		}
	}
	return list
}

// dive resolves the conflicts of relaxed starts, pass by pass, and adds each conflict to the grid. That teaches the next
// program the true cost of these orders, knock-on delays included, which would otherwise take a round for each knock.
// It stops once the starts cost as much as the known schedule, or at the quota, and returns any schedule that it reaches.
func (g *grid) dive(ctx context.Context, relaxed []int64, follow guide, passes int) []int64 {
	starts := slices.Clone(relaxed)
	for ; passes > 0 && ctx.Err() == nil && g.f.Cost(starts) < g.ceiling; passes-- {
		conflicts := g.conflicts(starts)
		if len(conflicts) == 0 {
			return starts
		}
		for _, p := range conflicts {
			g.separate(p, starts)
		}
		if g.size >= g.quota {
			break
		}
		for _, p := range conflicts {
			if starts[p.V] < starts[p.U]+p.A && starts[p.U] < starts[p.V]+p.B && !g.resolve(p, starts, follow) {
				return nil
			}
		}
	}
	return nil
}

// resolve orders a conflict, and reports whether the starts stay inside their windows.
func (g *grid) resolve(p form.Pair, starts []int64, follow guide) bool {
	g.separate(p, starts) // its starts may have moved during this pass
	first, ok := follow(p)
	if !ok {
		first = g.price(p.V, starts[p.U]+p.A, starts) <= g.price(p.U, starts[p.V]+p.B, starts)
	}
	if !first {
		p = swapped(p)
	}
	if starts[p.U]+p.A > g.latest[p.V] {
		return false
	}
	starts[p.V] = starts[p.U] + p.A
	g.keepChain(starts, g.job(p.V))
	return true
}

// price returns the weighted delay that it causes to move leg u to time t.
func (g *grid) price(u int, t int64, starts []int64) int64 {
	job := g.job(u)
	if t > g.latest[u] {
		return form.Infinite
	}
	return job.Weight * max(0, g.lastStart(u, t)-starts[job.Last])
}

// refineFull widens the windows of the jobs that have escaped from a full grid, and adds the conflicts that its clique
// rows do not cover.
func (g *grid) refineFull(starts []int64) {
	escaped := make([]bool, len(g.f.Jobs))
	for _, p := range g.conflicts(starts) {
		u, v := g.escapes(p.U, starts[p.U]), g.escapes(p.V, starts[p.V])
		j, k := g.f.Legs[p.U].Job, g.f.Legs[p.V].Job
		escaped[j], escaped[k] = escaped[j] || u, escaped[k] || v
		if !u && !v {
			g.separate(p, starts)
		}
	}
	for j := range escaped {
		if escaped[j] {
			g.widen(j, 2*g.width[j])
		}
	}
}
