package proof

import (
	"cmp"
	"slices"
)

const tollLimit = 1 << 20

// member says that a leg starts between from and to, both included.
type member struct {
	leg      int
	from, to int64
}

// toll is a change of a leg's price for starts from a time on.
type toll struct {
	leg          int
	from, amount int64
}

// duals checks rows of the time-indexed model, and returns the bound that their multipliers give.
//
// A row lists members of which a schedule makes at most one true. So adding multiplier × (true members − 1) to
// scale × cost never raises it, and the sum is then at least that of each leg's cheapest start, taken alone.
// For the makespan the cost is left out and starts are limited by the goal, so that a positive sum is a contradiction.
func (c *checker) duals() int64 {
	scale := int64(1) << c.below(41, "scale")
	var sum int64
	var tolls []toll
	for range c.number() {
		c.spend(stepWork)
		multiplier := c.number()
		sum = add(sum, -multiplier)
		for _, m := range c.row() {
			if tolls = append(tolls, toll{m.leg, m.from, multiplier}); m.to < infinite {
				tolls = append(tolls, toll{m.leg, m.to + 1, -multiplier})
			}
		}
		if len(tolls) > tollLimit {
			reject("the rows have more than %d ends of members", tollLimit)
		}
	}
	if c.closed() {
		return infinite
	}
	c.spendOnSorting(len(tolls))
	slices.SortFunc(tolls, func(a, b toll) int { return cmp.Or(a.leg-b.leg, cmp.Compare(a.from, b.from)) })
	priced := !c.makespan && c.goal < infinite
	for i, k := 0, 0; i < len(tolls); i = k {
		for k = i; k < len(tolls) && tolls[k].leg == tolls[i].leg; k++ {
		}
		sum = add(sum, c.cheapest(tolls[i:k], priced, scale))
	}
	switch {
	case sum <= 0:
		return finite(c.cost)
	case !priced:
		return c.goal
	}
	return finite(add(c.cost, (sum-1)/scale+1))
}

// cheapest returns the least, over one leg's possible starts, of its tolls plus scale × the cost that the start adds.
// Between two tolls the earliest start is the cheapest.
func (c *checker) cheapest(tolls []toll, priced bool, scale int64) int64 {
	u := tolls[0].leg
	l, latest := &c.legs[u], c.latestStart(u)
	least, price := int64(infinite), int64(0)
	for t, i := c.start[u], 0; ; t = tolls[i].from {
		for ; i < len(tolls) && tolls[i].from <= t; i++ {
			price = add(price, tolls[i].amount)
		}
		var added int64
		if priced && l.last && c.counted[l.job] {
			added = times(scale, c.level(l.job, t)-c.now(l.job))
		}
		least = min(least, add(price, added))
		if i == len(tolls) || tolls[i].from > latest {
			return least
		}
	}
}

// latestStart returns a start that leg u does not pass in a schedule that costs less than the goal.
func (c *checker) latestStart(u int) int64 {
	l := &c.legs[u]
	if c.makespan && c.goal < infinite && l.last && c.counted[l.job] {
		return min(c.latest(u), add(c.goal, -1-l.Processing-l.Transit))
	}
	return c.latest(u)
}

// row reads members, each with its first time after the leg's start alone and its number of times, where 0 is no end.
func (c *checker) row() []member {
	row := make([]member, c.below(min(len(c.legs), 1<<12)+1, "size of a row"))
	for i := range row {
		m := &row[i]
		m.leg = c.leg()
		m.from, m.to = finite(add(c.legs[m.leg].Alone, c.number())), infinite
		if length := c.number(); length > 0 {
			m.to = finite(add(m.from, length-1))
		}
		c.spend(stepWork)
		for _, other := range row[:i] {
			if c.spend(stepWork + len(c.arcs[m.leg]) + len(c.arcs[other.leg])); !c.exclusive(*m, other) {
				reject("a row has legs %d and %d, which can both start in their stated times", other.leg, m.leg)
			}
		}
	}
	return row
}

// exclusive reports whether no schedule that keeps the orders makes both members true.
func (c *checker) exclusive(x, y member) bool {
	// tooClose says that second cannot start gap or more after first.
	tooClose := func(first, second member, gap int64) bool {
		return second.to < infinite && second.to < add(first.from, gap)
	}
	breaksArc := func(first, second member) bool {
		return slices.ContainsFunc(c.arcs[first.leg], func(a arc) bool { return a.to == second.leg && tooClose(first, second, a.gap) })
	}
	a, b, paired := c.gaps(x.leg, y.leg)
	return paired && tooClose(x, y, a) && tooClose(y, x, b) || breaksArc(x, y) || breaksArc(y, x)
}
