// Package board is where the methods of one run post their schedules and bounds, and read each other's.
// Everything on it is in terms of form.Cost.
package board

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/siding/internal/form"
)

// What backs a bound.
const (
	Exact     = "exact"     // integer arithmetic
	Guarantee = "guarantee" // the PTAS's ratio
	HiGHS     = "highs"     // floating point
)

// Errors that a method wraps to say why it gave up. Running out of time is not an error.
var (
	ErrNotApplicable = errors.New("the method does not apply")
	ErrMemoryLimit   = errors.New("the memory limit was reached")
)

// State is a consistent view of a board.
type State struct {
	Starts    []int64 // the best schedule; must not be changed
	Cost      int64   // its cost, or form.Infinite if there is none
	Method    string  // what found it
	Bound     int64   // form.Infinite if the instance is infeasible
	Evidence  string  // what backs Bound
	WarmStart string  // what found the schedule that the MILP started from
	Remaining float64 // estimated seconds until a proof is complete, or 0 if unknown
	Fault     error   // the first contradiction that a method posted
}

// Board is safe for use by several goroutines.
type Board struct {
	Form *form.Form

	gap   float64
	aim   int64
	stop  context.CancelFunc
	cost  atomic.Int64
	mutex sync.Mutex
	state State
	exact int64 // the best bound that does not rest on floating point
}

// New returns an empty board, and a context that ends once the relative gap is at most gap or the instance is proved
// infeasible. Close releases the context.
func New(ctx context.Context, f *form.Form, gap float64) (*Board, context.Context) {
	ctx, stop := context.WithCancel(ctx)
	alone := f.Cost(f.Alone())
	b := &Board{Form: f, gap: gap, aim: form.Infinite, stop: stop, exact: alone, state: State{Cost: form.Infinite, Bound: alone, Evidence: Exact}}
	b.cost.Store(form.Infinite)
	return b, ctx
}

// Close ends the board's context.
func (b *Board) Close() { b.stop() }

// Cost returns the cost of the best schedule, or form.Infinite. It is cheap enough for inner loops.
func (b *Board) Cost() int64 { return b.cost.Load() }

// State returns what is known now.
func (b *Board) State() State {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.state
}

// Offer keeps a copy of the starts if they are better than the best, and reports whether they were.
// Starts that break a rule are a fault of the method.
func (b *Board) Offer(starts []int64, method string) bool {
	cost := b.Form.Cost(starts)
	if cost >= b.Cost() {
		return false
	}
	valid := b.Form.Valid(starts)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !valid {
		b.fault(fmt.Errorf("%s offered a schedule that breaks a rule", method))
		return false
	}
	if cost >= b.state.Cost {
		return false
	}
	b.state.Starts, b.state.Cost, b.state.Method = slices.Clone(starts), cost, method
	b.cost.Store(cost)
	b.review()
	return true
}

// Raise posts that no schedule costs less than bound. A bound of form.Infinite says that there is no schedule.
func (b *Board) Raise(bound int64, evidence string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if evidence == Exact {
		b.exact = max(b.exact, bound)
	}
	if bound > b.state.Bound || bound == b.state.Bound && evidence == Exact {
		b.state.Bound, b.state.Evidence = bound, evidence
		b.review()
	}
}

// ExactBound returns the best bound with evidence Exact. A method that builds on a bound to post an exact one must
// start from this.
func (b *Board) ExactBound() int64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.exact
}

// NoteWarmStart records what found the schedule that the MILP starts from.
func (b *Board) NoteWarmStart(method string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.state.WarmStart = method
}

// NoteRemaining records an estimate of the seconds until a proof is complete.
func (b *Board) NoteRemaining(seconds float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.state.Remaining = seconds
}

// Settled reports whether the run has reached its goal.
func (b *Board) Settled() bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.settled()
}

func (b *Board) settled() bool { return b.state.Bound >= b.enough() }

// Enough returns the least bound that would settle the run, given its best schedule.
func (b *Board) Enough() int64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.enough()
}

func (b *Board) enough() int64 {
	if b.state.Cost == form.Infinite {
		return b.aim
	}
	return min(b.aim, b.state.Cost-int64(b.gap*math.Abs(float64(b.state.Cost+b.Form.Offset))))
}

// Aim makes a bound enough to settle the run, whatever its best schedule.
func (b *Board) Aim(bound int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.aim = bound
	b.review()
}

func (b *Board) review() {
	if s := &b.state; s.Bound > s.Cost {
		b.fault(fmt.Errorf("a bound of %d (evidence %s) is above a schedule of %d", s.Bound+b.Form.Offset, s.Evidence, s.Cost+b.Form.Offset))
	}
	if b.settled() {
		b.stop()
	}
}

func (b *Board) fault(err error) {
	if b.state.Fault == nil {
		b.state.Fault = err
	}
	b.stop()
}
