package learn

import "slices"

// An edge is an arc as seen from its first view. It is in force while its guard holds.
type edge struct {
	step, guard literal
}

// connect makes an arc take effect while the guard holds.
func (e *engine) connect(a arc, guard literal) {
	for _, a := range [2]arc{a, a.mirror()} {
		e.edges[a.from] = append(e.edges[a.from], edge{a.step, guard})
	}
}

// followEdges pushes a bound along the arcs in force, and rules out those that no longer fit.
func (e *engine) followEdges(l literal) {
	v, bounds := l.view(), e.bounds
	if !l.finite() {
		return
	}
	e.markSum(v)
	e.work += int64(len(e.edges[v]) / 3)
	for _, out := range e.edges[v] {
		pushed := l + out.step
		if pushed <= bounds[pushed.view()] {
			continue
		}
		if guard := out.guard.view(); bounds[guard] >= out.guard {
			if !e.push(l, pushed, guard) {
				return
			}
		} else if e.fails(pushed) && !e.fails(out.guard) {
			e.raise(out.guard.not(), byGap, guard, l)
		}
	}
}

// enforce pushes along an arc whose guard has just come to hold.
func (e *engine) enforce(a arc, guard view) bool {
	l := e.bounds[a.from]
	return !l.finite() || e.holds(l+a.step) || e.push(l, l+a.step, guard)
}

// push raises a bound through an arc, unless that would only go round a cycle again, which is a clash.
func (e *engine) push(source, pushed literal, guard view) bool {
	hops, v := int32(1), pushed.view()
	if i := e.latest[source.view()]; e.isRecent(i) {
		hops += e.trail[i].hops
	}
	// Looking back only now and then keeps long chains of pushes linear, and still finds every cycle.
	if e.isRecent(e.latest[v]) && (hops < 16 || hops&(hops-1) == 0) {
		e.work += int64(hops)
		for l, left := source, hops-1; left > 0; left-- {
			if l = e.trail[e.eventOf(l)].source; l.view() == v {
				return e.breakCycle(source, guard, l)
			}
		}
	}
	e.raise(pushed, byArc, guard, source)
	e.trail[len(e.trail)-1].hops = hops
	return !e.clash
}

// isRecent reports whether an event, which may be none, came after the last decision.
func (e *engine) isRecent(at int32) bool {
	return at != none && int(e.trail[at].level) == len(e.levels)
}

// breakCycle denies the guard of the arc that closes a cycle of pushes from first to last.
func (e *engine) breakCycle(last literal, guard view, first literal) bool {
	begin := len(e.items)
	e.items = append(e.items, guard)
	for l := last; l != first; {
		ev := &e.trail[e.eventOf(l)]
		e.items, l = append(e.items, ev.ref), ev.source
	}
	return e.raise(side(guard).not(), byCycle, int32(begin), literal(len(e.items)))
}

// dropDeadEdges forgets the arcs that the root has ruled out, or that no starts within its bounds could break.
func (e *engine) dropDeadEdges() {
	for v, list := range e.edges {
		most := e.root[v^1].not() - unit
		e.edges[v] = slices.DeleteFunc(list, func(out edge) bool {
			return e.fails(out.guard) || e.root[v^1].finite() && e.holds(most+out.step)
		})
		e.work += int64(len(list))
	}
}
