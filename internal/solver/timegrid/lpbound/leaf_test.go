package lpbound

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/internal/testcase"
	"example.com/siding/proof"
)

// accepts reports whether the checker takes a leaf at the root as a proof of a bound.
func (r *trial) accepts(l leaf, bound int64) bool {
	r.Helper()
	tree := &record.Tree{Bound: bound}
	l.write(r.tracker.Form, &tree.Piece.Inline)
	_, err := proof.Verify(r.Context(), r.tracker.Form.Instance, bytes.NewReader(r.file(tree, nil)), 1)
	if err != nil && !errors.Is(err, proof.ErrRejected) {
		r.fail("%v", err)
	}
	return err == nil
}

// rootLeaf returns the leaf of the root's LP after a few rounds of cliques.
func (r *trial) rootLeaf(e engine, s *state, goal int64) leaf {
	r.Helper()
	var lp *program
	var cliques []timegrid.Clique
	for range 4 {
		lp = newProgram(s, goal, s.firstWidths(), cliques)
		if err := lp.solve(r.Context(), e); err != nil {
			r.fail("%v", err)
		}
		cliques = append(cliques, lp.newCliques(r.Context())...)
	}
	return s.round(lp.rows, lp.duals)
}

// changed returns a copy of a leaf with one dual raised or one member widened.
func changed(s *state, l leaf, random *rand.Rand) leaf {
	l.rows, l.multipliers = slices.Clone(l.rows), slices.Clone(l.multipliers)
	i := random.IntN(len(l.rows))
	l.rows[i] = slices.Clone(l.rows[i])
	switch m := &l.rows[i][random.IntN(len(l.rows[i]))]; random.IntN(4) {
	case 0:
		l.multipliers[i] += 1 + random.Int64N(4<<l.scale)
	case 1:
		m.From = max(m.From-1-random.Int64N(3), s.f.Legs[m.Leg].Alone)
	case 2:
		m.Until = min(m.Until+1+random.Int64N(3), form.Infinite)
	default:
		m.Until = form.Infinite
	}
	return l
}

// The prover's arithmetic must match the checker's to the unit, on any leaf, and what both accept must be true.
func TestChangedLeavesAreRejectedOrTrue(t *testing.T) {
	e := startHiGHS(t)
	var raised, rejected int
	for seed := range uint64(120) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		r := newTrial(t, in, objective)
		s := newState(newRules(r.tracker.Form))
		optimum, feasible := testcase.BruteForce(in, objective)
		if _, conflict := s.firstConflict(); !feasible || !conflict {
			continue
		}
		cost, random := optimum-s.f.Offset, rand.New(rand.NewPCG(seed, 2))
		original := r.rootLeaf(e, s, cost)
		for i := 0; i < 6 && len(original.rows) > 0; i++ {
			l := original
			if i > 0 {
				l = changed(s, l, random)
			}
			if r.accepts(l, cost+1) {
				r.fail("a bound above the optimum is accepted from %+v", l)
			}
			bound := s.proves(l, cost)
			valid := !slices.ContainsFunc(l.rows, func(r timegrid.Clique) bool { return !s.valid(r) })
			if r.accepts(l, bound) != valid || s.priced(cost) && r.accepts(l, bound+1) {
				r.fail("the checker does not get the bound %d (valid: %v) from %+v", bound, valid, l)
			}
			if !valid {
				rejected++
			} else if bound > s.bound() {
				raised++
			}
		}
	}
	if raised < 30 || rejected < 30 {
		t.Errorf("only %d leaves raised the bound and %d were rejected", raised, rejected)
	}
}
