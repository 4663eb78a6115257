// Package dp holds the three dynamic programs of Disser, Klimm and Lübbecke ("Scheduling Bidirectional Traffic on a Path"):
// one for a single segment (segment*.go, on a Lane), and two for a path whose times are multiples of one period (path*.go).
// A Prover runs any of them on the engine in package labels. docs/methods.md gives their preconditions and costs.
//
// The optimum of the jobs not yet released, plus a bound for those that wait, bounds every state. On several segments
// the jobs under way are also solved on their own. A state inherits the bound of one with the same jobs left and no
// later times. No job starts if another fits before it for free, or waits unless that can help another.
//
// Between rounds a beam improves the schedule, and the jobs not yet reached are cut into blocks whose optima add up to
// a bound. Where no two jobs can be processed at once, a forward pass with a preemptive bound also takes turns.
package dp

import (
	"context"
	"fmt"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

// The names of the three programs.
const (
	oneSegment     = "one segment"
	unitProcessing = "unit processing"
	zeroProcessing = "zero processing"
)

// FindProgram returns the program that solves f. It is nil if f has no jobs.
func FindProgram(f *form.Form) (name string, p program, err error) {
	if len(f.Legs) == 0 {
		return oneSegment, nil, nil
	}
	zero, notZero := newZeroProgram(f)
	if notZero == nil {
		return zeroProcessing, zero, nil
	}
	l, notOne := WholeLane(f)
	if notOne == nil {
		return oneSegment, NewSegmentProgram(l), nil
	}
	unit, notUnit := newUnitProgram(f)
	if notUnit == nil {
		return unitProcessing, unit, nil
	}
	return "", nil, fmt.Errorf("%w: no dynamic program fits. For %s: %v. For %s: %v. For %s: %v",
		incumbent.ErrNotApplicable, oneSegment, notOne, unitProcessing, notUnit, zeroProcessing, notZero)
}

// ProgramFor names the dynamic program that solves f: "one segment", "unit processing" or "zero processing". If
// there is none, the error wraps incumbent.ErrNotApplicable and gives a condition that fails for each.
func ProgramFor(f *form.Form) (name string, err error) {
	name, _, err = FindProgram(f)
	return name, err
}

// Suits reports whether a dynamic program is likely to be the fastest exact method for f.
func Suits(f *form.Form) bool {
	name, p, err := FindProgram(f)
	switch name {
	case zeroProcessing:
		return len(f.OnSegment) <= suitedZeroSegments
	case unitProcessing:
		var periods int64
		for _, segment := range p.(*pathProgram).segments {
			periods += segment.clear
		}
		return len(f.OnSegment) <= suitedUnitSegments && periods <= suitedUnitPeriods
	}
	return err == nil
}

// The states of a pathProgram multiply with the places that a job under way can be in. Up to these, they stay few.
const (
	suitedZeroSegments = 24
	suitedUnitSegments = 4
	suitedUnitPeriods  = 14 // along the whole path
)

// Solve solves the tracker's instance with the program that ProgramFor names. It offers schedules as "dp"
// and raises exact bounds as it goes. If its tables reach their limit, the error wraps incumbent.ErrMemoryLimit.
func Solve(ctx context.Context, b *incumbent.Tracker) error {
	return solve(ctx, b, SearchBytes)
}

func solve(ctx context.Context, b *incumbent.Tracker, bytes int64) error {
	name, program, err := FindProgram(b.Form)
	if err != nil {
		return err
	}
	dispatch.OfferFirst(ctx, b, "dp")
	if program == nil {
		return nil
	}
	if p, ok := program.(*SegmentProgram); ok {
		OpenSingleMachine(ctx, b, p.Lane, "dp", incumbent.Exact)
	}
	p := NewProver(b, program, "dp")
	p.Bytes = bytes
	work := FirstWork(b.Form)
	p.Beam(ctx, 2, work)
	outcome := labels.OutOfWork
	for ; outcome == labels.OutOfWork; work = min(4*work, form.Infinite/8) {
		outcome = p.Round(ctx, work)
	}
	if outcome == labels.OutOfMemory && !b.Settled() && ctx.Err() == nil {
		return fmt.Errorf("%w: the dynamic program for %s has too many states", incumbent.ErrMemoryLimit, name)
	}
	return nil
}

// FirstWork is the work of a first round.
func FirstWork(f *form.Form) int64 { return 1<<20 + 8*jobWork*int64(len(f.Legs)) }
