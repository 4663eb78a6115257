package heuristics

import (
	"context"
	"math"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/labels"
	"example.com/siding/model"
)

// The bytes that the tables of one run may hold. Growing them and collecting the garbage takes about twice as much again.
const (
	searchBytes = 160 << 20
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

// prover works on one program in instalments, and posts what it finds on a tracker.
type prover struct {
	b        *incumbent.Tracker
	program  program
	search   *labels.Search
	method   string
	evidence string
	// schedule turns a path into starts, for a program that is a relaxation. It is nil for an exact one.
	schedule func(labels.Path) ([]int64, bool)
	goal     func() int64 // the bound that would end the run
	bytes    int64
}

func newProver(b *incumbent.Tracker, p program, method string) *prover {
	return &prover{b: b, program: p, search: labels.NewSearch(p), method: method, evidence: incumbent.Exact, goal: b.Cost, bytes: searchBytes}
}

func (p *prover) enough() bool { return p.b.Settled() || p.b.State().Bound >= p.goal() }

func (p *prover) offer(path labels.Path) {
	if p.schedule == nil {
		starts := make([]int64, len(p.b.Form.Legs))
		p.program.place(path, starts)
		p.b.Offer(starts, p.method)
	} else if starts, ok := p.schedule(path); ok {
		p.b.Offer(starts, p.method)
	}
}

// beam looks for a better schedule with a beam of labels.
func (p *prover) beam(ctx context.Context, width int, work int64) labels.Outcome {
	return p.sweep(ctx, width, p.b.Cost(), labels.Limits{Work: work, Bytes: sideBytes})
}

func (p *prover) sweep(ctx context.Context, width int, cutoff int64, limits labels.Limits) labels.Outcome {
	swept := labels.Sweep(ctx, p.program, width, cutoff, limits)
	if swept.Path != nil {
		p.offer(swept.Path)
	}
	p.b.Raise(swept.Bound, p.evidence)
	return swept.Outcome
}

// prove goes on with the exact search for so much work. It is Finished once the program is solved or the goal reached.
func (p *prover) prove(ctx context.Context, work int64) labels.Outcome {
	until := p.search.Work() + work
	for p.program.Suffixes().Solved() > 0 {
		if p.enough() || p.search.Bound() >= p.b.Cost() {
			return labels.Finished
		}
		outcome := p.search.Advance(ctx, p.b.Cost(), labels.Limits{Work: until - p.search.Work(), Bytes: p.bytes})
		if p.program.Suffixes().Solved() == 0 {
			p.offer(p.search.Path()) // before the bound, which may end the run
		}
		p.b.Raise(p.search.Bound(), p.evidence)
		if outcome != labels.Finished {
			return outcome
		}
	}
	return labels.Finished
}

// boundByBlocks bounds the jobs that the search has not reached: it cuts them into blocks, each as long as can be solved
// with blockWork, and adds up the optima. It stops after work in all.
func (p *prover) boundByBlocks(ctx context.Context, blockWork, work int64) {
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
		p.b.Raise(total, p.evidence)
	}
}

// setUpWork is about what it costs to build a program, for each job.
const setUpWork = 32

// jobWork is about what a beam of width 1 costs, for each leg.
const jobWork = 128

// round spends about so much work: most on the search, and if that does not finish, some on a better schedule and bound.
func (p *prover) round(ctx context.Context, work int64) labels.Outcome {
	outcome := p.prove(ctx, work)
	if outcome == labels.OutOfWork || outcome == labels.OutOfMemory {
		share := min(work, p.search.Work()) / 4
		p.beam(ctx, int(share/(jobWork*int64(len(p.b.Form.Legs))))+1, 4*share)
		p.boundByBlocks(ctx, share/8, share)
		if lane, ok := p.program.(*segmentProgram); ok && lane.singleMachine() && p.sweepAhead(ctx, lane, work) == labels.Finished {
			return labels.Finished
		}
	}
	return outcome
}

// sweepAhead looks for a better schedule with foresight, and then tries to settle the program with it, keeping every label
// whose bound falls short of the goal. Going forwards, dominance drops more than it can in the search.
func (p *prover) sweepAhead(ctx context.Context, lane *segmentProgram, work int64) labels.Outcome {
	lane.foresight = &foresight{}
	defer func() { lane.foresight = nil }()
	if p.beam(ctx, int(work/(64*jobWork*int64(len(lane.jobs))))+1, work/2); p.enough() {
		return labels.Finished
	}
	return p.sweep(ctx, math.MaxInt, p.goal(), labels.Limits{Work: 2 * work, Bytes: p.bytes / 2})
}
