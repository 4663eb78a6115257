// Package milp solves the time-indexed model of package timegrid with HiGHS. Each round solves the program of a grid,
// and refines the grid where the solutions break a rule, until the bound meets the best schedule.
package milp

import (
	"context"
	"errors"
	"sync"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/timegrid"
)

// Options steer Solve. The zero value works.
type Options struct {
	Seed    uint64
	Threads int          // HiGHS uses one; with two or more, both grids race on instances that may suit either
	Note    func(string) // told of trouble that the run survived, one call at a time; may be nil
}

// Suits reports whether the MILP is likely to beat a combinatorial search. It is cheap.
func Suits(f *form.Form) bool { return timegrid.Suits(f) }

// Solve posts schedules and bounds to the tracker until it is settled or ctx ends. It starts from the tracker's best
// schedule, if there is one, and takes up better ones between rounds. If the costs are too large for floating point to
// close the last of the gap, it says so in a note and returns early.
//
// An error wraps highs.ErrMissing, highs.ErrDied or incumbent.ErrMemoryLimit, or reports a fault of HiGHS that did not go
// away. What has been posted stays true.
func Solve(ctx context.Context, b *incumbent.Tracker, o Options) error {
	if _, err := mip.Candidates(); err != nil {
		return err // even if the tracker is settled, or a missing HiGHS would show on some instances only
	}
	b.NoteWarmStart(b.State().Method)
	if b.Settled() || ctx.Err() != nil {
		return nil
	}
	if timegrid.PrefersFull(b.Form) {
		if err := solveOn(ctx, b, o, true); !errors.Is(err, incumbent.ErrMemoryLimit) {
			return err
		}
	} else if o.Threads > 1 && timegrid.AllowsFull(b.Form) {
		return race(ctx, b, o)
	}
	return solveOn(ctx, b, o, false)
}

// solveOn runs all rounds of one grid in one child, which loads the library while the first program is built.
func solveOn(ctx context.Context, b *incumbent.Tracker, o Options, full bool) error {
	solver, err := mip.Start()
	if err != nil {
		return err
	}
	defer solver.Close()
	return newRun(b, solver, o, full).solve(ctx)
}

// race runs both grids until one of them finishes. It fails only if both do.
func race(ctx context.Context, b *incumbent.Tracker, o Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if note := o.Note; note != nil {
		var mutex sync.Mutex
		o.Note = func(text string) {
			mutex.Lock()
			defer mutex.Unlock()
			note(text)
		}
	}
	var errs [2]error
	var group sync.WaitGroup
	for i, full := range [...]bool{false, true} {
		group.Go(func() {
			if errs[i] = solveOn(ctx, b, o, full); errs[i] == nil {
				cancel()
			}
		})
	}
	group.Wait()
	if errs[0] != nil && errs[1] != nil {
		return errs[0]
	}
	if err := errors.Join(errs[:]...); err != nil && o.Note != nil {
		o.Note("one of the MILP's two grids gave up: " + err.Error())
	}
	return nil
}
