package queues

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// lookAhead is how many conflicts between slots, at most one of each segment, have both orders evaluated.
const lookAhead = 6

// slotOrder says that a slot of a lane goes before a slot of the opposing lane.
type slotOrder struct{ lane, slot, opposing int }

func (o slotOrder) reversed() slotOrder { return slotOrder{o.lane ^ 1, o.opposing, o.slot} }

type candidate struct {
	order slotOrder // the one that seems cheaper
	score float64
}

// chooseSlots picks two opposing slots that have no order yet, and returns the order to try first. The times of the
// state's slots must be in x.atRoot, and are lost.
func (x *searcher) chooseSlots(s, scratch *state, bound, goal int64) (best slotOrder, ok bool) {
	candidates := x.shortlist(s)
	if len(candidates) == 0 {
		return best, false
	}
	gain := func(o slotOrder) float64 {
		scratch.set(s)
		x.order(scratch, o)
		return float64(min(x.evaluate(scratch, x.atRoot), goal) - bound)
	}
	best, bestScore := candidates[0].order, -1.0
	for _, c := range candidates {
		if c.score < 0 {
			break
		}
		a, b := gain(c.order), gain(c.order.reversed())
		if b < a {
			a, b, c.order = b, a, c.order.reversed()
		}
		if b >= float64(goal-bound) {
			return c.order, true
		}
		if score := scoreOf(a, b); score > bestScore {
			best, bestScore = c.order, score
		}
	}
	return best, true
}

// scoreOf prefers two slots that are costly whichever goes first.
func scoreOf(a, b float64) float64 { return (a + 0.05*b) * (b + 0.05*a) }

// shortlist returns the most promising slots without an order, the best first.
func (x *searcher) shortlist(s *state) []candidate {
	list := x.candidates[:0]
	for lane := 0; lane < len(x.lanes); lane += 2 {
		if c, ok := x.bestOn(s, x.atRoot, lane); ok {
			list = append(list, c)
		}
	}
	slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	x.candidates = list
	return list[:min(len(list), lookAhead)]
}

// bestOn picks the two slots of a segment whose conflict seems to delay most, whichever goes first. Without a conflict it
// picks the nearest two, whose order implies those of others, and gives them a score below 0.
func (l *layout) bestOn(s *state, q *slots, lane int) (best candidate, ok bool) {
	if !l.isShared(s, lane) {
		return best, false
	}
	right, left := &l.lanes[lane], &l.lanes[lane+1]
	rights, lefts := l.yieldsOf(s, lane), l.yieldsOf(s, lane+1)
	for t, yields := range rights {
		for k := int(yields); k < len(lefts) && int(lefts[k]) <= t; k++ {
			delaysLeft := float64(q.end[right.slots+t] + right.cross - q.start[left.slots+k])
			delaysRight := float64(q.end[left.slots+k] + left.cross - q.start[right.slots+t])
			score := min(delaysLeft, delaysRight) - 1
			if score >= 0 {
				behindLeft, behindRight := float64(len(lefts)-k), float64(len(rights)-t)
				delaysLeft, delaysRight = delaysLeft*behindLeft, delaysRight*behindRight
				score = scoreOf(delaysLeft, delaysRight) * behindLeft * behindRight
			}
			if ok && score <= best.score {
				continue
			}
			if best, ok = (candidate{slotOrder{lane, t, k}, score}), true; delaysRight < delaysLeft {
				best.order = best.order.reversed()
			}
		}
	}
	return best, ok
}

// chooseLeg picks a leg that may go, or returns -1. It takes one job as far as it can go before it turns to the next, so
// that few are under way and many states have the same open legs.
func (l *layout) chooseLeg(s *state) int {
	best, bestProgress, bestHead := -1, -1, int64(form.Infinite)
	for i := range l.lanes {
		for _, u := range l.lanes[i].legs {
			if !l.mayGo(s, u) {
				continue
			}
			progress := u - l.form.Jobs[l.form.Legs[u].Job].First
			if progress > bestProgress || progress == bestProgress && s.head[u] < bestHead {
				best, bestProgress, bestHead = u, progress, s.head[u]
			}
		}
	}
	return best
}
