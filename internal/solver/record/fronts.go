package record

const fronts = 33

// Fronts writes the head of a leaf with a table about some jobs. The rows follow, and then one Refer.
func (s *Steps) Fronts(sequence []int, rows int) {
	*s = append(*s, fronts)
	s.put(int64(len(sequence)))
	for _, j := range sequence {
		s.put(int64(j))
	}
	s.put(int64(rows))
}

// Row writes a row of that table, up to its two Refers. Its front is encoded by Front, Listed and Head.
func (s *Steps) Row(slot int, front string, next int, rivals []int32) {
	s.put(int64(slot))
	*s = append(*s, front...)
	s.put(int64(next))
	s.put(int64(len(rivals) - 1))
	for _, v := range rivals {
		s.put(int64(v))
	}
}

// Front begins a front with all jobs from a position on, and so many listed ones before it.
func (s *Steps) Front(cut, listed int) {
	s.put(int64(cut))
	s.put(int64(listed))
}

// Listed writes how many positions lie between a job and the one listed before it. A Head for each of its legs follows.
func (s *Steps) Listed(skipped int) { s.put(int64(skipped)) }

// Head writes the least delay of a leg.
func (s *Steps) Head(delay int64) { s.put(delay) }

// Refer writes the slot of the row that applies, or −1 for none.
func (s *Steps) Refer(slot int) { s.put(int64(slot + 1)) }
