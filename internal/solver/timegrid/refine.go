package timegrid

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	maxGridSize  = 400_000 // times, pairs, ways and clauses
	firstQuota   = 2000
	maxConflicts = 20_000 // that one pass deals with
)

// guide holds views on how to resolve conflicts. Either function may be nil.
type guide struct {
	first func(p form.Pair) (first, ok bool) // whether U should go first, if it has a view
	takes func(way form.Arc) bool
}

// scheduleGuide follows the orders of a schedule.
func scheduleGuide(f *form.Form, starts []int64) guide {
	rank := ranks(f, starts)
	return guide{
		first: func(p form.Pair) (first, ok bool) { return starts[p.V] >= starts[p.U]+p.A, true },
		takes: func(a form.Arc) bool { return slack(starts, a) >= 0 && (!ordersMoves(a) || rank[a.From] < rank[a.To]) },
	}
}

// Towards returns the earliest starts as a relaxed solution that has the orders of a schedule.
func (g *Grid) Towards(schedule []int64) Relaxed {
	return Relaxed{Starts: g.earliest, guide: scheduleGuide(g.f, schedule)}
}

func (g *Grid) conflicts(starts []int64) (list []form.Pair) {
	for p := range g.f.Conflicts(starts) {
		if list = append(list, p); len(list) == maxConflicts {
			break
		}
	}
	return list
}

// Refine adds to the grid what keeps a relaxed solution from coming back. On a sparse grid it goes on for some passes,
// and returns any schedule that it reaches.
func (g *Grid) Refine(ctx context.Context, s Relaxed, passes int) []int64 {
	if len(s.made) > 0 {
		g.cutCycles(s.made)
	}
	if g.Full() {
		g.refineFull(s)
		return nil
	}
	return g.dive(ctx, s, passes)
}

// dive resolves the conflicts of relaxed starts, pass by pass, and adds each conflict to the grid. That teaches the next
// program the true cost of these orders, knock-on delays included, which would otherwise take a round for each knock.
// It stops once the starts cost as much as the known schedule, or at the quota.
func (g *Grid) dive(ctx context.Context, s Relaxed, passes int) []int64 {
	starts := slices.Clone(s.Starts)
	for ; passes > 0 && ctx.Err() == nil && g.f.Cost(starts) < g.ceiling; passes-- {
		conflicts, choices := g.conflicts(starts), g.brokenChoices(starts, s.guide)
		if len(conflicts)+len(choices) == 0 {
			return starts
		}
		for _, p := range conflicts {
			g.separate(p, starts)
		}
		for _, c := range choices {
			g.separateChoice(c, starts)
		}
		if g.size >= g.quota {
			break
		}
		for _, p := range conflicts {
			if starts[p.V] < starts[p.U]+p.A && starts[p.U] < starts[p.V]+p.B && !g.resolve(p, starts, s.guide) {
				return nil
			}
		}
		for _, c := range choices {
			if !g.takeWay(c, starts, s.guide) {
				return nil
			}
		}
	}
	return nil
}

// resolve orders a conflict, and reports whether the starts stay inside their windows.
func (g *Grid) resolve(p form.Pair, starts []int64, follow guide) bool {
	g.separate(p, starts) // its starts may have moved during this pass
	var first, ok bool
	if follow.first != nil {
		first, ok = follow.first(p)
	}
	if !ok {
		first = g.price(p.V, starts[p.U]+p.A, starts) <= g.price(p.U, starts[p.V]+p.B, starts)
	}
	if !first {
		p = swapped(p)
	}
	return g.push(orderArcs(p)[0], starts)
}

// takeWay does the same for a choice: it takes the cheapest of the guide's ways, or else of all.
func (g *Grid) takeWay(c form.Choice, starts []int64, follow guide) bool {
	ways := g.f.AppendWays(nil, c)
	if slices.ContainsFunc(ways, func(a form.Arc) bool { return slack(starts, a) > 0 || slack(starts, a) == 0 && !ordersMoves(a) }) {
		return true
	}
	g.separateChoice(c, starts)
	if follow.takes != nil && slices.ContainsFunc(ways, follow.takes) {
		ways = slices.DeleteFunc(ways, func(a form.Arc) bool { return !follow.takes(a) })
	}
	best, least := ways[0], int64(form.Infinite)
	for _, a := range ways {
		if a.To != form.Origin && slack(starts, a) < 0 {
			if price := g.price(a.To, startOf(starts, a.From)+a.Gap, starts); price < least {
				best, least = a, price
			}
		}
	}
	return slack(starts, best) == 0 || g.push(best, starts)
}

// push raises starts that break an arc, and reports whether they stay inside their windows.
func (g *Grid) push(a form.Arc, starts []int64) bool {
	t := startOf(starts, a.From) + a.Gap
	if t > startOf(g.latest, a.To) {
		return false
	}
	starts[a.To] = t
	g.keepChain(starts, g.job(a.To))
	return true
}

// price returns the weighted delay that it causes to move leg u to time t.
func (g *Grid) price(u int, t int64, starts []int64) int64 {
	job := g.job(u)
	if t > g.latest[u] {
		return form.Infinite
	}
	return job.Weight * max(0, g.lastStart(u, t)-starts[job.Last])
}

// refineFull widens the windows of the jobs that have escaped from a full grid, and adds the conflicts and choices that
// its rows do not cover.
func (g *Grid) refineFull(s Relaxed) {
	escaped := make([]bool, len(g.f.Jobs))
	escapes := func(arcs []form.Arc) (some bool) {
		for _, a := range arcs {
			for _, u := range [...]int{a.From, a.To} {
				if u != form.Origin && g.escapes(u, s.Starts[u]) {
					escaped[g.f.Legs[u].Job], some = true, true
				}
			}
		}
		return some
	}
	for _, p := range g.conflicts(s.Starts) {
		if arcs := orderArcs(p); !escapes(arcs[:1]) {
			g.separate(p, s.Starts)
		}
	}
	for _, c := range g.brokenChoices(s.Starts, s.guide) {
		if !escapes(g.f.AppendWays(nil, c)) {
			g.separateChoice(c, s.Starts)
		}
	}
	for j := range escaped {
		if escaped[j] {
			g.widen(j, max(1, 2*g.width[j]))
			g.size++ // pairs and ways may have brought all the new times already
		}
	}
}
