package timegrid

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// leastShare is the share of a leg below which a start is no atom.
const leastShare = 1e-4

// Fractional is a solution of the LP of a model whose axis leaves out no step.
type Fractional struct {
	*Model
	Form   *form.Form
	Gaps   func(u, v int) (a, b int64, ok bool) // form.Gaps, with form.Infinite for an order that is ruled out
	Values []float64                            // by column
}

// Atom is a start to which a solution gives a share of a leg.
type Atom struct {
	Leg   int
	Time  int64
	Share float64
}

// AtLeast returns y(u, t). Past the leg's last time it gives the least that is possible.
func (s *Fractional) AtLeast(u int, t int64) float64 {
	if t <= s.Earliest[u] {
		return 1
	}
	if t > s.End(u) {
		return 0
	}
	return s.Values[s.literal(u, int((t-s.Earliest[u])/s.Step))]
}

// Atoms returns the atoms before the last times of some legs, in order of time.
func (s *Fractional) Atoms(legs []int) (atoms []Atom) {
	for _, u := range legs {
		for t := s.Earliest[u]; t < s.End(u); t += s.Step {
			if share := s.AtLeast(u, t) - s.AtLeast(u, t+s.Step); share > leastShare {
				atoms = append(atoms, Atom{u, t, share})
			}
		}
	}
	slices.SortStableFunc(atoms, func(a, b Atom) int { return cmp.Compare(a.Time, b.Time) })
	return atoms
}

// Excludes reports whether no schedule has both of two starts on one segment.
func (s *Fractional) Excludes(x, y Atom) bool {
	if x.Leg == y.Leg {
		return true
	}
	a, b, ok := s.Gaps(x.Leg, y.Leg)
	return ok && y.Time < x.Time+a && x.Time < y.Time+b
}
