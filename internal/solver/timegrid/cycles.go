package timegrid

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// maxCycles is how many cycles of each kind are cut off from one solution.
const maxCycles = 20

// chainArcs returns the arcs that tie each job's legs together.
func (w *windows) chainArcs() (arcs []form.Arc) {
	for _, job := range w.f.Jobs {
		for u := job.First + 1; u <= job.Last; u++ {
			arcs = append(arcs, form.Arc{From: u - 1, To: u, Gap: w.f.Legs[u].Lag})
		}
		for u := job.Last; u > job.First && job.MaxStop < form.Infinite; u-- {
			arcs = append(arcs, form.Arc{From: u, To: u - 1, Gap: -w.f.Legs[u].Lag - job.MaxStop})
		}
	}
	return arcs
}

// cutCycles forbids those sets of a solution's decisions that contradict each other whatever the times: cycles of
// positive length, and cycles in the order of the moves of one instant. No time on the grid can cut off the latter.
func (g *Grid) cutCycles(made []decided) {
	var timed, moves []decided
	for _, d := range made {
		if d.From != form.Origin && d.To != form.Origin {
			timed = append(timed, d)
		}
		if ordersMoves(d.Arc) {
			d.Gap = 1
			moves = append(moves, d)
		}
	}
	g.cutPositiveCycles(timed, g.chainArcs())
	g.cutPositiveCycles(moves, slices.DeleteFunc(g.chainArcs(), func(a form.Arc) bool { return !withinInstant(a) }))
}

// withinInstant reports whether an arc of a chain leads to a next leg that may start in the same instant.
func withinInstant(a form.Arc) bool { return a.Gap == 0 && a.From < a.To }

func (g *Grid) cutPositiveCycles(made []decided, chains []form.Arc) {
	for range maxCycles {
		cycle := raiseStarts(slices.Clone(g.earliest), append(arcsOf(made), chains...))
		cycle = slices.DeleteFunc(cycle, func(i int) bool { return i >= len(made) })
		if len(cycle) == 0 {
			return
		}
		slices.Sort(cycle)
		c := make(clause, len(cycle))
		for k, i := range cycle {
			c[k] = made[i].decision
			c[k].value = !c[k].value
		}
		g.addClause(c)
		made = slices.Delete(made, cycle[0], cycle[0]+1)
	}
}

func arcsOf(made []decided) (arcs []form.Arc) {
	for _, d := range made {
		arcs = append(arcs, d.Arc)
	}
	return arcs
}

// raiseStarts raises starts until they keep the arcs, apart from deadlines. If it cannot, it returns the numbers of the
// arcs of a cycle of positive length.
func raiseStarts(starts []int64, arcs []form.Arc) (cycle []int) {
	cause := slices.Repeat([]int{-1}, len(starts)) // by leg: the arc that last raised it
	for raised := true; raised && cycle == nil; cycle = cycleAmong(cause, arcs) {
		raised = false
		for i, a := range arcs {
			if missing := -slack(starts, a); missing > 0 && a.To != form.Origin {
				starts[a.To], cause[a.To], raised = starts[a.To]+missing, i, true
			}
		}
	}
	return cycle
}

func cycleAmong(cause []int, arcs []form.Arc) (cycle []int) {
	walk := make([]int, len(cause)) // by leg: one more than the leg from which it was first reached
	for first := range cause {
		u := first
		for ; u != form.Origin && walk[u] == 0 && cause[u] >= 0; u = arcs[cause[u]].From {
			walk[u] = first + 1
		}
		if u != form.Origin && walk[u] == first+1 {
			for v := u; len(cycle) == 0 || v != u; v = arcs[cause[v]].From {
				cycle = append(cycle, cause[v])
			}
			return cycle
		}
	}
	return nil
}
