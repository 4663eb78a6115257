package milp

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// event is a time at which a leg may start.
type event struct {
	leg  int
	time int64
}

// complete adds every pair that can be in conflict, and every time that a chain of pairs can push a leg to. No row then
// rounds a time down, so the program is exact. It gives up once the grid is past its limit.
func (g *grid) complete() {
	pairsOf := g.addAllPairs()
	if g.full() {
		for j := range g.f.Jobs {
			g.widen(j, form.Infinite)
		}
		return
	}
	seen := map[event]bool{}
	var events []event
	reach := func(u int, t int64) {
		if e := (event{u, t}); t > g.earliest[u] && !seen[e] {
			seen[e], events = true, append(events, e)
			g.size++
		}
	}
	for u, t := range g.earliest {
		events = append(events, event{u, t})
	}
	for i, work := 0, 0; i < len(events) && g.size <= maxGridSize; i++ {
		u, t := events[i].leg, events[i].time
		for _, v := range [...]int{u - 1, u + 1} {
			if job := g.job(u); v >= job.First && v <= job.Last {
				if d, ok := g.distance(u, v); ok {
					reach(v, t+d)
				}
			}
		}
		for _, p := range pairsOf[u] {
			if g.fits(u, t, p.V, t+p.A) {
				reach(p.V, t+p.A)
			}
		}
		if work += len(pairsOf[u]); work > 10*maxCoefficients { // most of these steps would become rows
			g.size = maxGridSize + 1
		}
	}
	for _, e := range events[len(g.earliest):] {
		g.times[e.leg] = append(g.times[e.leg], e.time)
	}
	for _, times := range g.times {
		slices.Sort(times)
	}
}

// addAllPairs adds the pairs that the windows and the clique rows leave open, and returns for each leg those in which it is U.
func (g *grid) addAllPairs() [][]form.Pair {
	pairsOf := make([][]form.Pair, len(g.times))
	for segment := range g.f.OnSegment {
		legs := g.f.AppendInOrder(nil, segment, g.earliest)
		var room map[int]int64
		if g.full() {
			room = g.rooms(legs)
		}
		for i, u := range legs {
			for _, v := range legs[i+1:] {
				if g.earliest[v] >= g.latest[u]+g.f.Legs[u].Reach || g.size > maxGridSize {
					break
				}
				a, b, ok := g.f.Gaps(u, v)
				open := ok && g.earliest[v] < g.latest[u]+a && g.earliest[u] < g.latest[v]+b
				if p := (form.Pair{U: u, V: v, A: a, B: b}); open && (!g.full() || !g.covered(p, room)) {
					g.addPair(p)
					pairsOf[u], pairsOf[v] = append(pairsOf[u], p), append(pairsOf[v], swapped(p))
				}
			}
		}
	}
	return pairsOf
}
