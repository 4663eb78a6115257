package proof

import (
	"slices"

	"example.com/siding/model"
)

// The rules that leave a choice.
const (
	apartRule = iota
	tracksRule
	closureRule
	roomRule
	choiceRules
)

// crowdLimit bounds the legs of a choice.
const crowdLimit = 1 << 10

// choice is an application of a rule, which has been found to apply: every schedule keeps one of its ways.
type choice struct {
	rule int
	legs []int
	ways int
	two  [2]order // the ways of a pair or a closure
}

// pool names the tracks of a segment, or the room at its right end, that some jobs share.
type pool struct {
	segment   int
	direction model.Direction // empty if both share it
}

// poolOf returns the pool of a capacity on which leg u's job draws, and its size, which is nil if there is no limit.
func (r *rules) poolOf(u, segment int, capacity model.Capacity) (pool, *int64) {
	if capacity.Shared != nil {
		return pool{segment: segment}, capacity.Shared
	}
	direction := r.in.Jobs[r.legs[u].job].Direction
	return pool{segment, direction}, capacity.For(direction)
}

func (r *rules) tracks(u int) (pool, *int64) {
	segment := r.legs[u].Segment
	return r.poolOf(u, segment, r.in.Segments[segment-1].Tracks)
}

// room is about the siding before leg u.
func (r *rules) room(u int) (pool, *int64) {
	if u == 0 || r.legs[u-1].last {
		return pool{}, nil
	}
	segment := min(r.legs[u].Segment, r.legs[u-1].Segment)
	return r.poolOf(u, segment, r.in.Segments[segment-1].Room)
}

func (r *rules) length(u int) int64 {
	if length := r.in.Jobs[r.legs[u].job].Length; length != nil {
		return *length
	}
	return 1
}

// choice reads a choice, and rejects it unless its rule applies.
func (c *checker) choice() choice {
	ch := choice{rule: c.below(choiceRules, "rule"), ways: 2}
	switch ch.rule {
	case apartRule:
		ch.two[0], ch.two[1] = c.pair()
	case closureRule:
		ch.two = c.closure()
	case tracksRule:
		ch.legs = c.crowd("tracks", c.tracks, func(int) int64 { return 1 })
		ch.ways = len(ch.legs) * (len(ch.legs) - 1)
	case roomRule:
		ch.legs = c.crowd("room", c.room, c.length)
		ch.ways = len(ch.legs) * len(ch.legs)
	}
	return ch
}

// closure reads a leg and a closure of its segment. The leg starts after it, or has left before it.
func (c *checker) closure() [2]order {
	u := c.leg()
	all := c.in.Segments[c.legs[u].Segment-1].Closed
	closed := all[c.below(len(all), "closure")]
	leaving, delay := u, c.legs[u].Processing+c.legs[u].Transit
	if _, size := c.tracks(u); size != nil {
		leaving, delay = c.timing(c.following(u))
	}
	return [2]order{plain(c.origin(), u, closed[1]), plain(leaving, c.origin(), delay-closed[0])}
}

// crowd reads different legs that draw on one pool, and together need more than it has.
func (c *checker) crowd(what string, poolOf func(int) (pool, *int64), need func(int) int64) []int {
	legs := make([]int, c.below(min(len(c.legs), crowdLimit)+1, "number of legs"))
	var shared pool
	var excess int64
	for i := range legs {
		u := c.leg()
		own, size := poolOf(u)
		switch c.spend(stepWork + i); {
		case size == nil:
			reject("no limit of %s applies to leg %d", what, u)
		case i == 0:
			shared, excess = own, -*size
		case own != shared:
			reject("legs %d and %d do not share their %s", legs[0], u, what)
		case slices.Contains(legs[:i], u):
			reject("a choice has leg %d twice", u)
		}
		legs[i], excess = u, add(excess, need(u))
	}
	if excess <= 0 {
		reject("the legs %v fit into their %s", legs, what)
	}
	return legs
}

// way returns one of a choice's ways. Intervals that meet two by two have a point in common. So in a crowd, some
// interval is empty, which only a stop can be, or one ends before another begins.
func (r *rules) way(ch *choice, index int) order {
	n := len(ch.legs)
	switch {
	case n == 0:
		return ch.two[index]
	case ch.rule == roomRule && index < n:
		u := ch.legs[index]
		return plain(u, u-1, -r.lag(u))
	case ch.rule == roomRule:
		index -= n
	}
	i, k := index/(n-1), index%(n-1)
	if k >= i {
		k++
	}
	u, v := ch.legs[i], ch.legs[k]
	if ch.rule == roomRule {
		return plain(u, v-1, -r.lag(v))
	}
	return r.inTurn(r.following(u), entering(v))
}

// choose checks the children of a choice but the last, whose way it leaves in force.
func (c *checker) choose(shared sharing) {
	ch := c.choice()
	c.hold(len(ch.legs) + ch.ways/8)
	c.spend(stepWork + ch.ways/8)
	taken := make([]bool, ch.ways)
	for left := ch.ways; ; left-- {
		index := c.below(ch.ways, "way")
		if taken[index] {
			reject("a choice takes way %d twice", index)
		}
		if taken[index] = true; left == 1 {
			c.assume(c.way(&ch, index))
			break
		}
		c.under(c.way(&ch, index), shared)
	}
	c.hold(-len(ch.legs) - ch.ways/8)
}

// choiceItem reads a list of items for each way of a choice. A schedule keeps one of them, so it pays the least worth.
func (c *checker) choiceItem() int64 {
	ch := c.choice()
	c.hold(len(ch.legs))
	least, here := int64(infinite), c.save()
	for index := range ch.ways {
		c.assume(c.way(&ch, index))
		worth, _ := c.items()
		least = min(least, worth)
		c.restore(here)
	}
	c.hold(-len(ch.legs))
	return least
}

// either checks a child under an order, and leaves its negation in force for the next.
func (c *checker) either(o order, shared sharing) {
	c.under(o, shared)
	c.assume(o.negation())
}

// entries reads two legs, and returns the strict order in which the first is entered before the second.
func (c *checker) entries() order {
	u, v := c.leg(), c.leg()
	if u == v {
		reject("leg %d cannot be entered before itself", u)
	}
	return c.inTurn(entering(u), entering(v))
}

// anyArc reads a plain order. Each end is 0 for the origin, or one more than a leg.
func (c *checker) anyArc() order {
	end := func() int {
		if n := c.below(len(c.legs)+1, "end of an arc"); n > 0 {
			return n - 1
		}
		return c.origin()
	}
	u, v := end(), end()
	return plain(u, v, c.signed())
}
