package lpbound

import (
	"context"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/timegrid"
)

const (
	// A node stops adding cliques when its last few rounds have closed less than leastGain of what is missing.
	leastGain    = 0.1
	rootPatience = 5 // rounds
	nodePatience = 1
	blindFactor  = 4 // times as many rounds for an LP without prices, whose value shows no progress until it succeeds

	nonzeroLimit = 1 << 21 // an LP with more gets no further cliques
	hints        = 8       // repaired after each LP
)

// bound raises a node's bound as far as its LP allows. It returns the last LP, or nil if it has none to branch on.
func (s *search) bound(ctx context.Context, n *node, state *state) (*program, error) {
	switch {
	case s.closed(n) || state.columns(n.widths) > columnLimit:
		return nil, nil
	case s.refuting:
		return s.tighten(ctx, n, state, form.Infinite)
	case s.makespan:
		return s.refuteMakespans(ctx, n, state)
	}
	return s.tighten(ctx, n, state, form.Infinite-1) // a priced leaf is the same for every finite goal
}

// refuteMakespans raises the goal in strides, as one LP can refute only one makespan. The strides grow while that
// succeeds, and it stops when a single step fails or another node is more pressing.
func (s *search) refuteMakespans(ctx context.Context, n *node, state *state) (*program, error) {
	for {
		stride := s.step << max(0, n.streak-1)
		goal := min(n.bound+stride, s.tracker.Cost())
		lp, err := s.tighten(ctx, n, state, goal)
		switch {
		case err != nil || s.closed(n):
			return nil, err
		case n.bound > s.f.Horizon && s.tracker.Cost() == form.Infinite:
			return lp, nil // there is no schedule, which is for the refuting search to show
		case n.bound < goal:
			if n.streak = 0; stride == s.step {
				return lp, nil
			}
		default:
			if n.streak++; s.overtaken(n) {
				return nil, nil
			}
		}
	}
}

// tighten solves a node's LP with ever more cliques and wider windows, until it reaches the goal or stops paying.
func (s *search) tighten(ctx context.Context, n *node, state *state, goal int64) (*program, error) {
	var values []float64
	for {
		lp := newProgram(state, goal, n.widths, n.cliques)
		if err := lp.solve(ctx, s.engine); err != nil {
			return nil, err
		}
		if err := s.certify(ctx, n, lp); err != nil || n.bound >= goal || s.closed(n) {
			return lp, err
		}
		if s.offer(ctx, lp); s.closed(n) {
			return lp, nil
		}
		var cliques []timegrid.Clique
		if len(lp.Index) < nonzeroLimit {
			cliques = lp.newCliques(ctx)
		}
		values = append(values, lp.value)
		wider := lp.wider()
		if wider == nil && (len(cliques) == 0 || s.stalled(n, lp, values)) {
			n.cliques = slices.Concat(lp.tightCliques(), cliques)
			return lp, nil
		}
		if n.cliques = slices.Concat(lp.rows[lp.arcRows:], cliques); wider != nil {
			n.widths = wider
		}
	}
}

// stalled reports whether the last rounds have gained so little that branching is the better way on.
func (s *search) stalled(n *node, lp *program, values []float64) bool {
	patience, missing := nodePatience, lp.value
	if n.parent == nil {
		patience = rootPatience
	}
	if s.priced(lp.goal) {
		missing = min(missing, float64(s.tracker.Cost()-lp.bound())-lp.value)
	} else {
		patience *= blindFactor
	}
	return len(values) > patience && lp.value-values[len(values)-1-patience] <= max(leastGain*missing, tiny)
}

// certify rounds the duals, and records the leaf if it proves more than the node had.
func (s *search) certify(ctx context.Context, n *node, lp *program) error {
	l := lp.round(lp.rows, lp.duals)
	bound := lp.proves(l, lp.goal)
	if !s.improves(n, bound) {
		return nil
	}
	// The bound is posted before the checker has run, so it must not rest on how the rows were found.
	for _, r := range l.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !lp.valid(r) {
			return fmt.Errorf("internal error: the members of the row %v do not exclude each other", r)
		}
	}
	l.write(s.f, &s.writer.Steps)
	piece, err := s.writer.Finish()
	if err == nil {
		s.record(n, bound, piece)
	}
	return err
}

// offer repairs the solution into schedules.
func (s *search) offer(ctx context.Context, lp *program) {
	var last []int64
	for i := 0; i < hints && ctx.Err() == nil; i++ {
		hint := lp.hint(s.random)
		if slices.Equal(hint, last) {
			return // the solution is probably integral
		}
		if starts, ok := dispatch.Repair(ctx, s.f, hint); ok {
			s.tracker.Offer(starts, method)
		}
		last = hint
	}
}
