package learn

import "slices"

// outcome is how a descent ended.
type outcome int

const (
	unfinished  outcome = iota // its clashes are used up
	interrupted                // the run has ended
	solved                     // the earliest starts keep all pairs and clauses
	missed                     // the aim cannot be met
	refuted                    // nothing is below the cutoff
)

// descend decides and learns until so many clashes have happened. Its first decision is aim, unless that holds anyway.
func (s *solver) descend(aim literal, clashes int64) outcome {
	e := s.engine
	for limit := e.clashes + clashes; ; {
		if !e.propagate() {
			if !e.learn() {
				return refuted
			}
			continue
		}
		if e.stopped {
			return interrupted
		}
		if len(e.levels) == 0 {
			e.settleRoot()
		}
		switch {
		case e.fails(aim):
			return missed
		case !e.holds(aim):
			e.decide(aim)
		case e.clashes >= limit:
			return unfinished
		default:
			v, open := e.nextSwitch()
			if !open {
				return solved
			}
			e.decide(side(s.sideOf(v)))
		}
	}
}

// nextSwitch returns the first view of the most active switch that is still open. A pair that has been in no clash is
// put aside as long as the earliest starts keep it.
func (e *engine) nextSwitch() (v view, open bool) {
	for len(e.heap) > 0 || e.recallConflicts() {
		e.work += 5
		switch v := e.pop(); {
		case !e.isOpen(v):
		case e.activity[v/2] > 0 || !e.isKept(v):
			return v, true
		case !e.isAside[v/2]:
			e.aside, e.isAside[v/2] = append(e.aside, v), true
		}
	}
	return 0, false
}

func (e *engine) isOpen(v view) bool { return !e.holds(side(v)) && !e.holds(side(v+1)) }

// isKept reports whether a switch is a pair's, and the earliest starts keep one of its orders.
func (e *engine) isKept(v view) bool {
	a, b := e.arcs[v], e.arcs[v+1]
	return b.step != 0 && (e.holds(e.bounds[a.from]+a.step) || e.holds(e.bounds[b.from]+b.step))
}

// recallConflicts puts the pairs that have become conflicts back on the agenda, and reports whether there were any.
func (e *engine) recallConflicts() bool {
	e.work += int64(len(e.aside) / 2)
	e.aside = slices.DeleteFunc(e.aside, func(v view) bool {
		if e.isKept(v) {
			return false
		}
		e.isAside[v/2] = false
		e.insert(v / 2)
		return true
	})
	return len(e.heap) > 0
}

// sideOf chooses the side of a switch that the guide is on, or else the last one, or else the one that delays less.
func (s *solver) sideOf(v view) view {
	e := s.engine
	a := e.arcs[v]
	if s.guide != nil {
		if s.guide[a.to()/2] >= s.guide[a.from/2]+a.gap() {
			return v
		}
		return v + 1
	}
	if phase := e.phase[v/2]; phase != none {
		return phase
	}
	if e.arcs[v+1].step == 0 {
		return v + 1
	}
	push := func(a arc) int64 {
		if far := e.bounds[a.to()^1]; far.finite() {
			return e.bounds[a.from].value() + a.gap() + far.value()
		}
		return e.bounds[a.from].value() + a.gap() - e.bounds[a.to()].value()
	}
	if push(a) <= push(e.arcs[v+1]) {
		return v
	}
	return v + 1
}

// luby returns the i-th of 1, 1, 2, 1, 1, 2, 4, 1, …, from i = 1.
func luby(i int64) int64 {
	for size := int64(1); ; size = 2*size + 1 {
		if i == size {
			return (size + 1) / 2
		} else if i < size {
			return luby(i - size/2)
		}
	}
}
