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

// Queues writes the head of a leaf that schedules the lanes from the front, given the class of each counted job in the
// order of their numbers. One of the steps below follows.
func (s *Steps) Queues(classes []int) {
	*s = append(*s, queues)
	for _, class := range classes {
		s.put(int64(class))
	}
}

// QueueBound writes a step that takes the bound of the slots.
func (s *Steps) QueueBound() { *s = append(*s, queueBound) }

// QueueSlots writes a branch on a slot of u's lane and one of v's. The step for the former first follows, then the other.
func (s *Steps) QueueSlots(u, v, slotU, slotV int) {
	*s = append(*s, queueSlots)
	for _, n := range [4]int{u, v, slotU, slotV} {
		s.put(int64(n))
	}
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
