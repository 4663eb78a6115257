package search

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// meetCaps looks for a first schedule where dives keep running into max_wait. It walks on the problem in which that cap
// is only a steep cost, and returns the cheapest schedule on the way that keeps it, with the work spent.
func meetCaps(p *problem, seed uint64, stop *signal, work int64) (solution, int64) {
	w, best := newWalk(p.withSoftCaps(), seed, 0, stop), noSolution
	keep := func(s solution) {
		late := false
		for u, start := range s.starts {
			late = late || start > p.legs[u].latest
		}
		if cost := p.costOf(s.starts); !late && cost < best.cost {
			best = solution{s.starts, cost}
		}
	}
	// Once the caps are met, a little more work makes the schedule fit to build on.
	slice := max(work/8, 1)
	for met := false; !met && w.e.work < work; {
		before := w.e.work
		met = best.starts != nil
		if w.run(noSolution, slice, keep); w.e.work == before {
			break
		}
	}
	return best, w.e.work
}

func (p *problem) withSoftCaps() *problem {
	soft := *p
	soft.makespan, soft.lateness, soft.jobs, soft.legs = false, false, slices.Clone(p.jobs), slices.Clone(p.legs)
	span := 1 + p.form.Horizon - slices.Min(p.earliest[:p.origin])
	penalty := min(30, 1<<59/span/int64(len(p.jobs))) // no sum may overflow
	for j, own := range p.jobs {
		soft.jobs[j] = job{first: own.first, last: own.last, right: own.right, weight: 1, zero: p.earliest[own.last], due: p.legs[own.last].latest, penalty: penalty}
		if j >= p.free {
			continue
		}
		given := p.form.Instance.Jobs[p.formJob[j]].Legs
		for u := own.first; u <= own.last; u++ {
			if len(given) == 0 || given[u-own.first].Window.To == nil {
				soft.legs[u].latest = p.form.Horizon
			}
		}
		if stop := p.form.Jobs[p.formJob[j]].MaxStop; stop < form.Infinite {
			soft.legs[own.first].latest = min(soft.legs[own.first].latest, p.form.Instance.Jobs[p.formJob[j]].Release+stop)
		}
	}
	return &soft
}
