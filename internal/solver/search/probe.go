package search

// jobSet is a set of job numbers modulo 128. It may hold too many, which costs only a needless probe.
type jobSet [2]uint64

func (s *jobSet) add(j int32)        { s[j>>6&1] |= 1 << (j & 63) }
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
	gap      int64
	cost     int64  // what it adds to the node's cost
	moved    jobSet // the jobs that it moves; its effects are complete until one of them gains an arc
	effects  span
	sequels  span
	probed   bool
	followed bool // its sequels have been looked for
}

func (s *side) forgetIfMoves(jobs jobSet) {
	if s.moved.meets(jobs) {
		s.probed, s.followed = false, false
	}
}

// sequel is a conflict that an order would cause, with the further effects of each of its own orders.
type sequel struct {
	legs    [2]int32
	effects [2]span
}

// overlap is a possible sequel, and the least time by which one of its legs must move.
type overlap struct {
	leg   int32
	other *neighbour
	size  int64
}

func (e *engine) effectsIn(s span) []effect { return e.effects[s.from:s.to] }

// probe works out the cost of one order of a conflict, and reports whether it leaves a schedule below the cutoff.
func (e *engine) probe(c *conflict, s int) bool {
	sd := &c.sides[s]
	if !sd.probed {
		effects, moved := e.try(c.legs[s], c.legs[1-s], sd.gap)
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
func (e *engine) try(first, second int32, gap int64) (effects span, moved jobSet) {
	before := e.mark()
	effects = impossible
	if e.push(first, second, gap, e.cutoff) {
		e.probes++
		effects.from = int32(len(e.effects))
		for _, c := range e.trail[before.trail:] {
			l := &e.legs[c.leg]
			moved.add(l.job)
			if l.forward == none && e.probedIn[c.leg] != e.probes {
				e.probedIn[c.leg] = e.probes
				e.effects = append(e.effects, effect{l.job, e.level[l.job]})
			}
		}
		effects.to = int32(len(e.effects))
	}
	e.work += int64(len(e.trail)-before.trail) + 4
	e.undo(before)
	return effects, moved
}

// sequelsOf returns the largest conflicts that one order of a conflict would cause, if each of their orders costs more.
func (e *engine) sequelsOf(c *conflict, s int) []sequel {
	sd := &c.sides[s]
	if !sd.followed {
		before := e.mark()
		sd.followed, sd.sequels.from = true, int32(len(e.sequels))
		if e.take(c, s) {
			for _, o := range e.largestOverlaps(before) {
				e.addSequel(o.leg, o.other)
			}
		}
		sd.sequels.to = int32(len(e.sequels))
		e.undo(before)
	}
	return e.sequels[sd.sequels.from:sd.sequels.to]
}

func (e *engine) addSequel(u int32, n *neighbour) {
	free := func(s span) bool { return s != impossible && s.from == s.to }
	if first, _ := e.try(u, n.leg, n.after); !free(first) {
		if second, _ := e.try(n.leg, u, n.before); !free(second) {
			e.sequels = append(e.sequels, sequel{[2]int32{u, n.leg}, [2]span{first, second}})
		}
	}
}

// largestOverlaps returns the largest conflicts of the legs that have moved since a mark, the largest first.
func (e *engine) largestOverlaps(since mark) []overlap {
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
			best = insertOverlap(best, overlap{u, n, min(n.after-d, n.before+d)}, e.style.sequels)
		}
	}
	e.overlaps = best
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
