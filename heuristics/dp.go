package heuristics

import (
	"context"
	"fmt"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/labels"
)

// The names of the three programs.
const (
	oneSegment     = "one segment"
	unitProcessing = "unit processing"
	zeroProcessing = "zero processing"
)

// findProgram returns the program that solves f. It is nil if f has no jobs.
func findProgram(f *form.Form) (name string, p program, err error) {
	if len(f.Legs) == 0 {
		return oneSegment, nil, nil
	}
	zero, notZero := newZeroProgram(f)
	if notZero == nil {
		return zeroProcessing, zero, nil
	}
	l, notOne := wholeLane(f)
	if notOne == nil {
		return oneSegment, newSegmentProgram(l), nil
	}
	unit, notUnit := newUnitProgram(f)
	if notUnit == nil {
		return unitProcessing, unit, nil
	}
	return "", nil, fmt.Errorf("%w: no dynamic program fits. For %s: %v. For %s: %v. For %s: %v",
		incumbent.ErrNotApplicable, oneSegment, notOne, unitProcessing, notUnit, zeroProcessing, notZero)
}

// DynamicProgramFor names the dynamic program that solves f: "one segment", "unit processing" or "zero processing". If
// there is none, the error wraps incumbent.ErrNotApplicable and gives a condition that fails for each.
func DynamicProgramFor(f *form.Form) (name string, err error) {
	name, _, err = findProgram(f)
	return name, err
}

// DynamicProgramSuits reports whether a dynamic program is likely to be the fastest exact method for f.
func DynamicProgramSuits(f *form.Form) bool {
	name, p, err := findProgram(f)
	switch name {
	case zeroProcessing:
		return len(f.OnSegment) <= suitedZeroSegments
	case unitProcessing:
		var ticks int64
		for _, segment := range p.(*tickProgram).segments {
			ticks += segment.clear
		}
		return len(f.OnSegment) <= suitedUnitSegments && ticks <= suitedUnitTicks
	}
	return err == nil
}

// The states of a tickProgram multiply with the places that a job under way can be in. Up to these, they stay few.
const (
	suitedZeroSegments = 24
	suitedUnitSegments = 4
	suitedUnitTicks    = 14 // along the whole path
)

// DynamicProgram solves the tracker's instance with the program that DynamicProgramFor names. It offers schedules as "dp"
// and raises exact bounds as it goes. If its tables reach their limit, the error wraps incumbent.ErrMemoryLimit.
func DynamicProgram(ctx context.Context, b *incumbent.Tracker) error {
	return dynamicProgram(ctx, b, searchBytes)
}

func dynamicProgram(ctx context.Context, b *incumbent.Tracker, bytes int64) error {
	name, program, err := findProgram(b.Form)
	if err != nil {
		return err
	}
	offerFirst(ctx, b, "dp")
	if program == nil {
		return nil
	}
	if p, ok := program.(*segmentProgram); ok {
		openSingleMachine(ctx, b, p.lane, "dp", incumbent.Exact)
	}
	p := newProver(b, program, "dp")
	p.bytes = bytes
	work := firstWork(b.Form)
	p.beam(ctx, 2, work)
	outcome := labels.OutOfWork
	for ; outcome == labels.OutOfWork; work = min(4*work, form.Infinite/8) {
		outcome = p.round(ctx, work)
	}
	if outcome == labels.OutOfMemory && !b.Settled() && ctx.Err() == nil {
		return fmt.Errorf("%w: the dynamic program for %s has too many states", incumbent.ErrMemoryLimit, name)
	}
	return nil
}

// firstWork is the work of a first round.
func firstWork(f *form.Form) int64 { return 1<<20 + 8*jobWork*int64(len(f.Legs)) }

// offerFirst makes sure that the tracker has a schedule, if first come first served finds one.
func offerFirst(ctx context.Context, b *incumbent.Tracker, method string) {
	if b.Cost() == form.Infinite {
		if starts, ok := FirstComeFirstServed(ctx, b.Form); ok {
			b.Offer(starts, method)
		}
	}
}
