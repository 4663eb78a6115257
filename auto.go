package siding

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/beam"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/timegrid/milp"
)

// briefSearch is the work that the search gets before HiGHS is started, which is about what starting it costs.
const briefSearch = 1_500_000

// specialist is a method that beats the search on instances of some shape.
type specialist struct {
	name  builtInMethod
	solve func(context.Context) error
}

// auto runs the search, and beside it the specialists that suit the instance's shape.
func (r *Run) auto(ctx context.Context) error {
	if r.firstComeFirstServed(ctx); ctx.Err() != nil {
		return nil
	}
	specialists := r.specialists()
	if len(specialists) == 0 {
		return search.Solve(ctx, r.tracker, r.searchOptions())
	}
	if r.options.Threads == 1 {
		return r.inTurn(ctx, specialists)
	}
	return r.sideBySide(ctx, specialists, r.searchOptions())
}

func (r *Run) specialists() (list []specialist) {
	f := r.tracker.Form
	if dp.Suits(f) {
		list = append(list, specialist{DP, func(ctx context.Context) error { return dp.Solve(ctx, r.tracker) }})
	}
	if milp.Suits(f) && highs.Available() {
		list = append(list, specialist{MILP, func(ctx context.Context) error {
			if err := r.searchBriefly(ctx); err != nil || ctx.Err() != nil {
				return err
			}
			return r.milp(ctx)
		}})
	}
	return list
}

// searchBriefly settles easy instances, and finds a good start for the others.
func (r *Run) searchBriefly(ctx context.Context) error {
	if err := beam.Solve(ctx, r.tracker, briefBeam); err != nil {
		return err
	}
	return search.Solve(ctx, r.tracker, search.Options{Threads: 1, Seed: r.options.Seed, Work: briefSearch})
}

// inTurn is for one thread, where nothing may depend on the clock: each specialist runs until it gives up.
func (r *Run) inTurn(ctx context.Context, specialists []specialist) error {
	if specialists[0].name == DP {
		if err := r.searchBriefly(ctx); err != nil && !errors.Is(err, incumbent.ErrMemoryLimit) {
			return err
		}
	}
	for _, s := range specialists {
		r.consult(ctx, s)
	}
	return search.Solve(ctx, r.tracker, r.searchOptions())
}

// sideBySide gives each specialist a thread and the search the rest. A specialist hands its thread back when it gives
// up, or when the search expects to finish in less time than has passed.
func (r *Run) sideBySide(ctx context.Context, specialists []specialist, o search.Options) error {
	theirs, dismiss := context.WithCancel(ctx)
	defer dismiss()
	var running sync.WaitGroup
	o.Busy = new(atomic.Int32)
	o.Busy.Store(int32(len(specialists)))
	for _, s := range specialists {
		running.Go(func() {
			defer o.Busy.Add(-1)
			r.consult(theirs, s)
		})
	}
	searching, searched := context.WithCancel(theirs)
	running.Go(func() {
		if r.searchIsWinning(searching) {
			dismiss()
		}
	})
	err := search.Solve(ctx, r.tracker, o)
	if searched(); !errors.Is(err, incumbent.ErrMemoryLimit) {
		dismiss()
	}
	running.Wait()
	return err
}

// searchIsWinning waits until it is, or ctx ends.
func (r *Run) searchIsWinning(ctx context.Context) bool {
	const patience = 5 * time.Second
	for waited := patience; ; waited += patience {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(patience):
		}
		if remaining := r.tracker.State().Remaining; remaining > 0 && remaining < waited.Seconds()/2 {
			return true
		}
	}
}

// consult runs a specialist, whose failure leaves the instance to the search.
func (r *Run) consult(ctx context.Context, s specialist) {
	if ctx.Err() != nil {
		return
	}
	err := s.solve(ctx)
	if err != nil && ctx.Err() == nil && !errors.Is(err, incumbent.ErrMemoryLimit) && !errors.Is(err, ErrNotApplicable) {
		r.notes.add("%s gave up: %v", s.name, err)
	}
}
