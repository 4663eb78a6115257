package learn

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

const (
	// mostSwitches keeps the memory near 100 MB, and every view within its bits.
	mostSwitches = 300_000

	// Beyond this many pairs, one descent takes about a second.
	suitablePairs = 100_000
)

// Suits reports whether the search is worth running beside others: deadlines must decide the instance, which the
// makespan's cutoff, caps and windows all are, and its pairs must be few enough.
func Suits(f *form.Form) bool {
	hasDeadline := func(leg form.Leg) bool { return leg.Latest < form.Infinite }
	if len(f.Legs) == 0 || f.Objective != model.Makespan && !slices.ContainsFunc(f.Legs, hasDeadline) || !fits(f) {
		return false
	}
	pairs := 0
	for _, legs := range f.OnSegment {
		pairs += len(legs) * len(legs) / 2
	}
	return pairs <= suitablePairs || overlaps(f) <= suitablePairs
}

// overlaps counts the pairs of legs on a segment that their earliest and latest starts do not keep apart.
func overlaps(f *form.Form) (count int) {
	for _, legs := range f.OnSegment {
		begins := make([]int64, len(legs))
		for i, u := range legs {
			begins[i] = f.Legs[u].Earliest
		}
		slices.Sort(begins)
		for _, u := range legs {
			sooner, _ := slices.BinarySearch(begins, f.Legs[u].Latest+f.Legs[u].Reach)
			count += sooner
		}
		count -= len(legs) * (len(legs) + 1) / 2
	}
	return count
}

// fits reports whether all legs, times and costs fit into literals.
func fits(f *form.Form) bool {
	span := f.Horizon - slices.MinFunc(f.Legs, func(a, b form.Leg) int { return cmp.Compare(a.Alone, b.Alone) }).Alone
	weights := int64(1)
	if f.Objective != model.Makespan {
		for _, job := range f.Jobs {
			weights += job.Weight
		}
	}
	return 4*len(f.Legs) < mostSwitches && span < largest/weights
}

// isTight reports whether a schedule uses, on average, over a third of the delay that each job's caps allow.
func isTight(f *form.Form, starts []int64) bool {
	var used float64
	for _, job := range f.Jobs {
		last := &f.Legs[job.Last]
		used += float64(starts[job.Last]-last.Earliest) / float64(last.Latest-last.Earliest+1)
	}
	return 3*used > float64(len(f.Jobs))
}
