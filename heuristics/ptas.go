package heuristics

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
	"example.com/siding/internal/labels"
	"example.com/siding/model"
)

// PTAS finds a schedule, and a bound that proves its total completion time to be within 1 + epsilon of the optimum.
// Completion times count from the first release, which only makes the promise stronger if that is not negative.
//
// It needs one segment, jobs that differ only in direction, release and processing time, and opposing jobs that are all
// compatible or none. It offers schedules as "ptas". If it reaches its memory limit before the ratio, the error wraps
// board.ErrMemoryLimit. docs/ptas.md argues the ratio and the running time, and says where it departs from the paper.
func PTAS(ctx context.Context, b *board.Board, epsilon float64) error {
	if !(epsilon > 0) || math.IsInf(epsilon, 1) {
		return fmt.Errorf("epsilon %v is not a positive number", epsilon)
	}
	l, apart, err := ptasLane(b.Form)
	if err != nil {
		return fmt.Errorf("%w: the PTAS does not fit: %v", board.ErrNotApplicable, err)
	}
	offerFirst(ctx, b, "ptas")
	if len(l.jobs) == 0 {
		return nil
	}
	whole := newRatio(b, l, epsilon)
	var round func(ctx context.Context, work int64) (more bool)
	if apart {
		directions := newDirections(ctx, b, epsilon)
		defer directions.close()
		round = directions.round
	} else {
		round = newApproximation(b, l, epsilon).round
	}
	for work := firstWork(b.Form) / 4; !whole.proved() && ctx.Err() == nil; work = min(2*work, form.Infinite/8) {
		if more := round(ctx, work); !more && !whole.proved() && ctx.Err() == nil {
			return fmt.Errorf("%w: the PTAS has too many labels for epsilon %v", board.ErrMemoryLimit, epsilon)
		}
	}
	return nil
}

// ptasLane returns f as a lane if it is in the PTAS's class, and whether it has two directions that never meet.
func ptasLane(f *form.Form) (l *lane, apart bool, err error) {
	if f.Objective == model.Makespan {
		return nil, false, errors.New("it bounds total completion time, not the makespan")
	}
	if l, err = wholeLane(f); err != nil {
		return nil, false, err
	}
	for j, job := range f.Jobs {
		switch leg := &f.Legs[job.First]; {
		case job.Weight != f.Jobs[0].Weight:
			return nil, false, jobError(f, j, "differs from job %q in weight", f.Instance.Jobs[0].ID)
		case leg.Transit != f.Legs[0].Transit:
			return nil, false, jobError(f, j, "differs from job %q in transit time", f.Instance.Jobs[0].ID)
		case job.Headway > 0:
			return nil, false, jobError(f, j, "has a headway")
		case leg.Latest < form.Infinite:
			return nil, false, jobError(f, j, "has a cap on its waiting or its stops")
		}
	}
	blocked := false
	for _, x := range l.types {
		for y, other := range l.types {
			if x.side != other.side && (f.Legs[0].Transit > 0 || x.roomy && other.roomy) {
				blocked, apart = blocked || x.blocks.has(y), apart || !x.blocks.has(y)
			}
		}
	}
	if blocked && apart {
		return nil, false, errors.New("some opposing jobs are compatible and others are not")
	}
	return l, apart, nil
}

// ratio is the goal of the PTAS on one board.
type ratio struct {
	b          *board.Board
	allowed    *big.Rat
	unhindered int64 // total completion time less cost

	cost, needed int64 // the bound that would prove the ratio for that cost
}

func newRatio(b *board.Board, l *lane, epsilon float64) *ratio {
	return &ratio{b: b, allowed: onePlus(epsilon), unhindered: l.unhindered(l.jobs[0].release), cost: -1}
}

func (r *ratio) proved() bool {
	state := r.b.State()
	if state.Cost != r.cost {
		r.cost, r.needed = state.Cost, divideUp(state.Cost+r.unhindered, r.allowed)-r.unhindered
	}
	return state.Bound >= r.needed
}

// approximation is the PTAS for jobs that can never be processed at the same time. Its relaxations are quick in practice;
// its scheme is polynomial. They take turns.
type approximation struct {
	*ratio
	lane        *lane
	epsilon     float64
	relaxations []*prover // those that are unfinished
	sighted     *prover   // the rounded lane with foresight, until it is finished
	started     bool
	swept       bool // the scheme has finished or run out of memory
}

// ptasBytes is the memory for each of the tables that the PTAS holds at once.
const ptasBytes = searchBytes / 3

func newApproximation(b *board.Board, l *lane, epsilon float64) *approximation {
	b.Raise(preemptiveBound(l), board.Guarantee)
	return &approximation{ratio: newRatio(b, l, epsilon), lane: l, epsilon: epsilon}
}

// round spends about so much work on each part, and reports whether any is left.
func (a *approximation) round(ctx context.Context, work int64) (more bool) {
	if !a.started {
		a.started = true
		a.relax(ctx, work)
	}
	a.relaxations = slices.DeleteFunc(a.relaxations, func(p *prover) bool { return p.round(ctx, work) != labels.OutOfWork })
	if a.sighted != nil && !a.proved() && a.sweepAhead(ctx, work) != labels.OutOfWork {
		a.sighted = nil
	}
	if !a.swept && !a.proved() {
		a.swept = a.sweepScheme(ctx, work/4) != labels.OutOfWork
	}
	return !a.proved() && (len(a.relaxations) > 0 || a.sighted != nil || !a.swept)
}

// relax sets up the lane with processing times rounded down by at most 1 + epsilon, whose optimum proves the ratio, and
// the much easier one in which all jobs of a direction take its shortest.
func (a *approximation) relax(ctx context.Context, work int64) {
	fine, coarse := a.lane.roundedDown(a.epsilon), a.lane.roundedDown(math.Inf(1))
	a.sighted = newRelaxedProver(ctx, a.b, fine, "ptas")
	a.sighted.evidence, a.sighted.program.(*segmentProgram).foresight = board.Guarantee, &foresight{}
	for _, l := range []*lane{fine, coarse} {
		p := newRelaxedProver(ctx, a.b, l, "ptas")
		p.evidence, p.enough, p.bytes = board.Guarantee, a.proved, ptasBytes
		p.beam(ctx, 4, work)
		if a.relaxations = append(a.relaxations, p); a.proved() || slices.Equal(fine.jobs, coarse.jobs) {
			return
		}
	}
}

// sweepAhead looks for a better schedule with foresight, and then tries to drop every label of the rounded lane: one
// goes as soon as its bound would prove the ratio.
func (a *approximation) sweepAhead(ctx context.Context, work int64) labels.Outcome {
	a.sighted.beam(ctx, int(work/(64*jobWork*int64(len(a.lane.jobs))))+1, work)
	if a.proved() {
		return labels.Finished
	}
	return a.sighted.sweep(ctx, math.MaxInt, a.needed, labels.Limits{Work: 2 * work, Bytes: ptasBytes})
}

// sweepScheme tries to solve the scheme. If it finishes, the ratio is proved.
func (a *approximation) sweepScheme(ctx context.Context, work int64) labels.Outcome {
	s := newScheme(a.lane, gridFor(a.epsilon))
	p, base := newSegmentProgram(s.lane), s.unhindered(0)
	swept := labels.Sweep(ctx, p, math.MaxInt, a.b.Cost()+a.unhindered-base, labels.Limits{Work: work, Bytes: ptasBytes})
	if swept.Path != nil {
		if starts, ok := repairPath(ctx, a.b.Form, p, swept.Path, a.lane.jobs[0].release); ok {
			a.b.Offer(starts, "ptas")
		}
	}
	a.b.Raise(divideUp(base+swept.Bound, s.grid.loss())-a.unhindered, board.Guarantee)
	return swept.Outcome
}
