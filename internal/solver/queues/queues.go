// Package queues is an exact method for sum objectives on small instances in which many jobs queue up together.
// docs/dense.md has its limits, and docs/certificate-format.md its bound.
//
// Branching on pairs tries the orders of a queue again for every way to let the opposing traffic through. This search
// puts similar jobs in one class (classes.go), whose legs on a segment are a lane (lanes.go). It first decides how the
// lanes take turns, in terms of slots, without saying who fills them (choose.go). Slots also give the bound (slots.go,
// crowds.go, bound.go). It then fills them from the front (state.go), and remembers what the rest costs (memo.go).
//
// It leaves out caps, the ends of windows, tracks, room and closures. Its bound holds with them too, and it offers the
// schedules that keep them.
package queues

import (
	"context"
	"math"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
)

// Name is what its schedules are offered under.
const Name = "queues"

const (
	directWork = 1_000_000 // what the first round gets, which aims at the optimum at once
	growth     = 4         // the factor by which the work should rise from round to round
)

// Options steer Solve.
type Options struct {
	// Store, if set, receives the proofs. Proved is then called whenever the bound has risen, before the tracker learns of it.
	Store  *record.Store
	Proved func(*record.Tree)
}

// Solve searches until it has the optimum without the rules that it leaves out, or ctx ends. The bound rises in rounds.
func Solve(ctx context.Context, tracker *incumbent.Tracker, o Options) error {
	l, err := newLayout(tracker.Form)
	if err != nil || len(l.legs) == 0 {
		return err
	}
	x := &searcher{layout: l, ctx: ctx, tracker: tracker, steps: new(record.Steps), memo: newMemo(l), path: []*state{l.newState()},
		atRoot: l.newSlots(), atFront: l.newSlots(), relaxed: form.Infinite}
	l.lineUp(x.path[0], x.atRoot)
	if o.Store != nil {
		x.writer = o.Store.NewWriter()
		x.steps = &x.writer.Steps
	}
	goal := func() int64 { return min(x.relaxed, tracker.Enough()) }
	bound, err := x.round(o, 0, form.Infinite)
	if err == nil && bound < goal() {
		var direct int64
		direct, err = x.round(o, goal(), directWork)
		bound = max(bound, direct)
	}
	step, before := max(float64(bound)/60, float64(goal()-bound)/200), float64(directWork)/growth
	for err == nil && bound < goal() && ctx.Err() == nil {
		// A last step that would be short is taken together with this one.
		cutoff := goal()
		if 1.5*step < float64(cutoff-bound) {
			cutoff = bound + 1 + int64(step)
		}
		bound, err = x.round(o, cutoff, form.Infinite)
		// Work grows about exponentially with the cutoff.
		if work := float64(x.work); work > before {
			step, before = step*min(max(math.Log(growth)/math.Log(work/before), 0.5), 1.5), work
		}
	}
	return err
}

// round searches below a cutoff. If that ends within the work, it posts and returns the bound, and otherwise returns 0.
func (x *searcher) round(o Options, cutoff, work int64) (int64, error) {
	x.cutoff, x.work, x.limit, x.halted = cutoff, 0, work, false
	x.memo.forget()
	for _, c := range x.convoys {
		x.steps.Convoy(c)
	}
	x.steps.Queues(x.classes)
	tree := &record.Tree{Bound: x.orderSlots(0)}
	switch {
	case x.halted && x.writer == nil:
		return 0, nil
	case x.halted:
		x.writer.Discard()
		return 0, x.writer.Err()
	case x.writer != nil:
		var err error
		if tree.Piece, err = x.writer.Finish(); err != nil {
			return 0, err
		}
		o.Proved(tree)
	}
	x.tracker.Raise(tree.Bound, incumbent.Exact)
	return tree.Bound, nil
}
