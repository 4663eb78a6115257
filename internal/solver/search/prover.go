package search

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// Outcome is a finished leaf.
type Outcome struct {
	Bound  int64 // the leaf's goal, or the cost of a cheaper schedule if one is known
	Piece  record.Piece
	Starts map[int]int64 // by leg, such a schedule of the leaf's jobs if it was found here
}

// Prover works on leaves one after the other, on one thread. What it learns on one helps with the next.
type Prover struct {
	form   *form.Form
	writer *record.Writer
	stop   signal
	e      *engine
	best   solution
}

// NewProver returns a prover that writes to the writer.
func NewProver(f *form.Form, writer *record.Writer) *Prover { return &Prover{form: f, writer: writer} }

// Prove finishes a leaf, unless ctx ends. It needs only the leaf's Jobs, Orders and Goal, and checks that they make sense.
func (pr *Prover) Prove(ctx context.Context, leaf Leaf) (Outcome, error) {
	defer watch(ctx, &pr.stop)()
	if err := pr.turnTo(leaf.Jobs); err != nil {
		return Outcome{}, err
	}
	e, before := pr.e, pr.best.cost
	p := &part{Tree: &record.Tree{Bound: none}}
	for _, legs := range leaf.Orders {
		u, v := int32(slices.Index(e.formLeg, legs[0])), int32(slices.Index(e.formLeg, legs[1]))
		gap, ok := int64(0), u >= 0 && v >= 0 && u != v && e.segment(u) == e.segment(v)
		if ok {
			gap, _, ok = e.gaps(u, v)
		}
		if !ok {
			return Outcome{}, fmt.Errorf("%w: legs %d and %d are not a pair of its jobs", ErrBadLeaf, legs[0], legs[1])
		}
		p.orders = append(p.orders, arc{from: u, to: v, gap: gap})
	}
	switch err := e.prove(p, max(min(leaf.Goal, before), none+1), form.Infinite); {
	case err != nil:
		return Outcome{}, err
	case e.halt == outOfMemory:
		return Outcome{}, errTooDense
	case e.halt != running:
		return Outcome{}, ctx.Err()
	}
	outcome := Outcome{Bound: p.Bound, Piece: p.Piece}
	if pr.best.cost < before {
		outcome.Starts = map[int]int64{}
		for u, start := range pr.best.starts {
			outcome.Starts[e.formLeg[u]] = start
		}
	}
	return outcome, nil
}

// ErrBadLeaf says that a leaf does not fit the instance.
var ErrBadLeaf = errors.New("the part does not fit its instance")

func (pr *Prover) turnTo(jobs []int) error {
	if pr.e != nil && pr.e.root.halt == running && slices.Equal(pr.e.formJob, jobs) {
		return nil
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(jobs)))
	if len(jobs) == 0 || len(sorted) < len(jobs) || sorted[0] < 0 || sorted[len(jobs)-1] >= len(pr.form.Jobs) {
		return fmt.Errorf("%w: its jobs are missing, repeated or out of range", ErrBadLeaf)
	}
	e := newEngine(newProblem(pr.form, jobs, nil, nil), thorough, &pr.stop)
	e.writer, e.found = pr.writer, func() { pr.best = solution{slices.Clone(e.start), e.cost} }
	pr.e, pr.best = e, noSolution
	return nil
}
