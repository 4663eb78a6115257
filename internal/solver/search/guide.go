package search

// followGuide makes the conflicts among legs that are not freed go the way that they go in the guide.
func (e *engine) followGuide() (forced, ok bool) {
	for i := e.first; i < len(e.conflicts); i++ {
		c := &e.conflicts[i]
		if e.anyFreed(c) || !e.open(c) {
			continue
		}
		for _, a := range e.guidedWay(c) {
			if forced = true; !e.impose(a, e.cutoff) {
				return true, false
			}
		}
	}
	return forced, true
}

func (e *engine) anyFreed(c *conflict) bool {
	for _, id := range e.membersOf(&c.subject) {
		if e.freed[legOf(id)] {
			return true
		}
	}
	return e.freed[c.legs[0]] || e.freed[c.legs[1]]
}

// guidedWay returns the arcs of a way that the guide takes. Starts do not show the order of the moves of one instant,
// so it returns none if that could matter, and the search decides.
func (e *engine) guidedWay(c *conflict) []arc {
	if c.kind == pair {
		// A guide need not be a schedule, so this is the order that it comes nearer to keeping.
		if d := e.guide[c.legs[1]] - e.guide[c.legs[0]]; d-c.sides[0].gap >= -d-c.sides[1].gap {
			return e.arcsOf(c, 0)
		}
		return e.arcsOf(c, 1)
	}
	trial, count := *c, int32(2)
	if c.kind == crowd {
		count = e.countWays(e.membersOf(&c.subject))
	}
	arcsOf := func(way int32) []arc {
		if trial.sides[0].way = way; c.kind == crowd {
			return e.arcsOf(&trial, 0)
		}
		return e.arcsOf(c, int(way))
	}
	best, widest, taken := int32(noWay), int64(-1), 0
	for way := range count {
		if margin := e.marginInGuide(arcsOf(way)); margin >= 0 {
			if taken++; margin > widest {
				best, widest = way, margin
			}
		}
	}
	if taken == 0 || taken > 1 && widest == 0 {
		return nil
	}
	return arcsOf(best)
}

// marginInGuide is negative if the guide breaks one of the arcs, and 0 if it keeps one only if its moves are in order.
func (e *engine) marginInGuide(arcs []arc) int64 {
	margin := int64(-none)
	for _, a := range arcs {
		slack := e.guide[a.to] - e.guide[a.from] - a.gap
		if slack >= 0 && !a.strict {
			slack++
		}
		margin = min(margin, slack)
	}
	return margin
}
