package lpbound

import (
	"encoding/binary"
	"slices"

	"example.com/siding/internal/solver/form"
)

// member says that a leg starts at from or later, and before until, which may be form.Infinite.
type member struct {
	leg         int
	from, until int64
}

// row lists members of which no schedule that keeps the orders makes two true.
type row []member

func (r row) index(leg int) int {
	return slices.IndexFunc(r, func(m member) bool { return m.leg == leg })
}

func (r row) key() string {
	var key []byte
	for _, m := range r {
		key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(key, int64(m.leg)), m.from), m.until)
	}
	return string(key)
}

// later returns a copy of a row of finite members, moved in time. Exclusion depends only on differences, so it is a row too.
func (r row) later(shift int64) row {
	moved := make(row, len(r))
	for i, m := range r {
		moved[i] = member{m.leg, m.from + shift, m.until + shift}
	}
	return moved
}

// valid reports whether a row's members exclude each other, by the checker's rule.
func (s *state) valid(r row) bool {
	for i, x := range r {
		if x.from < s.f.Legs[x.leg].Alone || x.until <= x.from {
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
func tooClose(first, second member, gap int64) bool {
	return second.until < form.Infinite && second.until <= first.from+gap
}

func (s *state) breaksArc(first, second member) bool {
	return slices.ContainsFunc(s.arcs[first.leg], func(a arc) bool { return a.to == second.leg && tooClose(first, second, a.gap) })
}

func (s *state) breaksPair(x, y member) bool {
	if x.leg == y.leg || s.f.Legs[x.leg].Segment != s.f.Legs[y.leg].Segment {
		return false
	}
	a, b, ok := s.f.Gaps(x.leg, y.leg)
	return ok && tooClose(x, y, a) && tooClose(y, x, b)
}
