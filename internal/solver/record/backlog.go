package record

const backlog = 18

// Backlog writes an item about legs that must start in turn. Each one's job gives the amount for starting behind that many others.
func (s *Steps) Backlog(legs []int, ahead int, amount int64) {
	s.item(backlog)
	s.put(int64(len(legs)))
	for _, u := range legs {
		s.put(int64(u))
	}
	s.put(int64(ahead))
	s.put(amount)
}
