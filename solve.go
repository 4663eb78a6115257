// Package siding schedules two-way traffic on a single lane with passing places, and proves how good the schedule is.
//
// Read an instance with package model, and call Solve. Package proof checks the certificates that it writes.
package siding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

// Errors that Solve wraps. Any other error is a failure of the machine, of HiGHS or of a method.
var (
	ErrInvalidInput    = errors.New("invalid input")           // the instance, an option or the checkpoint
	ErrInvalidSchedule = errors.New("the schedule is invalid") // Options.Start, or one that a Method offered
	ErrNotApplicable   = incumbent.ErrNotApplicable            // the instance is outside the method's class
)

const noSchedule = form.Infinite

// Solve finds a schedule and a bound. The end of ctx or of the time limit is no error: the result then holds the best
// of both so far. If something fails after a schedule was found, such as writing the certificate, the error comes with
// a result that holds the schedule. Several goroutines may call Solve at once, also on the same instance.
func Solve(ctx context.Context, in *model.Instance, options Options) (*Result, error) {
	began := time.Now()
	if err := prepare(in, &options); err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(options.TimeLimit))
		defer cancel()
	}
	b, unsettled := incumbent.New(ctx, form.New(in, options.Objective), options.Gap)
	defer b.Close()
	run := &Run{tracker: b, options: &options, method: "start", notes: &notes{}}
	if options.Start != nil {
		if err := run.Offer(options.Start); err != nil {
			return nil, err
		}
	}
	var err error
	if options.Checkpoint != "" {
		if run.checkpoint, err = run.openCheckpoint(); err != nil {
			return nil, err
		}
	}
	progress := startReporting(b, began, options.Progress)
	defer progress.stop()

	var result *Result
	switch {
	case run.checkpoint != nil:
		result, err = run.carryOn(ctx, unsettled, progress)
	case options.Certificate == nil:
		result, err = run.result(ctx, run.applyAll(unsettled))
	default:
		result, err = run.certify(ctx, unsettled, progress)
	}
	if result != nil {
		result.Elapsed = time.Since(began)
	}
	return result, err
}

// prepare validates the input and fills in the defaults.
func prepare(in *model.Instance, o *Options) error {
	if in == nil {
		return fmt.Errorf("%w: the instance is nil", ErrInvalidInput)
	}
	if err := in.Validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrInvalidInput, err)
	}
	o.Objective = cmp.Or(o.Objective, model.Waiting)
	o.Epsilon = cmp.Or(o.Epsilon, 0.1)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.Method == nil {
		o.Method = Auto
	}
	switch {
	case !slices.Contains([]model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}, o.Objective):
		return fmt.Errorf("%w: there is no objective %q; choose from waiting, completion, makespan, lateness", ErrInvalidInput, o.Objective)
	case slices.Contains(o.WarmStarts, nil):
		return fmt.Errorf("%w: a warm start is nil", ErrInvalidInput)
	case o.DropChecked && o.Checkpoint == "":
		return fmt.Errorf("%w: dropping checked parts needs a checkpoint", ErrInvalidInput)
	case o.DropChecked && o.Certificate != nil:
		return fmt.Errorf("%w: a certificate needs every part, so checked parts cannot be dropped", ErrInvalidInput)
	case o.TimeLimit < 0:
		return fmt.Errorf("%w: the time limit %v is negative", ErrInvalidInput, o.TimeLimit)
	case o.WarmStartLimit < 0:
		return fmt.Errorf("%w: the limit %v of the warm starts is negative", ErrInvalidInput, o.WarmStartLimit)
	case !(o.Gap >= 0 && o.Gap <= 1):
		return fmt.Errorf("%w: the gap %v is not between 0 and 1", ErrInvalidInput, o.Gap)
	case !(o.Epsilon > 0 && o.Epsilon <= 1e6):
		return fmt.Errorf("%w: epsilon %v is not above 0 and at most a million", ErrInvalidInput, o.Epsilon)
	case o.Threads < 1 || o.Threads > 1024:
		return fmt.Errorf("%w: %d threads are not between 1 and 1024", ErrInvalidInput, o.Threads)
	}
	return nil
}

// applyAll runs the warm starts and then the method.
func (r *Run) applyAll(ctx context.Context) error {
	r.applyWarmStarts(ctx)
	main := *r
	main.resumes = r.options.Method == Auto || r.options.Method == Search // any other might start several searches
	err := main.apply(ctx, r.options.Method)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func whyStopped(ctx context.Context, b *incumbent.Tracker, err error) Stop {
	state := b.State()
	switch {
	case state.Bound >= state.Cost:
		return Finished
	case b.Settled():
		return GapReached
	case errors.Is(err, incumbent.ErrMemoryLimit):
		return MemoryLimit
	case ctx.Err() != nil:
		return stopOf(ctx)
	}
	return Finished
}

func stopOf(ended context.Context) Stop {
	if errors.Is(ended.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}

// result reads the tracker after the methods have ended with err, and has the checker confirm its schedule and value.
func (r *Run) result(ctx context.Context, err error) (*Result, error) {
	f, state, stopped := r.tracker.Form, r.tracker.State(), whyStopped(ctx, r.tracker, err)
	if errors.Is(err, incumbent.ErrMemoryLimit) {
		err = nil
	}
	if err != nil && (state.Cost == noSchedule || errors.Is(err, ErrNotApplicable)) {
		return nil, err
	}
	if state.Fault != nil {
		return nil, fmt.Errorf("internal fault, please report it with the instance: %w", state.Fault)
	}
	result := &Result{Status: Unknown, Objective: f.Objective, Bound: state.Bound + f.Offset, Method: state.Method,
		WarmStart: state.WarmStart, Evidence: Evidence(state.Evidence), Stopped: stopped, Notes: r.notes.texts}
	if state.Cost == noSchedule {
		if state.Bound == form.Infinite {
			result.Status, result.Bound = Infeasible, 0
		}
		return result, nil
	}
	result.Status, result.Schedule, result.Value = Feasible, f.Schedule(state.Starts), state.Cost+f.Offset
	values, violations := model.Check(f.Instance, result.Schedule)
	if len(violations) > 0 || values.Of(f.Objective) != result.Value {
		return nil, fmt.Errorf("internal fault, please report it with the instance: the checker rejects the schedule of %s: %v", state.Method, violations)
	}
	if result.Bound == result.Value {
		result.Status = Optimal
	}
	return result, err
}
