package timegrid

import (
	"iter"
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
)

// A literal is a column of zeros and ones, or one of these constants.
const (
	always int32 = -1
	never  int32 = -2
)

// Axis holds the times at which each leg may start.
type Axis struct {
	Step     int64     // divides every difference of two times
	Earliest []int64   // by leg
	Latest   []int64   // by leg; nil if there is no limit
	Times    [][]int64 // by leg, rising and after its earliest start; the last stands for all later ones too
}

// End returns the last time of a leg.
func (a *Axis) End(u int) int64 { return a.time(u, len(a.Times[u])) }

// time returns a leg's time number n, where 0 is its earliest start.
func (a *Axis) time(u, n int) int64 {
	if n == 0 {
		return a.Earliest[u]
	}
	return a.Times[u][n-1]
}

// upTo returns how many of a leg's times are at most t.
func (a *Axis) upTo(u int, t int64) int {
	times := a.Times[u]
	if n := len(times); n > 0 && times[n-1] == a.Earliest[u]+int64(n)*a.Step { // no step is left out
		return int(min(max(0, (t-a.Earliest[u])/a.Step), int64(n)))
	}
	n, _ := slices.BinarySearch(times, t+1)
	return n
}

// roundDown returns the last time of a leg that is at most t, or its earliest start.
func (a *Axis) roundDown(u int, t int64) int64 { return a.time(u, a.upTo(u, t)) }

// Model is a problem whose first columns are y(u, t) = [leg u starts at t or later], for the times of an axis.
type Model struct {
	mip.Problem
	Axis
	first []int32 // by leg: the column of its first time; the others follow
}

// NewModel returns the columns, and the rows by which a later time implies an earlier one. The function cost says what
// it costs that a leg starts at a time rather than at the one before.
func NewModel(axis Axis, integer bool, cost func(u int, before, t int64) float64) Model {
	m := Model{Axis: axis, first: make([]int32, len(axis.Times))}
	for u, times := range axis.Times {
		m.first[u] = int32(m.Columns())
		for i, t := range times {
			if y := m.AddColumn(cost(u, m.time(u, i), t), 0, 1, integer); i > 0 {
				m.AddRow(math.Inf(-1), 0, mip.Term{Column: y, Value: 1}, mip.Term{Column: y - 1, Value: -1})
			}
		}
	}
	return m
}

// literal returns the y of a leg's time number n.
func (m *Model) literal(u, n int) int32 {
	if n == 0 {
		return always
	}
	return m.first[u] + int32(n-1)
}

// atLeast returns the strongest literal that follows from "leg u starts at t or later", and the time that it stands for.
func (m *Model) atLeast(u int, t int64) (literal int32, time int64) {
	switch {
	case u == form.Origin && t <= 0:
		return always, 0
	case u == form.Origin || t == form.Infinite || m.Latest != nil && t > m.Latest[u]:
		return never, form.Infinite
	}
	n := m.upTo(u, t)
	return m.literal(u, n), m.time(u, n)
}

// implying returns the weakest literal from which "leg u starts at t or later" follows, and the time that it stands for.
func (m *Model) implying(u int, t int64) (literal int32, time int64) {
	if t <= m.Earliest[u] {
		return always, m.Earliest[u]
	}
	n := m.upTo(u, t-1) + 1
	if n > len(m.Times[u]) {
		return never, form.Infinite
	}
	return m.literal(u, n), m.time(u, n)
}

// Pushes yields the rows of an arc: if its first leg starts at t or later, its second starts at s or later, where
// form.Infinite means never. Of the times that lead to the same s, only the first needs a row. If fits is not nil,
// it says with which t the arc can hold at all.
func (m *Model) Pushes(a form.Arc, fits func(a form.Arc, t int64) bool) iter.Seq2[int64, int64] {
	return func(yield func(t, s int64) bool) {
		reached := always
		push := func(t int64) bool {
			to, s := m.atLeast(a.To, t+a.Gap)
			if fits != nil && !fits(a, t) {
				to, s = never, form.Infinite
			}
			if to == reached {
				return true
			}
			reached = to
			return yield(t, s) && to != never
		}
		if a.From == form.Origin {
			push(0)
			return
		}
		for n := 0; n <= len(m.Times[a.From]) && push(m.time(a.From, n)); {
			n++
		}
	}
}

// within adds to a sum an expression that is 1 only if a member is true, unless the axis cannot tell.
func (m *Model) within(s sum, member Member) (_ sum, possible bool) {
	from, since := m.implying(member.Leg, member.From)
	to, until := m.atLeast(member.Leg, member.Until)
	if since >= until {
		return s, false
	}
	return s.plus(from, 1).plus(to, -1), true
}

// count sums those members of a clique that the axis can tell, and says how many they are.
func (m *Model) count(c Clique) (s sum, n int) {
	s.terms = make([]mip.Term, 0, 2*len(c))
	for _, member := range c {
		var possible bool
		if s, possible = m.within(s, member); possible {
			n++
		}
	}
	return s, n
}

// AddClique adds what the axis sees of a clique, and reports whether that made a row. Cutting a member short only
// weakens it.
func (m *Model) AddClique(c Clique) bool {
	s, n := m.count(c)
	if n > 1 {
		atMost(&m.Problem, s, 1)
	}
	return n > 1
}

// Fix adds a row that makes a member true, or false.
func (m *Model) Fix(member Member, holds bool) {
	s, _ := m.within(sum{}, member)
	m.AddRow(indicator(holds)-s.constant, indicator(holds)-s.constant, s.terms...)
}

// sum is a linear expression.
type sum struct {
	terms    []mip.Term
	constant float64
}

func (s sum) plus(literal int32, factor float64) sum {
	switch literal {
	case always:
		s.constant += factor
	case never:
	default:
		s.terms = append(s.terms, mip.Term{Column: literal, Value: factor})
	}
	return s
}

func atMost(p *mip.Problem, s sum, limit float64) {
	p.AddRow(math.Inf(-1), limit-s.constant, s.terms...)
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
