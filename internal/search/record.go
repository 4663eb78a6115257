package search

import "example.com/siding/internal/certificate"

// recorder writes an engine's reasoning as certificate steps. Without a spool it does nothing.
type recorder struct {
	spool *certificate.Spool
	items certificate.Steps // the latest sharing; it is written only if an inference uses it
}

func (e *engine) noteConflict(u, v int32) {
	if e.spool != nil {
		e.items.Conflict(e.formLeg[u], e.formLeg[v])
	}
}

func (e *engine) noteEnd() {
	if e.spool != nil {
		e.items.End()
	}
}

func (e *engine) recordShares() {
	if e.spool != nil && len(e.items) > 0 {
		e.spool.Steps.Shares()
		e.spool.Steps = append(e.spool.Steps, e.items...)
		e.spool.Steps.End()
		e.items = e.items[:0]
	}
}

// recordBranch announces the proof for side s of a conflict, which that for its other side follows.
func (e *engine) recordBranch(c *conflict, s int) {
	if e.spool != nil {
		e.spool.Steps.Branch(e.formLeg[c.legs[s]], e.formLeg[c.legs[1-s]])
	}
}

func (e *engine) recordDone() {
	if e.spool != nil {
		e.spool.Steps.Done()
	}
}

// recorded returns a point that dropSince can go back to, until the next flush.
func (e *engine) recorded() int {
	if e.spool == nil {
		return 0
	}
	return len(e.spool.Steps)
}

func (e *engine) dropSince(point int) {
	if e.spool != nil {
		e.spool.Steps = e.spool.Steps[:point]
	}
}

func (e *engine) flush() {
	if e.spool != nil {
		if e.spool.Flush(); e.spool.Err() != nil {
			e.halt = stopped
		}
	}
}
