package queues

import (
	"math/bits"

	"example.com/siding/internal/solver/form"
)

func (s jobSet) size() int { return bits.OnesCount64(uint64(s)) }

// state is what is left to schedule. Slot t of a lane is the open leg that starts there after t other open ones.
type state struct {
	open   []jobSet // by lane, the jobs whose legs are not placed
	passed []jobSet // by lane, those of them that an open partner goes before
	head   []int64  // by leg, its earliest start; once it is placed, its start
	yields []uint8  // by slot, how many opposing slots go before it; it never falls along a lane
}

func (l *layout) newState() *state {
	s := &state{open: make([]jobSet, len(l.lanes)), passed: make([]jobSet, len(l.lanes)), head: make([]int64, len(l.legs)), yields: make([]uint8, len(l.legs))}
	for u := range l.legs {
		s.open[l.legs[u].lane] |= l.legs[u].job
		s.head[u] = l.form.Legs[u].Earliest
	}
	return s
}

func (s *state) set(to *state) {
	copy(s.open, to.open)
	copy(s.passed, to.passed)
	copy(s.head, to.head)
	copy(s.yields, to.yields)
}

func (l *layout) isOpen(s *state, u int) bool { return s.open[l.legs[u].lane]&l.legs[u].job != 0 }

func (l *layout) yieldsOf(s *state, lane int) []uint8 {
	return s.yields[l.lanes[lane].slots:][:s.open[lane].size()]
}

// awaited returns the open jobs of a lane whose legs upstream are open too.
func (l *layout) awaited(s *state, lane int) jobSet {
	if own := &l.lanes[lane]; own.upstream >= 0 {
		return s.open[own.upstream] & own.fed
	}
	return 0
}

// mayGo reports whether a leg may be the first of all open ones to start.
func (l *layout) mayGo(s *state, u int) bool {
	x := &l.legs[u]
	return (s.open[x.lane]&^s.passed[x.lane]&^l.awaited(s, x.lane))&x.job != 0 && s.open[x.lane]&x.ahead == 0 && s.yields[l.lanes[x.lane].slots] == 0
}

// order puts a slot of a lane before a slot of the opposing one.
func (l *layout) order(s *state, o slotOrder) {
	yields := l.yieldsOf(s, o.lane^1)
	for t := o.opposing; t < len(yields); t++ {
		yields[t] = max(yields[t], uint8(o.slot+1))
	}
}

// place starts a leg at its head, before all its open partners. It returns the cost of the job if that ends it.
func (l *layout) place(s *state, u int) int64 {
	x := &l.legs[u]
	own, opposing := l.yieldsOf(s, x.lane), l.yieldsOf(s, x.lane^1)
	own[copy(own, own[1:])] = 0
	for t := range opposing {
		opposing[t] -= min(opposing[t], 1)
	}
	s.open[x.lane] &^= x.job
	s.passed[x.lane] = 0
	s.passed[x.lane^1] &^= x.opposed
	for _, p := range x.partners {
		if l.isOpen(s, p.leg) {
			l.raise(s, p.leg, s.head[u]+p.after)
		}
	}
	if u < x.last {
		return 0
	}
	return l.cost(s, u)
}

// pass notes that some open partner goes before a leg, and reports whether there is one.
func (l *layout) pass(s *state, u int) bool {
	x, least := &l.legs[u], int64(form.Infinite)
	for _, p := range x.partners {
		if l.isOpen(s, p.leg) {
			least = min(least, s.head[p.leg]+p.before)
		}
	}
	if least == form.Infinite {
		return false
	}
	s.passed[x.lane] |= x.job
	l.raise(s, u, least)
	return true
}

func (l *layout) raise(s *state, u int, t int64) {
	for last := l.legs[u].last; t > s.head[u]; u++ {
		if s.head[u] = t; u == last {
			return
		}
		t += l.form.Legs[u+1].Lag
	}
}

// cost returns that of a job whose last leg starts at its head.
func (l *layout) cost(s *state, last int) int64 {
	job := &l.form.Jobs[l.form.Legs[last].Job]
	return job.Weight * max(0, s.head[last]-job.OnTime)
}
