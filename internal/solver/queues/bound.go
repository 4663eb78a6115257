package queues

import "example.com/siding/internal/solver/form"

// slots holds the earliest start and end of each slot of a state, whichever legs fill them.
type slots struct {
	start, end []int64
	spacings   []int64 // by slot t, the sum of the t + 1 least spacings of its lane
	free       []int64 // by slot, sorted: the starts up to which the lane's legs add nothing to the cost at the heads
	timed      []int   // by lane, how many slots have their times
}

func (l *layout) newSlots() *slots {
	n := len(l.legs)
	return &slots{make([]int64, n), make([]int64, n), make([]int64, n), make([]int64, n), make([]int, len(l.lanes))}
}

// bound returns a bound on the cost of the jobs that have open legs, and leaves the times of the slots in q.
// Each direction adds the delay in its worst lane to the cost at the heads, so no second is counted twice.
func (l *layout) bound(s *state, q *slots) int64 {
	for lane := range l.lanes {
		if !l.lineUp(s, q, lane) {
			return form.Infinite
		}
	}
	if !l.timeAll(s, q) {
		return form.Infinite
	}
	var worst [2]int64
	for i := range l.lanes {
		var delay int64
		for t := l.lanes[i].slots; t < l.lanes[i].slots+q.timed[i]; t++ {
			delay += max(0, q.start[t]-q.free[t])
		}
		worst[i&1] = max(worst[i&1], delay*l.lanes[i].weight)
	}
	bound := worst[0] + worst[1]
	for j := range l.form.Jobs {
		if last := l.form.Jobs[j].Last; l.isOpen(s, last) {
			bound += l.cost(s, last)
		}
	}
	return bound
}

// lineUp sorts what the slots of a lane need to know of its open legs. It returns false if none of them can be first.
func (l *layout) lineUp(s *state, q *slots, lane int) bool {
	own, open := &l.lanes[lane], s.open[lane]
	if q.timed[lane] = 0; open == 0 {
		return true
	}
	// A passed leg can still be the first of its lane if it may be an opposing one that goes before it.
	rivals := s.open[lane^1]
	if rivals != 0 && s.yields[l.lanes[lane^1].slots] > 0 {
		rivals = 0
	}
	start, free, spacings := q.start[own.slots:], q.free[own.slots:], q.spacings[own.slots:]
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
		insert(start[:n], s.head[u])
		insert(free[:n], max(s.head[x.last], x.onTime)-x.tail)
	}
	start[0] = first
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

// timeAll times each slot after those that it waits for. It returns false if some wait for each other.
func (l *layout) timeAll(s *state, q *slots) bool {
	for {
		left, progress := false, false
		for i := range l.lanes {
			lane := i
			if i&1 == 1 { // in travel order
				lane = len(l.lanes) - i
			}
			if was, all := q.timed[lane], s.open[lane].size(); was < all {
				l.timeLane(s, q, lane)
				left, progress = left || q.timed[lane] < all, progress || q.timed[lane] > was
			}
		}
		if !left || !progress {
			return !left
		}
	}
}

// timeLane times a lane's slots as far as those upstream and the opposing ones allow.
func (l *layout) timeLane(s *state, q *slots, lane int) {
	own, opposing, yields := &l.lanes[lane], &l.lanes[lane^1], l.yieldsOf(s, lane)
	start, end, spacings := q.start[own.slots:], q.end[own.slots:], q.spacings[own.slots:]
	present := len(yields) - l.awaited(s, lane).size()
	for t := q.timed[lane]; t < len(yields); t++ {
		if t >= present {
			if q.timed[own.upstream] <= t-present {
				return
			}
			start[t] = max(start[t], q.end[l.lanes[own.upstream].slots+t-present]+own.feed)
		}
		if n := int(yields[t]); n > 0 {
			if q.timed[lane^1] < n {
				return
			}
			start[t] = max(start[t], q.end[opposing.slots+n-1]+opposing.cross)
		}
		if t > 0 {
			start[t] = max(start[t], end[t-1])
		}
		latest := start[t] + spacings[0]
		for k, from := range start[:t] {
			latest = max(latest, from+spacings[t-k])
		}
		end[t], q.timed[lane] = latest, t+1
	}
}
