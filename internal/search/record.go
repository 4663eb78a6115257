package search

import (
	"slices"

	"example.com/siding/internal/certificate"
)

// recorder writes an engine's reasoning as certificate steps.
type recorder struct {
	out   *certificate.Steps // nil if nothing is recorded
	spool *certificate.Spool // that out belongs to, if any
}

func (r *recorder) recordInto(spool *certificate.Spool) {
	if *r = (recorder{spool: spool}); spool != nil {
		r.out = &spool.Steps
	}
}

func (e *engine) noteConflict(u, v int32) {
	if e.out != nil {
		e.items.Conflict(e.formLeg[u], e.formLeg[v])
	}
}

func (e *engine) noteEnd() {
	if e.out != nil {
		e.items.End()
	}
}

// recordShares puts the ledger in force for the leaves that follow, unless it has queues: then each leaf must repeat it.
func (e *engine) recordShares() {
	if e.out != nil && len(e.queues) == 0 {
		e.writeItems()
	}
}

func (e *engine) writeItems() {
	if len(e.items) > 0 {
		e.out.Shares()
		*e.out = append(*e.out, e.items...)
		e.out.End()
	}
}

// recordBounded writes a leaf that the ledger closes. recordShares must have come before it.
func (e *engine) recordBounded() {
	if e.out == nil || len(e.queues) == 0 {
		e.recordDone()
		return
	}
	others, missing := slices.Clone(e.formJob), e.cutoff
	for _, q := range e.queues {
		for _, j := range q.jobs {
			others[j] = -1
		}
	}
	others = slices.DeleteFunc(others, func(j int) bool { return j < 0 })
	e.out.Groups(len(e.queues) + min(len(others), 1))
	for _, q := range e.queues {
		jobs, goal := make([]int, len(q.jobs)), min(q.bound, missing)
		for k, j := range q.jobs {
			jobs[k] = e.formJob[j]
		}
		e.out.Group(jobs, goal)
		*e.out, missing = append(*e.out, q.proof...), missing-goal
	}
	if len(others) > 0 {
		e.out.Group(others, missing)
		e.writeItems()
		e.out.Done()
	}
}

// recordBranch announces the proof for side s of a conflict, which that for its other side follows.
func (e *engine) recordBranch(c *conflict, s int) {
	if e.out != nil {
		e.out.Branch(e.formLeg[c.legs[s]], e.formLeg[c.legs[1-s]])
	}
}

func (e *engine) recordDone() {
	if e.out != nil {
		e.out.Done()
	}
}

// recorded returns a point that dropSince can go back to, until the next flush.
func (e *engine) recorded() int {
	if e.out == nil {
		return 0
	}
	return len(*e.out)
}

func (e *engine) dropSince(point int) {
	if e.out != nil {
		*e.out = (*e.out)[:point]
	}
}

func (e *engine) flush() {
	if e.spool != nil {
		if e.spool.Flush(); e.spool.Err() != nil {
			e.halt = stopped
		}
	}
}
