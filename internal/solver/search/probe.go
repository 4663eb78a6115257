package search

import "slices"

// jobSet is a set of job numbers modulo 128. It may hold too many, which costs only a needless probe.
type jobSet [2]uint64

func (s *jobSet) add(j int32)        { s[j>>6&1] |= 1 << (j & 63) }
func (s jobSet) has(j int32) bool    { return s[j>>6&1]&(1<<(j&63)) != 0 }
func (s jobSet) meets(t jobSet) bool { return s[0]&t[0]|s[1]&t[1] != 0 }

// effect is the level to which an order raises a job. It stays true further down the tree, where orders only add.
type effect struct {
	job   int32
	level int64
}

// span is a range of one of the engine's stacks.
type span struct{ from, to int32 }

// impossible stands for the effects of an order that leaves no schedule below the cutoff.
var impossible = span{-1, -1}

// side is one order of a conflict, with what probing it showed.
type side struct {
	gap      int64  // of a pair
	cost     int64  // what it adds to the node's cost
	moved    jobSet // the jobs that it moves; its effects are complete until one of them gains an arc
	effects  span
	sequels  span
	way      int32 // of a crowd
	probed   bool
	followed bool // its sequels have been looked for
}

func (s *side) forget() { s.probed, s.followed = false, false }

func (s *side) forgetIfMoves(jobs jobSet) {
	if s.moved.meets(jobs) {
		s.forget()
	}
}

// sequel is a conflict that an order would cause, with the further effects of each of its own orders.
type sequel struct {
	subject
	effects [2]span
}

// overlap is a possible sequel, and the least time by which one of its legs must move.
type overlap struct {
	legs [2]int32
	pair *neighbour // nil for a stretch
	size int64
}

func (e *engine) effectsIn(s span) []effect { return e.effects[s.from:s.to] }

// probe works out the cost of one order of a conflict, and reports whether it leaves a schedule below the cutoff.
func (e *engine) probe(c *conflict, s int) bool {
	sd := &c.sides[s]
	if !sd.probed {
		effects, moved := e.try(c, s)
		if effects == impossible {
			return false
		}
		sd.effects, sd.moved, sd.probed = effects, moved, true
	}
	var cost int64
	for _, x := range e.effectsIn(sd.effects) {
		if e.makespan {
			cost = max(cost, x.level-e.cost)
		} else {
			cost += max(0, x.level-e.level[x.job])
		}
	}
	sd.cost = cost
	return e.cost+cost < e.cutoff
}

// try pushes the effects of an order onto the stack, and leaves the graph as it was.
func (e *engine) try(c *conflict, s int) (effects span, moved jobSet) {
	before := e.mark()
	ok := e.pushSide(c, s)
	e.work += int64(len(e.trail)-before.trail) + 4
	if !ok {
		e.undo(before)
		return impossible, moved
	}
	// This is undo, noting each job's level before it is taken back. A leg's oldest change comes last.
	e.probes++
	effects.from = int32(len(e.effects))
	start, legs, trail := e.start, e.legs, e.trail[before.trail:]
	for i := len(trail) - 1; i >= 0; i-- {
		c := trail[i]
		l := &legs[c.leg]
		start[c.leg] = c.was
		if moved.add(l.job); l.forward != none {
			continue
		}
		if level := e.level[l.job]; e.probedIn[c.leg] != e.probes && (level > 0 || !e.lateness) {
			e.probedIn[c.leg], e.effects = e.probes, append(e.effects, effect{l.job, level})
		}
		e.level[l.job] = e.jobs[l.job].level(c.was)
	}
	e.trail, e.cost, effects.to = e.trail[:before.trail], before.cost, int32(len(e.effects))
	slices.Reverse(e.effectsIn(effects))
	return effects, moved
}

func (e *engine) pushSide(c *conflict, s int) bool {
	if c.kind == pair {
		return e.push(c.legs[s], c.legs[1-s], c.sides[s].gap, e.cutoff)
	}
	for _, a := range e.arcsOf(c, s) {
		if !e.pushArc(a, e.cutoff) {
			return false
		}
	}
	return true
}

// sequelsOf returns the largest conflicts that one order of a conflict would cause, if each of their orders costs more.
func (e *engine) sequelsOf(c *conflict, s int) []sequel {
	sd := &c.sides[s]
	if !sd.followed {
		before := e.mark()
		sd.followed, sd.sequels.from = true, int32(len(e.sequels))
		if e.take(c, s) {
			for _, o := range e.largestOverlaps(before, e.style.sequels) {
				e.addSequel(o)
			}
		}
		sd.sequels.to = int32(len(e.sequels))
		e.undo(before)
	}
	return e.sequels[sd.sequels.from:sd.sequels.to]
}

func (e *engine) addSequel(o overlap) {
	var c conflict
	if o.pair != nil {
		c = pairOf(o.legs[0], o.legs[1], o.pair.after, o.pair.before)
	} else {
		c.subject = e.stretchOf(o.legs[0], o.legs[1])
	}
	free := func(s span) bool { return s != impossible && s.from == s.to }
	if first, _ := e.try(&c, 0); !free(first) {
		if second, _ := e.try(&c, 1); !free(second) {
			e.sequels = append(e.sequels, sequel{c.subject, [2]span{first, second}})
		}
	}
}

// largestOverlaps returns the largest conflicts of the legs that have moved since a mark, the largest first.
func (e *engine) largestOverlaps(since mark, most int) []overlap {
	e.probes++
	start, best := e.start, e.overlaps[:0]
	for _, c := range e.trail[since.trail:] {
		u := c.leg
		if e.probedIn[u] == e.probes {
			continue
		}
		e.probedIn[u] = e.probes
		own, list := start[u], e.neighboursOf(u)
		e.work += int64(len(list)) / 4
		for i := range list {
			n := &list[i]
			if !n.overlaps(own, start[n.leg]) || e.probedIn[n.leg] == e.probes || e.echoed(u, n) {
				continue
			}
			d := start[n.leg] - own
			best = insertOverlap(best, overlap{[2]int32{u, n.leg}, n, min(n.after-d, n.before+d)}, most)
		}
		if e.stays != nil {
			best = e.addStretches(best, u, most)
		}
	}
	e.overlaps = best
	return best
}

// addStretches adds to the largest overlaps those of a leg on a single track.
func (e *engine) addStretches(best []overlap, u int32, most int) []overlap {
	if pl := e.stays[onTrack(u)].pool; pl == nil || !pl.single() {
		return best
	}
	e.company = e.appendCompany(e.company[:0], onTrack(u))
	for _, other := range e.company {
		c := conflict{subject: e.stretchOf(u, legOf(other))}
		if !slices.ContainsFunc(best, func(o overlap) bool { return o.pair == nil && o.legs == c.legs }) {
			best = insertOverlap(best, overlap{c.legs, nil, min(e.shift(&c, 0), e.shift(&c, 1))}, most)
		}
	}
	return best
}

func insertOverlap(best []overlap, o overlap, most int) []overlap {
	if len(best) < most {
		best = append(best, o)
	} else if o.size <= best[most-1].size {
		return best
	}
	i := len(best) - 1
	for ; i > 0 && best[i-1].size < o.size; i-- {
		best[i] = best[i-1]
	}
	best[i] = o
	return best
}
