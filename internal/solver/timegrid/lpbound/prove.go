// Package lpbound proves bounds with the time-indexed LP, in a form that package proof can check.
//
// The proof is a tree that branches on the order of a pair. At each node HiGHS solves an LP whose rows all say "at
// most one of these legs starts in its interval": chains, the orders in force, and cliques that are added as they are
// violated. Its duals are rounded and their bound is worked out in integers, by the checker's rule. So HiGHS only
// suggests multipliers, and no bound rests on floating point.
package lpbound

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/record"
)

// method is the name under which schedules are offered.
const method = "milp"

// Prove raises a certified bound towards the tracker's best cost. Each time that the bound has risen it calls publish
// with a tree about all jobs, which never changes afterwards, and then posts the bound.
//
// It returns nil when the bound meets the cost, when ctx ends, when the tree has grown too large to go on, or
// when the rest of the gap is due to tracks, room or closures, which the LP leaves out.
// An error wraps incumbent.ErrNotApplicable if the LP would be too large, and highs.ErrMissing if there is no library.
func Prove(ctx context.Context, b *incumbent.Tracker, store *record.Store, publish func(*record.Tree)) error {
	p, err := newProver(b, store, publish)
	if err != nil {
		return err
	}
	solver, err := mip.Start()
	if err != nil {
		return err
	}
	defer solver.Close()
	switch err := p.run(ctx, solver); {
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		return nil
	case errors.Is(err, mip.ErrMemory):
		return fmt.Errorf("%w: %w", incumbent.ErrMemoryLimit, err)
	default:
		return err
	}
}

// engine solves LPs.
type engine interface {
	Solve(context.Context, *mip.Problem, mip.Options) (*mip.Result, error)
}

// prover is one run of Prove.
type prover struct {
	*rules
	tracker *incumbent.Tracker
	engine  engine
	writer  *record.Writer
	publish func(*record.Tree)
	random  *rand.Rand // for hints; seeded, so that runs repeat
	proved  int64      // the bound last published
	widths  []int64    // of the first windows
	held    int        // roughly the bytes that the trees have taken
}

func newProver(b *incumbent.Tracker, store *record.Store, publish func(*record.Tree)) (*prover, error) {
	p := &prover{rules: newRules(b.Form), tracker: b, publish: publish, random: rand.New(rand.NewPCG(1, 1)), proved: -form.Infinite}
	p.widths = p.firstWidths()
	switch root := newState(p.rules); {
	case root.dead:
	case slices.ContainsFunc(p.widths, func(width int64) bool { return width > firstWidthLimit }):
		return nil, fmt.Errorf("%w: the time-indexed LP would need windows of more than %d time steps", incumbent.ErrNotApplicable, firstWidthLimit)
	case root.columns(p.widths) > firstColumnLimit:
		return nil, fmt.Errorf("%w: the time-indexed LP would have more than %d columns", incumbent.ErrNotApplicable, firstColumnLimit)
	}
	p.writer = store.NewWriter()
	return p, nil
}

func (p *prover) run(ctx context.Context, e engine) error {
	p.engine = e
	bounding := p.newSearch(false)
	if err := bounding.advance(ctx); err != nil {
		return err
	}
	// No finite bound shows that there is no schedule, and the checker reads the leaves of such a proof differently.
	// So it needs a tree of its own, which is dropped as soon as a schedule turns up.
	for refuting := p.newSearch(true); p.tracker.Cost() == form.Infinite && refuting.unfinished(); {
		if err := refuting.advance(ctx); err != nil {
			return err
		}
	}
	for bounding.unfinished() {
		if err := bounding.advance(ctx); err != nil {
			return err
		}
	}
	return nil
}

// announce publishes a tree if its bound is the best so far.
func (p *prover) announce(t *record.Tree, bound int64) {
	if bound > p.proved {
		p.proved = bound
		p.publish(t)
		p.tracker.Raise(bound, incumbent.Exact)
	}
}
