package record

import "example.com/siding/internal/solver/form"

// Choose writes a node with one child for each way of a choice, in any order. Way goes before each child.
func (s *Steps) Choose(c form.Choice) {
	*s = append(*s, choose)
	s.choice(c)
}

// Way says which way the next child of a Choose is under.
func (s *Steps) Way(index int) { s.put(int64(index)) }

// Split writes a node with two children: under an arc, and under its negation. A strict arc must have the gap 0. It says
// that the move into leg From comes before the move into leg To.
func (s *Steps) Split(a form.Arc) {
	if a.Strict {
		*s = append(*s, turn)
		s.put(int64(a.From))
		s.put(int64(a.To))
		return
	}
	*s = append(*s, split)
	s.arc(a)
}

// ChoiceItem writes an item with a list of items for each way of a choice, in the order of their numbers. End closes each.
func (s *Steps) ChoiceItem(c form.Choice) {
	s.item(choose)
	s.choice(c)
}

func (s *Steps) choice(c form.Choice) {
	s.put(int64(c.Rule))
	if c.Rule == form.Tracks || c.Rule == form.Room {
		s.put(int64(len(c.Legs)))
	}
	for _, u := range c.Legs {
		s.put(int64(u))
	}
	if c.Rule == form.Closure {
		s.put(int64(c.Closure))
	}
}

func (s *Steps) arc(a form.Arc) {
	s.put(int64(a.From - form.Origin))
	s.put(int64(a.To - form.Origin))
	s.signed(a.Gap)
}
