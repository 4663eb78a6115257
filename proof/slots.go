package proof

import "slices"

// slotTimes is what the open legs of a lane or a crowd say about its slots, whichever leg fills which.
type slotTimes struct {
	weight     int64   // the least of all its legs
	start, end []int64 // by slot, the earliest; end grows as the slots are timed
	spacings   []int64 // rising
	free       []int64 // rising: up to which start each leg adds nothing to its job's cost at the heads
	present    int     // the legs that are not awaited
	timing     bool    // its next slot waits for the one that is being timed
}

// bySlots bounds the cost of the open jobs by their heads, and by the excesses of lanes or crowds with no job in common.
func (l *lanes) bySlots(r rest) (bound int64) {
	open, mayGo := false, false
	for u := range l.queuers {
		q := &l.queuers[u]
		l.spend(16 + len(q.partners))
		if open, mayGo = open || r.open(u), mayGo || l.mayGo(r, u); r.open(u) && q.next < 0 {
			bound = add(bound, l.level(q.job, r.heads[u]))
		}
	}
	if open && !mayGo || slices.ContainsFunc(l.all, func(n *lane) bool { return !l.lineUp(r, n) }) {
		return infinite
	}
	var byClass [bothWays][classLimit]int64
	for _, n := range l.all {
		if !l.timeUpTo(r, n, len(n.start)) {
			return infinite // slots wait for each other, around a cycle on which some start strictly later
		}
		byClass[n.side()][n.class] = max(byClass[n.side()][n.class], n.excess())
	}
	var byKind [bothWays + 1]int64
	for side := range byClass {
		for _, excess := range byClass[side] {
			byKind[side] = add(byKind[side], excess)
		}
	}
	for _, c := range l.crowds {
		l.spend(len(c.legs) * (16 + len(c.legs)))
		c.time(r)
		byKind[c.kind] = max(byKind[c.kind], c.excess())
	}
	return finite(add(bound, max(add(byKind[goingRight], byKind[goingLeft]), byKind[bothWays])))
}

// lineUp sorts the times of a lane's open legs. It returns false if there are some, but none can fill its first slot.
func (l *lanes) lineUp(r rest, n *lane) bool {
	n.clear()
	first := int64(infinite)
	for _, u := range n.legs {
		q := &l.queuers[u]
		if !r.open(u) {
			continue
		}
		if r.heads[u] < first && !l.heldBack(r, u) && (r.marks[u] != passed || l.mayYield(r, u)) {
			first = r.heads[u]
		}
		if !l.awaited(r, u) {
			n.present++
		}
		n.start, n.spacings = append(n.start, r.heads[u]), append(n.spacings, q.spacing)
		n.free = append(n.free, add(max(r.heads[q.final], l.onTime[q.job]), -q.tail))
	}
	if len(n.start) == 0 {
		return true
	}
	n.sort()
	n.start[0] = first
	return first < infinite
}

// mayYield reports whether an open partner in another lane may start before u, if u is the first of its own.
func (l *lanes) mayYield(r rest, u int) bool {
	n := l.queuers[u].lane
	return slices.ContainsFunc(l.queuers[u].partners, func(v int) bool {
		other := l.queuers[v].lane
		follows := func(w *rival) bool { return w.lane == other && r.yields[w.back.yields] > 0 }
		return r.open(v) && other != n && !slices.ContainsFunc(n.rivals, follows)
	})
}

// timeUpTo times the first slots of a lane, and those of others that they wait for. It returns false at a cycle.
func (l *lanes) timeUpTo(r rest, n *lane, count int) bool {
	if len(n.end) >= count || n.timing {
		return len(n.end) >= count
	}
	n.timing = true
	for t := len(n.end); t < count; t++ {
		// Of the legs in slots 0 to t, more than t − present come from upstream, and one of those has a slot that late there.
		if fed := t - n.present; fed >= 0 {
			if !l.timeUpTo(r, n.upstream, fed+1) {
				return false
			}
			n.start[t] = max(n.start[t], add(n.upstream.end[fed], n.feed))
		}
		for _, v := range n.rivals {
			if yields := int(r.yields[v.yields+t]); yields > 0 {
				if !l.timeUpTo(r, v.lane, yields) {
					return false
				}
				n.start[t] = max(n.start[t], add(v.end[yields-1], v.cross))
			}
		}
		n.endNextSlot()
	}
	n.timing = false
	return true
}

// time treats the slots of a crowd's lanes, which have their times, as those of one lane. Between two of its slots, as
// many different legs go first as follow.
func (c *crowd) time(r rest) {
	c.clear()
	for _, n := range c.lanes {
		c.start, c.free = append(c.start, n.start...), append(c.free, n.free...)
	}
	ahead := make([]int64, 0, queuedJobLimit)
	for i, u := range c.legs {
		if r.open(u) {
			c.spacings, ahead = append(c.spacings, c.behind[i]), append(ahead, c.ahead[i])
		}
	}
	c.sort()
	slices.Sort(ahead)
	for t := range ahead {
		c.spacings[t] += ahead[t]
	}
	for range c.start {
		c.endNextSlot()
	}
}

func (s *slotTimes) clear() {
	*s = slotTimes{weight: s.weight, start: s.start[:0], end: s.end[:0], spacings: s.spacings[:0], free: s.free[:0]}
}

func (s *slotTimes) sort() {
	slices.Sort(s.start)
	slices.Sort(s.spacings)
	slices.Sort(s.free)
}

// endNextSlot lets one more slot follow the one before. Slots t − k to t hold k + 1 different legs.
func (s *slotTimes) endNextSlot() {
	t := len(s.end)
	if t > 0 {
		s.start[t] = max(s.start[t], s.end[t-1])
	}
	end, spacings := int64(-infinite), int64(0)
	for k := range t + 1 {
		spacings = add(spacings, s.spacings[k])
		end = max(end, add(s.start[t-k], spacings))
	}
	s.end = append(s.end, end)
}

// excess is the least that the slots' starts add to the cost at the heads, which is when the orders of both lists match.
func (s *slotTimes) excess() (delay int64) {
	for t, start := range s.start {
		delay = add(delay, max(0, add(start, -s.free[t])))
	}
	return times(delay, s.weight)
}
