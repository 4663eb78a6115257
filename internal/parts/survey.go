package parts

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"example.com/siding"
	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/model"
)

const (
	// The search makes from one to two times the leaves that it is asked for.
	leavesPerPart = 8
	maxAskedFor   = maxLeaves / 4

	progressPeriod = 200 * time.Millisecond
)

// Options steer NewSurvey.
type Options struct {
	Objective model.Objective
	Parts     int     // up to MaxParts; 0 only estimates
	Gap       float64 // the proof may leave this relative gap
	Bound     *int64  // if set, the proof need only reach this value
	Start     *model.Schedule
	Threads   int // 0 is all cores
	Seed      uint64
	Progress  func(siding.Progress)

	work int64 // if positive, ends the warm-up without regard to the clock
}

// Standing is what is known about an instance, in terms of its objective. What is not known is nil.
type Standing struct {
	Status    siding.Status   `json:"status"`
	Objective model.Objective `json:"objective"`
	Value     *int64          `json:"value,omitempty"`
	Bound     *int64          `json:"bound,omitempty"`
}

func standingOf(f *form.Form, starts []int64, bound int64) Standing {
	s := Standing{Status: siding.Unknown, Objective: f.Objective, Bound: valueOf(f, bound)}
	if s.Bound == nil {
		s.Status = siding.Infeasible
	} else if starts != nil {
		if s.Status, s.Value = siding.Feasible, valueOf(f, f.Cost(starts)); *s.Value == *s.Bound {
			s.Status = siding.Optimal
		}
	}
	return s
}

func valueOf(f *form.Form, cost int64) *int64 {
	if cost >= form.Infinite {
		return nil
	}
	return new(cost + f.Offset)
}

// Survey is a proof that has been begun, and what is left of it.
type Survey struct {
	Standing
	Goal        *int64  // the bound once all leaves are proved; nil if they are to rule out every schedule
	Leaves      int     // 0 if nothing is left
	CoreSeconds float64 // a rough estimate for all leaves; 0 if there is none
	DISPLIB     []byte  // the problem's file, if it is one, to be kept with the plan

	form   *form.Form
	starts []int64
	plan   *search.Plan
	parts  int
	store  record.Store
}

// NewSurvey searches until warmUp ends, and then samples and divides the rest. The end of ctx is an error.
// The instance and the start must be valid. Close the survey after use.
func NewSurvey(ctx, warmUp context.Context, in *model.Instance, o Options) (*Survey, error) {
	s := &Survey{form: form.New(in, o.Objective), parts: o.Parts}
	if err := s.run(ctx, warmUp, o); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close removes the survey's temporary files.
func (s *Survey) Close() { _ = s.store.Close() }

func (s *Survey) run(ctx, warmUp context.Context, o Options) (err error) {
	f := s.form
	b, unsettled := incumbent.New(warmUp, f, o.Gap)
	defer b.Close()
	if o.Bound != nil {
		b.Aim(min(min(max(*o.Bound, -form.Infinite), form.Infinite)-f.Offset, form.Infinite))
	}
	if o.Start != nil {
		b.Offer(f.Starts(o.Start), "start")
	}
	if starts, ok := dispatch.FirstComeFirstServed(unsettled, f); ok {
		b.Offer(starts, siding.FCFS.Name())
	}
	options := search.Options{Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), Seed: o.Seed, Work: o.work}
	if o.Parts > 0 {
		options.Store = &s.store
	}
	stop := watch(b, o.Progress)
	s.plan, err = search.Split(ctx, unsettled, b, options, min(leavesPerPart*o.Parts, maxAskedFor))
	stop()
	state := b.State()
	switch {
	case err != nil:
		return err
	case state.Fault != nil:
		return fmt.Errorf("internal fault, please report it with the instance: %w", state.Fault)
	case o.Parts > 0 && len(s.plan.Leaves) > maxLeaves:
		return InputError{fmt.Errorf("the split would have over %d leaves; ask for fewer parts", maxLeaves)}
	}
	s.starts, s.Leaves, s.CoreSeconds = state.Starts, len(s.plan.Leaves), s.plan.Seconds
	s.Standing, s.Goal = standingOf(f, s.starts, s.proved()), valueOf(f, s.promised())
	return nil
}

func (s *Survey) proved() int64 { return s.plan.Tree.Proved(s.form.Objective == model.Makespan) }

// promised returns what the tree will prove once every leaf has reached its goal.
func (s *Survey) promised() int64 {
	for _, leaf := range s.plan.Leaves {
		defer func(bound int64) { leaf.Tree.Bound = bound }(leaf.Tree.Bound)
		leaf.Tree.Bound = max(leaf.Tree.Bound, leaf.Goal)
	}
	return s.proved()
}

// watch reports the tracker's value and bound until stop is called.
func watch(b *incumbent.Tracker, report func(siding.Progress)) (stop func()) {
	if report == nil {
		return func() {}
	}
	f, quit, began := b.Form, make(chan struct{}), time.Now()
	go func() {
		for ticks := time.Tick(progressPeriod); ; {
			select {
			case <-quit:
				return
			case <-ticks:
			}
			if state := b.State(); state.Bound < form.Infinite {
				report(siding.Progress{Elapsed: time.Since(began), Found: state.Starts != nil, Value: state.Cost + f.Offset,
					Bound: state.Bound + f.Offset, Method: state.Method})
			}
		}
	}()
	return func() { quit <- struct{}{} }
}
