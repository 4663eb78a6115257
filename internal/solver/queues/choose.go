package queues

import (
	"cmp"
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
)

// lookAhead is how many conflicts between slots, at most one of each two lanes, have both orders evaluated.
const lookAhead = 6

// slotOrder says that a slot of a lane goes before a slot of one of its rivals.
type slotOrder struct{ lane, slot, rival, theirs int }

func (l *layout) reversed(o slotOrder) slotOrder {
	r := &l.lanes[o.lane].rivals[o.rival]
	return slotOrder{r.lane, o.theirs, r.back, o.slot}
}

type candidate struct {
	order slotOrder // the one that seems cheaper
	score float64
}

// chooseSlots picks two slots of rivals that are in conflict, and returns the order to try first. The times of the
// state's slots must be in x.atRoot, and are lost.
func (x *searcher) chooseSlots(s, scratch *state, bound, goal int64) (best slotOrder, ok bool) {
	candidates := x.shortlist(s)
	if len(candidates) == 0 {
		return best, false
	}
	meanExcess := x.atRoot.meanExcess
	gain := func(o slotOrder) float64 {
		scratch.set(s)
		x.order(scratch, o)
		child := x.evaluate(scratch, x.atRoot)
		if child >= goal {
			return math.Inf(1)
		}
		return float64(child-bound) + 0.4*(x.atRoot.meanExcess-meanExcess)
	}
	best, bestScore := candidates[0].order, -1.0
	for _, c := range candidates {
		a, b := gain(c.order), gain(x.reversed(c.order))
		if b < a {
			a, b, c.order = b, a, x.reversed(c.order)
		}
		if math.IsInf(b, 1) {
			return c.order, true
		}
		if score := scoreOf(a, b); score > bestScore {
			best, bestScore = c.order, score
		}
	}
	return best, true
}

// scoreOf prefers two slots that are costly whichever goes first.
func scoreOf(a, b float64) float64 { return (a + 0.25*b) * (b + 0.25*a) }

// shortlist returns the most promising conflicts, the best first. A conflict between two classes of one
// direction repeats on the later segments, so only the first counts.
func (x *searcher) shortlist(s *state) []candidate {
	list := x.candidates[:0]
	var met [mostClasses][mostClasses]bool
	for lane := range x.lanes {
		own := &x.lanes[lane]
		for i, r := range own.rivals {
			other := &x.lanes[r.lane]
			if r.lane < lane || met[own.class][other.class] {
				continue
			}
			if c, ok := x.bestBetween(s, x.atRoot, lane, i); ok {
				list = append(list, c)
				met[own.class][other.class], met[other.class][own.class] = own.right == other.right, own.right == other.right
			}
		}
	}
	x.spend(int64(x.yields))
	slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	x.candidates = list
	return list[:min(len(list), lookAhead)]
}

// bestBetween picks the two slots of a lane and a rival whose conflict seems to delay most, whichever goes first.
func (l *layout) bestBetween(s *state, q *slots, lane, index int) (best candidate, ok bool) {
	own := &l.lanes[lane]
	r := &own.rivals[index]
	other := &l.lanes[r.lane]
	ours, theirs := l.yieldsOf(s, lane, index)
	for t, yields := range ours {
		for k := int(yields); k < len(theirs) && int(theirs[k]) <= t; k++ {
			delaysThem := float64(q.end[own.slots+t] + other.rivals[r.back].cross - q.start[other.slots+k])
			delaysUs := float64(q.end[other.slots+k] + r.cross - q.start[own.slots+t])
			if min(delaysThem, delaysUs) <= 0 {
				continue
			}
			them, us := float64(len(theirs)-k)*float64(other.weight), float64(len(ours)-t)*float64(own.weight)
			delaysThem, delaysUs = delaysThem*them, delaysUs*us
			score := scoreOf(delaysThem, delaysUs) * them * us
			if ok && score <= best.score {
				continue
			}
			if best, ok = (candidate{slotOrder{lane, t, index, k}, score}), true; delaysUs < delaysThem {
				best.order = l.reversed(best.order)
			}
		}
	}
	return best, ok
}

// chooseLeg picks a leg that may go, or returns -1. Among the lanes whose turn it is, it takes one job as far as it can go
// before it turns to the next, so that few are under way and many states have the same open legs.
func (l *layout) chooseLeg(s *state, q *slots) int {
	best, bestRank, bestHead := -1, -1, int64(form.Infinite)
	for lane := range l.lanes {
		own, jobs := &l.lanes[lane], l.mayGo(s, lane)
		if jobs == 0 {
			continue
		}
		bonus := mostLegs
		if slices.ContainsFunc(own.rivals, func(r rival) bool { return q.timed[r.lane] > 0 && q.start[l.lanes[r.lane].slots] < q.start[own.slots] }) {
			bonus = 0
		}
		for _, u := range own.legs {
			if x := &l.legs[u]; jobs&x.job == 0 || s.open[x.segment]&x.ahead != 0 {
				continue
			}
			rank := bonus + u - l.form.Jobs[l.form.Legs[u].Job].First
			if rank > bestRank || rank == bestRank && s.head[u] < bestHead {
				best, bestRank, bestHead = u, rank, s.head[u]
			}
		}
	}
	return best
}
