package duals

import (
	"context"
	"slices"

	"example.com/siding/heuristics"
	"example.com/siding/internal/form"
)

// bound raises a node's bound as far as its LP allows. It returns the last LP, or nil if there was none.
func (s *search) bound(ctx context.Context, n *node, state *state) (lp *program, err error) {
	switch {
	case s.closed(n) || state.columns(n.widths) > columnLimit:
		return nil, nil
	case s.refuting:
		return s.tighten(ctx, n, state, form.Infinite)
	case !s.makespan:
		return s.tighten(ctx, n, state, form.Infinite-1) // a priced leaf is the same for every finite goal
	}
	// An LP can only refute one makespan. Strides grow while that succeeds, and the last failure is by a single step.
	for stride := s.step; !s.closed(n); {
		goal := min(n.bound+stride, s.board.Cost())
		switch lp, err = s.tighten(ctx, n, state, goal); {
		case err != nil:
			return nil, err
		case n.bound > s.f.Horizon && s.board.Cost() == form.Infinite:
			return lp, nil // there is no schedule, which is for the refuting search to show
		case n.bound >= goal:
			stride *= 2
		case stride == s.step:
			return lp, nil
		default:
			stride = s.step
		}
	}
	return lp, nil
}

// tighten solves a node's LP with ever more cliques and wider windows, until it reaches the goal or stops paying.
func (s *search) tighten(ctx context.Context, n *node, state *state, goal int64) (*program, error) {
	var values []float64
	for {
		lp := newProgram(state, goal, n.widths, n.cliques)
		if err := lp.solve(ctx, s.engine); err != nil {
			return nil, err
		}
		if err := s.certify(n, lp); err != nil || n.bound >= goal || s.closed(n) {
			return lp, err
		}
		s.offer(ctx, lp)
		values = append(values, lp.value)
		violated, wider := lp.violatedCliques(ctx), lp.wider()
		trace(s, n, lp, len(violated), wider != nil)
		if s.closed(n) || wider == nil && (len(violated) == 0 || s.stalled(n, lp, values)) {
			n.cliques = slices.Concat(lp.tightCliques(keepSlack), violated)
			return lp, nil
		}
		n.cliques = slices.Concat(lp.rows[lp.arcRows:], violated)
		if wider != nil {
			n.widths = wider
		}
	}
}

// stalled reports whether the last rounds have gained so little that branching is the better way on.
func (s *search) stalled(n *node, lp *program, values []float64) bool {
	patience := nodePatience
	if n.parent == nil {
		patience = rootPatience
	}
	if !s.priced(lp.goal) {
		patience *= blindFactor
	}
	if len(values) <= patience {
		return false
	}
	gap := lp.value
	if cost := s.board.Cost(); cost < form.Infinite {
		gap = min(gap, float64(cost-lp.bound())-lp.value)
	}
	return lp.value-values[len(values)-1-patience] <= leastGain*gap
}

// certify rounds the duals, and records the leaf if it proves more than the node had.
func (s *search) certify(n *node, lp *program) error {
	l := lp.round(lp.rows, lp.duals)
	bound := lp.proves(l, lp.goal)
	if bound <= n.bound {
		return nil
	}
	l.write(s.f, &s.spool.Steps)
	piece, err := s.spool.Finish()
	if err == nil {
		s.record(n, bound, piece)
	}
	return err
}

// offer repairs the solution into a schedule.
func (s *search) offer(ctx context.Context, lp *program) {
	for _, share := range [...]float64{0.2, 0.55} {
		if starts, ok := heuristics.Repair(ctx, s.f, lp.quantile(share)); ok {
			s.board.Offer(starts, method)
		}
	}
}
