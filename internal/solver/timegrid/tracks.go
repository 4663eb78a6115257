package timegrid

import (
	"cmp"
	"slices"

	"example.com/siding/internal/moves"
	"example.com/siding/internal/solver/form"
)

// ranks returns for each leg of a schedule where its start comes in an order of moves that the tracks allow.
func ranks(f *form.Form, starts []int64) []int {
	if len(f.Tracks) == 0 {
		return nil
	}
	var limits []moves.Limit
	for _, segment := range f.Instance.Segments {
		limits = append(limits, moves.Limit(segment.Tracks))
	}
	var trips []moves.Trip
	for _, job := range f.Jobs {
		end := starts[job.Last] + f.Legs[job.Last].Processing + f.Legs[job.Last].Transit
		trips = append(trips, moves.Trip{Right: job.Right, First: f.Legs[job.First].Segment, Times: slices.Concat(starts[job.First:job.Last+1], []int64{end})})
	}
	rank := make([]int, len(starts))
	order, _ := moves.Order(limits, trips)
	for i, move := range order {
		if job := f.Jobs[move.Trip]; job.First+move.Leg <= job.Last {
			rank[job.First+move.Leg] = i
		}
	}
	return rank
}

// traffic is the state of the tracks while the legs are entered one by one.
type traffic struct {
	f       *form.Form
	starts  []int64
	before  map[int][]int // by leg: the legs of the same instant that are to be entered first
	on      [][]int       // by pool
	entered []bool        // by leg
}

// crowds enters the legs in order of time. Within an instant it keeps to the guide's ways, and takes moves into free
// tracks first. It returns the sets of legs that overfill their tracks all the same.
func (g *Grid) crowds(starts []int64, follow guide) (crowds []form.Choice) {
	if len(g.f.Tracks) == 0 {
		return nil
	}
	t := traffic{f: g.f, starts: starts, before: map[int][]int{}, on: make([][]int, len(g.f.Tracks)), entered: make([]bool, len(starts))}
	for _, a := range g.ways {
		if ordersMoves(a) && slack(starts, a) == 0 && follow.takes != nil && follow.takes(a) {
			t.before[a.To] = append(t.before[a.To], a.From)
		}
	}
	legs := make([]int, len(starts))
	for u := range legs {
		legs[u] = u
	}
	slices.SortStableFunc(legs, func(u, v int) int { return cmp.Compare(starts[u], starts[v]) })
	for ; len(legs) > 0; legs = legs[1:] {
		i := t.next(legs)
		u := legs[i]
		copy(legs[1:], legs[:i])
		if others := t.inTheWay(u); others != nil {
			crowds = append(crowds, form.Choice{Rule: form.Tracks, Legs: append(slices.Clone(others), u)})
		}
		t.enter(u)
	}
	return crowds
}

// ordersMoves reports whether an arc says which of two moves of one instant comes first.
func ordersMoves(a form.Arc) bool { return a.Strict && a.Gap == 0 }

// next returns which of the legs of the first instant to enter. If the guide's ways form a cycle, that is the first.
func (t *traffic) next(legs []int) int {
	blocked := -1
	for i := 0; i < len(legs) && t.starts[legs[i]] == t.starts[legs[0]]; i++ {
		switch u := legs[i]; {
		case u > t.f.Jobs[t.f.Legs[u].Job].First && !t.entered[u-1]:
		case slices.ContainsFunc(t.before[u], func(v int) bool { return !t.entered[v] }):
		case t.inTheWay(u) == nil:
			return i
		case blocked < 0:
			blocked = i
		}
	}
	return max(blocked, 0)
}

// inTheWay returns legs that fill all tracks that a leg could take, or nil if one is free.
func (t *traffic) inTheWay(u int) []int {
	pool := t.f.Legs[u].Tracks
	if pool == form.NoPool {
		return nil
	}
	t.on[pool] = slices.DeleteFunc(t.on[pool], func(v int) bool {
		leg, after := t.f.Leaves(v)
		return t.entered[leg] && t.starts[leg]+after <= t.starts[u]
	})
	if spare := int64(len(t.on[pool])) - t.f.Tracks[pool].Size; spare >= 0 {
		return t.on[pool][spare:]
	}
	return nil
}

func (t *traffic) enter(u int) {
	t.entered[u] = true
	if pool := t.f.Legs[u].Tracks; pool != form.NoPool {
		t.on[pool] = append(t.on[pool], u)
	}
}
