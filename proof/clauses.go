package proof

import "slices"

const (
	clause       = 19 // the kind of item
	clauseLength = 64 // the most jobs in one
)

// clauseItem reads an amount, and a reason why one of some jobs reaches a level. Each of them gives a share of that
// amount, so every schedule pays it at least once.
func (c *checker) clauseItem() int64 {
	amount := finite(c.number())
	c.reason(len(c.steps), amount)
	c.hold(0)
	return amount
}

// reason reads a tree of orders, each of whose leaves is closed or names a job. The clause's shares are
// c.steps[first:], one for each job, at the least level that the job has at any of its leaves.
func (c *checker) reason(first int, amount int64) {
	c.spend(stepWork)
	switch tag := c.below(2+len(c.counted), "reason"); tag {
	case 0:
		if !c.closed() {
			reject("a clause leaves out a case that is not closed")
		}
	case 1:
		c.nest()
		u, v := c.leg(), c.leg()
		here := c.save()
		one, other := c.ordersOf(u, v)
		for _, o := range [2]order{one, other} {
			c.assume(o)
			c.reason(first, amount)
			c.restore(here)
		}
		c.depth--
	default:
		c.literal(first, tag-2, amount)
	}
}

func (c *checker) literal(first, job int, amount int64) {
	if !c.counted[job] {
		reject("job %q gives a share, but its cost does not count here", c.in.Jobs[job].ID)
	}
	if c.closed() {
		return
	}
	shares := c.steps[first:]
	c.spend(len(shares))
	switch i := slices.IndexFunc(shares, func(s step) bool { return s.job == job }); {
	case i >= 0:
		shares[i].level = min(shares[i].level, c.now(job))
	case len(shares) == clauseLength:
		reject("a clause has more than %d jobs", clauseLength)
	default:
		c.steps = append(c.steps, step{job, c.now(job), amount})
	}
}
