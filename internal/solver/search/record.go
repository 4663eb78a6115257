package search

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// recorder writes an engine's reasoning as certificate steps. Without a writer it does nothing.
type recorder struct {
	writer *record.Writer
	items  record.Steps // the latest sharing; it is written only if an inference uses it
}

// item is a conflict in a sharing, while the lists of its two sides are being written.
type item struct {
	subject      *subject
	first        int // the side whose list comes first
	from, middle int // where the lists begin in items
}

func (e *engine) noteConflict(c *subject, first int) item {
	if e.writer != nil && c.kind == pair {
		e.items.Conflict(e.formLeg[c.legs[first]], e.formLeg[c.legs[1-first]])
	}
	return item{subject: c, first: first, from: len(e.items)}
}

func (e *engine) noteOtherSide(it *item) {
	if e.writer != nil && it.subject.kind == pair {
		e.items.End()
	}
	it.middle = len(e.items)
}

// noteEnd closes an item. Only a crowd needs its sides.
func (e *engine) noteEnd(it item, sides *[2]side) {
	switch {
	case e.writer == nil:
	case it.subject.kind == pair:
		e.items.End()
	default:
		e.rewriteAsChoice(it, sides)
	}
}

// rewriteAsChoice puts an item's two lists where a choice has its ways. The other ways are impossible, and need no shares.
func (e *engine) rewriteAsChoice(it item, sides *[2]side) {
	c, written := it.subject, slices.Clone(e.items[it.from:])
	var lists [2]record.Steps
	lists[it.first], lists[1-it.first] = written[:it.middle-it.from], written[it.middle-it.from:]
	e.items = e.items[:it.from]
	e.items.ChoiceItem(e.choiceFor(c))
	if c.kind != crowd {
		for s, list := range lists {
			e.noteAlongStretch(c, s, 1, list)
		}
		return
	}
	for way := range e.countWays(e.membersOf(c)) {
		for s, list := range lists {
			if sides[s].way == way {
				e.items = append(e.items, list...)
			}
		}
		e.items.End()
	}
}

// noteAlongStretch writes a side's list under the orders that it implies from the i-th track of a stretch on.
func (e *engine) noteAlongStretch(c *subject, s int, i int32, list record.Steps) {
	if i < e.impliedUntil(c, s) {
		e.items.ChoiceItem(e.trackChoice(c, i, 1-s))
		e.items.End()
		e.noteAlongStretch(c, s, i+1, list)
	} else {
		e.items = append(e.items, list...)
	}
	e.items.End()
}

// impliedUntil returns the end of the tracks on which a side's order follows from that on the first, and matters.
func (e *engine) impliedUntil(c *subject, s int) int32 {
	if c.kind != stretch {
		return 0
	}
	_, end := e.deciding(c, s)
	return end
}

// trackChoice returns the choice on the i-th track of a stretch, with the given side as way 0.
func (e *engine) trackChoice(c *subject, i int32, first int) form.Choice {
	legs := e.trackOf(c, i)
	return form.Choice{Rule: form.Tracks, Legs: []int{e.formLeg[legs[first]], e.formLeg[legs[1-first]]}}
}

// choiceFor returns the choice behind a conflict that is not a pair.
func (e *engine) choiceFor(c *subject) form.Choice {
	switch c.kind {
	case stretch:
		return e.trackChoice(c, 0, 0)
	case closure:
		return form.Choice{Rule: form.Closure, Legs: []int{e.formLeg[c.legs[0]]}, Closure: int(c.detail)}
	}
	members := e.membersOf(c)
	choice := form.Choice{Rule: e.stays[members[0]].pool.rule}
	for _, id := range members {
		choice.Legs = append(choice.Legs, e.formLeg[legOf(id)])
	}
	return choice
}

// formArc returns an arc with the form's numbers.
func (p *problem) formArc(a arc) form.Arc {
	number := func(u int32) int {
		if u == p.origin {
			return form.Origin
		}
		return p.formLeg[u]
	}
	return form.Arc{From: number(a.from), To: number(a.to), Gap: a.gap, Strict: a.strict}
}

func (e *engine) recordShares() {
	if e.writer != nil && len(e.items) > 0 {
		e.writer.Steps.Shares()
		e.writer.Steps = append(e.writer.Steps, e.items...)
		e.writer.Steps.End()
		e.items = e.items[:0]
	}
}

// recordBranch announces the proof for side s of a conflict. recordOther and the proof for its other side follow.
func (e *engine) recordBranch(c *conflict, s int) {
	if e.writer == nil {
		return
	}
	steps := &e.writer.Steps
	switch {
	case c.kind == pair:
		steps.Branch(e.formLeg[c.legs[s]], e.formLeg[c.legs[1-s]])
	case c.wide || c.sides[1].way == noWay:
		steps.Split(e.formArc(e.dividing(c, s)))
	case c.kind == crowd:
		steps.Choose(e.choiceFor(&c.subject))
		for way := range e.countWays(e.membersOf(&c.subject)) {
			if way != c.sides[0].way && way != c.sides[1].way {
				steps.Way(int(way))
				steps.Done()
			}
		}
	default:
		steps.Choose(e.choiceFor(&c.subject))
	}
	e.recordOther(c, s)
}

// recordOther writes what leads from a branch to the proof for side s.
func (e *engine) recordOther(c *conflict, s int) {
	if e.writer == nil || c.kind == pair || c.wide {
		return
	}
	steps := &e.writer.Steps
	switch {
	case c.kind != crowd:
		steps.Way(s)
		for i := int32(1); i < e.impliedUntil(&c.subject, s); i++ {
			steps.Choose(e.trackChoice(&c.subject, i, s))
			steps.Way(1)
			steps.Done()
			steps.Way(0)
		}
	case c.sides[1].way != noWay:
		steps.Way(int(c.sides[s].way))
	case s == 1:
		// The only way has been denied, and is taken all the same.
		steps.Choose(e.choiceFor(&c.subject))
		steps.Way(0)
	}
}

func (e *engine) recordDone() {
	if e.writer != nil {
		e.writer.Steps.Done()
	}
}

// recorded returns a point that dropSince can go back to, until the next flush.
func (e *engine) recorded() int {
	if e.writer == nil {
		return 0
	}
	return len(e.writer.Steps)
}

func (e *engine) dropSince(point int) {
	if e.writer != nil {
		e.writer.Steps = e.writer.Steps[:point]
	}
}

func (e *engine) flush() {
	if e.writer != nil {
		if e.writer.Flush(); e.writer.Err() != nil {
			e.halt = stopped
		}
	}
}
