// Package fronts is a dynamic program that certifies its bounds, for the classes of the three in package dp.
//
// A state is a front (front.go): the legs that are still open, with their earliest starts (heads.go). The open leg that
// starts first goes before all that it is in conflict with, or waits for one of them. Both only raise starts, so a front needs
// no orders, many paths share it, and its bound also holds for later starts. Ever longer suffixes of the jobs are
// solved, and bound the longer ones (search.go). The table of fronts is the proof (proof.go).
//
// Its bounds hold for any instance, since it only leaves rules out: tracks, room, closures, and most of max_stop.
package fronts

import (
	"context"
	"fmt"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/model"
)

// Name is what the program's schedules are posted under.
const Name = "dp-fronts"

type solver struct {
	poster  record.Poster
	tracker *incumbent.Tracker
	convoys []twins.Convoy
}

// Solve works until the tracker is settled, ctx ends, or the optimum without the rules that it leaves out is known.
func Solve(ctx context.Context, tracker *incumbent.Tracker, poster record.Poster) error {
	f := tracker.Form
	s := &solver{poster: poster, tracker: tracker, convoys: twins.Find(f, f.ByRelease())}
	for {
		cutoff := tracker.Enough()
		// For the makespan, a table only tells whether one cutoff can be met.
		outdated := func() bool { return f.Objective == model.Makespan && tracker.Enough() < cutoff }
		table := &search{heads: newHeads(f, s.convoys, cutoff), ctx: ctx, index: map[string]int32{}, peers: map[string][]peer{}, outdated: outdated,
			suffixes: make([]verdict, len(f.Jobs)+1), solved: len(f.Jobs), room: min(400<<20, memory.Budget()/5)}
		table.suffixes[table.solved].row = none
		if err := s.fill(table, cutoff); err != nil || ctx.Err() != nil || tracker.Settled() || !outdated() {
			return err
		}
	}
}

// fill solves the suffixes of one table, and posts what they show.
func (s *solver) fill(table *search, cutoff int64) error {
	f := s.tracker.Form
	base, written := f.Cost(table.starts()), 0
	v := verdict{0, none}
	if table.dead {
		v.bound = form.Infinite
	}
	for done := false; !done; {
		enough := s.enough(base)
		if !table.dead && table.solved > 0 {
			v = table.lengthen(enough)
		}
		done = table.solved == 0 || table.stopped || v.bound >= enough
		if table.solved == 0 {
			if starts := table.replay(); f.Valid(starts) {
				s.tracker.Offer(starts, Name)
			}
		}
		// A proof repeats the table so far, so it waits until that has doubled.
		if done || s.poster.Store == nil || len(table.rows) > 2*written {
			write := func(w *record.Writer) { table.prove(w, s.convoys, v.row) }
			if err := s.poster.Post(s.tracker, s.costOf(v, base, cutoff), write); err != nil {
				return err
			}
			written = len(table.rows)
		}
	}
	if table.room < 0 {
		return fmt.Errorf("%w: %s has too many fronts", incumbent.ErrMemoryLimit, Name)
	}
	return nil
}

// enough returns the surplus that would settle the run.
func (s *solver) enough(base int64) int64 {
	if enough := s.tracker.Enough(); enough < form.Infinite && s.tracker.Form.Objective != model.Makespan {
		return enough - base
	}
	return form.Infinite
}

// costOf returns the bound on the cost that a verdict gives.
func (s *solver) costOf(v verdict, base, cutoff int64) int64 {
	switch {
	case v.bound < form.Infinite:
		return base + v.bound
	case s.tracker.Form.Objective == model.Makespan:
		return cutoff
	}
	return form.Infinite
}
