package search

// reapEvery is the number of moves after which the current schedule is fused into the harvest.
const reapEvery = 16

// reap gathers the good parts of the schedules that a lap passes through, and moves to the result when the lap ends.
// Annealing gains in one place while it loses in another, so no one schedule has all the gains.
func (w *walk) reap() {
	last := w.moves == w.lapSize
	if w.moves%reapEvery != 0 && !last {
		return
	}
	if w.harvest == nil {
		w.harvest = w.lapBest.starts
	}
	if w.harvest = w.fused(w.harvest, w.current.starts); !last {
		return
	}
	if w.harvest = w.fused(w.harvest, w.lapBest.starts); w.e.costOf(w.harvest) < min(w.lapBest.cost, w.current.cost) {
		w.follow(w.harvest)
	}
}

// settle files the lap's best schedule under its niche, and does the same with what it gives when fused with all niches.
func (w *walk) settle() {
	own := w.file(w.lapBest)
	if w.best.cost < w.niches[0].cost {
		w.file(w.best) // another walk's
	}
	if best := w.fuseWith(own, w.niches...); best.cost < own.cost {
		w.file(best)
	}
}

// file fuses a schedule with the best of its niche, and keeps and returns the result.
func (w *walk) file(s solution) solution {
	if i := w.niches.of(w.e.problem, s); i >= 0 {
		s = w.fuseWith(s, w.niches[i])
	}
	w.niches.add(w.e.problem, s)
	return s
}

// fuseWith returns a schedule with those parts of some others that make it cheaper. It may move the walk.
func (w *walk) fuseWith(s solution, others ...niche) solution {
	starts := s.starts
	for _, other := range others {
		starts = w.fused(starts, other.starts)
	}
	if w.e.costOf(starts) < s.cost && w.follow(starts) && w.current.cost < s.cost {
		return w.current
	}
	return s
}

func (w *walk) fused(a, b []int64) []int64 {
	if w.e.makespan {
		return a
	}
	fused, work := w.e.fuse(a, b)
	w.e.work += work
	return fused
}
