package queues

import "example.com/siding/internal/solver/form"

// lookAhead is how many conflicts between slots have both orders evaluated before one is chosen.
const lookAhead = 6

// slotOrder says that a slot of a lane goes before a slot of the opposing lane.
type slotOrder struct{ lane, slot, opposing int }

func (o slotOrder) reversed() slotOrder { return slotOrder{o.lane ^ 1, o.opposing, o.slot} }

type candidate struct {
	order slotOrder // the one that seems cheaper
	score float64
}

// chooseSlots picks two opposing slots that have no order yet, and returns the order to try first. The times of the
// state's slots must be in x.slots, and are lost.
func (x *searcher) chooseSlots(s, scratch *state, bound, goal int64) (best slotOrder, ok bool) {
	candidates := x.shortlist(s)
	if len(candidates) == 0 {
		return best, false
	}
	gain := func(o slotOrder) float64 {
		scratch.set(s)
		x.order(scratch, o)
		return float64(min(x.evaluate(scratch), goal) - bound)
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

// shortlist returns the most promising slots without an order. Those that are in no conflict come last, with scores
// below 0, and the nearest first: their order implies those of the others.
func (x *searcher) shortlist(s *state) []candidate {
	list, q := x.candidates[:0], x.slots
	for lane := 0; lane < len(x.lanes); lane += 2 {
		right, left := &x.lanes[lane], &x.lanes[lane+1]
		if !right.oneWay {
			continue
		}
		rights, lefts := x.yieldsOf(s, lane), x.yieldsOf(s, lane+1)
		for t, yields := range rights {
			for k := int(yields); k < len(lefts) && int(lefts[k]) <= t; k++ {
				delaysLeft := float64(q.end[right.slots+t] + right.cross - q.start[left.slots+k])
				delaysRight := float64(q.end[left.slots+k] + left.cross - q.start[right.slots+t])
				c := candidate{slotOrder{lane, t, k}, min(delaysLeft, delaysRight) - 1}
				if c.score >= 0 {
					delaysLeft, delaysRight = delaysLeft*float64(len(lefts)-k), delaysRight*float64(len(rights)-t)
					c.score = scoreOf(delaysLeft, delaysRight)
				}
				if delaysRight < delaysLeft {
					c.order = c.order.reversed()
				}
				list = insertCandidate(list, c)
			}
		}
	}
	x.candidates = list
	return list
}

func insertCandidate(list []candidate, c candidate) []candidate {
	if len(list) < lookAhead {
		list = append(list, c)
	} else if c.score <= list[lookAhead-1].score {
		return list
	}
	i := len(list) - 1
	for ; i > 0 && list[i-1].score < c.score; i-- {
		list[i] = list[i-1]
	}
	list[i] = c
	return list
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
