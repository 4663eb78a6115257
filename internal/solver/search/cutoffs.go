package search

import (
	"math"

	"example.com/siding/internal/solver/form"
)

// growth is the factor by which the work should rise from round to round. A larger one repeats less, and a smaller one
// loses less when the time ends within a round.
const growth = 4

// cutoffs chooses a group's rising cutoffs. Work grows about exponentially with the cutoff, at a rate that it learns.
type cutoffs struct {
	cutoff int64   // of the last round that ended
	work   float64 // that it took; 0 before the first
	slope  float64 // of log(work) over the cutoff; 0 while unknown
	step   int64
	limit  int64   // of the next round's work
	grain  float64 // less work than this is not worth a part, or a cautious step
	resume *round  // a round with parts that were cut short, to be divided and tried again
	tried  bool    // the direct attempt, which settles easy groups, has been made
}

// plan returns the next cutoff above bound, at most goal, and the work to expect.
func (p *cutoffs) plan(bound, goal int64) (cutoff int64, work float64) {
	if !p.tried || goal == form.Infinite {
		return goal, float64(p.limit)
	}
	if p.step == 0 {
		p.step = max(1, (goal-bound)/6)
	}
	// A last step that would be short is taken together with this one.
	if cutoff = max(p.cutoff, bound) + p.step; cutoff+p.step/2 >= goal {
		cutoff = goal
	}
	return cutoff, p.expect(cutoff)
}

func (p *cutoffs) expect(cutoff int64) float64 {
	if p.slope == 0 {
		return max(p.work*growth, p.grain)
	}
	return max(p.work*math.Exp(min(p.slope*float64(cutoff-p.cutoff), 60)), p.grain/4)
}

// finished learns from a round that reached its cutoff.
func (p *cutoffs) finished(cutoff int64, work float64) {
	work = max(work, 1)
	if distance := float64(cutoff - p.cutoff); p.work > 0 && distance > 0 {
		slope := math.Log(max(work/p.work, 1.5)) / distance
		if p.slope > 0 && p.work > p.grain {
			slope = (2*slope + p.slope) / 3
		}
		wanted := max(growth, p.grain/work)
		p.slope, p.step = slope, max(1, int64(min(math.Log(wanted)/slope, 2*float64(p.step))))
	}
	p.cutoff, p.work, p.tried = cutoff, work, true
	p.limit = int64(min(max(work, p.grain)*growth*growth*growth, 1e18))
}

// failed learns from a round that passed its limit.
func (p *cutoffs) failed() {
	if p.tried {
		p.step = (p.step + 1) / 2
	}
	p.tried, p.limit = true, min(2*p.limit, 1e18)
}

// effort decides how much local search a group gets.
type effort struct {
	local, proof float64 // the work so far
	improvedAt   float64 // local, when the best schedule last got better
}

// stalled reports whether local search has gone on long without success, for a problem of that many legs.
func (f *effort) stalled(legs int) bool {
	return f.local > 3*f.improvedAt+min(3000*float64(legs)*float64(legs), 3e9)
}

// due returns the local search to go with a round. Where the proof is in reach the rounds find the optimum themselves;
// where it is not, the schedule is what the user will be left with.
func (f *effort) due(round, wholeProof float64, legs int) float64 {
	share := min(max(wholeProof/(f.proof+round)/15, 0.15), 2)
	if f.stalled(legs) {
		share = 0.03
	}
	return min(share*round, share*(f.proof+round)-f.local/2)
}
