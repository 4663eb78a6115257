package search

import (
	"math"
	"math/rand/v2"
	"time"

	"example.com/siding/internal/solver/form"
)

// estimate holds the sampled work of a whole proof, for each group that has been sampled.
type estimate map[*group]float64

// sample follows one random path below a part, and returns the work that the whole subtree would take if it were
// like that path (Knuth's estimator). It leans to the side that gains less, whose subtree is larger, and weighs
// accordingly, which keeps the estimate unbiased and much steadier.
func (e *engine) sample(p *part, cutoff int64, slope float64, random *rand.Rand) (work float64) {
	e.reset(cutoff, form.Infinite)
	last, weight := e.work, 1.0
	for alive := e.enterPart(p.path()); alive; {
		ch, ok := e.choose()
		work, last = work+weight*float64(e.work-last), e.work
		if !ok {
			return work
		}
		s, chance := 0, firstShare(slope, ch.gains)
		if random.Float64() >= chance {
			s, chance = 1, 1-chance
		}
		weight /= chance
		alive = e.enter(&ch.conflict, s, true)
	}
	return work + weight*float64(e.work-last)
}

// firstShare guesses which share of a node's work lies below its side 0.
func firstShare(slope float64, gains [2]float64) float64 {
	return min(max(1/(1+math.Exp(slope*(gains[0]-gains[1]))), 0.1), 0.9)
}

// sampleGroup estimates the work of a round with the given cutoff, spending about budget on it.
func (s *solver) sampleGroup(g *group, cutoff int64, budget float64) float64 {
	leaves := g.root.below(cutoff, nil)
	var total float64
	for _, p := range leaves {
		total += p.work + 1
	}
	e := s.engineFor(g, nil)
	defer g.giveBack(e)
	random, began := rand.New(rand.NewPCG(s.Seed, uint64(e.work))), e.work
	var sum, samples float64
	for ; len(leaves) > 0 && (samples < 4 || samples < 1e4 && float64(e.work-began) < min(budget, sum/samples)) && !s.stop.Load(); samples++ {
		i := 0
		for pick := random.Float64() * total; i+1 < len(leaves) && pick > leaves[i].work+1; i++ {
			pick -= leaves[i].work + 1
		}
		sum += e.sample(leaves[i], cutoff, g.cutoffs.slope, random) * total / (leaves[i].work + 1)
	}
	s.work.Add(e.work - began)
	return sum / max(samples, 1)
}

// estimateRemaining tells the tracker how long a whole proof will take, once a group's rounds are long enough to care.
func (s *solver) estimateRemaining(r round) {
	g := r.group
	if g != r.top || g.cutoffs.work < 1e7 || g.best.starts == nil || g.solved() || s.stop.Load() {
		return
	}
	// The rounds before the last add a third.
	s.noteEstimate(g, s.sampleGroup(g, g.best.cost, min(g.cutoffs.work/50, s.longestSampling()))*growth/(growth-1))
}

// longestSampling keeps sampling from holding up a checkpoint.
func (s *solver) longestSampling() float64 {
	if s.Checkpoint == nil {
		return math.Inf(1)
	}
	return float64(s.slicing.longest) / 10
}

// finishedParts counts the parts that a round began with, and those of them that have reached its cutoff.
func (p *part) finishedParts(cutoff int64) (finished, all float64) {
	if p.sides == nil {
		if len(p.below(cutoff, nil)) > 0 {
			return 0, 1
		}
		return 1, 1
	}
	for _, side := range p.sides {
		f, a := side.finishedParts(cutoff)
		finished, all = finished+f, all+a
	}
	return finished, all
}

// reviseEstimate follows a round that lasts for many slices. Once the last round has finished some parts, they are the
// best sample of the rest. Until then each slice has a few random paths, of which one can be a hundred times too high.
func (s *solver) reviseEstimate(r round) {
	g := r.group
	if g != r.top || r.latest < s.slicing.shortest || g.best.starts == nil || s.stop.Load() {
		return
	}
	if finished, all := g.root.finishedParts(r.cutoff); r.cutoff >= g.best.cost && finished >= max(8, all/10) && finished < all {
		s.noteEstimate(g, float64(r.spent)*(all-finished)/finished)
		return
	}
	work := s.sampleGroup(g, g.best.cost, float64(r.latest)/float64(50*s.Threads))
	if before := s.estimate[g] - float64(r.latest); before > 0 {
		work = before * math.Pow((work+1)/before, 0.25)
	}
	s.noteEstimate(g, work)
}

func (s *solver) noteEstimate(of *group, work float64) {
	s.estimate[of], work = work, 0
	for _, g := range s.groups {
		if !g.solved() {
			work += s.estimate[g]
		}
	}
	s.tracker.NoteRemaining(work / s.rate())
}

// rate returns the work that all threads together do in a second.
func (s *solver) rate() float64 { return float64(s.work.Load()+1) / time.Since(s.began).Seconds() }
