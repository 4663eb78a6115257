package proof

import "slices"

// laneTimes is what the open legs of a lane say about its slots, whichever leg fills which.
type laneTimes struct {
	start, end []int64 // by slot, the earliest; end grows as the slots are timed
	spacings   []int64 // rising
	free       []int64 // rising: up to which start each leg adds nothing to its job's cost at the heads
	present    int     // the legs that do not wait for one upstream
	upstream   int     // the lane of those that the others wait for
}

// bySlots bounds the cost of the open jobs by their heads, and by the excess of one lane of each direction, or of
// one segment.
func (l *lanes) bySlots(r rest) (bound int64) {
	open, mayGo := false, false
	for u, q := range l.queuers {
		if open, mayGo = open || r[u].open, mayGo || l.mayGo(r, u); r[u].open && q.next < 0 {
			bound = add(bound, l.level(q.job, r[u].head))
		}
	}
	if open && !mayGo {
		return infinite
	}
	for lane := range l.all {
		if !l.lineUp(r, lane) {
			return infinite
		}
	}
	for progress := true; progress; {
		progress = false
		l.spend(len(l.all))
		for lane := range l.all {
			for l.timeNextSlot(r, lane) {
				progress = true
			}
		}
	}
	var worst [2]int64
	var worstSegment int64
	for lane := range l.all {
		own := &l.scratch[lane]
		if len(own.end) < len(own.start) {
			return infinite // slots wait for each other, around a cycle on which some start strictly later
		}
		if worst[lane%2] = max(worst[lane%2], own.excess(l.all[lane].weight)); lane%2 == 1 && l.oneWay(lane) {
			worstSegment = max(worstSegment, l.jointExcess(lane))
		}
	}
	return finite(add(bound, max(add(worst[0], worst[1]), worstSegment)))
}

// excess is the least that the slots' starts add to the cost at the heads, which is when the orders of both lists match.
func (own *laneTimes) excess(weight int64) (delay int64) {
	for t, start := range own.start {
		delay = add(delay, max(0, add(start, -own.free[t])))
	}
	return times(delay, weight)
}

// jointExcess treats the slots of a lane and of the opposing one, all of which exclude each other, as one queue.
func (l *lanes) jointExcess(lane int) int64 {
	joint := l.joint.emptied()
	for _, i := range [2]int{lane, lane ^ 1} {
		own := &l.scratch[i]
		joint.start, joint.free = append(joint.start, own.start...), append(joint.free, own.free...)
		for _, spacing := range own.spacings {
			joint.spacings = append(joint.spacings, spacing+min(0, l.all[i].cross))
		}
	}
	joint.sort()
	l.spend(len(joint.start) * (16 + len(joint.start)))
	for range joint.start {
		joint.endNextSlot()
	}
	return joint.excess(min(l.all[lane].weight, l.all[lane^1].weight))
}

func (own *laneTimes) emptied() *laneTimes {
	*own = laneTimes{start: own.start[:0], end: own.end[:0], spacings: own.spacings[:0], free: own.free[:0]}
	return own
}

func (own *laneTimes) sort() {
	slices.Sort(own.start)
	slices.Sort(own.spacings)
	slices.Sort(own.free)
}

// endNextSlot lets one more slot follow the one before. Slots t − k to t hold k + 1 different legs.
func (own *laneTimes) endNextSlot() {
	t := len(own.end)
	if t > 0 {
		own.start[t] = max(own.start[t], own.end[t-1])
	}
	end, spacings := int64(-infinite), int64(0)
	for k := range t + 1 {
		spacings = add(spacings, own.spacings[k])
		end = max(end, add(own.start[t-k], spacings))
	}
	own.end = append(own.end, end)
}

// lineUp sorts the times of a lane's open legs. It returns false if there are some, but none can fill its first slot.
func (l *lanes) lineUp(r rest, lane int) bool {
	own := l.scratch[lane].emptied()
	opposing, first := l.slotsOf(r, lane^1), int64(infinite)
	leads := len(opposing) == 0 || opposing[0].yields > 0
	opposes := func(p partner) bool { return r[p.leg].open && l.queuers[p.leg].lane != lane }
	for u := l.all[lane].from; u < l.all[lane].to; u++ {
		q := &l.queuers[u]
		if !r[u].open {
			continue
		}
		l.spend(16 + len(q.partners))
		if !l.heldBack(r, u) && (!r[u].passed || !leads && slices.ContainsFunc(q.partners, opposes)) {
			first = min(first, r[u].head)
		}
		if l.awaited(r, u) {
			own.upstream = l.queuers[q.previous].lane
		} else {
			own.present++
		}
		own.start, own.spacings = append(own.start, r[u].head), append(own.spacings, q.spacing)
		own.free = append(own.free, add(max(r[q.final].head, l.onTime[q.job]), -q.tail))
	}
	if len(own.start) == 0 {
		return true
	}
	own.sort()
	own.start[0] = first
	return first < infinite
}

// timeNextSlot times one more slot of a lane, if those that it waits for have their times.
func (l *lanes) timeNextSlot(r rest, lane int) bool {
	own := &l.scratch[lane]
	t := len(own.end)
	if t == len(own.start) {
		return false
	}
	// Of the legs in slots 0 to t, more than t − present come from upstream, and one of those has a slot that late there.
	upstream, opposing := l.scratch[own.upstream].end, l.scratch[lane^1].end
	fed, yields := t-own.present, int(r[l.all[lane].from+t].yields)
	if fed >= len(upstream) || yields > len(opposing) {
		return false
	}
	if fed >= 0 {
		own.start[t] = max(own.start[t], add(upstream[fed], l.all[lane].feed))
	}
	if yields > 0 {
		own.start[t] = max(own.start[t], add(opposing[yields-1], l.all[lane^1].cross))
	}
	l.spend(4 + t)
	own.endNextSlot()
	return true
}
