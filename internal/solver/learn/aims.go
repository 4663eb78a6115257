package learn

// aims picks the makespan that each descent tries for. A low aim propagates much more than the cutoff, and if it is
// out of reach the bound rises. Since it is only a decision, all that is learned under it stays true.
type aims struct {
	probed   bool  // the bound is the best that propagation alone gives
	survived int64 // until then: the least makespan that propagation has not refuted, or 0; above the base
	last     int64
	turn     int64 // after that, the aims go round: the bound, halfway, the cutoff
}

// next returns the aim of a descent, and its limit of clashes.
func (a *aims) next(e *engine) (aim literal, clashes int64) {
	least, most := e.root[e.cost].value(), -e.root[e.cost+1].value()
	if !a.probed {
		if a.survived == 0 || a.survived > most {
			a.survived = most + 1
		}
		if least < a.survived {
			a.last = least + (a.survived-1-least)/2
			return e.costsAtMost(e.base + a.last), 0
		}
		a.probed = true
	}
	a.turn++
	target := [3]int64{most, least, (least + most) / 2}[a.turn%3]
	return e.costsAtMost(e.base + target), restartClashes * luby(a.turn)
}

// note takes the outcome of the descent for the last aim.
func (a *aims) note(o outcome) {
	if !a.probed && o == unfinished {
		a.survived, a.probed = a.last, a.last == 0
	}
}

func (e *engine) costsAtMost(cost int64) literal { return atLeast(e.cost+1, e.base-cost) }
