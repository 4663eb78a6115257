package search

import (
	"math"
	"sort"

	"example.com/siding/internal/solver/form"
)

const (
	kickChance   = 0.8
	timeChance   = 0.45 // that a move frees a stretch of time and not a few jobs
	movePatience = 4
)

// move frees some legs around one binding order, keeps all other orders, and searches briefly for something cheaper.
// A kick also reverses that order, and then accepts a somewhat worse result.
func (w *walk) move() {
	e := w.e
	w.moves++
	clear(e.freed)
	pivot, cutoff := w.pivot(), w.current.cost
	if w.random.Float64() < timeChance {
		w.freeTimeAround(pivot)
	} else {
		w.freeJobsAround(pivot)
	}
	kick := w.random.Float64() < kickChance
	if kick {
		cutoff += 1 + int64(min(w.temperature()*w.random.ExpFloat64(), 1e17))
	}
	e.reset(cutoff, form.Infinite)
	e.guide = w.current.starts
	if kick && !e.impose(e.reversed(pivot), cutoff) {
		e.work += 100
		return
	}
	w.search(w.binding, movePatience)
}

// reversed returns the other order of an arc's pair, or else its denial.
func (p *problem) reversed(a arc) arc {
	if a.from != p.origin && !a.strict && p.segment(a.from) == p.segment(a.to) {
		if gap, other, ok := p.gaps(a.from, a.to); ok && gap == a.gap {
			return arc{from: a.to, to: a.from, gap: other}
		}
	}
	return a.denied()
}

// temperature falls tenfold over a lap, from a few times the mean cost of a binding order.
func (w *walk) temperature() float64 {
	return 3.5 * w.heat * w.scale() / float64(len(w.binding)) * math.Pow(0.1, float64(w.moves)/float64(w.lapSize))
}

// pivot picks a binding order in the lap's stretch of time: the best of three by the length of the stop that it causes.
func (w *walk) pivot() arc {
	near := w.binding
	at := func(t int64) int {
		return sort.Search(len(near), func(i int) bool { return w.timeOf(near[i]) >= t })
	}
	if from, to := at(w.from), at(w.to); from < to {
		near = near[from:to]
	}
	best := near[w.random.IntN(len(near))]
	for range 2 {
		if other := near[w.random.IntN(len(near))]; w.stopBefore(other.to) > w.stopBefore(best.to) {
			best = other
		}
	}
	return best
}

func (w *walk) stopBefore(u int32) int64 { return w.e.stopBefore(w.current.starts, u) }

func (p *problem) stopBefore(starts []int64, u int32) int64 {
	if u > p.jobs[p.legs[u].job].first {
		return starts[u] - starts[u-1] - p.legs[u-1].forward
	}
	return starts[u] - p.earliest[u]
}

// freeJobsAround frees the two jobs of an order, and up to three more that binding orders tie to them.
func (w *walk) freeJobsAround(pivot arc) {
	w.freeJobsOf(&pivot)
	more := w.random.IntN(4)
	for try := 0; more > 0 && try < 2*len(w.binding); try++ {
		if a := &w.binding[w.random.IntN(len(w.binding))]; w.e.freed[a.from] != w.e.freed[a.to] {
			w.freeJobsOf(a)
			more--
		}
	}
}

func (w *walk) freeJobsOf(a *arc) {
	for _, leg := range [2]int32{a.from, a.to} {
		if leg == w.e.origin {
			continue
		}
		job := &w.e.jobs[w.e.legs[leg].job]
		for u := job.first; u <= job.last; u++ {
			w.e.freed[u] = true
		}
	}
}

// freeTimeAround frees the legs that start near an order in time and place.
func (w *walk) freeTimeAround(pivot arc) {
	e, starts := w.e, w.current.starts
	radius := 1 + int64(float64(e.reach)*(0.1+w.random.Float64()))
	centre, segment, width := starts[pivot.to], e.segment(pivot.to), 1+w.random.IntN(4)
	for u, t := range starts[:e.origin] {
		if t >= centre-radius && t <= centre+radius {
			distance := e.segment(int32(u)) - segment
			e.freed[u] = max(distance, -distance) <= width
		}
	}
	e.freed[pivot.from], e.freed[pivot.to] = true, true
}
