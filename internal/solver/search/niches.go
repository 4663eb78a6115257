package search

import (
	"cmp"
	"slices"
)

const (
	mostNiches = 8
	nicheWidth = 0.06 // the part of the legs that may start at clearly different times in two schedules of one niche
	surcharge  = 0.005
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
			if d := start - n.starts[u]; max(d, -d) > p.reach/5 {
				distance++
			}
		}
		if distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// add keeps a schedule if it is the best of its niche, and that is among the best.
func (ns *niches) add(p *problem, s solution) {
	switch i := ns.of(p, s); {
	case i < 0:
		*ns = append(*ns, niche{solution: s})
	case s.cost < (*ns)[i].cost:
		(*ns)[i] = niche{s, (*ns)[i].laps / 2}
	}
	slices.SortStableFunc(*ns, func(a, b niche) int { return cmp.Compare(a.cost, b.cost) })
	*ns = (*ns)[:min(len(*ns), mostNiches)]
}

// pick returns the schedule for the next lap: the cheapest, with a surcharge on the cost above floor for each lap in vain.
func (ns niches) pick(floor int64) solution {
	appeal := func(n *niche) float64 { return float64(n.cost-floor) * (1 + surcharge*float64(n.laps)) }
	best := &ns[0]
	for i := range ns {
		if appeal(&ns[i]) < appeal(best) {
			best = &ns[i]
		}
	}
	best.laps++
	return best.solution
}
