package proof

import "context"

// pollEvery is how much work may pass between two looks at the context.
const pollEvery = 1 << 12

// meter counts the work on a frame. A unit is about one visit to an arc, a share or a job.
type meter struct {
	ctx            context.Context
	work, nextPoll int64
}

// spend belongs in or before every loop that a certificate can make long. It ends the check if the context has ended.
func (m *meter) spend(units int) {
	if m.work += int64(units); m.work >= m.nextPoll {
		m.review()
	}
}

func (m *meter) review() {
	poll(m.ctx)
	m.nextPoll = m.work + pollEvery
}
