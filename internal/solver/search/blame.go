package search

import "example.com/siding/internal/solver/form"

// Near a complete schedule many conflicts are left that cost nothing either way, and a few that refute the node only
// together. Gains cannot tell them apart, and a tree that takes the wrong ones first doubles with each. So there the
// search prefers the jobs whose orders it has lately refuted.

const (
	blameFading = 0.02 // the part of each job's blame that a refutation replaces
	blameWeight = 1e5  // of the product of two jobs' blame, against 1
	leastScore  = 100  // lets blame rank conflicts without any gain
)

// accuse notes that look-ahead has refuted one side of a conflict.
func (e *engine) accuse(c *conflict) {
	if e.blame == nil {
		e.blame = make([]float32, len(e.jobs))
	}
	for j := range e.blame {
		// A blame that has all but faded is dropped, since arithmetic on denormal numbers is slow.
		if e.blame[j] *= 1 - blameFading; e.blame[j] < 1e-9 {
			e.blame[j] = 0
		}
	}
	e.blame[e.legs[c.legs[0]].job] += blameFading
	e.blame[e.legs[c.legs[1]].job] += blameFading
}

// scoreWithBlame is scoreOf, except in the endgame.
func (e *engine) scoreWithBlame(c *conflict, gains [2]float64) float64 {
	score := scoreOf(gains)
	if e.blame == nil || e.makespan || float64(e.cutoff-e.cost) >= e.style.endgame*float64(e.cutoff) {
		return score
	}
	if c.kind == crowd && c.sides[1].cost == 0 && e.stays[e.crowds[c.members.from]].pool.rule == form.Room {
		return 0 // a job can mostly wait at an earlier siding for free, so this seldom refutes anything
	}
	return (score + leastScore) * (1 + blameWeight*float64(e.blame[e.legs[c.legs[0]].job]*e.blame[e.legs[c.legs[1]].job]))
}
