// Package incumbent is where the methods of one run post their schedules and bounds, and read each other's.
// Everything on it is in terms of form.Cost.
package incumbent

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/siding/internal/solver/form"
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

// ErrWrongBound is wrapped by the fault of a bound above a schedule.
var ErrWrongBound = errors.New("a bound is wrong")

// State is a consistent view of a tracker.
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

// Tracker is safe for use by several goroutines.
type Tracker struct {
	Form *form.Form

	gained func() // may be nil
	*known
}

// known is what all views of a tracker share.
type known struct {
	twin   *known // also gets every schedule; may be nil
	offset int64
	gap    float64
	aim    int64
	stop   context.CancelFunc
	stops  []context.CancelFunc // of UntilSettled
	cost   atomic.Int64
	holder atomic.Pointer[Tracker]
	mutex  sync.Mutex
	state  State
	exact  int64 // the best bound that does not rest on floating point
}

// New returns an empty tracker, and a context that ends once the relative gap is at most gap or the instance is proved
// infeasible. Close releases the context.
func New(ctx context.Context, f *form.Form, gap float64) (*Tracker, context.Context) {
	ctx, stop := context.WithCancel(ctx)
	alone := f.Cost(f.Alone())
	t := &Tracker{Form: f, known: &known{offset: f.Offset, gap: gap, aim: form.Infinite, stop: stop, exact: alone, state: State{Cost: form.Infinite, Bound: alone, Evidence: Exact}}}
	t.cost.Store(form.Infinite)
	return t, ctx
}

// Twin returns a new tracker, as New does, that has the same schedules as t from now on, but bounds of its own.
// No method may be running.
func (t *Tracker) Twin(ctx context.Context) (*Tracker, context.Context) {
	twin, ctx := New(ctx, t.Form, t.gap)
	if state := t.State(); state.Starts != nil {
		twin.keep(state.Starts, state.Cost, state.Method)
	}
	t.twin, twin.twin = twin.known, t.known
	return twin, ctx
}

// Telling returns a view of t that calls gained whenever it is used to improve the schedule or the bound.
func (t *Tracker) Telling(gained func()) *Tracker {
	return &Tracker{Form: t.Form, gained: gained, known: t.known}
}

func (t *Tracker) tell(gained bool) bool {
	if gained && t.gained != nil {
		t.gained()
	}
	return gained
}

// UntilSettled returns a context that also ends when t is settled or has a fault.
func (t *Tracker) UntilSettled(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stops = append(t.stops, stop)
	t.review()
	return ctx, stop
}

// Close ends the tracker's context.
func (t *Tracker) Close() { t.stop() }

// Cost returns the cost of the best schedule, or form.Infinite. It is cheap enough for inner loops.
func (t *Tracker) Cost() int64 { return t.cost.Load() }

// State returns what is known now.
func (t *Tracker) State() State {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.state
}

// Offer keeps a copy of the starts if they are better than the best, and reports whether they were.
// Starts that break a rule are a fault of the method.
func (t *Tracker) Offer(starts []int64, method string) bool {
	cost := t.Form.Cost(starts)
	if cost >= t.Cost() {
		return false
	}
	if !t.Form.Valid(starts) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.fault(fmt.Errorf("%s offered a schedule that breaks a rule", method))
		return false
	}
	starts = slices.Clone(starts)
	if t.twin != nil {
		t.twin.keep(starts, cost, method)
	}
	return t.tell(t.keep(starts, cost, method))
}

func (t *known) keep(starts []int64, cost int64, method string) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if cost >= t.state.Cost {
		return false
	}
	t.state.Starts, t.state.Cost, t.state.Method = starts, cost, method
	t.cost.Store(cost)
	t.review()
	return true
}

// Raise posts that no schedule costs less than bound. A bound of form.Infinite says that there is no schedule.
func (t *Tracker) Raise(bound int64, evidence string) { t.tell(t.raise(bound, evidence)) }

// HoldsBound reports whether the best bound was first posted through this view.
func (t *Tracker) HoldsBound() bool { return t.holder.Load() == t }

func (t *Tracker) raise(bound int64, evidence string) (higher bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if evidence == Exact {
		t.exact = max(t.exact, bound)
	}
	if higher = bound > t.state.Bound; higher || bound == t.state.Bound && evidence == Exact {
		t.state.Bound, t.state.Evidence = bound, evidence
		t.review()
	}
	if higher {
		t.holder.Store(t)
	}
	return higher
}

// ExactBound returns the best bound with evidence Exact. A method that builds on a bound to post an exact one must
// start from this.
func (t *Tracker) ExactBound() int64 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.exact
}

// NoteWarmStart records what found the schedule that the MILP starts from.
func (t *Tracker) NoteWarmStart(method string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.state.WarmStart = method
}

// NoteRemaining records an estimate of the seconds until a proof is complete.
func (t *Tracker) NoteRemaining(seconds float64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.state.Remaining = seconds
}

// Settled reports whether the run has reached its goal.
func (t *Tracker) Settled() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.settled()
}

func (t *known) settled() bool { return t.state.Bound >= t.enough() }

// Enough returns the least bound that would settle the run, given its best schedule.
func (t *Tracker) Enough() int64 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.enough()
}

func (t *known) enough() int64 {
	if t.state.Cost == form.Infinite {
		return t.aim
	}
	return min(t.aim, t.state.Cost-int64(t.gap*math.Abs(float64(t.state.Cost+t.offset))))
}

// Aim makes a bound enough to settle the run, whatever its best schedule.
func (t *Tracker) Aim(bound int64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.aim = bound
	t.review()
}

func (t *known) review() {
	if s := &t.state; s.Bound > s.Cost {
		t.fault(fmt.Errorf("%w: %d (evidence %s) is above a schedule of %d", ErrWrongBound, s.Bound+t.offset, s.Evidence, s.Cost+t.offset))
	}
	if t.settled() || t.state.Fault != nil {
		t.end()
	}
}

func (t *known) fault(err error) {
	if t.state.Fault == nil {
		t.state.Fault = err
	}
	t.end()
}

func (t *known) end() {
	t.stop()
	for _, stop := range t.stops {
		stop()
	}
	t.stops = nil
}
