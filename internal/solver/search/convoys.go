package search

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	leastConvoy    = 3 // jobs; the usual moves free as many
	polishPatience = 3 // tries in vain for each binding order, after which a lap ends
)

// polish makes one more try to improve the lap's best schedule by a move on whole jobs, or returns false if the lap is
// over. Annealing misses the best order of a queue: its temperature is far above what that order is worth, and changing it
// on one segment at a time makes jobs overtake.
func (w *walk) polish() bool {
	if w.polishes == 0 {
		if w.lapSize == 0 || !w.mostlyQueued() {
			return false
		}
		w.moveTo(w.lapBest)
	}
	if w.polishes++; w.polishes > polishPatience*len(w.binding) {
		return false
	}
	before := w.current.cost
	if w.moveInConvoy(w.binding[w.random.IntN(len(w.binding))]); w.current.cost < before {
		w.polishes = 1
	}
	return true
}

// mostlyQueued reports whether most binding orders are between jobs of one direction.
func (w *walk) mostlyQueued() bool {
	queued := 0
	for _, a := range w.binding {
		if w.follows(a) {
			queued++
		}
	}
	return 2*queued > len(w.binding)
}

// moveInConvoy tries to improve the schedule where a binding order holds back a convoy or is part of one.
func (w *walk) moveInConvoy(pivot arc) {
	e := w.e
	e.work += int64(len(w.binding))
	if pivot.from == e.origin || e.segment(pivot.from) != e.segment(pivot.to) {
		return
	}
	switch ahead, behind := w.convoyUpTo(pivot.from), w.convoyFrom(pivot.to); {
	case w.follows(pivot) && len(ahead)+len(behind) >= leastConvoy:
		w.reorder(slices.Concat(ahead, behind))
	case max(len(ahead), len(behind)) >= leastConvoy:
		w.giveWay(ahead[w.random.IntN(len(ahead)):], behind[:1+w.random.IntN(len(behind))])
	}
}

// follows reports whether an order is between two legs of one direction on one segment.
func (w *walk) follows(a arc) bool {
	e := w.e
	return a.from != e.origin && e.jobs[e.legs[a.from].job].right == e.jobs[e.legs[a.to].job].right && e.segment(a.from) == e.segment(a.to)
}

// convoyFrom returns a leg and those that follow it as closely as they may.
func (w *walk) convoyFrom(u int32) []int32 {
	legs := []int32{u}
	for _, a := range w.binding {
		if a.from == legs[len(legs)-1] && w.follows(a) {
			legs = append(legs, a.to)
		}
	}
	return legs
}

// convoyUpTo is convoyFrom, backwards in time. The given leg comes last.
func (w *walk) convoyUpTo(u int32) []int32 {
	legs := []int32{u}
	for _, a := range slices.Backward(w.binding) {
		if a.to == legs[len(legs)-1] && w.follows(a) {
			legs = append(legs, a.from)
		}
	}
	slices.Reverse(legs)
	return legs
}

// reorder swaps two jobs of a convoy, or moves one to the other's place, on all segments that they share.
func (w *walk) reorder(convoy []int32) {
	e, guide := w.e, slices.Clone(w.current.starts)
	a, b := w.random.IntN(len(convoy)), w.random.IntN(len(convoy)-1)
	if b >= a {
		b++
	}
	passed := convoy[b : b+1]
	if w.random.IntN(2) == 0 {
		if passed = slices.Clone(convoy[min(a+1, b):max(a, b+1)]); b < a {
			slices.Reverse(passed)
		}
	}
	for _, v := range passed {
		e.swapStarts(guide, convoy[a], v)
	}
	w.steerBy(guide)
}

// swapStarts swaps the starts of two legs of one direction on one segment, and of their jobs on every other.
func (p *problem) swapStarts(starts []int64, u, v int32) {
	j, k := &p.jobs[p.legs[u].job], &p.jobs[p.legs[v].job]
	for i := max(j.first-u, k.first-v); i <= min(j.last-u, k.last-v); i++ {
		starts[u+i], starts[v+i] = starts[v+i], starts[u+i]
	}
}

// giveWay lets a waiting convoy go before the opposing one that it waits for. From there on, the one runs as much earlier
// as it gains, and the other as much later as it must.
func (w *walk) giveWay(going, waiting []int32) {
	e, guide := w.e, slices.Clone(w.current.starts)
	last := waiting[len(waiting)-1]
	gap, _, _ := e.gaps(last, going[0])
	gain := min(guide[waiting[0]]-guide[going[0]], w.stopBefore(waiting[0]))
	loss := guide[last] - gain + gap - guide[going[0]]
	for _, u := range waiting {
		for v := u; v <= e.jobs[e.legs[u].job].last; v++ {
			guide[v] -= gain
		}
	}
	for _, u := range going {
		guide[u] += loss
		for v := u; e.legs[v].forward != none; v++ {
			guide[v+1] = max(guide[v+1], guide[v]+e.legs[v].forward)
		}
	}
	w.steerBy(guide)
}

// steerBy gives the legs that a guide has moved the orders that they have in it, and keeps all other orders.
// It takes the result if that is cheaper.
func (w *walk) steerBy(guide []int64) {
	moved := func(u int32) bool { return guide[u] != w.current.starts[u] }
	kept := slices.DeleteFunc(slices.Clone(w.binding), func(a arc) bool { return moved(a.from) || moved(a.to) })
	w.e.reset(w.current.cost, form.Infinite)
	w.e.guide = guide
	w.search(kept, movePatience)
}
