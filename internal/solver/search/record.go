package search

import "example.com/siding/internal/solver/record"

// recorder writes an engine's reasoning as certificate steps. Without a writer it does nothing.
type recorder struct {
	writer *record.Writer
	items  record.Steps // the latest sharing; it is written only if an inference uses it
}

func (e *engine) noteConflict(u, v int32) {
	if e.writer != nil {
		e.items.Conflict(e.formLeg[u], e.formLeg[v])
	}
}

func (e *engine) noteEnd() {
	if e.writer != nil {
		e.items.End()
	}
}

func (e *engine) recordShares() {
	if e.writer != nil && len(e.items) > 0 {
		e.writer.Steps.Shares()
		e.writer.Steps = append(e.writer.Steps, e.items...)
		e.writer.Steps.End()
		e.items = e.items[:0]
	}
}

// recordBranch announces the proof for side s of a conflict, which that for its other side follows.
func (e *engine) recordBranch(c *conflict, s int) {
	if e.writer != nil {
		e.writer.Steps.Branch(e.formLeg[c.legs[s]], e.formLeg[c.legs[1-s]])
	}
}

func (e *engine) recordDone() {
	if e.writer != nil {
		e.writer.Steps.Done()
	}
}

// recorded returns a point that dropSince can go back to, until the next flush.
func (e *engine) recorded() int {
	if e.writer == nil {
		return 0
	}
	return len(e.writer.Steps)
}

func (e *engine) dropSince(point int) {
	if e.writer != nil {
		e.writer.Steps = e.writer.Steps[:point]
	}
}

func (e *engine) flush() {
	if e.writer != nil {
		if e.writer.Flush(); e.writer.Err() != nil {
			e.halt = stopped
		}
	}
}
