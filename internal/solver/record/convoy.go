package record

const convoy = 16

// Convoy writes that some twins keep this order on every segment. The node in which that is in force follows.
// They must be counted, and no order in force may name a leg of theirs.
func (s *Steps) Convoy(jobs []int) {
	*s = append(*s, convoy)
	s.put(int64(len(jobs)))
	for _, j := range jobs {
		s.put(int64(j))
	}
}
