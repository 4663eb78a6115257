package search

import "slices"

// arc says that leg to starts at least gap after leg from.
type arc struct {
	from, to int32
	next     int32 // the arc added before it out of the same leg, or -1
	strict   bool  // the gap is 0, and within one instant from moves first
	denial   bool  // it is no way out of a conflict, but rules one out
	gap      int64
}

// denied returns the arc that holds exactly when a does not.
func (a arc) denied() arc {
	d := arc{from: a.to, to: a.from, gap: 1 - a.gap, strict: a.strict, denial: true}
	if a.strict {
		d.gap = 0
	}
	return d
}

// change is a start as it was before it was raised.
type change struct {
	leg int32
	was int64
}

// graph holds a set of orders with their earliest starts, and can take orders back.
type graph struct {
	*problem
	start  []int64
	level  []int64 // by job, at the earliest starts
	cost   int64
	newest []int32 // by leg, the last arc added out of it, or -1
	arcs   []arc
	trail  []change
	queue  []int32
	queued []bool

	visitedIn []uint64 // by leg: the last call of precedes that met it
	visits    uint64
}

// mark is a state of a graph to return to.
type mark struct {
	arcs, trail int
	cost        int64
}

func newGraph(p *problem) graph {
	g := graph{problem: p, start: slices.Clone(p.earliest), level: make([]int64, len(p.jobs)), cost: p.costOf(p.earliest),
		newest: slices.Repeat([]int32{-1}, len(p.legs)), queued: make([]bool, len(p.legs))}
	if p.stays != nil {
		g.visitedIn = make([]uint64, len(p.legs))
	}
	for j := range p.jobs {
		g.level[j] = p.jobs[j].level(g.start[p.jobs[j].last])
	}
	return g
}

func (g *graph) mark() mark { return mark{len(g.arcs), len(g.trail), g.cost} }

func (g *graph) undo(m mark) {
	for i := len(g.trail) - 1; i >= m.trail; i-- {
		c := g.trail[i]
		g.start[c.leg] = c.was
		if l := &g.legs[c.leg]; l.forward == none {
			g.level[l.job] = g.jobs[l.job].level(c.was)
		}
	}
	for i := len(g.arcs) - 1; i >= m.arcs; i-- {
		g.newest[g.arcs[i].from] = g.arcs[i].next
	}
	g.trail, g.arcs, g.cost = g.trail[:m.trail], g.arcs[:m.arcs], m.cost
}

// order adds an arc. If that leaves no schedule cheaper than cutoff it returns false, and the caller must undo.
func (g *graph) order(from, to int32, gap, cutoff int64) bool {
	g.arcs = append(g.arcs, arc{from: from, to: to, next: g.newest[from], gap: gap})
	g.newest[from] = int32(len(g.arcs) - 1)
	return g.push(from, to, gap, cutoff)
}

// impose is order for any arc.
func (g *graph) impose(a arc, cutoff int64) bool {
	a.next, g.newest[a.from] = g.newest[a.from], int32(len(g.arcs))
	g.arcs = append(g.arcs, a)
	return g.pushArc(a, cutoff)
}

// pushArc is push for any arc.
func (g *graph) pushArc(a arc, cutoff int64) bool {
	if !g.push(a.from, a.to, a.gap, cutoff) {
		return false
	}
	g.visits++
	return !a.strict || !g.precedes(a.to, a.from)
}

// precedes reports whether strict arcs and the jobs' own moves lead from u to v within one instant.
func (g *graph) precedes(u, v int32) bool {
	if u == v {
		return true
	}
	if g.start[u] != g.start[v] || g.visitedIn[u] == g.visits {
		return false
	}
	g.visitedIn[u] = g.visits
	for i := g.newest[u]; i >= 0; i = g.arcs[i].next {
		if g.arcs[i].strict && g.precedes(g.arcs[i].to, v) {
			return true
		}
	}
	return g.legs[u].forward == 0 && g.precedes(u+1, v)
}

// holds reports whether the earliest starts keep an arc. A strict one between two moves of one instant must be in force.
func (g *graph) holds(a arc) bool {
	if slack := g.start[a.to] - g.start[a.from] - a.gap; slack != 0 || !a.strict {
		return slack >= 0
	}
	for i := g.newest[a.from]; i >= 0; i = g.arcs[i].next {
		if g.arcs[i].to == a.to && g.arcs[i].strict {
			return true
		}
	}
	return false
}

// heldByDenial reports whether a denial holds a leg back. Such a delay has no cause in the rules, and a planner would wonder at it.
func (g *graph) heldByDenial() bool {
	return slices.ContainsFunc(g.arcs, func(a arc) bool { return a.denial && g.start[a.from]+a.gap == g.start[a.to] })
}

func (g *graph) holdAll(arcs []arc) bool {
	return !slices.ContainsFunc(arcs, func(a arc) bool { return !g.holds(a) })
}

// push raises the starts as an arc would, without adding it. Any new cycle of positive length runs through that arc,
// and shows as a rise of its own tail.
func (g *graph) push(from, to int32, gap, cutoff int64) bool {
	was := g.start[from]
	if was+gap <= g.start[to] {
		return true
	}
	g.queue = g.queue[:0]
	ok := g.raise(to, was+gap) && g.spread(to)
	for i := 0; i < len(g.queue); i++ {
		u := g.queue[i]
		g.queued[u] = false
		ok = ok && g.start[from] == was && g.cost < cutoff && g.spread(u)
	}
	return ok && g.start[from] == was && g.cost < cutoff
}

// spread passes a raised start down the job's chain at once, and queues the other legs that it raises.
func (g *graph) spread(u int32) bool {
	for t := g.start[u]; ; u++ {
		for i := g.newest[u]; i >= 0; i = g.arcs[i].next {
			if a := &g.arcs[i]; t+a.gap > g.start[a.to] && !g.raiseLater(a.to, t+a.gap) {
				return false
			}
		}
		l := &g.legs[u]
		if l.back != none && t+l.back > g.start[u-1] && !g.raiseLater(u-1, t+l.back) {
			return false
		}
		if l.forward == none {
			g.settle(l.job, t)
			return true
		}
		if t += l.forward; t <= g.start[u+1] {
			return true
		}
		if !g.raise(u+1, t) {
			return false
		}
	}
}

func (g *graph) raise(u int32, t int64) bool {
	g.trail = append(g.trail, change{u, g.start[u]})
	g.start[u] = t
	return t <= g.legs[u].latest
}

func (g *graph) raiseLater(u int32, t int64) bool {
	if !g.queued[u] {
		g.queued[u] = true
		g.queue = append(g.queue, u)
	}
	return g.raise(u, t)
}

// settle brings a job's level, and the cost, up to date with the start of its last leg.
func (g *graph) settle(j int32, lastStart int64) {
	level := g.jobs[j].level(lastStart)
	if g.makespan {
		g.cost = max(g.cost, level)
	} else {
		g.cost += level - g.level[j]
	}
	g.level[j] = level
}
