package learn

import (
	"cmp"
	"slices"
)

// A clause says that one of its literals holds. The first two are watched.
type clause struct {
	literals []literal // nil if the slot is free
	glue     int32     // how many levels it tied together; 0 keeps it for ever
	used     int64     // the last clash that it took part in
}

// A watch wakes a clause once trigger holds, unless blocker, another of its literals, does.
type watch struct {
	trigger, blocker literal
	clause           int32
}

type clauses struct {
	store   []clause
	free    []int32
	watches [][]watch // by view of the trigger
	clashes int64
}

// addClause stores a copy of the literals, and returns its slot.
func (e *engine) addClause(literals []literal, glue int32) int32 {
	slot := int32(len(e.store))
	if n := len(e.free); n > 0 {
		slot, e.free = e.free[n-1], e.free[:n-1]
	} else {
		e.store = append(e.store, clause{})
	}
	e.store[slot] = clause{slices.Clone(literals), glue, e.clashes}
	if len(literals) > 1 {
		e.watch(literals[0], literals[1], slot)
		e.watch(literals[1], literals[0], slot)
	}
	return slot
}

func (e *engine) watch(l, blocker literal, slot int32) {
	trigger := l.not()
	e.watches[trigger.view()] = append(e.watches[trigger.view()], watch{trigger, blocker, slot})
}

// visitWatches wakes the clauses in which a view's bound has made a watched literal fail.
func (e *engine) visitWatches(v view) bool {
	list, bounds := e.watches[v], e.bounds
	bound := bounds[v]
	e.work += int64(len(list) / 4)
	for i := 0; i < len(list); i++ {
		w := &list[i]
		if w.trigger > bound || bounds[w.blocker.view()] >= w.blocker {
			continue
		}
		e.work += 3
		literals := e.store[w.clause].literals
		if literals[0].view() == v^1 {
			literals[0], literals[1] = literals[1], literals[0]
		}
		other := literals[0]
		if w.blocker = other; e.holds(other) {
			continue
		}
		k := 2
		for k < len(literals) && e.fails(literals[k]) {
			k++
		}
		if k < len(literals) {
			literals[1], literals[k] = literals[k], literals[1]
			e.watch(literals[1], other, w.clause) // a clause has one literal of a view, so this is another list
			list[i], list = list[len(list)-1], list[:len(list)-1]
			i--
		} else if !e.raise(other, byClause, w.clause, 0) {
			break
		}
	}
	e.watches[v] = list
	return !e.clash
}

// glueAge is how many clashes without use count as much against a clause as one more level in it.
const glueAge = 200

// forget drops the clauses that hold at the root, and the less useful half of the others. No decision may be in force.
func (e *engine) forget() {
	var candidates []int32
	drop := func(slot int32) { e.store[slot].literals, e.free = nil, append(e.free, slot) }
	for slot, c := range e.store {
		if slices.ContainsFunc(c.literals, e.holds) {
			drop(int32(slot))
		} else if c.literals != nil && c.glue > 2 {
			candidates = append(candidates, int32(slot))
		}
	}
	worth := func(slot int32) int64 { return e.store[slot].used - glueAge*int64(e.store[slot].glue) }
	slices.SortFunc(candidates, func(a, b int32) int { return cmp.Or(cmp.Compare(worth(a), worth(b)), cmp.Compare(a, b)) })
	for _, slot := range candidates[:len(candidates)/2] {
		drop(slot)
	}
	for v, list := range e.watches {
		e.watches[v] = slices.DeleteFunc(list, func(w watch) bool { return e.store[w.clause].literals == nil })
	}
	e.work += 30 * int64(len(e.store))
}

func (c *clauses) kept() int { return len(c.store) - len(c.free) }
