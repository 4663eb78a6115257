package search

import (
	"cmp"
	"slices"
)

const (
	mostNiches = 10
	nicheWidth = 0.06  // the part of the legs that may start at clearly different times in two schedules of one niche
	nearlyBest = 0.005 // a niche that is dearer than the best by this part gets half as many laps
)

// niches are the best schedules of a walk that are unlike each other, the cheapest first. The best schedule of all often
// lies near one that looks second best until it has had some laps of its own.
type niches []niche

type niche struct {
	solution
	laps int // begun from it since it last gained much
}

// of returns the niche that a schedule is most like, or -1 if it is like none.
func (ns niches) of(p *problem, s solution) int {
	nearest, least := -1, 1+int(nicheWidth*float64(len(p.legs)))
	for i, n := range ns {
		distance := 0
		for u, start := range s.starts {
			if p.unlike(start, n.starts[u]) {
				distance++
			}
		}
		if distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// unlike reports whether two starts of a leg differ by more than the order within a convoy explains.
func (p *problem) unlike(a, b int64) bool { return max(a-b, b-a) > p.reach/5 }

// add keeps a schedule if it is the best of its niche, and that is among the best.
func (ns *niches) add(p *problem, s solution) {
	switch i := ns.of(p, s); {
	case i < 0:
		*ns = append(*ns, niche{solution: s})
	case s.cost < (*ns)[i].cost:
		(*ns)[i] = niche{s, (*ns)[i].laps / 2}
	}
	slices.SortStableFunc(*ns, func(a, b niche) int { return cmp.Compare(a.cost, b.cost) })
	if len(*ns) > mostNiches {
		worst := mostNiches / 2 // the cheaper half is always kept
		for i := worst; i < len(*ns); i++ {
			if ns.futility(p, i) > ns.futility(p, worst) {
				worst = i
			}
		}
		*ns = slices.Delete(*ns, worst, worst+1)
	}
}

// futility grows with a niche's laps in vain and its distance from the best, so that laps are shared in inverse proportion to that.
func (ns niches) futility(p *problem, i int) float64 {
	scale := float64(ns[0].cost - p.costOf(p.earliest))
	return float64(ns[i].laps+1) * (float64(ns[i].cost-ns[0].cost) + nearlyBest*scale)
}

// pick returns the schedule for the next lap.
func (ns niches) pick(p *problem) solution {
	best := 0
	for i := range ns {
		if ns.futility(p, i) < ns.futility(p, best) {
			best = i
		}
	}
	ns[best].laps++
	return ns[best].solution
}
