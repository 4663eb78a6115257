package search

import (
	"fmt"

	"example.com/siding/internal/solver/record"
)

// addChecks has an epoch begin by checking what earlier ones have proved, each piece with only the path that leads to it.
// So a fault shows at once, and the finished proof needs no more than a check of its outline.
func (s *solver) addChecks(e *epoch, groups []*group) {
	for _, g := range groups {
		s.addChecks(e, g.subgroups)
		g.root.visit(func(t *record.Tree) *record.Tree { return t }, func(p *part, place placing) {
			if p.unchecked != nil {
				draft := place(p.draft(*p.unchecked))
				draft.Convoys = g.root.Convoys
				s.addCheck(e, g, p, draft)
			}
		})
	}
}

func (s *solver) addCheck(e *epoch, g *group, p *part, draft *record.Tree) {
	var checked bool
	var err error
	asked := p.unchecked
	e.first = append(e.first, task{run: func(int) {
		err = s.checker.CheckDraft(s.stop.ctx, g.formJob, draft, *asked)
		checked = err == nil || s.stop.ctx.Err() == nil
	}})
	e.after = append(e.after, func() {
		if checked && p.unchecked == asked {
			p.unchecked = nil
		}
		if checked && err != nil {
			p.Bound, p.Piece, p.forks, p.Forks = g.costOf(g.earliest), record.Piece{}, nil, nil
			s.fail(fmt.Errorf("a part of the proof has failed its check, and the next run will prove it again: %w", err))
		}
	})
}

// placing returns a tree from the root in which a given one has some part's place, and all other ends are open.
type placing func(*record.Tree) *record.Tree

func openEnd() *record.Tree { return &record.Tree{Bound: none} }

// visit calls f for a part and all below it.
func (p *part) visit(place placing, f func(*part, placing)) {
	f(p, place)
	for i, side := range p.sides {
		side.visit(func(t *record.Tree) *record.Tree {
			branch := &record.Tree{Bound: none, Pair: p.Pair, Split: p.Split, Sides: []*record.Tree{openEnd(), openEnd()}}
			branch.Sides[i] = t
			return place(branch)
		}, f)
	}
	for _, fork := range p.forks {
		for i, side := range fork.sides {
			side.visit(func(t *record.Tree) *record.Tree {
				sides := [2]*record.Tree{openEnd(), openEnd()}
				sides[i] = t
				return place(fork.with(sides))
			}, f)
		}
	}
}

func (f *fork) with(sides [2]*record.Tree) *record.Tree {
	return &record.Tree{Bound: none, Forks: []*record.Fork{{Cutoff: f.Cutoff, Before: f.Before, Sides: sides}}}
}

// draft copies what a part has proved of a goal, but for the parts below it that await a check of their own.
func (p *part) draft(goal int64) *record.Tree {
	if p.Bound >= goal {
		return &record.Tree{Bound: p.Bound, Piece: p.Piece}
	}
	f := p.forkFor(goal)
	if f == nil {
		return openEnd()
	}
	sides := [2]*record.Tree{openEnd(), openEnd()}
	for i, side := range f.sides {
		if side.unchecked == nil {
			sides[i] = side.draft(goal)
		}
	}
	return f.with(sides)
}
