package milp

import "example.com/siding/internal/solver/form"

// relaxed is a solution of a program, rebuilt in integers. Its starts keep the chains and may have conflicts.
type relaxed struct {
	starts []int64
	follow guide
}

// decode reads a solution. It does not look at the grid's times, so the grid may have been refined in the meantime.
func (p *program) decode(values []float64) relaxed {
	holds := make([]bool, len(values))
	for c, value := range values {
		holds[c] = value > 0.5
	}
	if !p.full() {
		clear(holds[:p.firstOrder])
		p.propagate(holds)
	}
	starts := make([]int64, len(p.ladder))
	for u, times := range p.ladder {
		starts[u] = p.earliest[u]
		for i := 0; i < len(times) && holds[p.first[u]+int32(i)]; i++ {
			starts[u] = times[i]
		}
	}
	for _, job := range p.f.Jobs {
		p.keepChain(starts, job)
	}
	return relaxed{starts, func(pair form.Pair) (first, ok bool) {
		i, found := p.index[[2]int{min(pair.U, pair.V), max(pair.U, pair.V)}]
		if !found || i >= p.orders {
			return false, false
		}
		return holds[p.firstOrder+int32(i)] == (pair.U < pair.V), true
	}}
}

// propagate sets just the time columns that the orders force. HiGHS may leave others set, as most of them cost nothing.
func (p *program) propagate(holds []bool) {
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
