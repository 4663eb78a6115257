package learn

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/record"
)

// log is the proof of all that the engine has derived, in the steps of a refutation leaf. It holds for every goal up
// to the lowest cutoff so far.
type log struct {
	convoys  record.Steps // the nodes above the leaf
	switches record.Steps
	sets     []record.Set
	steps    record.Steps
}

// logged returns the length of the log, which is 0 if there is none.
func (e *engine) logged() int {
	if e.log == nil {
		return 0
	}
	return len(e.log.steps)
}

func (e *engine) fact(l literal) record.Fact {
	f := record.Fact{Quantity: int(l.view()), AtLeast: l.value(), OnSwitch: e.isSwitch(l.view())}
	switch l.view() {
	case e.cost:
		f.AtLeast += e.base
	case e.cost + 1:
		f.AtLeast -= e.base
	}
	return f
}

// beginLemma writes that the literals of a clause cannot all fail. The refutation must follow.
func (e *engine) beginLemma(slot int32) {
	literals := e.store[slot].literals
	e.log.steps.Lemma(int(slot), len(literals))
	for _, l := range literals {
		e.log.steps.Fact(e.fact(l.not()))
	}
}

// writeLemma proves the clause that was just learned, by going over the analysis in the order of the trail.
func (e *engine) writeLemma(slot int32) {
	e.beginLemma(slot)
	slices.SortFunc(e.derived, func(a, b step) int { return cmp.Compare(a.event, b.event) })
	for _, s := range e.derived {
		e.writeStep(s.event, s.needed)
	}
	e.log.steps.Clash(int(e.trail[len(e.trail)-1].bound.view() / 2))
}

// writeStep proves the needed part of an event's bound from its explanation.
func (e *engine) writeStep(at int32, needed literal) {
	ev, steps := &e.trail[at], &e.log.steps
	if ev.cause == decided { // a cap or a cutoff, which the checker starts with
		return
	}
	switch steps.Deny(e.fact(needed.not())); {
	case ev.cause == byClause:
		steps.Use(int(ev.ref))
	case ev.cause == byCost, ev.cause == byArc && ev.ref == e.origin:
		steps.TooCostly()
	case ev.cause == byArc, ev.cause == byGap:
		steps.Misfit(int(ev.ref))
	case ev.cause == byCycle:
		e.writeSides(e.items[ev.ref:ev.source])
		steps.Done()
	case ev.cause == byLoad:
		e.writeOverload(e.overloads[ev.ref], ev.bound.value()-needed.value())
	}
}

// writeSides hands over to a node of the tree, in which the arcs of some sides are in force.
func (e *engine) writeSides(sides []view) {
	e.log.steps.Tree(len(sides))
	for _, v := range sides {
		e.log.steps.Fact(e.fact(side(v)))
	}
}

func (e *engine) writeOverload(o overload, spare int64) {
	s, steps := &e.sets[o.set], &e.log.steps
	from, to := e.stretch(o, spare)
	if o.ordered {
		for _, k := range e.items[o.first:o.end] {
			steps.Deny(e.fact(s.members[k].endsBy(to).not()))
			steps.Misfit(int(s.before[o.member][k].view()))
		}
	}
	if mirrored := o.set%2 == 1; mirrored {
		from, to = -to, -from
	}
	steps.Overload(int(o.set/2), from+e.epoch, to+e.epoch)
}

// prove writes a node with the log up to some length, and then a clash of the given view's variable.
func (e *engine) prove(w *record.Writer, length int, clashing view) {
	w.Steps = append(w.Steps, e.log.convoys...)
	w.Steps.Refutation((len(e.bounds)-int(e.cost))/2-1, e.log.switches, e.log.sets)
	for chunk := range slices.Chunk(e.log.steps[:length], 1<<20) {
		w.Steps = append(w.Steps, chunk...)
		w.Flush()
	}
	w.Steps.Clash(int(clashing / 2))
}
