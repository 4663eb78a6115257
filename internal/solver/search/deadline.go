package search

import (
	"math"
	"time"
)

// checkShare is the part of a proof's work that it takes to check it.
const checkShare = 0.15

// workLeft returns the work that there is time for, or false if the clock must not affect the plan or says little yet.
func (s *solver) workLeft() (float64, bool) {
	elapsed, done := time.Since(s.began), float64(s.work.Load())
	if s.deadline.IsZero() || elapsed < time.Second/2 {
		return 0, false
	}
	left := done * float64(time.Until(s.deadline)) / float64(elapsed)
	if s.Proved != nil {
		left -= checkShare * (done + left)
	}
	return max(left, 0), true
}

// fit suits a round's cutoff to the work that there is time for. An unfinished round proves nothing, so a round that is
// too long is lowered; parts that have reached a higher cutoff keep it. A round that leaves no time for another is
// raised. Either way it pauses now and then, to be fitted again with what its first parts have shown.
// fit reports false if no round that is worth the time is left.
func (r *round) fit(left float64) bool {
	g := r.group
	need := max(g.foresee(g.root.below(r.cutoff, nil), r.cutoff), 1)
	if r.foreseen > 0 {
		need *= float64(r.spent) / float64(r.foreseen)
	}
	reach := func(work float64) float64 { return float64(r.cutoff) + math.Log(max(work, 1)/need)/g.cutoffs.slope }

	cutoff := r.cutoff
	switch aim, last := reach(0.7*left), r.spent == 0 && (1+growth)*need > left; {
	case (last || r.cutoff == r.goal) && reach(1.1*left) >= float64(r.goal):
		cutoff = r.goal // which would end the run, and so is worth a risk
	case need <= 0.9*left && !last:
	case aim <= float64(g.bound()+g.cutoffs.step/16):
		return false
	default:
		cutoff = min(int64(min(aim, float64(r.goal))), r.goal) // the float may have been rounded up
	}
	if r.spent == 0 {
		r.expected *= math.Exp(g.cutoffs.slope * float64(cutoff-r.cutoff))
	}
	r.cutoff, r.pause = cutoff, max(left/5, g.cutoffs.grain)
	return true
}

// foresee extrapolates the work that some parts will take with a cutoff, from what they last took.
func (g *group) foresee(parts []*part, cutoff int64) (work float64) {
	for _, p := range parts {
		work += p.work * math.Exp(min(g.cutoffs.slope*float64(cutoff-p.measuredAt), 60))
	}
	return work
}
