package queues

import "example.com/siding/internal/solver/form"

// slots holds what the open legs of a state say about its slots, whichever legs fill them. Orders of slots change
// neither atHeads, nor the heads, free times and spacings.
type slots struct {
	atHeads    int64   // the cost of the open jobs if nothing delays them further; Infinite if a lane is stuck
	heads      []int64 // by slot, sorted
	free       []int64 // by slot, sorted: the starts up to which the lane's legs add nothing to atHeads
	spacings   []int64 // by slot t, the sum of the t + 1 least spacings of its lane
	start, end []int64 // by slot, the earliest
	timed      []int   // by lane, how many slots have their times
	timing     []bool  // by lane: its next slot waits for the one that is being timed
	blocks     []int   // by lane, how many of those start later than the one before ends
	firsts     []int   // by slot: which they are

	crowdFree, crowdSpacings []int64 // like free and spacings, by the slots of crowds
	crowdStart               []int64 // and like start and firsts, for one crowd at a time
	crowdFirsts              []int
	meanExcess               float64 // of the crowds, of which only the worst show in the bound
}

func (l *layout) newSlots() *slots {
	times := func() []int64 { return make([]int64, len(l.legs)) }
	return &slots{heads: times(), free: times(), spacings: times(), start: times(), end: times(),
		timed: make([]int, len(l.lanes)), timing: make([]bool, len(l.lanes)), blocks: make([]int, len(l.lanes)), firsts: make([]int, len(l.legs)),
		crowdFree: make([]int64, 2*len(l.legs)), crowdSpacings: make([]int64, 2*len(l.legs)), crowdStart: times(), crowdFirsts: make([]int, len(l.legs))}
}

// lineUp fills q for all states with the open legs and heads of s. If a leg is passed, it is for s alone.
func (l *layout) lineUp(s *state, q *slots) {
	q.atHeads = 0
	for j := range l.form.Jobs {
		if last := l.form.Jobs[j].Last; l.isOpen(s, last) {
			q.atHeads += l.cost(s, last)
		}
	}
	for lane := range l.lanes {
		if l.openIn(s, lane) != 0 && !l.lineUpLane(s, q, lane) {
			q.atHeads = form.Infinite
			return
		}
	}
	for i := range l.crowds {
		l.lineUpCrowd(s, q, &l.crowds[i])
	}
}

// lineUpLane returns false if none of the lane's open legs can be its first.
func (l *layout) lineUpLane(s *state, q *slots, lane int) bool {
	own, open := &l.lanes[lane], l.openIn(s, lane)
	// A passed leg can still be the first of its lane if it may be a leg of another that goes before it.
	passed, others := s.passed[own.segment]&open, s.open[own.segment]&^open
	for i := 0; passed != 0 && i < len(own.rivals); i++ {
		if _, theirs := l.yieldsOf(s, lane, i); len(theirs) > 0 && theirs[0] > 0 {
			others &^= l.lanes[own.rivals[i].lane].jobs
		}
	}
	heads, free, spacings := q.heads[own.slots:], q.free[own.slots:], q.spacings[own.slots:]
	first, sum, n := int64(form.Infinite), int64(0), 0
	for _, u := range own.legs {
		x := &l.legs[u]
		if open&x.job == 0 {
			continue
		}
		if open&x.ahead == 0 && (passed&x.job == 0 || x.paired&others != 0) {
			first = min(first, s.head[u])
		}
		sum += x.spacing
		spacings[n], n = sum, n+1
		insert(heads[:n], s.head[u])
		insert(free[:n], max(s.head[x.last], x.onTime)-x.tail)
	}
	heads[0] = first
	return first < form.Infinite
}

// insert puts a time into a list that is sorted but for its last place, which is vacant.
func insert(list []int64, t int64) {
	i := len(list) - 1
	for ; i > 0 && list[i-1] > t; i-- {
		list[i] = list[i-1]
	}
	list[i] = t
}
