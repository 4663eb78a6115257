package timegrid

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// Relaxed is a solution of a program, rebuilt in integers. Its starts keep the chains, and may break other rules.
type Relaxed struct {
	Starts []int64
	guide
	made []decided // if the instance has choices
}

// Unguided returns the earliest starts as a relaxed solution without orders.
func (g *Grid) Unguided() Relaxed { return Relaxed{Starts: g.earliest} }

// Decode reads a solution of one of the grid's programs. The grid may have been refined in the meantime.
func (g *Grid) Decode(p *Program, values []float64) Relaxed {
	holds := rounded(values)
	s := Relaxed{Starts: p.starts(holds)}
	s.first = func(pair form.Pair) (first, ok bool) {
		i, found := g.index[[2]int{min(pair.U, pair.V), max(pair.U, pair.V)}]
		if !found || i >= len(p.pairs) {
			return false, false
		}
		return holds[p.column(decision{index: i})] == (pair.U < pair.V), true
	}
	if g.f.HasChoices() {
		s.made = p.made(holds)
		s.takes = func(a form.Arc) bool {
			i, found := g.wayIndex[a]
			return found && i < len(p.ways) && holds[p.column(decision{way: true, index: i})]
		}
	}
	return s
}

func rounded(values []float64) []bool {
	holds := make([]bool, len(values))
	for c, value := range values {
		holds[c] = value > 0.5
	}
	return holds
}

// starts returns the starts of a solution. On a sparse grid it clears the time columns that nothing forces.
func (p *Program) starts(holds []bool) []int64 {
	if !p.full {
		clear(holds[:p.firstOrder])
		p.propagate(holds)
	}
	starts := slices.Clone(p.earliest)
	for u, times := range p.Times {
		for i := 0; i < len(times) && holds[p.literal(u, i+1)]; i++ {
			starts[u] = times[i]
		}
	}
	for _, job := range p.f.Jobs {
		p.keepChain(starts, job)
	}
	return starts
}

// propagate sets just the time columns that the orders force. HiGHS may leave others set, as most of them cost nothing.
func (p *Program) propagate(holds []bool) {
	// The implications in force form a linked list for each column that they start from. Entries count from 1.
	head, next := make([]int32, len(holds)), make([]int32, len(p.implications))
	var pending []int32
	for i, m := range p.implications {
		switch {
		case m.to < 0 || m.order != always && holds[m.order] != m.want:
		case m.from == always:
			pending = append(pending, m.to)
		default:
			next[i], head[m.from] = head[m.from], int32(i+1)
		}
	}
	for len(pending) > 0 {
		c := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; holds[c] {
			continue
		}
		holds[c] = true
		for i := head[c]; i != 0; i = next[i-1] {
			pending = append(pending, p.implications[i-1].to)
		}
	}
}
