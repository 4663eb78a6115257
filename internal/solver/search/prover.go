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

// Prove finishes a leaf, unless ctx ends. It needs only the leaf's Jobs, Orders, Arcs and Goal, and checks that they make sense.
func (pr *Prover) Prove(ctx context.Context, leaf Leaf) (Outcome, error) {
	defer watch(ctx, &pr.stop)()
	if err := pr.turnTo(leaf.Jobs); err != nil {
		return Outcome{}, err
	}
	e, before := pr.e, pr.best.cost
	p := &part{Tree: &record.Tree{Bound: none}}
	var err error
	if p.orders, err = e.ordersOf(leaf); err != nil {
		return Outcome{}, err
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
		for u, start := range pr.best.starts[:e.origin] {
			outcome.Starts[e.formLeg[u]] = start
		}
	}
	return outcome, nil
}

// ordersOf returns what fixes a leaf, in the problem's numbers.
func (p *problem) ordersOf(leaf Leaf) (orders []order, err error) {
	number := func(u int) int32 { return int32(slices.Index(p.formLeg, u)) }
	for _, legs := range leaf.Orders {
		u, v := number(legs[0]), number(legs[1])
		gap, ok := int64(0), u >= 0 && v >= 0 && u != v && p.segment(u) == p.segment(v)
		if ok {
			gap, _, ok = p.gaps(u, v)
		}
		if !ok {
			return nil, fmt.Errorf("%w: legs %d and %d are not a pair of its jobs", ErrBadLeaf, legs[0], legs[1])
		}
		orders = append(orders, order{arc{from: u, to: v, gap: gap}, true})
	}
	for _, given := range leaf.Arcs {
		a := arc{from: number(given.From), to: number(given.To), gap: given.Gap, strict: given.Strict, denial: true}
		if given.From == form.Origin && !a.strict {
			a.from = p.origin
		}
		if given.To == form.Origin && !a.strict {
			a.to = p.origin
		}
		if a.from < 0 || a.to < 0 || p.stays == nil && (a.strict || max(a.from, a.to) == p.origin) || a.strict && a.gap != 0 || max(a.gap, -a.gap) > form.Infinite/4 || a.gap < none {
			return nil, fmt.Errorf("%w: the arc from leg %d to leg %d is not one of its jobs", ErrBadLeaf, given.From, given.To)
		}
		orders = append(orders, order{arc: a})
	}
	return orders, nil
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
