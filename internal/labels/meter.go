package labels

import "context"

// Limits says how far an evaluation may go. A unit of work is one word of a state that is built.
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

// pollWork is the work between two looks at the context.
const pollWork = 1 << 14

// meter holds an evaluation to its limits.
type meter struct {
	ctx      context.Context
	limits   Limits
	nextPoll int64
	outcome  Outcome
}

// exceeded reports whether the evaluation must end, now that it has done so much work and holds so many bytes.
func (m *meter) exceeded(steps *Steps, bytes int64) bool {
	switch {
	case steps.full() || bytes > m.limits.Bytes:
		m.outcome = OutOfMemory
	case steps.work > m.limits.Work:
		m.outcome = OutOfWork
	case steps.work >= m.nextPoll:
		m.nextPoll = steps.work + pollWork
		if m.ctx.Err() != nil {
			m.outcome = Cancelled
		}
	}
	return m.outcome != Finished
}
