package proof

import "slices"

// laneLimit bounds the legs, and the segments, of a queues leaf.
const laneLimit = 512

// lanes holds the legs of the counted jobs for a queues leaf, numbered afresh, lane by lane. Lane 2s has those that go
// right on segment s + 1, and lane 2s + 1 those that go left.
type lanes struct {
	*checker
	queuers []queuer
	all     []lane
	own     map[int]int // by a leg's number in the instance
	scratch []laneTimes // by lane
	joint   laneTimes
}

// queuer is a leg in a lane. Its end is its start plus its spacing.
type queuer struct {
	*leg
	lane           int
	previous, next int   // of its job, or -1
	final          int   // its job's last leg
	lag, tail      int64 // least time from the start of the previous leg to its own, and from that to the final one's
	spacing        int64 // no leg of its lane follows sooner
	partners       []partner
	behind         []int // the legs of its lane that an order in force puts before it
}

// partner is the other leg of a pair. It starts at least after later, or at least before earlier.
type partner struct {
	leg           int
	after, before int64
}

type lane struct {
	from, to int   // its range of legs
	feed     int64 // least time from the end of a leg in the lane upstream to the start of its job in this one
	cross    int64 // least time from the end of one of its legs to the start of an opposing one
	weight   int64 // the least
	opposed  int   // its pairs with the opposing lane
}

func (l lane) size() int { return l.to - l.from }

// oneWay reports whether each leg of a lane is a pair with each opposing one.
func (l *lanes) oneWay(lane int) bool {
	return l.all[lane].opposed == l.all[lane].size()*l.all[lane^1].size()
}

// spend counts an eighth. A step of a few bytes passes over all partners, so honest proofs would reach the limit on work.
func (l *lanes) spend(units int) { l.checker.spend(1 + units/8) }

func (c *checker) newLanes() *lanes {
	if c.makespan || len(c.in.Segments) > laneLimit {
		reject("queues do not apply to the makespan, or to more than %d segments", laneLimit)
	}
	laneOf := func(u int) int {
		if c.legs[u].right {
			return 2*c.legs[u].Segment - 2
		}
		return 2*c.legs[u].Segment - 1
	}
	members, count := make([][]int, 2*len(c.in.Segments)), 0
	for _, j := range c.jobs {
		for u := c.firstLeg(j); u <= c.lastLeg[j]; u++ {
			if count++; count > laneLimit {
				reject("queues do not apply to more than %d legs", laneLimit)
			}
			members[laneOf(u)] = append(members[laneOf(u)], u)
		}
	}
	c.spend(16 * (count*count + len(members) + len(c.orders)))
	l, all := &lanes{checker: c, own: map[int]int{}, scratch: make([]laneTimes, len(members))}, slices.Concat(members...)
	for i, u := range all {
		l.own[u] = i
	}
	for i, legs := range members {
		l.all = append(l.all, lane{from: len(l.queuers), to: len(l.queuers) + len(legs), feed: infinite, cross: infinite, weight: infinite})
		for _, u := range legs {
			l.queuers = append(l.queuers, l.newQueuer(u, i, legs, members[i^1]))
		}
	}
	for i := range l.queuers {
		l.summarise(&l.queuers[i])
	}
	for _, o := range c.orders {
		first, counted := l.own[o.first]
		if to, alsoCounted := l.own[o.to]; counted && alsoCounted && o.gap > 0 && laneOf(o.first) == laneOf(o.to) && !slices.Contains(l.queuers[to].behind, first) {
			l.queuers[to].behind = append(l.queuers[to].behind, first)
		}
	}
	return l
}

func (l *lanes) newQueuer(u, lane int, same, opposing []int) queuer {
	last := l.lastLeg[l.legs[u].job]
	q := queuer{leg: &l.legs[u], lane: lane, previous: -1, next: -1, final: l.own[last], spacing: infinite}
	if u > l.firstLeg(q.job) {
		q.previous, q.lag = l.own[u-1], l.lag(u)
	}
	for v := last; v > u; v-- {
		q.next, q.tail = l.own[v], add(q.tail, l.lag(v))
	}
	for i, v := range slices.Concat(same, opposing) {
		after, before, paired := l.gaps(u, v)
		switch {
		case v == u || !paired && i >= len(same):
			continue
		case !paired || after <= 0:
			reject("queues do not apply, since leg %d need not start after leg %d to follow it", v, u)
		case i < len(same):
			q.spacing = min(q.spacing, after)
		}
		q.partners = append(q.partners, partner{l.own[v], after, before})
	}
	if len(same) == 1 {
		q.spacing = 1
	}
	return q
}

// summarise lets a leg bear on the least values of its lane.
func (l *lanes) summarise(q *queuer) {
	own := &l.all[q.lane]
	if own.weight = min(own.weight, q.weight); q.previous >= 0 {
		own.feed = min(own.feed, q.lag-l.queuers[q.previous].spacing)
	}
	for _, p := range q.partners {
		if l.queuers[p.leg].lane != q.lane {
			own.cross, own.opposed = min(own.cross, p.after-q.spacing), own.opposed+1
		}
	}
}
