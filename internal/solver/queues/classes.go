package queues

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// classesOf numbers each job's class. The jobs of a class have one direction and weight, are pairs with the same other
// jobs, and follow each of those at the same gap. They may differ in all else, above all in the gaps behind them.
func classesOf(f *form.Form) (classes []int) {
	var members [][]int
	for j := range f.Jobs {
		class := slices.IndexFunc(members, func(jobs []int) bool {
			return !slices.ContainsFunc(jobs, func(k int) bool { return !followAlike(f, j, k) })
		})
		if class < 0 {
			class, members = len(members), append(members, nil)
		}
		members[class], classes = append(members[class], j), append(classes, class)
	}
	return classes
}

func followAlike(f *form.Form, j, k int) bool {
	job := &f.Jobs[j]
	if job.Right != f.Jobs[k].Right || job.Weight != f.Jobs[k].Weight {
		return false
	}
	for u := job.First; u <= job.Last; u++ {
		v, shared := f.LegOn(k, f.Legs[u].Segment)
		if shared && slices.ContainsFunc(f.OnSegment[f.Legs[u].Segment], func(w int) bool { return w != u && w != v && gap(f, w, u) != gap(f, w, v) }) {
			return false
		}
	}
	return true
}

// gap returns the least time from the start of u to that of v if u goes first, or 0 if they are no pair.
func gap(f *form.Form, u, v int) int64 {
	if after, _, ok := f.Gaps(u, v); ok {
		return after
	}
	return 0
}
