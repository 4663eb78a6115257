package learn

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// Weighing a set takes the square of its size.
const largestSet = 100

// addSets finds legs on one segment that exclude each other. The segment's switches begin at the view first.
func (e *engine) addSets(legs []int, first view) {
	f := e.form
	if len(legs) > largestSet {
		return
	}
	var known [][]int
	for _, right := range [2]bool{true, false} {
		rank := func(u int) int64 {
			if job := &f.Jobs[f.Legs[u].Job]; job.Right != right {
				return -job.Group
			}
			return -form.Infinite
		}
		clique := e.clique(slices.SortedStableFunc(slices.Values(legs), func(u, v int) int { return cmp.Compare(rank(u), rank(v)) }))
		if e.isVaried(clique) && !slices.ContainsFunc(known, func(k []int) bool { return slices.Equal(k, clique) }) {
			known = append(known, clique)
			e.addSet(clique, first)
		}
	}
}

// clique takes each leg that excludes all those taken before, and returns them in rising order.
func (e *engine) clique(legs []int) (clique []int) {
	for _, u := range legs {
		if !slices.ContainsFunc(clique, func(v int) bool {
			a, b, ok := e.form.Gaps(u, v)
			return !ok || a <= 0 || b <= 0
		}) {
			clique = append(clique, u)
		}
	}
	slices.Sort(clique)
	return clique
}

// isVaried reports whether some legs belong to three or more convoys or single jobs. With fewer, the convoys' own
// arcs say nearly all that their load does.
func (e *engine) isVaried(legs []int) bool {
	convoys := map[int]bool{}
	for _, u := range legs {
		convoys[e.convoyOf[e.form.Legs[u].Job]] = true
	}
	return len(convoys) > 2
}

// lengths returns each leg's least gap to the others.
func (e *engine) lengths(legs []int) []int64 {
	lengths := slices.Repeat([]int64{form.Infinite}, len(legs))
	for i, u := range legs {
		for k, v := range legs[:i] {
			a, b, _ := e.form.Gaps(u, v)
			lengths[i], lengths[k] = min(lengths[i], a), min(lengths[k], b)
		}
	}
	return lengths
}

func (e *engine) addSet(legs []int, first view) {
	lengths, index := e.lengths(legs), int32(len(e.sets))
	if e.setsOf == nil {
		e.setsOf, e.packed = make([][]int32, len(e.form.Legs)), make([]int64, largestSet)
	}
	var forward, mirrored set
	for i, u := range legs {
		alone := e.form.Legs[u].Alone - e.epoch
		forward.add(member{view(2 * u), alone, lengths[i]}, len(legs))
		mirrored.add(member{view(2*u + 1), -alone - lengths[i], lengths[i]}, len(legs))
		e.setsOf[u] = append(e.setsOf[u], index)
	}
	for v := first; int(v) < len(e.bounds); v++ {
		i, hasFirst := slices.BinarySearch(legs, int(e.arcs[v].from/2))
		k, hasSecond := slices.BinarySearch(legs, int(e.arcs[v].to()/2))
		if hasFirst && hasSecond {
			forward.before[k][i], mirrored.before[i][k] = side(v), side(v)
			e.setsOf = append(e.setsOf, make([][]int32, max(0, int(v/2)+1-len(e.setsOf)))...)
			e.setsOf[v/2] = e.setsOf[legs[i]]
		}
	}
	e.sets = append(e.sets, forward, mirrored)
	if e.markSets(view(2 * legs[0])); e.log != nil {
		e.log.sets = append(e.log.sets, record.Set{Legs: legs, Lengths: lengths})
	}
}

func (s *set) add(m member, size int) {
	s.byBegin, s.longest = append(s.byBegin, int32(len(s.members))), max(s.longest, m.length)
	s.members, s.before = append(s.members, m), append(s.before, make([]literal, size))
}
