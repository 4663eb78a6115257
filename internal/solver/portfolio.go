// Package solver is the portfolio. It runs a choice of methods (methods.go) on one instance, lets them share their
// schedules and bounds through a tracker, and has package turn move the cores to those that make progress.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
)

// Method is an algorithm, with what the portfolio must know to run it beside others.
type Method struct {
	Name  string
	Gives Gives

	// Share says how well it suits an instance: 0 if it should not run, and otherwise its claim to the cores while it
	// neither improves the best schedule nor holds the best bound. While it does, its claim is 1. A nil Share is 1 throughout.
	Share func(*form.Form) float64

	// After is the work that the others get first, in units of turn.Unit. It keeps its cost out of easy instances.
	After int64

	// Blocks says that it seldom or never calls turn.Spend, so that it keeps its core until it ends.
	Blocks bool

	// Run posts to the tracker until that is settled, ctx ends, or it can do no more.
	Run func(ctx context.Context, t *incumbent.Tracker, o Options) error
}

// Gives says what a method can post. Each kind includes those before it.
type Gives int

// What methods give.
const (
	Schedules Gives = iota
	Bounds
	Certificates // if Options.Store is set, it hands the proof of each bound to Options.Proved before it posts the bound
)

// Options steer the portfolio, and are handed on to its methods.
type Options struct {
	Threads int
	Seed    uint64
	Epsilon float64      // of the PTAS
	Work    int64        // if positive, the run ends once its methods have reported that much work
	Note    func(string) // told of trouble that the run survived; goroutines may call it at once

	// Store and Proved take the proofs. They are set only in a certified run, and reach only methods that give certificates.
	Store  *record.Store
	Proved func(*record.Tree)

	Checkpoint *checkpoint.Folder // for the search; may be nil
}

// Run runs methods side by side until the tracker is settled, ctx ends, or all have ended. The first method leads: its error
// is the run's, and ends the others unless it is incumbent.ErrMemoryLimit. The failure of another is only noted.
func Run(ctx context.Context, t *incumbent.Tracker, methods []Method, o Options) error {
	return runTeam(ctx, methods, o, func(Method) *incumbent.Tracker { return t })
}

// team is one run of several methods.
type team struct {
	Options
	alone     bool
	began     time.Time
	first     *incumbent.Tracker // of the method that leads
	end       context.CancelFunc
	referees  sync.WaitGroup
	leadError error
}

func runTeam(ctx context.Context, methods []Method, o Options, trackerOf func(Method) *incumbent.Tracker) error {
	ctx, end := context.WithCancel(ctx)
	team := &team{Options: o, alone: len(methods) == 1, began: time.Now(), first: trackerOf(methods[0]), end: end}
	tasks := make([]*turn.Task, len(methods))
	for i, m := range methods {
		tasks[i] = team.task(ctx, m, trackerOf(m), i == 0)
	}
	var short error
	team.referees.Go(func() {
		memory.Watch(ctx, func() {
			short = fmt.Errorf("%w: the process may use %d MB", incumbent.ErrMemoryLimit, memory.Budget()>>20)
			end()
		})
	})
	turn.Run(o.Threads, turn.Budget{Work: o.Work, Exhausted: end}, tasks)
	end()
	team.referees.Wait()
	return cmp.Or(short, team.leadError)
}

func (team *team) task(ctx context.Context, m Method, t *incumbent.Tracker, leads bool) *turn.Task {
	task := &turn.Task{Context: ctx, After: m.After}
	t = t.Telling(task.Gained)
	task.Lead = func() float64 { return team.lead(t, leads) }
	task.Share = func() float64 {
		switch {
		case !leads && (ctx.Err() != nil || t.Settled()):
			return 0
		case m.Share == nil || team.alone:
			return 1
		}
		return m.Share(t.Form)
	}
	task.Work = func(ctx context.Context) {
		ctx, release := t.UntilSettled(ctx)
		defer release()
		o := team.Options
		if m.Gives != Certificates {
			o.Store, o.Proved = nil, nil
		}
		if m.Blocks && !team.alone {
			o.Threads = 1
			team.referee(ctx, release)
		}
		team.ended(ctx, m, leads, m.Run(ctx, t, o))
	}
	return task
}

func (team *team) ended(ctx context.Context, m Method, leads bool, err error) {
	outOfMemory := errors.Is(err, incumbent.ErrMemoryLimit)
	switch {
	case err == nil:
	case leads:
		if team.leadError = err; !outOfMemory {
			team.end()
		}
	case ctx.Err() == nil && !outOfMemory && !errors.Is(err, incumbent.ErrNotApplicable):
		team.Note(fmt.Sprintf("%s gave up: %v", m.Name, err))
	}
}
