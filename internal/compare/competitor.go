package compare

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// Competitor is a source of schedules.
type Competitor struct {
	name string
	try  func(context.Context, *trial) answer

	// identity changes when the competitor's answers may. It is nil for one that only hands over finished schedules,
	// which is neither timed nor kept in the journal.
	identity func() string
}

// Name returns what its rows call it.
func (c Competitor) Name() string { return c.name }

// answer is what a competitor or the reference said, unchecked. The journal keeps it as JSON.
type answer struct {
	Schedule *model.Schedule `json:"schedule,omitempty"`
	Status   Status          `json:"status,omitempty"` // why there is no schedule
	Reason   string          `json:"reason,omitempty"`
	Elapsed  time.Duration   `json:"nanoseconds"`

	// Claim is set only by siding.Solve, which takes bounds from none but the built-in methods.
	Claim *siding.Claim `json:"claim,omitempty"`

	Limit time.Duration `json:"limit,omitempty"` // that the reference had
}

func failure(format string, args ...any) answer {
	return answer{Status: Failed, Reason: fmt.Sprintf(format, args...)}
}

// Given is a competitor whose schedules exist already. An error of load fails that row.
func Given(name string, load func(*Case) (*model.Schedule, error)) Competitor {
	return Competitor{name: name, try: func(_ context.Context, t *trial) answer {
		s, err := load(t.Case)
		if err != nil {
			return failure("%v", err)
		}
		return answer{Schedule: s}
	}}
}

// Method is a competitor that runs inside this program.
func Method(m siding.Method) Competitor {
	identity := sync.OnceValue(func() string {
		program, _ := os.Executable() // without it, a new build goes unnoticed
		return fmt.Sprintf("method %q %s", m.Name(), stamp(program))
	})
	return Competitor{name: m.Name(), identity: identity, try: func(ctx context.Context, t *trial) answer {
		began := time.Now()
		a, err := t.solveGuarded(ctx, m)
		switch {
		case errors.Is(err, siding.ErrNotApplicable):
			a = answer{Status: NotApplicable, Reason: detail(err, siding.ErrNotApplicable)}
		case errors.Is(err, siding.ErrInvalidSchedule):
			a = answer{Status: Invalid, Reason: detail(err, siding.ErrInvalidSchedule)}
		case err != nil:
			a = failure("%v", err)
		}
		a.Elapsed = time.Since(began)
		return a
	}}
}

// detail leaves out the words of an error that the row's status says already.
func detail(err, kind error) string { return strings.TrimPrefix(err.Error(), kind.Error()+": ") }

// stamp changes when a file does. It is empty for anything but a regular file.
func stamp(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// patience is how long a method may take to stop. A goroutine cannot be killed, so then it is left to itself.
const patience = 5 * time.Second

// solveGuarded keeps a registered method that panics or never returns from ending the batch.
func (t *trial) solveGuarded(ctx context.Context, m siding.Method) (answer, error) {
	type outcome struct {
		answer
		err error
	}
	done := make(chan outcome, 1)
	ctx, cancel := withLimit(ctx, t.TimeLimit)
	defer cancel()
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- outcome{err: fmt.Errorf("it panicked: %v", cause)}
			}
		}()
		a, err := t.solve(ctx, siding.Options{Method: m})
		done <- outcome{a, err}
	}()
	select {
	case o := <-done:
		return o.answer, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.answer, o.err
	case <-time.After(patience):
		return answer{}, errors.New("it did not stop at the time limit")
	}
}

func (t *trial) solve(ctx context.Context, o siding.Options) (answer, error) {
	o.Objective, o.Seed, o.Epsilon, o.Threads = t.Objective, t.Seed, t.Epsilon, t.Threads
	result, err := siding.Solve(ctx, t.Instance, o)
	if err != nil {
		return answer{}, err
	}
	a := answer{Schedule: result.Schedule, Elapsed: result.Elapsed,
		Claim: &siding.Claim{Bound: result.Bound, Infeasible: result.Status == siding.Infeasible, Evidence: result.Evidence}}
	if a.Schedule == nil && result.Stopped != siding.Finished {
		a.Reason = fmt.Sprintf("stopped by its %s", result.Stopped)
	}
	return a, nil
}

// withLimit is context.WithTimeout, with 0 for no limit.
func withLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return context.WithCancel(ctx)
}
