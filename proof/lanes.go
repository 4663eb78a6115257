package proof

import "slices"

// The limits of a queues leaf.
const (
	queuedJobLimit = 64
	queuedLegLimit = 512
	classLimit     = 16
)

// lanes holds the legs of the counted jobs for a queues leaf, numbered afresh.
type lanes struct {
	*checker
	queuers []queuer
	own     map[int]int // by a leg's number in the instance
	gap     [][]int64   // for the first of two legs first; 0 if they are no pair
	all     []*lane
	crowds  []*crowd
	yields  int // the length of rest.yields
}

// queuer is a leg in a lane. Its end is its start plus its spacing.
type queuer struct {
	*leg
	lane           *lane
	previous, next int   // of its job, or -1
	final          int   // its job's last leg
	lag, tail      int64 // least time from the start of the previous leg to its own, and from that to the final one's
	spacing        int64 // no leg of its lane follows sooner
	partners       []int // the legs with which it is a pair
	behind         []int // the legs of its lane that an order in force puts before it
}

// lane is the legs of one class on one segment.
type lane struct {
	slotTimes
	class, segment int
	right          bool
	legs           []int
	upstream       *lane // that of its legs' previous ones
	feed           int64 // least time from the end of a leg there to the start of its job here
	rivals         []*rival
}

// rival is another lane, each leg of which is a pair with each of this one.
type rival struct {
	*lane
	back   *rival // this lane as a rival of that one
	cross  int64  // least time from the end of a leg there to the start of one here
	yields int    // where rest.yields has what this lane's slots yield to that one
}

// crowd is several lanes whose legs are all pairs. Each gap is at least the first leg's part behind plus the second's
// part ahead.
type crowd struct {
	slotTimes
	kind          int
	lanes         []*lane
	legs          []int
	behind, ahead []int64 // like legs
}

// The kinds of crowd.
const (
	goingRight = iota
	goingLeft
	bothWays
)

func (n *lane) side() int {
	if n.right {
		return goingRight
	}
	return goingLeft
}

// spend counts an eighth. A step of a few bytes passes over all partners, so honest proofs would reach the limit on work.
func (l *lanes) spend(units int) { l.checker.spend(1 + units/8) }

// readLanes reads the class of each counted job.
func (c *checker) readLanes() *lanes {
	if c.makespan || len(c.jobs) > queuedJobLimit {
		reject("queues do not apply to the makespan, or to more than %d jobs", queuedJobLimit)
	}
	l := &lanes{checker: c, own: map[int]int{}}
	var numbers []int // the inverse of own
	for _, j := range slices.Sorted(slices.Values(c.jobs)) {
		class := c.below(classLimit, "class")
		if len(numbers)+c.lastLeg[j]-c.firstLeg(j) >= queuedLegLimit {
			reject("queues do not apply to more than %d legs", queuedLegLimit)
		}
		for u := c.firstLeg(j); u <= c.lastLeg[j]; u++ {
			l.own[u], numbers = len(numbers), append(numbers, u)
			l.addLeg(u, class)
		}
	}
	c.spend(16 * (len(numbers)*len(numbers) + len(c.orders)))
	for _, u := range numbers {
		l.addGaps(u, numbers)
	}
	for i := range l.all {
		l.connect(i)
	}
	l.addCrowds()
	for _, o := range c.orders {
		first, counted := l.own[o.first]
		to, alsoCounted := l.own[o.to]
		if counted && alsoCounted && o.gap > 0 && l.queuers[first].lane == l.queuers[to].lane && !slices.Contains(l.queuers[to].behind, first) {
			l.queuers[to].behind = append(l.queuers[to].behind, first)
		}
	}
	return l
}

// addLeg takes a job's legs one after the other.
func (l *lanes) addLeg(u, class int) {
	given, i := &l.legs[u], len(l.queuers)
	q := queuer{leg: given, previous: -1, next: -1, final: i + l.lastLeg[given.job] - u}
	for v := l.lastLeg[given.job]; v > u; v-- {
		q.next, q.tail = i+1, add(q.tail, l.lag(v))
	}
	if u > l.firstLeg(given.job) {
		q.previous, q.lag = i-1, l.lag(u)
	}
	for _, n := range l.all {
		if n.class == class && n.right != given.right {
			reject("class %d has jobs of both directions", class)
		}
		if n.class == class && n.segment == given.Segment {
			q.lane = n
		}
	}
	if q.lane == nil {
		q.lane = &lane{slotTimes: slotTimes{weight: infinite}, class: class, segment: given.Segment, right: given.right, feed: infinite}
		l.all = append(l.all, q.lane)
	}
	q.lane.legs, q.lane.weight, l.queuers = append(q.lane.legs, i), min(q.lane.weight, given.weight), append(l.queuers, q)
}

func (l *lanes) addGaps(u int, numbers []int) {
	i, gaps := l.own[u], make([]int64, len(numbers))
	q := &l.queuers[i]
	for k, v := range numbers {
		switch after, _, paired := l.gaps(u, v); {
		case paired && after > 0:
			gaps[k], q.partners = after, append(q.partners, k)
		case paired || k != i && l.queuers[k].lane == q.lane:
			reject("queues do not apply, since leg %d need not start after leg %d to follow it", v, u)
		}
	}
	l.gap = append(l.gap, gaps)
	q.spacing = l.leastGap(i, q.lane.legs)
}

// leastGap returns the least gap from u to one of some partners, or 1 if they are u alone.
func (l *lanes) leastGap(u int, legs []int) int64 {
	least := int64(infinite)
	for _, v := range legs {
		if v != u {
			least = min(least, l.gap[u][v])
		}
	}
	if least == infinite {
		return 1
	}
	return least
}

func (l *lanes) allPairs(legs []int) bool {
	return !slices.ContainsFunc(legs, func(u int) bool { return l.leastGap(u, legs) == 0 })
}

// connect finds the lane upstream of a lane, and its rivals among the lanes before it.
func (l *lanes) connect(i int) {
	n := l.all[i]
	for _, u := range n.legs {
		if q := &l.queuers[u]; q.previous >= 0 {
			n.upstream, n.feed = l.queuers[q.previous].lane, min(n.feed, q.lag-l.queuers[q.previous].spacing)
		}
	}
	for _, other := range l.all[:i] {
		if other.segment == n.segment && l.allPairs(slices.Concat(n.legs, other.legs)) {
			there, back := l.addRival(n, other), l.addRival(other, n)
			there.back, back.back = back, there
		}
	}
}

func (l *lanes) addRival(n, other *lane) *rival {
	r := &rival{lane: other, cross: infinite, yields: l.yields}
	for _, u := range other.legs {
		r.cross = min(r.cross, l.leastGap(u, n.legs)-l.queuers[u].spacing)
	}
	n.rivals, l.yields = append(n.rivals, r), l.yields+len(n.legs)
	return r
}

func (l *lanes) addCrowds() {
	found := map[[2]int]*crowd{}
	for _, n := range l.all {
		for _, kind := range []int{n.side(), bothWays} {
			c := found[[2]int{n.segment, kind}]
			if c == nil {
				c = &crowd{slotTimes: slotTimes{weight: infinite}, kind: kind}
				found[[2]int{n.segment, kind}], l.crowds = c, append(l.crowds, c)
			}
			c.lanes, c.legs, c.weight = append(c.lanes, n), append(c.legs, n.legs...), min(c.weight, n.weight)
		}
	}
	l.crowds = slices.DeleteFunc(l.crowds, func(c *crowd) bool { return len(c.lanes) < 2 || !l.allPairs(c.legs) })
	for _, c := range l.crowds {
		for _, u := range c.legs {
			c.behind = append(c.behind, l.leastGap(u, c.legs))
		}
		for _, v := range c.legs {
			ahead := int64(infinite)
			for i, u := range c.legs {
				if u != v {
					ahead = min(ahead, l.gap[u][v]-c.behind[i])
				}
			}
			c.ahead = append(c.ahead, ahead)
		}
	}
}
