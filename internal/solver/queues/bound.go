package queues

import "example.com/siding/internal/solver/form"

// bound returns a bound on the cost of the jobs that have open legs, and leaves the times of the slots in q, which must
// be lined up. To the cost at the heads it adds the excess of the worst lane of each direction, or that of the worst
// one-way segment. So no second is counted twice.
func (l *layout) bound(s *state, q *slots) int64 {
	if q.atHeads == form.Infinite || !l.timeAll(s, q) {
		return form.Infinite
	}
	var worst [2]int64
	var worstSegment int64
	for i := range l.lanes {
		own, excess := &l.lanes[i], int64(0)
		for t := own.slots; t < own.slots+q.timed[i]; t++ {
			excess += max(0, q.start[t]-q.free[t])
		}
		if worst[i&1] = max(worst[i&1], excess*own.weight); i&1 == 0 && l.isShared(s, i) {
			worstSegment = max(worstSegment, l.jointExcess(q, i))
		}
	}
	return q.atHeads + max(worst[0]+worst[1], worstSegment)
}

// jointExcess treats the slots of a one-way segment as one queue.
func (l *layout) jointExcess(q *slots, lane int) (excess int64) {
	right, left := &l.lanes[lane], &l.lanes[lane+1]
	var start [mostJobs]int64
	var buffer [mostJobs]int
	merge(start[:], q.start[right.slots:][:q.timed[lane]], q.start[left.slots:][:q.timed[lane+1]])
	spacings, firsts := q.joint[right.slots:], buffer[:0]
	for t, free := range q.jointFree[right.slots:][:q.timed[lane]+q.timed[lane+1]] {
		earliest := endOf(t-1, firsts, start[:], spacings)
		if start[t] > earliest {
			earliest, firsts = start[t], append(firsts, t)
		}
		excess += max(0, earliest-free)
	}
	return excess * min(right.weight, left.weight)
}

// endOf returns the earliest end of slot t. The slots from any earlier one to it hold different legs, and only those that
// begin a block can give the largest sum.
func endOf(t int, firsts []int, start, spacings []int64) int64 {
	end := int64(-form.Infinite)
	for _, first := range firsts {
		end = max(end, start[first]+spacings[t-first])
	}
	return end
}

// timeAll times each slot after those that it waits for. It returns false if some wait for each other.
func (l *layout) timeAll(s *state, q *slots) bool {
	clear(q.timed)
	clear(q.blocks)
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
	heads, start, end, spacings := q.heads[own.slots:], q.start[own.slots:], q.end[own.slots:], q.spacings[own.slots:]
	firsts := q.firsts[own.slots:][:q.blocks[lane]]
	present := len(yields) - l.awaited(s, lane).size()
	t := q.timed[lane]
	for ; t < len(yields); t++ {
		earliest, n := heads[t], int(yields[t])
		if t >= present && q.timed[own.upstream] <= t-present || q.timed[lane^1] < n {
			break
		}
		if t >= present {
			earliest = max(earliest, q.end[l.lanes[own.upstream].slots+t-present]+own.feed)
		}
		if n > 0 {
			earliest = max(earliest, q.end[opposing.slots+n-1]+opposing.cross)
		}
		if t == 0 || earliest > end[t-1] {
			start[t], firsts = earliest, append(firsts, t)
		} else {
			start[t] = end[t-1]
		}
		end[t] = endOf(t, firsts, start, spacings)
	}
	q.timed[lane], q.blocks[lane] = t, len(firsts)
}
