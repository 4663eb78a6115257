package ptas

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

// Solve finds a schedule, and a bound that proves its total completion time to be within 1 + epsilon of the optimum.
// Completion times count from the first release, which only makes the promise stronger if that is not negative.
//
// It needs one segment, jobs that differ only in direction, release and processing time, and opposing jobs that are all
// compatible or none. It offers schedules as "ptas". If it reaches its memory limit before the ratio, the error wraps
// incumbent.ErrMemoryLimit. docs/ptas.md argues the ratio, and says where it departs from the paper.
func Solve(ctx context.Context, b *incumbent.Tracker, epsilon float64) error {
	if !(epsilon > 0) || math.IsInf(epsilon, 1) {
		return fmt.Errorf("epsilon %v is not a positive number", epsilon)
	}
	l, apart, err := LaneFor(b.Form)
	if err != nil {
		return fmt.Errorf("%w: the PTAS does not fit: %v", incumbent.ErrNotApplicable, err)
	}
	dispatch.OfferFirst(ctx, b, "ptas")
	if len(l.Jobs) == 0 {
		return nil
	}
	whole := newRatio(b, l, epsilon)
	var round func(ctx context.Context, work int64) (more bool)
	if apart {
		directions := newDirections(ctx, b, epsilon)
		defer directions.close()
		round = directions.round
	} else {
		round = newApproximation(ctx, b, l, epsilon).round
	}
	for work := dp.FirstWork(b.Form) / 4; !whole.proved() && ctx.Err() == nil; work = min(2*work, form.Infinite/8) {
		if more := round(ctx, work); !more && !whole.proved() && ctx.Err() == nil {
			return fmt.Errorf("%w: the PTAS has too many labels for epsilon %v", incumbent.ErrMemoryLimit, epsilon)
		}
	}
	return nil
}

// LaneFor returns f as a lane if it is in the PTAS's class, and whether it has two directions that never meet.
func LaneFor(f *form.Form) (l *dp.Lane, apart bool, err error) {
	if f.Objective == model.Makespan {
		return nil, false, errors.New("it bounds total completion time, not the makespan")
	}
	if l, err = dp.WholeLane(f); err != nil {
		return nil, false, err
	}
	for j, job := range f.Jobs {
		switch leg := &f.Legs[job.First]; {
		case job.Weight != f.Jobs[0].Weight:
			return nil, false, dp.JobError(f, j, "differs from job %q in weight", f.Instance.Jobs[0].ID)
		case leg.Transit != f.Legs[0].Transit:
			return nil, false, dp.JobError(f, j, "differs from job %q in transit time", f.Instance.Jobs[0].ID)
		case job.Headway > 0:
			return nil, false, dp.JobError(f, j, "has a headway")
		case dp.PlainJob(f, j) != nil:
			return nil, false, dp.PlainJob(f, j)
		}
	}
	blocked := false
	for _, x := range l.Types {
		for y, other := range l.Types {
			if x.Side != other.Side && (f.Legs[0].Transit > 0 || x.Roomy && other.Roomy) {
				blocked, apart = blocked || x.Blocks.Has(y), apart || !x.Blocks.Has(y)
			}
		}
	}
	if blocked && apart {
		return nil, false, errors.New("some opposing jobs are compatible and others are not")
	}
	return l, apart, nil
}

// ratio is the goal of the PTAS on one tracker.
type ratio struct {
	b          *incumbent.Tracker
	allowed    *big.Rat
	unhindered int64 // total completion time less cost

	cost, needed int64 // the bound that would prove the ratio for that cost
}

func newRatio(b *incumbent.Tracker, l *dp.Lane, epsilon float64) *ratio {
	return &ratio{b: b, allowed: onePlus(epsilon), unhindered: l.Unhindered(l.Jobs[0].Release), cost: -1}
}

// goal returns the least bound that proves the ratio for the best schedule.
func (r *ratio) goal() int64 {
	if cost := r.b.Cost(); cost != r.cost {
		r.cost, r.needed = cost, divideUp(cost+r.unhindered, r.allowed)-r.unhindered
	}
	return r.needed
}

func (r *ratio) proved() bool { return r.b.State().Bound >= r.goal() }

// approximation is the PTAS for a single machine. Three parts take turns, and the first to prove the ratio ends the run.
type approximation struct {
	*ratio
	lane    *dp.Lane
	epsilon float64

	fine   *dp.Prover // processing times rounded down by at most 1 + epsilon; nil once it can do no more
	coarse *dp.Prover // processing times rounded down to a few; nil between two of them
	levels []int      // the numbers of classes that coarse has yet to try
	swept  bool       // the scheme has finished or run out of memory
}

// ptasBytes is the memory for each of the tables that the PTAS holds at once.
const ptasBytes = dp.SearchBytes / 4

func newApproximation(ctx context.Context, b *incumbent.Tracker, l *dp.Lane, epsilon float64) *approximation {
	a := &approximation{ratio: newRatio(b, l, epsilon), lane: l, epsilon: epsilon, levels: []int{1, 2, 4, 8}}
	if dp.OpenSingleMachine(ctx, b, l, "ptas", incumbent.Guarantee); !a.proved() {
		a.fine = a.relaxed(ctx, l.RoundedDown(epsilon))
		a.fine.Beam(ctx, 4, dp.FirstWork(b.Form))
	}
	return a
}

func (a *approximation) relaxed(ctx context.Context, l *dp.Lane) *dp.Prover {
	p := dp.NewRelaxedProver(ctx, a.b, l, "ptas")
	p.Evidence, p.Goal, p.Bytes = incumbent.Guarantee, a.goal, ptasBytes
	return p
}

// round spends about so much work on each part, and reports whether any can do more.
func (a *approximation) round(ctx context.Context, work int64) (more bool) {
	if a.fine != nil && a.fine.Round(ctx, work) != labels.OutOfWork {
		a.fine = nil
	}
	for (a.coarse != nil || len(a.levels) > 0) && !a.proved() && ctx.Err() == nil {
		if a.coarse == nil {
			a.coarse, a.levels = a.relaxed(ctx, a.lane.RoundedInto(a.levels[0])), a.levels[1:]
		}
		if a.coarse.Round(ctx, work) == labels.OutOfWork {
			break
		}
		a.coarse = nil
	}
	if !a.swept && !a.proved() && ctx.Err() == nil {
		a.swept = a.sweepScheme(ctx, work/4) != labels.OutOfWork
	}
	return !a.proved() && (a.fine != nil || a.coarse != nil || !a.swept)
}

// sweepScheme tries to solve the scheme. If it finishes, the ratio is proved.
func (a *approximation) sweepScheme(ctx context.Context, work int64) labels.Outcome {
	s := newScheme(a.lane, gridFor(a.epsilon))
	p, base := dp.NewSegmentProgram(s.Lane), s.Unhindered(0)
	swept := labels.Sweep(ctx, p, math.MaxInt, a.b.Cost()+a.unhindered-base, labels.Limits{Work: work, Bytes: ptasBytes})
	if swept.Path != nil {
		if starts, ok := dp.RepairPath(ctx, a.b.Form, p, swept.Path, a.lane.Jobs[0].Release); ok {
			a.b.Offer(starts, "ptas")
		}
	}
	a.b.Raise(divideUp(base+swept.Bound, s.grid.loss())-a.unhindered, incumbent.Guarantee)
	return swept.Outcome
}
