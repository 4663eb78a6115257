package labels

import (
	"context"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/solver/turn"
)

// Limits says how far an evaluation may go. A unit of work is about what it takes to build one word of a state.
type Limits struct {
	Work  int64
	Bytes int64
}

// Outcome says why an evaluation ended.
type Outcome int

// The outcomes.
const (
	Finished Outcome = iota
	OutOfWork
	OutOfMemory
	Cancelled
)

// meter holds an evaluation to its limits. Its outcome is Finished until one is passed.
type meter struct {
	ctx     context.Context
	limits  Limits
	work    int64
	turns   turn.Meter
	outcome Outcome
}

func (m *meter) stopped() bool { return m.outcome != Finished }

func (m *meter) spend(work int64) {
	if m.work += work; m.work > m.limits.Work {
		m.outcome = max(m.outcome, OutOfWork)
	} else if !m.turns.Spend(m.ctx, work) {
		m.outcome = Cancelled
	}
}

// smallTables fit any budget. Larger ones take several times their size while they grow.
const smallTables = 4 << 20

func (m *meter) hold(bytes int64) {
	if bytes > m.limits.Bytes || bytes > smallTables && bytes > memory.Budget()/5 {
		m.outcome = max(m.outcome, OutOfMemory)
	}
}
