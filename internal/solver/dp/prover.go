package dp

import (
	"context"
	"math"

	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

// The bytes that the tables of one run may hold. Growing them and collecting the garbage takes about twice as much again.
const (
	SearchBytes = 160 << 20
	sideBytes   = 48 << 20 // for a beam, or the search of a prefix
)

// program is a dynamic program for an instance or for a relaxation of one.
type program interface {
	labels.Program
	// place writes the starts of the program's legs on a path.
	place(path labels.Path, starts []int64)
	// prefix returns the program for the jobs that are not in suffix k.
	prefix(k int) program
}

// Prover works on one program in instalments, and posts what it finds on a tracker.
type Prover struct {
	b        *incumbent.Tracker
	program  program
	search   *labels.Search
	method   string
	Evidence string
	// schedule turns a path into starts, for a program that is a relaxation. It is nil for an exact one.
	schedule func(labels.Path) ([]int64, bool)
	Goal     func() int64 // the bound that would end the run
	Bytes    int64
}

func NewProver(b *incumbent.Tracker, p program, method string) *Prover {
	return &Prover{b: b, program: p, search: labels.NewSearch(p), method: method, Evidence: incumbent.Exact, Goal: b.Cost, Bytes: SearchBytes}
}

func (p *Prover) enough() bool { return p.b.Settled() || p.b.State().Bound >= p.Goal() }

func (p *Prover) offer(path labels.Path) {
	if p.schedule == nil {
		starts := make([]int64, len(p.b.Form.Legs))
		p.program.place(path, starts)
		p.b.Offer(starts, p.method)
	} else if starts, ok := p.schedule(path); ok {
		p.b.Offer(starts, p.method)
	}
}

// Beam looks for a better schedule with a beam of labels.
func (p *Prover) Beam(ctx context.Context, width int, work int64) labels.Outcome {
	return p.sweep(ctx, width, p.b.Cost(), labels.Limits{Work: work, Bytes: sideBytes})
}

func (p *Prover) sweep(ctx context.Context, width int, cutoff int64, limits labels.Limits) labels.Outcome {
	swept := labels.Sweep(ctx, p.program, width, cutoff, limits)
	if swept.Path != nil {
		p.offer(swept.Path)
	}
	p.b.Raise(swept.Bound, p.Evidence)
	return swept.Outcome
}

// Prove goes on with the exact search for so much work. It is Finished once the program is solved or the goal reached.
func (p *Prover) Prove(ctx context.Context, work int64) labels.Outcome {
	until := p.search.Work() + work
	for p.program.Suffixes().Solved() > 0 {
		if p.enough() || p.search.Bound() >= p.b.Cost() {
			return labels.Finished
		}
		outcome := p.search.Advance(ctx, p.b.Cost(), labels.Limits{Work: until - p.search.Work(), Bytes: p.Bytes})
		if p.program.Suffixes().Solved() == 0 {
			p.offer(p.search.Path()) // before the bound, which may end the run
		}
		p.b.Raise(p.search.Bound(), p.Evidence)
		if outcome != labels.Finished {
			return outcome
		}
	}
	return labels.Finished
}

// boundByBlocks bounds the jobs that the search has not reached: it cuts them into blocks, each as long as can be solved
// with blockWork, and adds up the optima. It stops after work in all.
func (p *Prover) boundByBlocks(ctx context.Context, blockWork, work int64) {
	if p.b.Form.Objective == model.Makespan {
		return
	}
	total, k := p.search.Bound(), p.program.Suffixes().Solved()-1
	for k > 0 && work > 0 && total < form.Infinite && ctx.Err() == nil && !p.enough() {
		block := p.program.prefix(k)
		search, outcome := labels.NewSearch(block), labels.Finished
		for outcome == labels.Finished && block.Suffixes().Solved() > 0 && search.Bound() < form.Infinite {
			outcome = search.Advance(ctx, form.Infinite, labels.Limits{Work: blockWork - search.Work(), Bytes: sideBytes})
		}
		work -= search.Work() + setUpWork*int64(k)
		total, k = min(total+search.Bound(), form.Infinite), block.Suffixes().Solved()-1
		p.b.Raise(total, p.Evidence)
	}
}

// setUpWork is about what it costs to build a program, for each job.
const setUpWork = 32

// jobWork is about what a beam of width 1 costs, for each leg.
const jobWork = 128

// Round spends about so much work: most on the search, and if that does not finish, some on a better schedule and bound.
func (p *Prover) Round(ctx context.Context, work int64) labels.Outcome {
	outcome := p.Prove(ctx, work)
	if outcome == labels.OutOfWork || outcome == labels.OutOfMemory {
		share := min(work, p.search.Work()) / 4
		p.Beam(ctx, int(share/(jobWork*int64(len(p.b.Form.Legs))))+1, 4*share)
		p.boundByBlocks(ctx, share/8, share)
		if lane, ok := p.program.(*SegmentProgram); ok && lane.singleMachine() && p.sweepAhead(ctx, lane, work) == labels.Finished {
			return labels.Finished
		}
	}
	return outcome
}

// sweepAhead looks for a better schedule with foresight, and then tries to settle the program with it, keeping every label
// whose bound falls short of the goal. Going forwards, dominance drops more than it can in the search.
func (p *Prover) sweepAhead(ctx context.Context, lane *SegmentProgram, work int64) labels.Outcome {
	lane.foresight = &foresight{}
	defer func() { lane.foresight = nil }()
	if p.Beam(ctx, int(work/(64*jobWork*int64(len(lane.Jobs))))+1, work/2); p.enough() {
		return labels.Finished
	}
	return p.sweep(ctx, math.MaxInt, p.Goal(), labels.Limits{Work: 2 * work, Bytes: p.Bytes / 2})
}

// Attempt is a bounded run of a program with so many legs.
func (p *Prover) Attempt(ctx context.Context, effort, legs int) {
	work := int64(effort) * jobWork * int64(legs+32)
	p.Bytes = sideBytes
	p.Beam(ctx, 2*effort, 4*work)
	if p.Prove(ctx, 2*work) != labels.Finished {
		p.boundByBlocks(ctx, work/8, work)
	}
}
