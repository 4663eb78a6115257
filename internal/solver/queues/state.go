package queues

import (
	"math/bits"
	"slices"

	"example.com/siding/internal/solver/form"
)

func (s jobSet) size() int { return bits.OnesCount64(uint64(s)) }

// state is what is left to schedule. Slot t of a lane is the open leg that starts there after t other open ones.
type state struct {
	open   []jobSet // by segment, the jobs whose legs are not placed
	passed []jobSet // by segment, those of them that an open partner goes before
	head   []int64  // by leg, its earliest start; once it is placed, its start
	yields []uint8  // by lane, rival and slot: how many of the rival's slots go before it. It never falls along a lane
}

func (l *layout) newState() *state {
	segments := len(l.form.OnSegment)
	s := &state{open: make([]jobSet, segments), passed: make([]jobSet, segments), head: make([]int64, len(l.legs)), yields: make([]uint8, l.yields)}
	for u := range l.legs {
		s.open[l.legs[u].segment] |= l.legs[u].job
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

func (l *layout) isOpen(s *state, u int) bool { return s.open[l.legs[u].segment]&l.legs[u].job != 0 }

func (l *layout) openIn(s *state, lane int) jobSet {
	return s.open[l.lanes[lane].segment] & l.lanes[lane].jobs
}

// yieldsOf returns what the slots of a lane yield to one of its rivals, and what that one's yield in return.
func (l *layout) yieldsOf(s *state, lane, index int) (own, theirs []uint8) {
	r := &l.lanes[lane].rivals[index]
	return s.yields[r.yields:][:l.openIn(s, lane).size()], s.yields[l.lanes[r.lane].rivals[r.back].yields:][:l.openIn(s, r.lane).size()]
}

// awaited returns the open jobs of a lane whose legs upstream are open too.
func (l *layout) awaited(s *state, lane int) jobSet {
	if own := &l.lanes[lane]; own.upstream >= 0 {
		return l.openIn(s, own.upstream) & own.fed
	}
	return 0
}

// mayGo returns the jobs of a lane whose legs may be the first of all open ones to start, unless a twin is ahead.
func (l *layout) mayGo(s *state, lane int) jobSet {
	own := &l.lanes[lane]
	jobs := l.openIn(s, lane) &^ s.passed[own.segment] &^ l.awaited(s, lane)
	if jobs == 0 || slices.ContainsFunc(own.rivals, func(r rival) bool { return s.yields[r.yields] > 0 }) {
		return 0
	}
	return jobs
}

// order puts a slot of a lane before a slot of a rival.
func (l *layout) order(s *state, o slotOrder) {
	_, yields := l.yieldsOf(s, o.lane, o.rival)
	for t := o.theirs; t < len(yields); t++ {
		yields[t] = max(yields[t], uint8(o.slot+1))
	}
}

// place starts a leg at its head, before all its open partners. It returns the cost of the job if that ends it.
func (l *layout) place(s *state, u int) int64 {
	x := &l.legs[u]
	for i := range l.lanes[x.lane].rivals {
		own, theirs := l.yieldsOf(s, x.lane, i)
		own[copy(own, own[1:])] = 0
		for t := range theirs {
			theirs[t] -= min(theirs[t], 1)
		}
	}
	s.open[x.segment] &^= x.job
	s.passed[x.segment] &^= x.paired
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
	s.passed[x.segment] |= x.job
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
