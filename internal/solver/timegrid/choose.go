package timegrid

import (
	"example.com/siding/internal/solver/form"
)

const (
	shortReach  = 2      // steps for which a leg may block others, if the full grid is to be clearly better
	mediumReach = 16     // the same, if it is to stand a chance
	leastWidth  = 8      // steps in a window of the full grid
	maxFullLegs = 10_000 // beyond this the full grid is too large
)

// Suits reports whether the model is likely to beat a combinatorial search: legs last only a few time steps, and
// conflicts are dense. It is cheap.
func Suits(f *form.Form) bool {
	// Queues that form anew at each siding are the search's strength, and they need jobs that take room.
	if f.HasChoices() || !PrefersFull(f) || reachInSteps(f) > 1 && len(f.Legs) > len(f.Jobs) {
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

// PrefersFull reports whether the full grid is clearly the better one.
func PrefersFull(f *form.Form) bool {
	return len(f.Legs) <= maxFullLegs && reachInSteps(f) <= shortReach
}

// AllowsFull reports whether the full grid stands a chance.
func AllowsFull(f *form.Form) bool {
	return len(f.Legs) <= maxFullLegs && reachInSteps(f) <= mediumReach
}

// reachInSteps returns the longest time for which a leg blocks others, in common steps.
func reachInSteps(f *form.Form) int64 {
	var reach int64
	for _, leg := range f.Legs {
		reach = max(reach, leg.Reach)
	}
	return reach / CommonStep(f)
}
