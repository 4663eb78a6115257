package learn

import (
	"context"
	"fmt"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/model"
)

// Name is what the search's schedules are posted under.
const Name = "learn"

const (
	restartClashes = 50   // the unit of the Luby sequence
	firstRoom      = 3000 // for clauses
)

// Options are those of Solve.
type Options struct {
	// WhileTight ends the search for a sum objective once there is a schedule that keeps its caps with ease.
	WhileTight bool

	Poster record.Poster
}

// solver steers an engine, and connects it to the rest of the run.
type solver struct {
	tracker *incumbent.Tracker
	engine  *engine
	convoys []twins.Convoy
	claims  claims

	cutoff     int64
	guide      []int64 // the delays of the best schedule, and 0 for the origin
	room       int     // for clauses
	whileTight bool
}

var errTooLarge = fmt.Errorf("%w: %s takes at most %d open pairs and ways, and times and costs within 2^40", incumbent.ErrNotApplicable, Name, mostSwitches)

// Solve searches until the tracker is settled or ctx ends.
func Solve(ctx context.Context, tracker *incumbent.Tracker, options Options) error {
	return solve(ctx, tracker, options, firstRoom)
}

func solve(ctx context.Context, tracker *incumbent.Tracker, options Options, room int) error {
	f := tracker.Form
	if len(f.Jobs) == 0 {
		tracker.Offer(nil, Name)
		return nil
	}
	s := &solver{tracker: tracker, whileTight: options.WhileTight, cutoff: form.Infinite, room: room}
	if s.isLoose() {
		return nil
	}
	if !fits(f) {
		return errTooLarge
	}
	s.convoys = twins.Find(f, f.ByRelease())
	e := newEngine(ctx, f, s.convoys, options.Poster.Store != nil)
	s.engine, s.claims = e, claims{poster: options.Poster, tracker: tracker, engine: e, limit: longestLog()}
	s.catchUp()
	if e.followAll(); e.propagate() && !e.stopped {
		e.settleRoot()
		for segment := range f.OnSegment {
			if !e.addPairs(segment) {
				return errTooLarge
			}
		}
		e.followAll()
	}
	return s.run()
}

// isLoose reports whether the search should leave the instance to others.
func (s *solver) isLoose() bool {
	f := s.tracker.Form
	return s.whileTight && f.Objective != model.Makespan && s.tracker.Cost() < form.Infinite && !isTight(f, s.tracker.State().Starts)
}

// catchUp goes back to the root, and takes over the best schedule and its cutoff.
func (s *solver) catchUp() {
	e := s.engine
	if e.backtrack(0); e.clash || s.tracker.Cost() > e.base+largest {
		return
	}
	cutoff := s.tracker.Enough()
	if cutoff >= s.cutoff {
		return
	}
	s.cutoff, s.guide = cutoff, e.delaysOf(s.tracker.State().Starts, s.convoys)
	if below := e.costsAtMost(max(cutoff, e.base) - 1); !e.holds(below) {
		e.raise(below, decided, 0, 0)
	}
}

// run restarts the search again and again, each time with the newest cutoff.
func (s *solver) run() error {
	e := s.engine
	var aims aims
	for round := int64(1); !e.stopped && !s.tracker.Settled() && !s.isLoose(); round++ {
		s.catchUp()
		switch s.descend(e.always(), 0) {
		case refuted:
			return s.claims.conclude(s.cutoff)
		case interrupted:
			continue
		}
		if err := s.claims.update(!aims.probed); err != nil {
			return err
		}
		s.tidy(round)
		var outcome outcome
		if s.cutoff < form.Infinite && e.form.Objective == model.Makespan {
			outcome = s.descend(aims.next(e))
			aims.note(outcome)
		} else {
			outcome = s.descend(e.always(), restartClashes*luby(round))
		}
		if outcome == solved {
			if err := s.harvest(); err != nil {
				return err
			}
		}
	}
	return s.claims.flush()
}

// tidy keeps the clauses and edges few. It needs a settled root.
func (s *solver) tidy(round int64) {
	e := s.engine
	crowded := e.kept() > s.room
	if crowded {
		e.forget()
		s.room = max(s.room, e.kept()*3/2) * 21 / 20
	}
	if crowded || round&(round-1) == 0 {
		e.dropDeadEdges()
	}
}

// harvest offers the earliest starts of a descent that is solved, or else adds the choices that they break.
func (s *solver) harvest() error {
	e := s.engine
	starts := e.starts()
	if e.work += 20 * int64(len(starts)); !e.form.HasChoices() || e.form.Valid(starts) {
		s.tracker.Offer(starts, Name)
		return nil
	}
	clauses := e.kept()
	if e.refine(starts); e.kept() == clauses {
		return errTooLarge
	}
	e.followAll()
	return nil
}
