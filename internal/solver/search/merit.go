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
)

// merit is what an engine has learnt about tightening.
type merit struct {
	lift, gain float64 // running means of what it adds to the greedy bound, and of what a branch does
	trials     int64   // the work that went into tightening when that was not expected to pay
}

func blend(mean *float64, sample, weight float64) {
	if *mean == 0 {
		weight = 1
	}
	*mean += weight * (sample - *mean)
}

func (m *merit) noteBranch(gains [2]float64) { blend(&m.gain, math.Sqrt(scoreOf(gains)), 0.02) }

// tightenIfWorthwhile reports whether tightening has refuted the node.
func (e *engine) tightenIfWorthwhile() bool {
	conflicts := len(e.conflicts) - e.first
	if e.style.trials == 0 || e.makespan || e.cutoff == form.Infinite || conflicts == 0 || conflicts > mostTightened || len(e.jobs) > cover.MaxJobs || e.overgrown() {
		return false
	}
	slack, m := float64(e.cutoff-e.bound), &e.merit
	worth := e.style.payoff * m.gain
	promising := m.lift > worth && slack > m.gain && slack < liftsAhead*m.lift
	trial := !promising && slack > worth && float64(m.trials+workPerConflict*int64(conflicts)) < e.style.trials*float64(e.work)
	if !promising && !trial {
		return false
	}
	began := e.work
	lift, refuted := e.tighten()
	if trial {
		m.trials += e.work - began
	}
	// A refutation ends early, so it only shows that the lift is at least that.
	if !refuted || lift > m.lift {
		blend(&m.lift, max(lift, 0), 0.1)
	}
	return refuted
}
