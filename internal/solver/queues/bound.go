package queues

import "example.com/siding/internal/solver/form"

// bound returns a bound on the cost of the jobs that have open legs, and leaves the times of the slots in q, which must
// be lined up. To the cost at the heads it adds the excesses of lanes or crowds that have no job in common, so no second is
// counted twice.
func (l *layout) bound(s *state, q *slots) int64 {
	if q.atHeads == form.Infinite || !l.timeAll(s, q) {
		return form.Infinite
	}
	var byClass [mostClasses]int64
	var byKind [bothWays + 1]int64
	for i := range l.lanes {
		own, excess := &l.lanes[i], int64(0)
		for t := own.slots; t < own.slots+q.timed[i]; t++ {
			excess += max(0, q.start[t]-q.free[t])
		}
		if more := excess*own.weight - byClass[own.class]; more > 0 {
			byClass[own.class] += more
			byKind[own.side()] += more
		}
	}
	q.meanExcess = 0
	for i := range l.crowds {
		c := &l.crowds[i]
		excess := l.crowdExcess(s, q, c)
		byKind[c.kind], q.meanExcess = max(byKind[c.kind], excess), q.meanExcess+float64(excess)/float64(len(l.crowds))
	}
	return q.atHeads + max(byKind[goingRight]+byKind[goingLeft], byKind[bothWays])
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
	for lane := range l.lanes {
		if !l.timeUpTo(s, q, lane, l.openIn(s, lane).size()) {
			return false
		}
	}
	return true
}

// timeUpTo times the first slots of a lane, and those of others that they wait for.
func (l *layout) timeUpTo(s *state, q *slots, lane, count int) bool {
	if q.timed[lane] >= count {
		return true
	}
	if q.timing[lane] {
		return false
	}
	q.timing[lane] = true
	defer func() { q.timing[lane] = false }()
	own := &l.lanes[lane]
	heads, start, end, spacings := q.heads[own.slots:], q.start[own.slots:], q.end[own.slots:], q.spacings[own.slots:]
	firsts := q.firsts[own.slots:][:q.blocks[lane]]
	present := (l.openIn(s, lane) &^ l.awaited(s, lane)).size()
	for t := q.timed[lane]; t < count; t++ {
		earliest := heads[t]
		if fed := t - present; fed >= 0 {
			if q.timed[own.upstream] <= fed && !l.timeUpTo(s, q, own.upstream, fed+1) {
				return false
			}
			earliest = max(earliest, q.end[l.lanes[own.upstream].slots+fed]+own.feed)
		}
		for i := range own.rivals {
			r := &own.rivals[i]
			if n := int(s.yields[r.yields+t]); n > 0 {
				if q.timed[r.lane] < n && !l.timeUpTo(s, q, r.lane, n) {
					return false
				}
				earliest = max(earliest, q.end[l.lanes[r.lane].slots+n-1]+r.cross)
			}
		}
		if t == 0 || earliest > end[t-1] {
			start[t], firsts = earliest, append(firsts, t)
		} else {
			start[t] = end[t-1]
		}
		end[t], q.timed[lane] = endOf(t, firsts, start, spacings), t+1
	}
	q.blocks[lane] = len(firsts)
	return true
}
