package lpbound

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/timegrid"
)

const (
	diveSteps = 64  // LPs in one dive
	decided   = 0.9 // a leg with this share at one start is pinned there at once
)

// dive looks for a schedule near a node's solution, which is too blurred to repair while it mixes many optima. It pins
// legs to their likeliest starts, a few at a time, and solves again. A guess that fails is banned, and so is the one
// before if that fails too. Nothing that it finds is part of a proof.
func (s *search) dive(ctx context.Context, lp *program, cliques []timegrid.Clique) error {
	var path []choice
	for range diveSteps {
		if s.promising(lp) {
			n := len(path)
			if path = lp.morePins(ctx, path); len(path) == n {
				return ctx.Err()
			}
		} else if path = banLastGuess(path); path == nil {
			return nil
		}
		lp = newProgram(lp.state, lp.goal, lp.widths, cliques)
		for _, c := range path {
			lp.impose(c)
		}
		err := lp.solveWith(ctx, s.engine, interiorPoint("on", "off"))
		switch {
		case errors.Is(err, mip.ErrFailed): // the choices leave no solution
			lp.value = math.Inf(1)
		case err != nil:
			return err
		default:
			s.offer(ctx, lp)
			cliques = slices.Concat(cliques, lp.newCliques(ctx))
		}
	}
	return nil
}

// choice pins a leg to a start, or bans that start.
type choice struct {
	timegrid.Atom
	banned bool
}

// banLastGuess takes the path back to its last pin that was not decided, and turns that into a ban.
// It returns nil if there is none.
func banLastGuess(path []choice) []choice {
	for i, c := range slices.Backward(path) {
		if !c.banned && c.Share < decided {
			return append(path[:i], choice{c.Atom, true})
		}
	}
	return nil
}

// promising reports whether a solution leaves room for a better schedule than the best.
func (s *search) promising(lp *program) bool {
	if s.priced(lp.goal) {
		return lp.value < float64(s.tracker.Cost()-lp.bound()-s.step)+leastViolation
	}
	return lp.value < leastViolation && lp.goal <= s.tracker.Cost()
}

// morePins pins the atoms that are decided, and the heaviest that is not, unless they conflict with a pin.
func (p *program) morePins(ctx context.Context, path []choice) []choice {
	var atoms []timegrid.Atom
	for _, legs := range p.f.OnSegment {
		atoms = append(atoms, p.Atoms(legs)...)
	}
	slices.SortStableFunc(atoms, func(a, b timegrid.Atom) int { return cmp.Compare(b.Share, a.Share) })
	pins := make([][]timegrid.Atom, len(p.f.OnSegment))
	for _, c := range path {
		if segment := p.f.Legs[c.Leg].Segment; !c.banned {
			pins[segment] = append(pins[segment], c.Atom)
		}
	}
	for _, a := range atoms {
		if ctx.Err() != nil {
			break
		}
		segment := p.f.Legs[a.Leg].Segment
		if !slices.ContainsFunc(pins[segment], func(pin timegrid.Atom) bool { return p.Excludes(pin, a) }) {
			if path, pins[segment] = append(path, choice{Atom: a}), append(pins[segment], a); a.Share < decided {
				break
			}
		}
	}
	return path
}

// impose restricts the LP to a choice. Its duals are of no use after that.
func (p *program) impose(c choice) {
	p.Fix(timegrid.Member{Leg: c.Leg, From: c.Time, Until: c.Time + p.step}, !c.banned)
}
