package dp

// bound returns a bound on a state's value, and a guess at it: what the jobs under way must still cost among
// themselves, and the optimum of the waves to come.
func (p *pathProgram) bound(t *pathState) (bound, guess int64) {
	coming := len(p.coming(t)) > 0
	if p.makespan {
		bound, guess = p.leastPeriods(t)
		if bound *= p.period; coming {
			bound = max(bound, p.suffixes.At(t.wave)-p.origin-t.clock*p.period)
		}
		return bound, guess
	}
	if guess = p.leastWaiting(t) * p.period; coming {
		return guess + p.suffixes.At(t.wave), guess
	}
	return guess, guess
}

// blocked returns the periods until a type may enter a segment.
func (p *pathProgram) blocked(t *pathState, segment, kind int) int64 {
	if p.batches {
		return 0
	}
	return t.times[p.segments[segment].first+kind]
}

// leastPeriods returns the periods until the jobs under way can be complete, and the sum of those over the groups.
func (p *pathProgram) leastPeriods(t *pathState) (last, sum int64) {
	last = t.times[p.blockTimes]
	for _, g := range t.groups {
		at := &p.places[g.place()]
		periods := max(g.periods(), p.blocked(t, at.segment, at.kind)) + at.remaining
		if !p.batches {
			periods += g.amount - 1
		}
		last, sum = max(last, periods), sum+periods*g.amount
	}
	return last, sum
}

// leastWaiting returns the weighted periods that the jobs under way must wait for their next segments.
func (p *pathProgram) leastWaiting(t *pathState) (periods int64) {
	undecided := p.runs[t.run]
	for _, g := range t.groups {
		at := &p.places[g.place()]
		if at.segment < undecided && g.periods() == 0 {
			continue // it has been charged for this period
		}
		weight := g.amount * at.weight
		periods += weight * max(0, p.blocked(t, at.segment, at.kind)-g.periods())
		if !p.batches {
			periods += weight * (g.amount - 1) / 2
		}
		if types := p.segments[at.segment].types; g.periods() == 0 && len(types) == 2 && types[0].Blocks != 0 {
			p.pressure[at.segment][at.kind] += weight
		}
	}
	// Where two types block each other and both are ready, all jobs of one wait for the first of the other.
	for _, g := range t.groups {
		s := p.places[g.place()].segment
		if w := p.pressure[s]; w[0] > 0 && w[1] > 0 {
			lead, clear := p.blocked(t, s, 1)-p.blocked(t, s, 0), p.segments[s].clear
			periods += min(w[0]*max(0, clear+lead), w[1]*max(0, clear-lead))
		}
		p.pressure[s] = [2]int64{}
	}
	return periods
}
