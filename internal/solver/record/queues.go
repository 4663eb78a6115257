package record

const queues = 17

// The kinds of step in a queues leaf.
const (
	queueBound = iota
	queueSlots
	queueLeg
	queueKeep
	queueRecall
)

// Queues writes the head of a leaf that schedules the lanes from the front. One of the steps below follows.
func (s *Steps) Queues() { *s = append(*s, queues) }

// QueueBound writes a step that takes the bound of the slots.
func (s *Steps) QueueBound() { *s = append(*s, queueBound) }

// QueueSlots writes a branch. The step for the lane's slot first follows, then that for the opposing slot first.
func (s *Steps) QueueSlots(lane, slot, opposing int) {
	*s = append(*s, queueSlots)
	s.put(int64(lane))
	s.put(int64(slot))
	s.put(int64(opposing))
}

// QueueLeg writes a branch. The step with the leg placed follows, then, if it has an open partner, that with it passed.
func (s *Steps) QueueLeg(u int) {
	*s = append(*s, queueLeg)
	s.put(int64(u))
}

// QueueKeep has the bound of the step that follows kept, once that has ended.
func (s *Steps) QueueKeep() { *s = append(*s, queueKeep) }

// QueueRecall writes a step that takes a kept bound, after which age more were kept.
func (s *Steps) QueueRecall(age int) {
	*s = append(*s, queueRecall)
	s.put(int64(age))
}
