package learn

// explain appends literals that held before an event, and that imply the needed part of its bound.
func (e *engine) explain(out []literal, at int32, needed literal) []literal {
	ev := &e.trail[at]
	switch ev.cause {
	case byClause: // ref is the clause
		for _, l := range e.store[ev.ref].literals {
			if l != ev.bound {
				out = append(out, l.not())
			}
		}
	case byArc: // ref is the guard, and source the bound that was pushed
		if out = append(out, ev.source-(ev.bound-needed)); ev.ref != e.origin {
			out = append(out, side(ev.ref))
		}
	case byGap: // ref is the guard, and source the bound at one end of its arc
		a := e.arcs[ev.ref]
		if a.from != ev.source.view() {
			a = a.mirror()
		}
		out = append(out, ev.source, (ev.source + a.step).not())
	case byCycle: // the guards are the items from ref to source
		for _, guard := range e.items[ev.ref:ev.source] {
			if guard != ev.bound.view()^1 {
				out = append(out, side(guard))
			}
		}
	case byCost:
		return e.explainSum(out, at, needed)
	case byLoad: // ref is the overload
		return e.explainLoad(out, e.overloads[ev.ref], ev.bound.value()-needed.value())
	}
	return out
}
