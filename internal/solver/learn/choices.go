package learn

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// choices are the clauses for tracks, room and closures. They are added only once some starts have broken them.
// A way has a switch whose second side enforces nothing.
type choices struct {
	ways   map[form.Arc]view
	strict []turnOfMoves
}

// refine adds clauses that rule out the present setting of the switches, whose earliest starts are given.
// It goes back to the root.
func (e *engine) refine(starts []int64) {
	broken := slices.Concat(e.closedOn(starts), e.overfullSidings(starts))
	order, cycle := e.orderMoves(starts)
	if cycle == nil {
		broken = append(broken, e.overfullTracks(order)...)
	}
	e.work += 20 * int64(len(starts))
	if e.backtrack(0); cycle != nil {
		e.forbid(cycle)
	}
	for _, c := range broken {
		if !e.clash && len(e.bounds)/2+len(c.Legs)*len(c.Legs) < mostSwitches {
			e.addChoice(c, starts)
		}
	}
}

func (e *engine) closedOn(starts []int64) (broken []form.Choice) {
	f := e.form
	for u := range f.Legs {
		leaving, after := f.Leaves(u)
		for i, closed := range f.Instance.Segments[f.Legs[u].Segment].Closed {
			if starts[u] < closed[1] && starts[leaving]+after > closed[0] {
				broken = append(broken, form.Choice{Rule: form.Closure, Legs: []int{u}, Closure: i})
			}
		}
	}
	return broken
}

// overfullSidings returns, for each stop that overfills a siding, the fewest jobs that do so with it.
func (e *engine) overfullSidings(starts []int64) (broken []form.Choice) {
	f := e.form
	ready := func(u int) int64 { return starts[u-1] + f.Legs[u].Lag }
	length := func(u int) int64 { return f.Jobs[f.Legs[u].Job].Length }
	for _, pool := range f.Rooms {
		stopped := slices.DeleteFunc(slices.Clone(pool.Legs), func(u int) bool { return starts[u] == ready(u) })
		slices.SortStableFunc(stopped, func(u, v int) int { return cmp.Compare(ready(u), ready(v)) })
		var present []int
		for _, u := range stopped {
			present = append(slices.DeleteFunc(present, func(v int) bool { return starts[v] <= ready(u) }), u)
			slices.SortStableFunc(present, func(u, v int) int { return cmp.Compare(length(v), length(u)) })
			for i, room := 0, pool.Size; i < len(present); i++ {
				if room -= length(present[i]); room < 0 {
					broken = append(broken, form.Choice{Rule: form.Room, Legs: slices.Clone(present[:i+1])})
					present = slices.DeleteFunc(present, func(v int) bool { return v == u })
					break
				}
			}
		}
	}
	return broken
}

// addChoice adds the clause that one of a choice's ways holds. The way that the starts miss by least is tried first.
func (e *engine) addChoice(c form.Choice, starts []int64) {
	ways := e.form.AppendWays(nil, c)
	literals := make([]literal, len(ways))
	at := func(u int) int64 {
		if u == form.Origin {
			return 0
		}
		return starts[u]
	}
	nearest := slices.MinFunc(ways, func(a, b form.Arc) int { return cmp.Compare(at(a.From)+a.Gap-at(a.To), at(b.From)+b.Gap-at(b.To)) })
	for i, a := range ways {
		v := e.switchOf(c, i, a)
		if literals[i], e.phase[v/2] = side(v), v+1; a == nearest {
			e.phase[v/2] = v
		}
	}
	e.addRule(literals, func() {
		denied := make([]view, len(literals))
		for i, l := range literals {
			denied[i] = l.view() ^ 1
		}
		e.writeSides(denied)
		e.log.steps.Choose(c)
		for i := range ways {
			e.log.steps.Way(i)
			e.log.steps.Done()
		}
	})
}

// switchOf returns the first view of the switch for a choice's way, which other choices may share.
func (e *engine) switchOf(c form.Choice, index int, way form.Arc) view {
	if v, known := e.ways[way]; known {
		return v
	}
	v := e.addSwitch(0, way)
	if e.ways[way], e.work = v, e.work+50; way.Strict {
		e.strict = append(e.strict, turnOfMoves{v, e.leaving(c.Legs[index/(len(c.Legs)-1)]), 2 * way.To})
	}
	if e.log != nil {
		e.log.switches.WaySwitch(c, index)
	}
	return v
}

// forbid adds the clause that some strict ways, which form a cycle of moves, do not all hold.
func (e *engine) forbid(cycle []view) {
	literals := make([]literal, len(cycle))
	for i, v := range cycle {
		literals[i] = side(v).not()
	}
	e.addRule(literals, func() {
		e.writeSides(cycle)
		e.log.steps.Done()
	})
}

// addRule adds a clause at the root for good. If there is a log, refute writes why its literals cannot all fail.
func (e *engine) addRule(literals []literal, refute func()) {
	open := slices.DeleteFunc(slices.Clone(literals), e.fails)
	failed := slices.DeleteFunc(slices.Clone(literals), func(l literal) bool { return !e.fails(l) })
	slot := e.addClause(slices.Concat(open, failed), 0)
	if e.log != nil {
		e.beginLemma(slot)
		refute()
	}
	if only := e.store[slot].literals[0]; len(open) <= 1 && !e.holds(only) {
		e.raise(only, byClause, slot, 0)
	}
}
