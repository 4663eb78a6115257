package learn

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// A move is a job's step into leg u, numbered 2u, or out of its last leg u, numbered 2u + 1.
type move = int

// turnOfMoves says that one move comes before another while a side holds.
type turnOfMoves struct {
	side           view
	earlier, later move
}

// leaving returns the move by which a job leaves leg u.
func (e *engine) leaving(u int) move {
	if u == e.form.Jobs[e.form.Legs[u].Job].Last {
		return 2*u + 1
	}
	return 2 * (u + 1)
}

// orderMoves returns all moves in an order that follows time, the jobs' routes and the strict ways that hold. If there
// is none, it returns the ways on a cycle.
func (e *engine) orderMoves(starts []int64) (order []move, cycle []view) {
	f := e.form
	before, times := make([][]turnOfMoves, 2*len(starts)), make([]int64, 2*len(starts))
	var moves []move
	for u, leg := range f.Legs {
		next := e.leaving(u)
		before[next] = append(before[next], turnOfMoves{none, 2 * u, next})
		times[2*u], times[2*u+1] = starts[u], starts[u]+leg.Processing+leg.Transit
		if moves = append(moves, 2*u); next%2 == 1 {
			moves = append(moves, next)
		}
	}
	for _, t := range e.strict {
		if e.holds(side(t.side)) {
			before[t.later] = append(before[t.later], t)
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(times[a], times[b]), b%2-a%2) })
	sorter := moveSorter{before: before, entered: make([]int, len(before)), placed: make([]bool, len(before))}
	for _, m := range moves {
		if !sorter.place(m) {
			return nil, slices.DeleteFunc(sorter.path, func(v view) bool { return v == none })
		}
	}
	return sorter.order, nil
}

// moveSorter is a topological sort, depth first.
type moveSorter struct {
	before  [][]turnOfMoves
	entered []int // by move: one more than the length of the path when it was reached
	placed  []bool
	path    []view
	order   []move
}

// place appends a move to the order, after all that must come before it. If it meets a cycle, that is left in path.
func (s *moveSorter) place(m move) bool {
	if s.placed[m] {
		return true
	}
	if s.entered[m] > 0 {
		s.path = s.path[s.entered[m]-1:]
		return false
	}
	s.entered[m] = len(s.path) + 1
	for _, t := range s.before[m] {
		if s.path = append(s.path, t.side); !s.place(t.earlier) {
			return false
		}
		s.path = s.path[:len(s.path)-1]
	}
	s.placed[m], s.order = true, append(s.order, m)
	return true
}

// overfullTracks makes the moves in order, and returns a choice for each that finds no free track.
func (e *engine) overfullTracks(order []move) (broken []form.Choice) {
	f := e.form
	present := make([][]int, len(f.Tracks))
	for _, m := range order {
		u := m / 2
		if left := u - 1 + m%2; left >= 0 && e.leaving(left) == m && f.Legs[left].Tracks != form.NoPool {
			pool := f.Legs[left].Tracks
			present[pool] = slices.DeleteFunc(present[pool], func(v int) bool { return v == left })
		}
		if pool := f.Legs[u].Tracks; m%2 == 0 && pool != form.NoPool {
			if present[pool] = append(present[pool], u); int64(len(present[pool])) > f.Tracks[pool].Size {
				crowd := present[pool][int64(len(present[pool]))-f.Tracks[pool].Size-1:]
				broken = append(broken, form.Choice{Rule: form.Tracks, Legs: slices.Clone(crowd)})
			}
		}
	}
	return broken
}
