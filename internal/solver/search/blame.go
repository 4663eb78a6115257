package search

import "example.com/siding/internal/solver/form"

// Near a complete schedule many conflicts are left that cost nothing either way, and a few that refute the node only
// together. Gains cannot tell them apart, and a tree that takes the wrong ones first doubles with each. So there the
// search prefers the jobs whose orders it has lately refuted.

const (
	blameFading = 0.02 // the part of each job's blame that a refutation replaces
	blameWeight = 1e5  // of the product of two jobs' blame, against 1
	leastScore  = 100  // lets blame rank conflicts without any gain
	stuckBlame  = 0.05 // of that product, when nearly all refutations are of a few jobs
)

// nearlySpent reports whether a node of that cost is in the endgame.
func (e *engine) nearlySpent(cost int64) bool {
	return !e.makespan && float64(e.cutoff-cost) < e.style.endgame*float64(e.cutoff)
}

// accuse notes that one side of a conflict has been refuted without branching.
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
	if e.blame == nil || !e.nearlySpent(e.cost) {
		return score
	}
	if c.kind == crowd && c.sides[1].cost == 0 && e.stays[e.crowds[c.members.from]].pool.rule == form.Room {
		// A job can mostly wait at an earlier siding for free, so this seldom refutes anything.
		if blame := e.blameAmong(e.membersOf(&c.subject)); blame > stuckBlame {
			return (score + leastScore) * (1 + blameWeight*float64(blame))
		}
		return 0
	}
	return (score + leastScore) * (1 + blameWeight*float64(e.blame[e.legs[c.legs[0]].job]*e.blame[e.legs[c.legs[1]].job]))
}

// blameAmong returns the largest product of the blame of two members of a crowd.
func (e *engine) blameAmong(members []int32) float32 {
	var most, next float32
	for _, id := range members {
		blame := e.blame[e.legs[legOf(id)].job]
		most, next = max(most, blame), max(next, min(most, blame))
	}
	return most * next
}
