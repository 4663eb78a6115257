package milp

import (
	"example.com/siding/internal/solver/form"
)

const (
	shortReach  = 2      // steps for which a leg may block others, if the full grid is to be clearly better
	mediumReach = 16     // the same, if it is to stand a chance
	leastWidth  = 8      // steps in a window of the full grid
	maxFullLegs = 10_000 // beyond this the full grid is too large
)

// Suits reports whether the MILP is likely to beat a combinatorial search: legs last only a few time steps, and
// conflicts are dense. It is cheap.
func Suits(f *form.Form) bool {
	// Queues that form anew at each siding are the search's strength, and they need jobs that take room.
	if !prefersFullGrid(f) || reachInSteps(f) > 1 && len(f.Legs) > len(f.Jobs) {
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

func allowsFullGrid(f *form.Form) bool {
	return len(f.Legs) <= maxFullLegs && reachInSteps(f) <= mediumReach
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
func (g *grid) firstWidth(j int, known []int64) int64 {
	last := g.f.Jobs[j].Last
	if known == nil {
		return leastWidth
	}
	return max(leastWidth, min(4*leastWidth, (known[last]-g.earliest[last])/g.step+2))
}
