package search

import "slices"

// Many narrow, noisy sweeps find more niches than a few wide ones. Over a long horizon some part of a sweep is always
// unlucky, so it needs less noise.
const (
	lapWidth, lapNoise   = 15, 0.5
	passWidth, passNoise = 40, 0.15
)

// sweeper is what a walk knows about sweeps of its problem.
type sweeper struct {
	timeline *timeline // nil if they do not suit it
	prepared bool
	failures int // each success makes up for three
}

// startFromSweep makes the result of a sweep current, if it keeps all rules.
func (w *walk) startFromSweep() bool {
	return w.trySweep(lapWidth, lapNoise, w.follow)
}

// lenientSweep returns a sweep's schedule, which may break caps, or nil.
func (w *walk) lenientSweep() (starts []int64) {
	w.trySweep(passWidth, passNoise, func(guide []int64) bool {
		lenient := *w.e.problem
		lenient.legs = slices.Clone(lenient.legs)
		lenient.tolerate(guide)
		follower := newWalk(&lenient, 0, 0, w.e.stop)
		ok := follower.follow(guide)
		starts = follower.current.starts
		w.e.addReported(follower.e.work)
		return ok
	})
	return starts
}

// trySweep hands a sweep's guide to follow. A walk gives up sweeps if that keeps failing.
func (w *walk) trySweep(width int, noise float64, follow func(guide []int64) bool) bool {
	s := &w.sweeper
	if !s.prepared {
		s.timeline, s.prepared = newTimeline(w.e.problem), true
	}
	if s.timeline == nil || s.failures > 2 {
		return false
	}
	guide, work := s.timeline.sweep(width, newOutlook(s.timeline, noise, w.random), w.e.stop)
	if w.e.addReported(work); guide == nil || !follow(guide) {
		s.failures++
		return false
	}
	s.failures -= 3
	return true
}

// addReported counts work that others have done for the engine, and have reported themselves.
func (e *engine) addReported(work int64) { e.work, e.reported = e.work+work, e.reported+work }

// tolerate lifts the caps that some starts break, just as far as they do.
func (p *problem) tolerate(starts []int64) {
	for u, start := range starts[:p.origin] {
		p.legs[u].latest = max(p.legs[u].latest, start)
	}
}
