package queues

import "example.com/siding/internal/solver/form"

// slots holds what the open legs of a state say about its slots, whichever legs fill them. Orders of slots change only
// start, end and timed.
type slots struct {
	atHeads    int64   // the cost of the open jobs if nothing delays them further; Infinite if a lane is stuck
	heads      []int64 // by slot, sorted
	free       []int64 // by slot, sorted: the starts up to which the lane's legs add nothing to atHeads
	spacings   []int64 // by slot t, the sum of the t + 1 least spacings of its lane
	joint      []int64 // the same for the two lanes of a one-way segment together
	jointFree  []int64
	start, end []int64 // by slot, the earliest
	timed      []int   // by lane, how many slots have their times
	blocks     []int   // by lane, how many of those start later than the one before ends
	firsts     []int   // by slot: which they are
}

func (l *layout) newSlots() *slots {
	times := func() []int64 { return make([]int64, len(l.legs)) }
	return &slots{heads: times(), free: times(), spacings: times(), joint: times(), jointFree: times(), start: times(), end: times(),
		timed: make([]int, len(l.lanes)), blocks: make([]int, len(l.lanes)), firsts: make([]int, len(l.legs))}
}

// lineUp fills q for all states with the open legs and heads of s. If a leg is passed, it is for s alone.
func (l *layout) lineUp(s *state, q *slots) {
	q.atHeads = 0
	for j := range l.form.Jobs {
		if last := l.form.Jobs[j].Last; l.isOpen(s, last) {
			q.atHeads += l.cost(s, last)
		}
	}
	for lane, open := range s.open {
		if open != 0 && !l.lineUpLane(s, q, lane) {
			q.atHeads = form.Infinite
			return
		}
	}
	for lane := 0; lane < len(l.lanes); lane += 2 {
		if l.isShared(s, lane) {
			l.lineUpSegment(s, q, lane)
		}
	}
}

// isShared reports whether a lane and the opposing one both have open legs, all of which exclude each other.
func (l *layout) isShared(s *state, lane int) bool {
	return l.lanes[lane].oneWay && s.open[lane] != 0 && s.open[lane^1] != 0
}

// lineUpLane returns false if none of the lane's open legs can be its first.
func (l *layout) lineUpLane(s *state, q *slots, lane int) bool {
	own, open := &l.lanes[lane], s.open[lane]
	// A passed leg can still be the first of its lane if it may be an opposing one that goes before it.
	rivals := s.open[lane^1]
	if rivals != 0 && s.yields[l.lanes[lane^1].slots] > 0 {
		rivals = 0
	}
	heads, free, spacings := q.heads[own.slots:], q.free[own.slots:], q.spacings[own.slots:]
	first, sum, n := int64(form.Infinite), int64(0), 0
	for _, u := range own.legs {
		x := &l.legs[u]
		if open&x.job == 0 {
			continue
		}
		if open&x.ahead == 0 && (s.passed[lane]&x.job == 0 || x.opposed&rivals != 0) {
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

func (l *layout) lineUpSegment(s *state, q *slots, lane int) {
	right, left := &l.lanes[lane], &l.lanes[lane+1]
	merge(q.jointFree[right.slots:], q.free[right.slots:][:s.open[lane].size()], q.free[left.slots:][:s.open[lane+1].size()])
	joint, sum := q.joint[right.slots:][:0], int64(0)
	for _, u := range right.together {
		if l.isOpen(s, u) {
			sum += l.jointSpacing(u)
			joint = append(joint, sum)
		}
	}
}

// insert puts a time into a list that is sorted but for its last place, which is vacant.
func insert(list []int64, t int64) {
	i := len(list) - 1
	for ; i > 0 && list[i-1] > t; i-- {
		list[i] = list[i-1]
	}
	list[i] = t
}

// merge writes two sorted lists into one.
func merge(to, a, b []int64) {
	for t := range len(a) + len(b) {
		if len(b) == 0 || len(a) > 0 && a[0] <= b[0] {
			to[t], a = a[0], a[1:]
		} else {
			to[t], b = b[0], b[1:]
		}
	}
}
