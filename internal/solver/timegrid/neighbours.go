package timegrid

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"example.com/siding/internal/solver/form"
)

// The limits of the search are counts, so that a run repeats exactly.
const (
	nearNodes    = 150      // in one neighbourhood
	nearPatience = 200      // neighbourhoods in a row without a find
	nearWork     = 32 << 20 // looks at a pair, in all
	nearPairs    = 5        // whose jobs are free in one neighbourhood, at most
)

// neighbourSearch is a local search on the relaxation of a sparse grid. Each relaxed solution that is cheaper than the
// known schedule has to be refined away before the bound can meet that schedule. HiGHS finds only a few of them in a
// round, and this finds their neighbours in far less time. It proves nothing.
type neighbourSearch struct {
	*Grid
	random      *rand.Rand
	ordered     []form.Pair // in the current node; U goes first
	free        []form.Pair
	nodes, work int // what is left of the limits
}

// Neighbours yields relaxed solutions near the given starts. Each is to be refined away before the next is asked for.
// The search knows only pairs, so it yields nothing once the grid has ways.
func (g *Grid) Neighbours(ctx context.Context, bases [][]int64, seed uint64) iter.Seq[Relaxed] {
	return func(yield func(Relaxed) bool) {
		s := &neighbourSearch{Grid: g, random: rand.New(rand.NewPCG(seed, uint64(g.size))), work: nearWork}
		for misses := 0; misses < nearPatience && s.work > 0 && g.size < g.quota && len(g.pairs) > 0 && len(g.ways) == 0 && ctx.Err() == nil; misses++ {
			s.open(bases[s.random.IntN(len(bases))])
			if starts := s.search(slices.Clone(g.earliest)); starts != nil {
				if bases, misses = append(bases, starts), 0; !yield(Relaxed{Starts: starts, guide: guide{first: s.first}}) {
					return
				}
			}
		}
	}
}

// open sets up a neighbourhood: a few jobs that meet are free, and the other pairs keep their order in base.
func (s *neighbourSearch) open(base []int64) {
	loose := make([]bool, len(s.f.Jobs))
	touches := func(p form.Pair) bool { return loose[s.f.Legs[p.U].Job] || loose[s.f.Legs[p.V].Job] }
	for n, wanted := 0, 1+s.random.IntN(nearPairs); n < wanted; {
		if p := s.pairs[s.random.IntN(len(s.pairs))]; n == 0 || touches(p) {
			loose[s.f.Legs[p.U].Job], loose[s.f.Legs[p.V].Job] = true, true
			n++
		}
	}
	s.ordered, s.free, s.nodes = s.ordered[:0], s.free[:0], nearNodes
	for _, p := range s.pairs {
		switch {
		case touches(p):
			s.free = append(s.free, p)
		case s.pushed(p, base) <= base[p.V]:
			s.ordered = append(s.ordered, p)
		case s.pushed(swapped(p), base) <= base[p.U]:
			s.ordered = append(s.ordered, swapped(p))
		default:
			s.free = append(s.free, p)
		}
	}
}

// search returns a relaxed solution that is cheaper than the known schedule, or nil. It changes starts.
func (s *neighbourSearch) search(starts []int64) []int64 {
	if s.nodes--; s.nodes < 0 || !s.settle(starts) {
		return nil
	}
	p, found := s.dearestConflict(starts)
	if !found {
		return starts
	}
	for _, p := range [...]form.Pair{p, swapped(p)} {
		s.ordered = append(s.ordered, p)
		if solution := s.search(slices.Clone(starts)); solution != nil {
			return solution
		}
		s.ordered = s.ordered[:len(s.ordered)-1]
	}
	return nil
}

// settle raises the starts until they keep all orders, and reports whether they stay cheaper than the known schedule.
func (s *neighbourSearch) settle(starts []int64) bool {
	for changed := true; changed; {
		changed = false
		s.work -= len(s.ordered) + len(starts)/16
		for _, p := range slices.Backward(s.ordered) {
			if t := s.pushed(p, starts); t == form.Infinite {
				return false
			} else if t > starts[p.V] {
				starts[p.V], changed = t, true
				s.keepChain(starts, s.job(p.V))
			}
		}
		if s.f.Cost(starts) >= s.ceiling || s.work <= 0 {
			return false
		}
	}
	return true
}

// dearestConflict returns the free pair whose cheaper order costs most, turned so that this order has U first.
func (s *neighbourSearch) dearestConflict(starts []int64) (dearest form.Pair, found bool) {
	s.work -= len(s.free)
	most := int64(-1)
	for _, p := range s.free {
		t := s.pushed(p, starts)
		if t <= starts[p.V] {
			continue
		}
		other := s.pushed(swapped(p), starts)
		if other <= starts[p.U] {
			continue
		}
		a, b := s.price(p.V, t, starts), s.price(p.U, other, starts)
		if b < a {
			p = swapped(p)
		}
		if min(a, b) > most {
			dearest, most = p, min(a, b)
		}
	}
	return dearest, most >= 0
}

// pushed returns a start that the program's rows force on a pair's leg V if U goes first, or form.Infinite if they
// forbid it. It is the latest such start, unless V already starts that late.
func (s *neighbourSearch) pushed(p form.Pair, starts []int64) int64 {
	if starts[p.U]+p.A <= starts[p.V] {
		return starts[p.V]
	}
	t := s.roundDown(p.U, starts[p.U])
	if !s.fits(orderArcs(p)[0], t) {
		return form.Infinite
	}
	return s.roundDown(p.V, t+p.A)
}

func (s *neighbourSearch) first(p form.Pair) (first, ok bool) {
	first = slices.Contains(s.ordered, p)
	return first, first || slices.Contains(s.ordered, swapped(p))
}
