package proof

import (
	"context"
	"math/bits"
	"sync/atomic"
)

// The limits that grow with the instance and the file. docs/certificate-format.md states them.
const (
	freeWork                            = 1 << 28
	workPerByte, ratePerLeg, ratePerJob = 1 << 11, 2, 96 // the last two add to the first

	freeHeld, mostHeld      = 1 << 19, 1 << 26
	heldPerLeg, heldPerByte = 16, 4

	freeRaised, mostRaised = 1 << 19, 1 << 22
	raisedPerLegOrByte     = 64
)

const (
	raiseWork   = 8       // of passing on a raised start, beside its arcs
	stepWork    = 16      // of reading a node, an item, a row or a member, or of putting an order in force
	reviewEvery = 1 << 12 // units of work
)

// budget is what all threads on one certificate share.
type budget struct {
	legCount int64
	rate     int64         // of work, by byte
	taken    *atomic.Int64 // bytes read so far, so that a wasteful file is refused long before its end
	work     atomic.Int64
}

func newBudget(r *rules, f *file) *budget {
	legs, jobs := int64(len(r.legs)), int64(len(r.lastLeg))
	return &budget{legCount: legs, rate: workPerByte + ratePerLeg*legs + ratePerJob*jobs, taken: &f.taken}
}

// meter counts one thread's work. A unit is about two nanoseconds: one visit to an arc, a share or a job.
type meter struct {
	*budget
	ctx     context.Context
	pending int // work that the budget has not been told of
}

// spend belongs in or before every loop that a certificate can make long. It ends the check if the context has ended,
// or if the work has passed its limit.
func (m *meter) spend(units int) {
	if m.pending += units; m.pending >= reviewEvery {
		m.review()
	}
}

func (m *meter) spendOnSorting(n int) { m.spend(4 * n * bits.Len(uint(n))) }

func (m *meter) review() {
	poll(m.ctx)
	work, rate, size := m.work.Add(int64(m.pending)), m.rate, m.taken.Load()
	if m.pending = 0; (work-freeWork+rate-1)/rate > size {
		reject("it passes the limit on work, which is %d units for this instance and the first %d bytes", freeWork+rate*size, size)
	}
}

// heldLimit returns how many numbers a frame may have kept at once.
func (b *budget) heldLimit(frameSize int64) int {
	return int(min(mostHeld, freeHeld+heldPerLeg*b.legCount+heldPerByte*min(frameSize, b.taken.Load())))
}

// raisedLimit returns how many raised starts may wait to be taken back.
func (b *budget) raisedLimit() int {
	return int(min(mostRaised, freeRaised+raisedPerLegOrByte*(b.legCount+b.taken.Load())))
}
