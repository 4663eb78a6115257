package lpbound

import (
	"context"

	"example.com/siding/internal/solver/form"
)

// choosePair returns the open pair of which the solution is furthest from both orders, if it keeps neither.
func (p *program) choosePair(ctx context.Context) (best form.Pair, found bool) {
	var bestScore float64
	first, last := p.quantile(tiny), p.quantile(1-tiny)
	var legs []int
	for segment := range p.f.OnSegment {
		legs = p.f.AppendInOrder(legs[:0], segment, first)
		for i, u := range legs {
			if ctx.Err() != nil {
				return best, false
			}
			for _, v := range legs[i+1:] {
				if first[v] > last[u]+p.f.Legs[u].Reach {
					break
				}
				a, b, ok := p.gaps(u, v)
				if !ok || a == form.Infinite || b == form.Infinite {
					continue
				}
				forth, back := p.push(form.Arc{From: u, To: v, Gap: a}, first[v], last[u]), p.push(form.Arc{From: v, To: u, Gap: b}, first[u], last[v])
				if score := p.score(u, v, forth, back); min(forth, back) > leastViolation && score > bestScore {
					best, bestScore = form.Pair{U: u, V: v, A: a, B: b}, score
				}
			}
		}
	}
	return best, bestScore > 0
}

// push returns by how many steps, on average, an order would delay its second leg in the solution. That leg starts no
// sooner than since, and the first no later than until.
func (p *program) push(order form.Arc, since, until int64) (steps float64) {
	for t := since + p.step; t <= until+order.Gap; t += p.step {
		steps += max(0, p.AtLeast(order.From, t-order.Gap)-p.AtLeast(order.To, t))
	}
	return steps
}

func (p *program) score(u, v int, forth, back float64) float64 {
	if p.makespan {
		return forth * back
	}
	return forth * back * float64(p.job(u).Weight) * float64(p.job(v).Weight)
}

// firstConflict returns a pair that the earliest starts violate. If there is none, they are a schedule.
func (s *state) firstConflict() (form.Pair, bool) {
	for conflict := range s.f.Conflicts(s.start) {
		return conflict, true
	}
	return form.Pair{}, false
}
