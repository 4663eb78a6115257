package proof

import "reflect"

// convoy is the kind of node that fixes the order of twins.
const convoy = 16

// keepInConvoy reads some jobs, and assumes that each stays ahead of the next on every segment. Sorting their starts,
// segment by segment, turns any schedule into one that does, keeps the orders in force and costs no more.
func (c *checker) keepInConvoy() {
	jobs, listed := make([]int, c.below(len(c.jobs)+1, "size of a convoy")), map[int]bool{}
	for i := range jobs {
		j := c.below(len(c.counted), "job")
		if !c.counted[j] || listed[j] {
			reject("job %q is twice in a convoy, or its cost does not count here", c.in.Jobs[j].ID)
		}
		jobs[i], listed[j] = j, true
	}
	c.spend(4 * (len(jobs) + len(c.orders)))
	for _, o := range c.orders {
		for _, u := range [2]int{o.first, o.to} {
			if u != c.origin() && listed[c.legs[u].job] {
				reject("job %q joins a convoy, but an order in force names it", c.in.Jobs[c.legs[u].job].ID)
			}
		}
	}
	var orders []order
	for i := 1; i < len(jobs) && !c.dead; i++ {
		orders = append(orders, c.lead(jobs[i-1], jobs[i])...)
	}
	for _, o := range orders {
		c.assume(o)
	}
}

// lead returns the orders that keep job j ahead of job k, if it may be assumed to stay there.
func (c *checker) lead(j, k int) (orders []order) {
	a, b := &c.in.Jobs[j], &c.in.Jobs[k]
	require := func(holds bool, otherwise string) {
		if !holds {
			reject("job %q may not lead job %q: %s", a.ID, b.ID, otherwise)
		}
	}
	u, v := c.firstLeg(j), c.firstLeg(k)
	require(a.Direction == b.Direction && c.legs[u].Segment == c.legs[v].Segment && c.lastLeg[j]-u == c.lastLeg[k]-v, "their routes differ")
	require(reflect.DeepEqual(a.MaxStop, b.MaxStop) && c.length(u) == c.length(v), "their lengths or caps on stops differ")
	require(c.makespan || c.legs[u].weight >= c.legs[v].weight && c.onTime[j] <= c.onTime[k], "its delay may cost less")
	for ; u <= c.lastLeg[j]; u, v = u+1, v+1 {
		x, y := &c.legs[u], &c.legs[v]
		require(x.Processing == y.Processing && x.Transit == y.Transit && x.Dwell == y.Dwell, "their times differ")
		require(c.start[u] <= c.start[v] && x.latest <= y.latest, "its earliest or latest start is later")
		gaps := c.gapsOrZeros(u, v)
		require(gaps[0] == gaps[1], "their gaps to each other differ")
		require(c.seenAlike(u, v), "their gaps to a third job differ")
		orders = append(orders, plain(u, v, gaps[0]))
	}
	return orders
}

// seenAlike reports whether two legs with the same segment, direction and times have the same gaps to every third leg.
func (c *checker) seenAlike(u, v int) bool {
	a, b := &c.in.Jobs[c.legs[u].job], &c.in.Jobs[c.legs[v].job]
	if len(c.exceptions) == 0 && a.Headway == b.Headway && reflect.DeepEqual(a.Group, b.Group) {
		return true // gaps depend on nothing else
	}
	c.spend(2 * len(c.legs))
	for w := range c.legs {
		if w != u && w != v && c.gapsOrZeros(u, w) != c.gapsOrZeros(v, w) {
			return false
		}
	}
	return true
}

func (r *rules) firstLeg(job int) int {
	if job == 0 {
		return 0
	}
	return r.lastLeg[job-1] + 1
}

// gapsOrZeros returns the gaps of a pair, which add up to more than 0, and zeros for legs that are no pair.
func (r *rules) gapsOrZeros(u, v int) [2]int64 {
	if a, b, ok := r.gaps(u, v); ok {
		return [2]int64{a, b}
	}
	return [2]int64{}
}
