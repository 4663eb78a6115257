package siding

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

// Method is a way to find schedules. Give one to Solve as Options.Method or among Options.WarmStarts.
type Method interface {
	Name() string

	// Solve offers schedules to the run. It returns nil when it has finished or ctx has ended.
	Solve(ctx context.Context, run *Run) error
}

// Run is a Method's view of one call of Solve. Its methods are safe for use by several goroutines.
//
// It takes schedules, which can be checked, and no bounds, which cannot.
type Run struct {
	tracker *incumbent.Tracker
	options *Options
	method  string
	notes   *notes
	work    int64 // the budget of a built-in method; 0 is none

	checkpoint *checkpoint.Folder // may be nil
	resumes    bool               // the search that this run starts carries on from it
}

// Instance returns the instance, which must not be changed.
func (r *Run) Instance() *model.Instance { return r.tracker.Form.Instance }

// Objective returns what is minimised.
func (r *Run) Objective() model.Objective { return r.options.Objective }

// Seed returns the seed for the method's random choices.
func (r *Run) Seed() uint64 { return r.options.Seed }

// Best returns a copy of the best schedule so far, or nil.
func (r *Run) Best() *model.Schedule {
	if r.tracker.Cost() == noSchedule {
		return nil
	}
	return r.tracker.Form.Schedule(r.tracker.State().Starts)
}

// Offer checks a schedule and keeps it if it is the best so far. An error wraps ErrInvalidSchedule.
func (r *Run) Offer(s *model.Schedule) error {
	if s == nil {
		return fmt.Errorf("%w: it is nil", ErrInvalidSchedule)
	}
	values, violations := model.Check(r.Instance(), s)
	if len(violations) > 0 {
		return fmt.Errorf("%w: %s (broken rules: %d)", ErrInvalidSchedule, violations[0].Message, len(violations))
	}
	if values.Waiting >= noSchedule {
		return fmt.Errorf("%w: its waiting is out of range", ErrInvalidSchedule)
	}
	r.tracker.Offer(r.tracker.Form.Starts(s), r.method)
	return nil
}

// apply runs a method on the same tracker.
func (r *Run) apply(ctx context.Context, m Method) error {
	own := *r
	own.method = m.Name()
	return m.Solve(ctx, &own)
}

// notes collects Result.Notes.
type notes struct {
	mutex sync.Mutex
	texts []string
}

func (n *notes) add(format string, args ...any) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.texts = append(n.texts, fmt.Sprintf(format, args...))
}

var registry struct {
	sync.Mutex
	methods []Method
}

// Register makes a method known to MethodNamed, and so to --method in a program that calls package cli.
func Register(m Method) error {
	if m == nil || m.Name() == "" {
		return errors.New("a method needs a name")
	}
	registry.Lock()
	defer registry.Unlock()
	for _, known := range slices.Concat(builtIn(), registry.methods) {
		if known.Name() == m.Name() {
			return fmt.Errorf("there is already a method named %q", m.Name())
		}
	}
	registry.methods = append(registry.methods, m)
	return nil
}

// Methods returns the built-in methods, followed by the registered ones.
func Methods() []Method {
	registry.Lock()
	defer registry.Unlock()
	return slices.Concat(builtIn(), registry.methods)
}

// MethodNamed returns the built-in or registered method of that name. An error wraps ErrInvalidInput.
func MethodNamed(name string) (Method, error) {
	var names []string
	for _, m := range Methods() {
		if m.Name() == name {
			return m, nil
		}
		names = append(names, m.Name())
	}
	return nil, fmt.Errorf("%w: there is no method %q; choose from %s", ErrInvalidInput, name, strings.Join(names, ", "))
}
