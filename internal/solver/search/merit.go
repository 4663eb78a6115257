package search

import (
	"math"

	"example.com/siding/internal/solver/cover"
	"example.com/siding/internal/solver/form"
)

// Tightening costs as much as several nodes, and saves the levels of the tree that would have gained as much. So it
// pays only where its lift is worth several branches, and only at nodes that it has a chance to refute.

const (
	mostTightened   = 4000 // conflicts
	workPerConflict = 1000 // roughly, of a tightening without a warm start
	liftsAhead      = 2.5  // nodes further from the cutoff than one lift are tightened only to give their children a warm start
	longSearch      = 5e8  // the work from which a smaller lift pays, since the tree is deep
	leastProgress   = 0.4  // the part of a tightening's lack that branches must make up before the next
	fewTrials       = 6
)

// merit is what an engine has learnt about tightening.
type merit struct {
	lift, gain mean  // what it adds to the greedy bound, and what a branch does
	trials     int64 // the work that went into tightening when that was not expected to pay
}

// mean is an average in which old samples fade slowly: a long search passes through stretches in which nothing pays.
type mean struct{ value, count float64 }

func (m *mean) add(sample float64) {
	m.count = min(m.count+1, 500)
	m.value += (sample - m.value) * min(1, 2/m.count)
}

func (m *merit) noteBranch(gains [2]float64) { m.gain.add(math.Sqrt(scoreOf(gains))) }

func (e *engine) canTighten() bool {
	conflicts := len(e.conflicts) - e.first
	return e.style.trials > 0 && !e.makespan && e.cutoff < form.Infinite && conflicts > 0 && conflicts <= mostTightened &&
		len(e.jobs) <= cover.MaxJobs && !e.overgrown()
}

// liftThatPays is higher while there are few samples, and lower in a long search.
func (e *engine) liftThatPays() float64 {
	lift := e.style.payoff * e.merit.gain.value
	if e.merit.lift.count < fewTrials {
		lift *= 1.4
	}
	if e.work > longSearch {
		lift *= 0.6
	}
	return lift
}

// tightenIfWorthwhile reports whether tightening has refuted the node.
func (e *engine) tightenIfWorthwhile() bool {
	if !e.canTighten() || e.held.lack > 0 && float64(e.bound-e.held.bound) < leastProgress*e.held.lack {
		return false
	}
	m, slack, enough := &e.merit, float64(e.cutoff-e.bound), e.liftThatPays()
	promising := m.lift.value > enough && slack > m.gain.value && slack < liftsAhead*m.lift.value
	affordable := float64(m.trials+workPerConflict*int64(len(e.conflicts)-e.first)) < e.style.trials*float64(e.work)
	if !promising && (slack <= enough || !affordable) {
		return false
	}
	began := e.work
	lift, refuted := e.tighten()
	if !promising {
		m.trials += e.work - began
	}
	// A refutation ends early, so it only shows that the lift is at least that.
	if !refuted || lift > m.lift.value {
		m.lift.add(max(lift, 0))
	}
	return refuted
}
