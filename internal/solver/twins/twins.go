// Package twins finds jobs whose order may be fixed without losing the optimum.
//
// Two jobs are twins if they have the same route and times, and every other job sees them alike. They can then trade
// places on any segment. Giving one of them the earlier start on every segment keeps all rules and costs no more, if its
// windows are no later and its delay is no cheaper. docs/dense.md has the argument.
package twins

import (
	"cmp"
	"encoding/binary"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// A job is compared with the ends of at most this many convoys, so that the work stays about linear.
const mostTries = 16

// Convoy is two or more twins, each of which may be assumed to stay ahead of the next on every segment.
type Convoy []int

// Find returns disjoint convoys among some jobs. For any schedule there is one that keeps the arcs of all of them, in
// which those jobs cost no more and no other job has moved. Pass only jobs that no other order or pinned start binds.
func Find(f *form.Form, jobs []int) []Convoy {
	if len(jobs) < 2 {
		return nil
	}
	jobs = slices.SortedFunc(slices.Values(jobs), func(j, k int) int {
		a, b := &f.Jobs[j], &f.Jobs[k]
		return cmp.Or(cmp.Compare(f.Legs[a.First].Earliest, f.Legs[b.First].Earliest), cmp.Compare(a.OnTime, b.OnTime),
			cmp.Compare(b.Weight, a.Weight), cmp.Compare(f.Legs[a.Last].Latest, f.Legs[b.Last].Latest), j-k)
	})
	var convoys []Convoy
	var shape []byte
	byShape := map[string][]int{} // indices into convoys
	for _, k := range jobs {
		shape = appendShape(shape[:0], f, k)
		all := byShape[string(shape)]
		recent := all[max(0, len(all)-mostTries):]
		if i := slices.IndexFunc(recent, func(c int) bool { return mayLead(f, convoys[c][len(convoys[c])-1], k) }); i >= 0 {
			convoys[recent[i]] = append(convoys[recent[i]], k)
		} else {
			byShape[string(shape)], convoys = append(all, len(convoys)), append(convoys, Convoy{k})
		}
	}
	return slices.DeleteFunc(convoys, func(c Convoy) bool { return len(c) < 2 })
}

// AppendArcs appends the orders that keep each job of the convoy ahead of the next.
func (c Convoy) AppendArcs(arcs []form.Arc, f *form.Form) []form.Arc {
	for i := 1; i < len(c); i++ {
		ahead := &f.Jobs[c[i-1]]
		for u, v := ahead.First, f.Jobs[c[i]].First; u <= ahead.Last; u, v = u+1, v+1 {
			gap, _ := gaps(f, u, v)
			arcs = append(arcs, form.Arc{From: u, To: v, Gap: gap})
		}
	}
	return arcs
}

// appendShape appends what twins have in common, apart from their gaps.
func appendShape(shape []byte, f *form.Form, j int) []byte {
	put := func(numbers ...int64) {
		for _, n := range numbers {
			shape = binary.AppendVarint(shape, n)
		}
	}
	job := &f.Jobs[j]
	put(int64(job.Side()), job.Headway, job.MaxStop, job.Length)
	for _, leg := range f.Legs[job.First : job.Last+1] {
		put(int64(leg.Segment), leg.Processing, leg.Transit, leg.Lag)
	}
	return shape
}

// mayLead reports whether j may stay ahead of k, which has the same shape.
func mayLead(f *form.Form, j, k int) bool {
	a, b := &f.Jobs[j], &f.Jobs[k]
	if f.Objective != model.Makespan && (a.Weight < b.Weight || a.OnTime > b.OnTime) {
		return false
	}
	for u, v := a.First, b.First; u <= a.Last; u, v = u+1, v+1 {
		if f.Legs[u].Earliest > f.Legs[v].Earliest || f.StatedLatest(u) > f.StatedLatest(v) || !seenAlike(f, u, v) {
			return false
		}
	}
	return true
}

// seenAlike reports whether two legs of jobs of one shape have the same gaps to each other and to every third leg.
func seenAlike(f *form.Form, u, v int) bool {
	if f.Instance.Segments[f.Legs[u].Segment].Passage != nil && f.Jobs[f.Legs[u].Job].Group != f.Jobs[f.Legs[v].Job].Group {
		return false
	}
	for _, leg := range [2]int{u, v} {
		for w := range f.Excepted(leg) {
			if w == u || w == v {
				continue
			}
			a, b := gaps(f, u, w)
			if c, d := gaps(f, v, w); a != c || b != d {
				return false
			}
		}
	}
	a, b := gaps(f, u, v)
	return a == b
}

// gaps returns those of a pair, and zeros for legs that are none.
func gaps(f *form.Form, u, v int) (a, b int64) {
	if a, b, ok := f.Gaps(u, v); ok {
		return a, b
	}
	return 0, 0
}
