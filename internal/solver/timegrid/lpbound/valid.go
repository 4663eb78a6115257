package lpbound

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/timegrid"
)

// valid reports whether a row's members exclude each other, by the checker's rule.
func (s *state) valid(r timegrid.Clique) bool {
	for i, x := range r {
		if x.From < s.f.Legs[x.Leg].Alone || x.Until <= x.From {
			return false
		}
		for _, y := range r[:i] {
			if !s.breaksArc(x, y) && !s.breaksArc(y, x) && !s.breaksPair(x, y) {
				return false
			}
		}
	}
	return true
}

// tooClose reports whether second cannot start gap or more after first.
func tooClose(first, second timegrid.Member, gap int64) bool {
	return second.Until < form.Infinite && second.Until <= first.From+gap
}

func (s *state) breaksArc(first, second timegrid.Member) bool {
	return slices.ContainsFunc(s.arcs[first.Leg], func(a form.Arc) bool { return a.To == second.Leg && tooClose(first, second, a.Gap) })
}

func (s *state) breaksPair(x, y timegrid.Member) bool {
	if x.Leg == y.Leg || s.f.Legs[x.Leg].Segment != s.f.Legs[y.Leg].Segment {
		return false
	}
	a, b, ok := s.f.Gaps(x.Leg, y.Leg)
	return ok && tooClose(x, y, a) && tooClose(y, x, b)
}
