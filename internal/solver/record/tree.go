package record

import "example.com/siding/internal/solver/form"

// Tree collects what is proved about some jobs under some orders. It may hold several proofs, of which the best
// counts: a piece, a branch, forks and a set of groups.
type Tree struct {
	Bound int64 `json:"bound"` // what Piece proves
	Piece Piece `json:"-"`

	Convoys [][]int `json:"convoys,omitempty"` // twins whose order Piece and Sides assume; only where no order is in force

	// Sides are none, or the trees under Split and under its negation, or else for Pair[0] first and for Pair[1] first.
	Pair  [2]int    `json:"pair,omitzero"`
	Split *form.Arc `json:"split,omitempty"`
	Sides []*Tree   `json:"sides,omitempty"`

	Forks []*Fork `json:"-"`

	Groups []Group `json:"groups,omitempty"` // disjoint; only where no order is in force
}

// Fork is a branch at which a search was cut short. Unlike a tree's own sides, its sides lie under all orders that the
// search had forced by then, so it proves no more than the cutoff that forced them.
type Fork struct {
	Cutoff int64
	Before [2]Steps // what precedes the node of each side
	Sides  [2]*Tree
}

// Proved returns the fork's bound.
func (f *Fork) Proved(makespan bool) int64 {
	return min(f.Cutoff, f.Sides[0].Proved(makespan), f.Sides[1].Proved(makespan))
}

// Group is a tree about some of the jobs, as if the others were not there.
type Group struct {
	Jobs []int `json:"jobs"`
	Tree *Tree `json:"tree"`
}

// Proved returns the best bound in the tree, which is form.Infinite if there is no schedule.
func (t *Tree) Proved(makespan bool) int64 {
	bound := max(t.Bound, t.bySides(makespan), t.byGroups(makespan))
	for _, f := range t.Forks {
		bound = max(bound, f.Proved(makespan))
	}
	return bound
}

func (t *Tree) bySides(makespan bool) int64 {
	if len(t.Sides) == 0 {
		return -form.Infinite
	}
	return min(t.Sides[0].Proved(makespan), t.Sides[1].Proved(makespan))
}

func (t *Tree) byGroups(makespan bool) int64 {
	bound := int64(-form.Infinite)
	for i, g := range t.Groups {
		if own := g.Tree.Proved(makespan); makespan || i == 0 {
			bound = max(bound, own)
		} else {
			bound = min(bound+own, form.Infinite)
		}
	}
	return bound
}

// outline is the top of a certificate's tree, and the pieces that it leaves to parts.
type outline struct {
	makespan bool
	draft    bool // an end that does not reach the goal is left to a part without a piece
	steps    Steps
	parts    []Piece
}

// write adds a node that proves goal, which must be at most t.Proved unless this is a draft.
func (o *outline) write(t *Tree, goal int64) {
	if t.Bound < goal && t.byGroups(o.makespan) >= goal {
		o.writeGroups(t.Groups, goal)
		return
	}
	for _, jobs := range t.Convoys {
		o.steps.Convoy(jobs)
	}
	switch {
	case t.Bound >= goal && t.Piece.Packed != nil:
		o.steps, o.parts = append(o.steps, part), append(o.parts, t.Piece)
	case t.Bound >= goal && len(t.Piece.Inline) > 0:
		o.steps = append(o.steps, t.Piece.Inline...)
	case t.Bound >= goal:
		o.steps.Done()
	default:
		o.writeBranch(t, goal)
	}
}

func (o *outline) writeBranch(t *Tree, goal int64) {
	for _, f := range t.Forks {
		if o.draft || f.Proved(o.makespan) >= goal {
			for s, side := range f.Sides {
				o.steps = append(o.steps, f.Before[s]...)
				o.write(side, goal)
			}
			return
		}
	}
	switch {
	case o.draft && len(t.Sides) == 0:
		o.steps, o.parts = append(o.steps, part), append(o.parts, Piece{})
		return
	case t.Split != nil:
		o.steps.Split(*t.Split)
	default:
		o.steps.Branch(t.Pair[0], t.Pair[1])
	}
	o.write(t.Sides[0], goal)
	o.write(t.Sides[1], goal)
}

// writeGroups leaves out the groups that add nothing, and all others if one reaches the goal alone.
func (o *outline) writeGroups(all []Group, goal int64) {
	var needed []Group
	for _, g := range all {
		if bound := g.Tree.Proved(o.makespan); bound >= goal {
			needed = []Group{g}
			break
		} else if bound > 0 && !o.makespan {
			needed = append(needed, g)
		}
	}
	o.steps.Groups(len(needed))
	for _, g := range needed {
		bound := g.Tree.Proved(o.makespan)
		o.steps.Group(g.Jobs, bound)
		o.write(g.Tree, bound)
	}
}

// Groups writes the head of a leaf that adds up the bounds of so many disjoint groups.
func (s *Steps) Groups(count int) {
	*s = append(*s, groups)
	s.put(int64(count))
}

// Group writes the head of one of those. The node that proves its goal follows.
func (s *Steps) Group(jobs []int, goal int64) {
	s.put(int64(len(jobs) - 1))
	for _, j := range jobs {
		s.put(int64(j))
	}
	s.signed(goal)
}
