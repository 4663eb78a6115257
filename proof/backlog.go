package proof

import (
	"cmp"
	"slices"
)

const (
	backlog       = 18 // the kind of item
	backlogLength = 64 // the most legs in one
)

// backlogItem reads some legs that must start in turn, and takes an amount from each one's job for starting behind
// a number of the others. All but that many of them do.
func (c *checker) backlogItem() int64 {
	legs := make([]int, c.below(backlogLength+1, "size of a queue"))
	for i := range legs {
		if legs[i] = c.leg(); !c.counted[c.legs[legs[i]].job] {
			reject("job %q gives a share, but its cost does not count here", c.in.Jobs[c.legs[legs[i]].job].ID)
		}
	}
	ahead, amount := c.below(len(legs), "number of legs ahead"), finite(c.number())
	gaps := c.leastGaps(legs)
	if c.closed() {
		return infinite
	}
	t := c.start[slices.MinFunc(legs, func(u, v int) int { return cmp.Compare(c.start[u], c.start[v]) })]
	for _, gap := range gaps[:ahead] {
		t = add(t, gap)
	}
	for _, u := range legs {
		last := t
		for v := u; !c.legs[v].last; v++ {
			c.spend(1)
			last = add(last, c.lag(v+1))
		}
		job := c.legs[u].job
		c.steps = append(c.steps, step{job, finite(c.level(job, last)), amount})
	}
	c.hold(0)
	return finite(times(int64(len(legs)-ahead), amount))
}

// leastGaps returns, from the smallest, the least gap by which each leg keeps any other behind it.
func (c *checker) leastGaps(legs []int) []int64 {
	c.spend(stepWork * len(legs) * len(legs) / 2)
	gaps := slices.Repeat([]int64{infinite}, len(legs))
	for i, u := range legs {
		for k, v := range legs[:i] {
			a, b, ok := c.gaps(u, v)
			if !ok || a <= 0 || b <= 0 {
				reject("legs %d and %d are no pair with positive gaps", u, v)
			}
			gaps[i], gaps[k] = min(gaps[i], a), min(gaps[k], b)
		}
	}
	slices.Sort(gaps)
	return gaps
}
