package record

import "example.com/siding/internal/solver/form"

const refutation = 32

// The kinds of switch.
const (
	pairSwitch = iota
	arcSwitch
	waySwitch
)

// The steps of a refutation. Those after lemmaStep end it.
const (
	denyStep = iota
	lemmaStep
	clashStep
	useStep
	arcStep
	costStep
	loadStep
	treeStep
)

// Fact says that a quantity is at least some value. Quantity 2x is variable x, and 2x + 1 its negative.
type Fact struct {
	Quantity int
	AtLeast  int64
	OnSwitch bool // then the value goes without saying
}

// Set is legs of which each keeps the others out for its length.
type Set struct {
	Legs    []int
	Lengths []int64
}

// Refutation writes the head of a leaf with so many switches, which are already encoded. Its steps follow.
func (s *Steps) Refutation(count int, switches Steps, sets []Set) {
	*s = append(*s, refutation)
	s.put(int64(count))
	*s = append(*s, switches...)
	s.put(int64(len(sets)))
	for _, set := range sets {
		s.put(int64(len(set.Legs)))
		for i, u := range set.Legs {
			s.put(int64(u))
			s.put(set.Lengths[i])
		}
	}
}

// PairSwitch writes a switch that is 1 if u goes before v.
func (s *Steps) PairSwitch(u, v int) {
	*s = append(*s, pairSwitch)
	s.put(int64(u))
	s.put(int64(v))
}

// ArcSwitch writes a switch that is 1 if a plain arc holds.
func (s *Steps) ArcSwitch(a form.Arc) {
	*s = append(*s, arcSwitch)
	s.arc(a)
}

// WaySwitch writes a switch that is 1 if a way of a choice holds.
func (s *Steps) WaySwitch(c form.Choice, way int) {
	*s = append(*s, waySwitch)
	s.choice(c)
	s.put(int64(way))
}

// Fact writes one of the facts that Lemma or Tree announces.
func (s *Steps) Fact(f Fact) {
	if s.put(int64(f.Quantity)); !f.OnSwitch {
		s.signed(f.AtLeast)
	}
}

// Deny writes a step that establishes the opposite of a fact. A refutation of the fact follows.
func (s *Steps) Deny(f Fact) {
	*s = append(*s, denyStep)
	s.Fact(f)
}

// Lemma writes a step that keeps in a slot that some facts cannot all hold. They follow, and then their refutation.
func (s *Steps) Lemma(slot, facts int) {
	*s = append(*s, lemmaStep)
	s.put(int64(slot))
	s.put(int64(facts))
}

// Clash ends a refutation with a variable whose bounds have crossed.
func (s *Steps) Clash(variable int) {
	*s = append(*s, clashStep)
	s.put(int64(variable))
}

// Use ends a refutation with a lemma whose facts all hold.
func (s *Steps) Use(slot int) {
	*s = append(*s, useStep)
	s.put(int64(slot))
}

// Misfit ends a refutation with a side of a switch that holds, but whose order does not fit between the bounds.
func (s *Steps) Misfit(quantity int) {
	*s = append(*s, arcStep)
	s.put(int64(quantity))
}

// TooCostly ends a refutation in which the least delays cost more than the cost's upper bound.
func (s *Steps) TooCostly() { *s = append(*s, costStep) }

// Overload ends a refutation with a stretch of time that is too short for the legs of a set that must lie in it.
func (s *Steps) Overload(set int, from, to int64) {
	*s = append(*s, loadStep)
	s.put(int64(set))
	s.signed(from)
	s.signed(to)
}

// Tree ends a refutation with so many sides of switches that hold. They follow, and then a node under their orders.
func (s *Steps) Tree(sides int) {
	*s = append(*s, treeStep)
	s.put(int64(sides))
}
