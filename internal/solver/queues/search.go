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
	slots      *slots
	candidates []candidate

	cutoff      int64 // only cheaper schedules are of interest
	relaxed     int64 // the least cost of starts that it has found; they may break the rules that it leaves out
	meter       turn.Meter
	work, limit int64
	halted      bool // nothing that it concludes afterwards counts
}

// explore returns a bound on the cost of the open jobs of the state at a depth, and records its proof. Together with
// what the finished jobs have cost, that bound reaches the cutoff, which falls with each schedule found.
func (x *searcher) explore(depth int, spent int64) int64 {
	s := x.path[depth]
	bound := x.evaluate(s)
	if x.halted || bound >= x.cutoff-spent {
		x.steps.QueueBound()
		return bound
	}
	if depth+1 == len(x.path) {
		x.path = append(x.path, x.newState())
	}
	if order, ok := x.chooseSlots(s, x.path[depth+1], bound, x.cutoff-spent); ok {
		return x.branchOnSlots(depth, spent, order)
	}
	if u := x.chooseLeg(s); u >= 0 {
		return x.branchOnLeg(depth, spent, u)
	}
	x.steps.QueueBound()
	if slices.Max(s.open) != 0 {
		return form.Infinite
	}
	x.cutoff, x.relaxed = spent, spent
	if x.form.Valid(s.head) {
		x.tracker.Offer(s.head, Name)
	}
	return 0
}

func (x *searcher) branchOnSlots(depth int, spent int64, first slotOrder) int64 {
	x.steps.QueueSlots(first.lane, first.slot, first.opposing)
	bound := int64(form.Infinite)
	for _, order := range [2]slotOrder{first, first.reversed()} {
		x.order(x.child(depth), order)
		bound = min(bound, x.explore(depth+1, spent))
	}
	return bound
}

func (x *searcher) branchOnLeg(depth int, spent int64, u int) int64 {
	x.steps.QueueLeg(u)
	cost := x.place(x.child(depth), u)
	bound := min(cost+x.exploreOnce(depth+1, spent+cost), form.Infinite)
	if x.pass(x.child(depth), u) {
		bound = min(bound, x.explore(depth+1, spent))
	}
	return bound
}

// exploreOnce is explore, unless the bound of an earlier state serves.
func (x *searcher) exploreOnce(depth int, spent int64) int64 {
	s := x.path[depth]
	key := keyOf(s)
	if age, bound, ok := x.memo.recall(s, key, x.cutoff-spent); ok {
		x.steps.QueueRecall(age)
		return bound
	}
	x.flush()
	x.steps.QueueKeep()
	bound := x.explore(depth, spent)
	x.memo.keep(s, key, bound)
	return bound
}

func (x *searcher) child(depth int) *state {
	x.path[depth+1].set(x.path[depth])
	return x.path[depth+1]
}

// evaluate bounds a state, counts the work and polls the limits.
func (x *searcher) evaluate(s *state) int64 {
	work := int64(10 + len(x.legs))
	for _, open := range s.open {
		work += int64(open.size() * open.size() / 4)
	}
	x.work += work
	x.halted = x.halted || x.work > x.limit || !x.meter.Spend(x.ctx, work)
	x.cutoff = min(x.cutoff, x.tracker.Cost())
	return x.bound(s, x.slots)
}

func (x *searcher) flush() {
	if x.writer == nil {
		*x.steps = (*x.steps)[:0]
	} else if x.writer.Flush(); x.writer.Err() != nil {
		x.halted = true
	}
}
