package formulation

import (
	"example.com/siding/internal/form"
	"example.com/siding/model"
)

const (
	shortReach  = 3      // steps for which a leg may block others, if the full grid is to be clearly better
	maxFullLegs = 10_000 // beyond this the full grid is too large
)

// Suits reports whether the MILP is likely to beat a combinatorial search: legs last only a few time steps, and
// conflicts are dense. It is cheap.
func Suits(f *form.Form) bool {
	if !prefersFullGrid(f) {
		return false
	}
	conflicts := 0
	for range f.Conflicts(f.Alone()) {
		if conflicts++; conflicts >= max(10, len(f.Jobs)/4) {
			return true
		}
	}
	return false
}

func prefersFullGrid(f *form.Form) bool {
	return len(f.Legs) <= maxFullLegs && reachInSteps(f) <= shortReach
}

// reachInSteps returns the longest time for which a leg blocks others, in common steps.
func reachInSteps(f *form.Form) int64 {
	var reach int64
	for _, leg := range f.Legs {
		reach = max(reach, leg.Reach)
	}
	return reach / commonStep(f)
}

// firstWidth returns how many steps of delay a job's window on a full grid has at first.
func firstWidth(g *grid, j int, known []int64) int64 {
	last, width := g.f.Jobs[j].Last, int64(8)
	if known == nil {
		return width
	}
	if g.f.Objective == model.Makespan { // delay is free, so a job would escape from any narrower window
		return max(width, min(int64(64), (g.latest[last]-g.earliest[last])/g.step+1))
	}
	return max(width, min(int64(4)*width, (known[last]-g.earliest[last])/g.step+2))
}
