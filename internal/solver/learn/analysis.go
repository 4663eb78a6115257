package learn

import "slices"

// verdict says whether a literal follows from those of the clause that is being learned.
type verdict uint8

const (
	untried verdict = iota
	follows
	independent
)

// deepest limits how far back a literal is traced to find out whether it follows.
const deepest = 24

// analysis is the scratch space for learning from a clash.
type analysis struct {
	perLevel  []int32   // how many needed events each level has
	touched   []int32   // the events whose marks must be cleared
	derived   []step    // what leads from the clause's negation to the clash
	reasons   []literal // a stack
	learned   []literal
	strongest []literal // by view: the literal that the clause negates, or 0
}

// A step derives a part of an event's bound by the event's reason.
type step struct {
	event  int32
	needed literal
}

// learn derives a clause from the clash, goes back to where the clause has a consequence, and draws that. It reports
// false if the clash rests on no decision.
func (e *engine) learn() bool {
	if len(e.levels) == 0 {
		return false
	}
	e.clashes++
	e.perLevel = append(e.perLevel[:0], make([]int32, len(e.levels)+1)...)
	e.touched, e.derived, e.learned = e.touched[:0], e.derived[:0], e.learned[:0]
	if point := e.resolve(); point != none {
		e.minimise(point)
	}
	back, glue := e.arrange()
	slot := e.addClause(e.learned, glue)
	if e.log != nil {
		e.writeLemma(slot)
	}
	for _, i := range e.touched {
		e.trail[i].needed, e.trail[i].verdict = 0, untried
	}
	e.backtrack(back)
	e.age()
	if len(e.learned) == 0 {
		return e.raise(atLeast(e.origin, 1), byClause, slot, 0)
	}
	e.raise(e.learned[0], byClause, slot, 0)
	return true
}

// resolve replaces needed events by their reasons, the latest first, until one is alone on its level. It returns that
// one, or none if nothing is left.
func (e *engine) resolve() int32 {
	last := int32(len(e.trail) - 1)
	opposite := e.bounds[e.trail[last].bound.view()^1]
	e.require(opposite)
	e.expand(last, opposite.not())
	for i := last - 1; i >= 0; i-- {
		ev := &e.trail[i]
		if ev.needed == 0 {
			continue
		}
		if e.perLevel[ev.level] == 1 {
			return i
		}
		e.perLevel[ev.level]--
		needed := ev.needed
		ev.needed = 0
		e.expand(i, needed)
	}
	return none
}

func (e *engine) expand(at int32, needed literal) {
	if ev := &e.trail[at]; ev.cause == byClause {
		e.store[ev.ref].used = e.clashes
	}
	e.derived = append(e.derived, step{at, needed})
	e.reasons = e.explain(e.reasons[:0], at, needed)
	e.work += 4 + 2*int64(len(e.reasons))
	for _, l := range e.reasons {
		e.require(l)
	}
}

// require makes the clause rest on a literal that holds.
func (e *engine) require(l literal) {
	if e.root[l.view()] >= l {
		return
	}
	i := e.eventOf(l)
	ev := &e.trail[i]
	if ev.needed == 0 {
		ev.needed, e.touched = l, append(e.touched, i)
		e.perLevel[ev.level]++
		e.bump(l.view())
	}
	ev.needed = max(ev.needed, l)
}

// minimise makes the clause from the needed events, without those that follow from the others. It goes from late to
// early, so that a literal is dropped only on account of earlier events and of literals that are sure to stay.
func (e *engine) minimise(point int32) {
	slices.Sort(e.touched)
	for k := len(e.touched) - 1; k >= 0; k-- {
		i := e.touched[k]
		l := e.trail[i].needed
		if l == 0 || e.strongest[l.view()] != 0 {
			continue
		}
		if e.reasons = e.reasons[:0]; i == point || !e.follows(i, l, 0) {
			e.learned, e.strongest[l.view()] = append(e.learned, l.not()), l
		}
	}
	for _, l := range e.learned {
		e.strongest[l.view()^1] = 0
	}
}

// follows reports whether a part of an event's bound follows from the clause's negation.
func (e *engine) follows(at int32, l literal, depth int) bool {
	ev := &e.trail[at]
	switch {
	case ev.verdict == follows && ev.implied >= l:
		return true
	case ev.verdict == independent && ev.implied <= l, ev.cause == decided, ev.cause == byCost, depth > deepest, e.perLevel[ev.level] == 0:
		return false
	}
	begin, result := len(e.reasons), follows
	e.reasons = e.explain(e.reasons, at, l)
	e.work += 3 + int64(len(e.reasons)-begin)
	for k, end := begin, len(e.reasons); k < end && result == follows; k++ {
		r := e.reasons[k]
		if kept := e.strongest[r.view()]; e.root[r.view()] >= r || kept != 0 && kept >= r {
			continue
		}
		if i := e.eventOf(r); (e.trail[i].needed == 0 || e.trail[i].needed < r) && !e.follows(i, r, depth+1) {
			result = independent
		}
	}
	e.reasons, e.touched = e.reasons[:begin], append(e.touched, at)
	if ev.verdict, ev.implied = result, l; result == follows {
		e.derived = append(e.derived, step{at, l})
	}
	return result == follows
}

// arrange returns the level at which all of the clause but its first literal fails, and the number of its levels.
// The literals are in falling order of their events.
func (e *engine) arrange() (back int, glue int32) {
	previous := int32(none)
	for k, l := range e.learned {
		level := e.trail[e.eventOf(l.not())].level
		if k == 1 {
			back = int(level)
		}
		if level != previous {
			glue, previous = glue+1, level
		}
	}
	return back, glue
}
