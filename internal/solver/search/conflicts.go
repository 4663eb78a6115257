package search

import "sort"

// pairLimit caps an engine's lists of neighbours and conflicts at about 200 MB.
const pairLimit = 6 << 20

// neighbour is the other leg of a pair: it starts at least after later, or at least before earlier.
type neighbour struct {
	leg           int32
	echo          bool // either order of the two legs before these would move them at least as far
	after, before int64
}

// conflict is a rule that the earliest starts break. On side s of a pair or a stretch, legs[s] goes first.
type conflict struct {
	subject
	sides    [2]side
	boughEnd int32 // one more than its bough; 0 if it has none
}

// node says which of the engine's conflicts belong to the current node.
type node struct {
	first int  // they are engine.conflicts[first:]
	seen  mark // and up to date with the graph as it was then

	held tightening // of the nearest node on the way here that was tightened
}

// finder finds conflicts without looking at all pairs.
type finder struct {
	neighbours [][]neighbour // by leg; nil until needed
	scratch    []neighbour
	delay      int64 // no leg of a node has been delayed further
	radius     int64 // at least that; it grows in large steps
	pairs      int
	changed    []int32
	changedIn  []uint64 // by leg: the last scan in which it had changed
	scan       uint64
}

// neighboursOf returns the legs that can conflict with u while no leg is delayed by more than the radius.
func (e *engine) neighboursOf(u int32) []neighbour {
	if list := e.neighbours[u]; list != nil {
		return list
	}
	return e.listNeighbours(u)
}

func (e *engine) listNeighbours(u int32) []neighbour {
	legs, own := e.onSegment[e.segment(u)], e.earliest[u]
	latest := func(u int32) int64 { return min(e.earliest[u]+e.radius, e.legs[u].latest) }
	first := sort.Search(len(legs), func(i int) bool { return e.earliest[legs[i]] >= own-e.radius-e.reach })
	list := e.scratch[:0]
	for _, v := range legs[first:] {
		if e.earliest[v] > latest(u)+e.reach {
			break
		}
		if e.work += 2; v == u {
			continue
		}
		if a, b, ok := e.gaps(u, v); ok && e.earliest[v] < latest(u)+a && own < latest(v)+b {
			list = append(list, neighbour{v, e.echoes(u, v, a, b), a, b})
		}
	}
	e.scratch, e.pairs = list, e.pairs+len(list)
	e.neighbours[u] = append(make([]neighbour, 0, len(list)), list...)
	return e.neighbours[u]
}

// echoes reports whether a pair merely repeats that of the two legs before, as long as neither job stops in between.
func (p *problem) echoes(u, v int32, a, b int64) bool {
	if u == p.jobs[p.legs[u].job].first || v == p.jobs[p.legs[v].job].first || p.segment(u-1) != p.segment(v-1) {
		return false
	}
	earlierA, earlierB, ok := p.gaps(u-1, v-1)
	drift := p.legs[v-1].forward - p.legs[u-1].forward
	return ok && earlierA+drift >= a && earlierB-drift >= b
}

// overlaps tests -before < other - own < after in one unsigned comparison.
func (n *neighbour) overlaps(own, other int64) bool {
	return uint64(other-own+n.before-1) < uint64(n.after+n.before-1)
}

// echoed reports whether the conflict of u and n can be left out, because the one that it echoes is a conflict too.
func (e *engine) echoed(u int32, n *neighbour) bool {
	v := n.leg
	return n.echo && e.start[u] == e.start[u-1]+e.legs[u-1].forward && e.start[v] == e.start[v-1]+e.legs[v-1].forward
}

// findAll lists the conflicts from scratch.
func (e *engine) findAll() {
	e.scan, e.changed = e.scan+1, e.changed[:0]
	for u := range e.origin {
		e.noteChanged(u)
	}
	if e.stays != nil {
		e.beginScan()
	}
	e.first, e.seen = len(e.conflicts), e.mark()
	e.findAmongChanged()
}

// refresh brings the conflicts up to date with the graph, and leaves them at conflicts[first:]. That is where they are
// now, or the end of the stack for a new node. Those between unchanged legs keep their probes.
func (e *engine) refresh(first int) {
	e.scan, e.changed = e.scan+1, e.changed[:0]
	for _, c := range e.trail[e.seen.trail:] {
		if e.changedIn[c.leg] != e.scan {
			e.noteChanged(c.leg)
		}
	}
	var tails jobSet
	for _, a := range e.arcs[e.seen.arcs:] {
		tails.add(e.legs[a.from].job)
	}
	if e.stays != nil {
		e.beginScan()
	}
	old := e.conflicts[e.first:]
	e.conflicts = e.conflicts[:first]
	for i := range old {
		c := &old[i]
		if c.kind == pair && (e.changedIn[c.legs[0]] == e.scan || e.changedIn[c.legs[1]] == e.scan) {
			continue
		}
		e.conflicts = append(e.conflicts, *c)
		kept := &e.conflicts[len(e.conflicts)-1]
		kept.sides[0].forgetIfMoves(tails)
		kept.sides[1].forgetIfMoves(tails)
		if c.kind != pair && !e.carryOver(kept, tails) {
			e.conflicts = e.conflicts[:len(e.conflicts)-1]
		}
	}
	e.work += int64(len(old))
	e.first, e.seen = first, e.mark()
	e.findAmongChanged()
}

func (e *engine) noteChanged(u int32) {
	e.changedIn[u], e.changed = e.scan, append(e.changed, u)
	if e.delay = max(e.delay, e.start[u]-e.earliest[u]); e.delay > e.radius {
		e.radius, e.pairs = 2*e.delay, 0
		clear(e.neighbours)
	}
}

func (e *engine) findAmongChanged() {
	start := e.start
	for _, u := range e.changed {
		own, list := start[u], e.neighboursOf(u)
		e.work += int64(len(list)) / 4
		for i := range list {
			n := &list[i]
			if !n.overlaps(own, start[n.leg]) || e.echoed(u, n) {
				continue
			}
			if u < n.leg {
				e.conflicts = append(e.conflicts, pairOf(u, n.leg, n.after, n.before))
			} else if e.changedIn[n.leg] != e.scan {
				e.conflicts = append(e.conflicts, pairOf(n.leg, u, n.before, n.after))
			}
		}
		if e.tooMany(); len(list) > 256 && e.halted() || e.halt != running {
			return
		}
	}
	if e.stays != nil {
		e.findCrowds()
	}
}

func pairOf(u, v int32, a, b int64) conflict {
	return conflict{subject: subject{legs: [2]int32{u, v}}, sides: [2]side{{gap: a}, {gap: b}}}
}

// tooMany halts the engine if its lists have outgrown their memory.
func (e *engine) tooMany() {
	if e.pairs+6*len(e.conflicts)+len(e.effects) > pairLimit {
		e.halt = outOfMemory
	}
}
