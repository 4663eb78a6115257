package queues

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
)

// searcher is a depth-first search over states.
type searcher struct {
	*layout
	ctx     context.Context
	tracker *incumbent.Tracker
	writer  *record.Writer // or nil
	steps   *record.Steps  // the writer's, or a scrap that is never read

	memo       memo
	path       []*state // by depth
	atRoot     *slots   // lined up once, for the states in which no leg is placed
	atFront    *slots
	candidates []candidate

	cutoff      int64 // only cheaper schedules are of interest
	relaxed     int64 // the least cost of starts that it has found; they may break the rules that it leaves out
	meter       turn.Meter
	work, limit int64
	halted      bool // nothing that it concludes afterwards counts
}

// orderSlots returns a bound on the cost of the state at a depth, in which no leg is placed, and records its proof. That
// bound reaches the cutoff, which falls with each schedule found.
func (x *searcher) orderSlots(depth int) int64 {
	s := x.path[depth]
	bound := x.evaluate(s, x.atRoot)
	if x.halted || bound >= x.cutoff {
		x.steps.QueueBound()
		return bound
	}
	first, ok := x.chooseSlots(s, x.child(depth), bound, x.cutoff)
	if !ok {
		return x.placeLegs(depth, 0)
	}
	x.flush()
	own := &x.lanes[first.lane]
	x.steps.QueueSlots(own.legs[0], x.lanes[own.rivals[first.rival].lane].legs[0], first.slot, first.theirs)
	bound = form.Infinite
	for _, order := range [2]slotOrder{first, x.reversed(first)} {
		x.order(x.child(depth), order)
		bound = min(bound, x.orderSlots(depth+1))
	}
	return bound
}

// placeLegs goes on once no slots are in conflict. Its bound is on the open jobs, and the finished ones have spent
// that much of the cutoff.
func (x *searcher) placeLegs(depth int, spent int64) int64 {
	s := x.path[depth]
	x.lineUp(s, x.atFront)
	x.spend(int64(2 * len(x.legs)))
	if bound := x.evaluate(s, x.atFront); x.halted || bound >= x.cutoff-spent {
		x.steps.QueueBound()
		return bound
	}
	u := x.chooseLeg(s, x.atFront)
	if u < 0 {
		x.steps.QueueBound()
		return x.finish(s, spent)
	}
	x.steps.QueueLeg(u)
	cost := x.place(x.child(depth), u)
	bound := min(cost+x.placeLegsOnce(depth+1, spent+cost), form.Infinite)
	if x.pass(x.child(depth), u) {
		bound = min(bound, x.placeLegs(depth+1, spent))
	}
	return bound
}

// finish bounds a state in which no leg may go: all are placed, or it is stuck.
func (x *searcher) finish(s *state, spent int64) int64 {
	if slices.Max(s.open) != 0 {
		return form.Infinite
	}
	x.cutoff, x.relaxed = spent, spent
	if x.form.Valid(s.head) {
		x.tracker.Offer(s.head, Name)
	}
	return 0
}

// placeLegsOnce is placeLegs, unless the bound of an earlier state serves.
func (x *searcher) placeLegsOnce(depth int, spent int64) int64 {
	s := x.path[depth]
	key := keyOf(s)
	x.spend(int64(50 + 2*len(x.legs)))
	if age, bound, ok := x.memo.recall(s, key, x.cutoff-spent); ok {
		x.steps.QueueRecall(age)
		return bound
	}
	x.flush()
	x.steps.QueueKeep()
	bound := x.placeLegs(depth, spent)
	x.memo.keep(s, key, bound)
	return bound
}

// child returns a copy of the state at a depth, at the next.
func (x *searcher) child(depth int) *state {
	if depth+1 == len(x.path) {
		x.path = append(x.path, x.newState())
	}
	x.path[depth+1].set(x.path[depth])
	return x.path[depth+1]
}

func (x *searcher) evaluate(s *state, q *slots) int64 {
	x.spend(int64(10 + len(x.legs) + x.yields/2))
	return x.bound(s, q)
}

// spend counts work, and polls the limits and the best schedule.
func (x *searcher) spend(work int64) {
	x.work += work
	x.halted = x.halted || x.work > x.limit || !x.meter.Spend(x.ctx, work)
	x.cutoff = min(x.cutoff, x.tracker.Cost())
}

func (x *searcher) flush() {
	if x.writer == nil {
		*x.steps = (*x.steps)[:0]
	} else if x.writer.Flush(); x.writer.Err() != nil {
		x.halted = true
	}
}
