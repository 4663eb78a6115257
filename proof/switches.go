package proof

import "slices"

// The kinds of switch.
const (
	pairSwitch = iota
	arcSwitch
	waySwitch
	switchKinds
)

func (r *refuter) costVariable() int { return r.origin() + 1 }
func (r *refuter) firstSide() int    { return 2 * (r.costVariable() + 1) }

// onSide returns the fact that a switch is 1, for its even quantity, or 0, for its odd one.
func onSide(quantity int) fact { return fact{quantity, int64(1 - quantity%2)} }

// alone returns the time from which the delay of a leg, or of the origin, is counted.
func (r *refuter) alone(u int) int64 {
	if u == r.origin() {
		return 0
	}
	return r.legs[u].Alone
}

// readVariables reads the switches, and gives every variable its first bounds.
func (r *refuter) readVariables() {
	r.keep(len(r.legs))
	r.spend(len(r.legs))
	between := func(least, most, zero int64) {
		if r.low = append(r.low, least-zero, zero-most); most == infinite {
			r.low[len(r.low)-1] = -infinite
		}
	}
	for u, l := range r.legs {
		between(r.start[u], l.latest, l.Alone)
	}
	between(0, 0, 0)
	if r.goal == infinite {
		between(r.cost, infinite, 0)
	} else {
		between(r.cost, r.goal-1, 0)
	}
	for range r.number() {
		r.keep(4)
		first, second := r.switchOrders()
		r.sides = append(r.sides, first, second)
		if r.spend(1 + len(r.arcs[first.first])); !first.strict() && slices.Contains(r.arcs[first.first], first.arc) {
			between(1, 1, 0)
		} else {
			between(0, 1, 0)
		}
	}
}

// switchOrders reads a switch. It is 1 in a schedule that keeps the first order. Any other keeps the second.
func (r *refuter) switchOrders() (first, second order) {
	switch r.below(switchKinds, "kind of switch") {
	case pairSwitch:
		return r.pair()
	case arcSwitch:
		first = r.anyArc()
	case waySwitch:
		ch := r.choice()
		first = r.way(&ch, r.below(ch.ways, "way"))
	}
	return first, first.negation()
}

// heldSide reads a side that a switch is known to be on, and returns its order.
func (r *refuter) heldSide() order {
	q := r.below(len(r.low), "quantity")
	if q < r.firstSide() || !r.holds(onSide(q)) {
		reject("quantity %d is not a side that a switch is known to be on", q)
	}
	return r.sides[q-r.firstSide()]
}
