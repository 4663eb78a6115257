package proof

import (
	"cmp"
	"slices"
)

// step is a share of one job's cost: a schedule pays amount if the job's cost is at least level.
type step struct {
	job           int
	level, amount int64
}

// sharing says that every schedule that keeps the orders, and costs less than the goal, pays at least worth for
// checker.steps[from:to], which are sorted by job and level.
type sharing struct {
	from, to int
	worth    int64
}

func (c *checker) sharing() sharing {
	if c.makespan {
		reject("shares do not apply to the makespan")
	}
	s := sharing{from: len(c.steps)}
	s.worth, _ = c.items()
	s.to = len(c.steps)
	c.spendOnSorting(s.to - s.from)
	slices.SortFunc(c.steps[s.from:], func(a, b step) int {
		if a.job != b.job {
			return a.job - b.job
		}
		return cmp.Compare(a.level, b.level)
	})
	return s
}

// items reads a list of steps and conflicts under the orders in force, and returns what every schedule that keeps them
// must pay for those. It also returns the steps that are marked as common to both sides of a conflict.
func (c *checker) items() (worth int64, common []int) {
	closed := c.closed()
	for {
		c.spend(stepWork)
		switch tag := c.below(2+2*len(c.counted), "item"); tag {
		case 0:
			if closed {
				return infinite, common
			}
			return worth, common
		case 1:
			worth = plus(worth, c.compound())
		default:
			job, amount := tag/2-1, finite(c.number())
			if !c.counted[job] {
				reject("job %q gives a share, but its cost does not count here", c.in.Jobs[job].ID)
			}
			level := int64(infinite) // no schedule of interest is on a closed side, so none need pay
			if !closed {
				level = c.now(job)
			}
			if tag%2 == 1 {
				common = append(common, len(c.steps))
			}
			c.steps, worth = append(c.steps, step{job, level, amount}), plus(worth, amount)
			c.hold(0)
		}
	}
}

// compound reads an item that is not a share, and returns its worth. Legs 0 and 0 are no pair, so version 2 puts them
// before the kind of any other item than a conflict.
func (c *checker) compound() (worth int64) {
	c.nest()
	if u, v := c.leg(), c.leg(); u != 0 || v != 0 || c.version == 1 {
		worth = c.conflict(c.ordersOf(u, v))
	} else {
		switch kind := c.number(); kind {
		case choose:
			worth = c.choiceItem()
		case clause:
			worth = c.clauseItem()
		case backlog:
			worth = c.backlogItem()
		default:
			reject("there is no kind of item %d", kind)
		}
	}
	c.depth--
	return worth
}

// conflict reads the items of both orders of a pair. A schedule keeps one of them, so it pays the smaller worth.
func (c *checker) conflict(first, second order) int64 {
	here := c.save()
	c.assume(first)
	a, common := c.items()
	c.restore(here)
	c.assume(second)
	b, _ := c.items()
	// Lowering a step keeps it paid wherever it was, and makes it paid on this side too.
	for _, i := range common {
		if s := &c.steps[i]; !c.closed() {
			s.level, b = min(s.level, c.now(s.job)), plus(b, s.amount)
		}
	}
	c.restore(here)
	return min(a, b)
}

func plus(a, b int64) int64 {
	if a == infinite || b == infinite {
		return infinite
	}
	return finite(a + b)
}

// bound returns a lower bound on the cost: the sharing's worth, plus each job's least cost net of what it pays.
// That least value is taken at the job's present level or at one of its steps.
func (c *checker) bound(s sharing) int64 {
	if s.worth == infinite {
		return infinite
	}
	bound, steps := add(c.cost, s.worth), c.steps[s.from:s.to]
	c.spend(2 * len(steps))
	for i := 0; i < len(steps); {
		job := steps[i].job
		now := c.now(job)
		least, paid := now, int64(0)
		for ; i < len(steps) && steps[i].job == job; i++ {
			paid = add(paid, steps[i].amount)
			least = min(least, add(max(now, steps[i].level), -paid))
		}
		bound = add(bound, add(least, -now))
	}
	return finite(bound)
}
