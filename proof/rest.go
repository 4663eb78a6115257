package proof

import "slices"

// rest is what a step of a queues leaf has left to schedule. Slot t of a lane is the open leg that starts there after t
// other open ones. A completion starts the open legs no earlier than their heads, and keeps the lags, the pairs and the
// lanes' orders in force among them, and what marks and yields say.
type rest struct {
	heads  []int64
	marks  []mark
	yields []uint8 // by lane, rival and slot: so many of the rival's slots start before it. 0 past the last slot
}

type mark uint8

const (
	placed mark = iota
	waiting
	passed // an open partner starts before it
)

func (l *lanes) firstRest() rest {
	n := len(l.queuers)
	r := rest{slices.Repeat([]int64{-infinite}, n), slices.Repeat([]mark{waiting}, n), make([]uint8, l.yields)}
	for u, q := range l.queuers {
		l.delay(r, u, q.opens)
	}
	return r
}

func (r rest) clone() rest {
	return rest{slices.Clone(r.heads), slices.Clone(r.marks), slices.Clone(r.yields)}
}

func (r rest) open(u int) bool { return r.marks[u] != placed }

// slots counts the open legs of a lane.
func (r rest) slots(n *lane) (count int) {
	for _, u := range n.legs {
		if r.open(u) {
			count++
		}
	}
	return count
}

// yieldsTo returns what the slots of a lane yield to one of its rivals.
func (r rest) yieldsTo(v *rival) []uint8 { return r.yields[v.yields:][:r.slots(v.back.lane)] }

// covers reports whether every completion of another rest is one of r.
func (r rest) covers(other rest) bool {
	for u, head := range r.heads {
		if r.open(u) != other.open(u) || r.open(u) && (head > other.heads[u] || r.marks[u] > other.marks[u]) {
			return false
		}
	}
	for i, yields := range r.yields {
		if yields > other.yields[i] {
			return false
		}
	}
	return true
}

// putFirst has a slot of a lane start before a slot of a rival, and so before all its later ones.
func (r rest) putFirst(v *rival, slot, theirs int) rest {
	later := r.yieldsTo(v.back)[theirs:]
	for t := range later {
		later[t] = max(later[t], uint8(slot+1))
	}
	return r
}

// mayGo is true at least of the leg that starts first in a completion, and of the earliest of its job if several do.
func (l *lanes) mayGo(r rest, u int) bool {
	return r.marks[u] == waiting && !l.awaited(r, u) && !l.heldBack(r, u) &&
		!slices.ContainsFunc(l.queuers[u].lane.rivals, func(v *rival) bool { return r.yields[v.yields] > 0 })
}

func (l *lanes) awaited(r rest, u int) bool {
	return l.queuers[u].previous >= 0 && r.open(l.queuers[u].previous)
}

func (l *lanes) heldBack(r rest, u int) bool { return slices.ContainsFunc(l.queuers[u].behind, r.open) }

// place leaves what remains of a completion in which u starts before all its open partners. If u is a last leg, it
// returns the least that its job costs.
func (l *lanes) place(r rest, u int) int64 {
	q := &l.queuers[u]
	l.spend(8 * len(q.partners))
	for _, v := range q.lane.rivals {
		own, theirs := r.yieldsTo(v), r.yieldsTo(v.back)
		own[copy(own, own[1:])] = 0
		for t := range theirs {
			theirs[t] -= min(theirs[t], 1)
		}
	}
	r.marks[u] = placed
	for _, v := range q.partners {
		if r.open(v) {
			r.marks[v] = waiting
			l.delay(r, v, add(r.heads[u], l.gap[u][v]))
		}
	}
	if q.next >= 0 {
		return 0
	}
	return finite(l.level(q.job, r.heads[u]))
}

// pass leaves the completions in which an open partner starts before u. It returns false if u has none.
func (l *lanes) pass(r rest, u int) bool {
	least := int64(infinite)
	for _, v := range l.queuers[u].partners {
		if r.open(v) {
			least = min(least, finite(add(r.heads[v], l.gap[v][u])))
		}
	}
	if least == infinite {
		return false
	}
	r.marks[u] = passed
	l.delay(r, u, least)
	return true
}

// delay raises the head of a leg to at least t, and those of its job's later legs by their lags.
func (l *lanes) delay(r rest, u int, t int64) {
	for t > r.heads[u] {
		r.heads[u] = finite(t)
		if u = l.queuers[u].next; u < 0 {
			return
		}
		t = add(t, l.queuers[u].lag)
	}
}
