package proof

import "context"

// The kinds of node. Those after part came with version 2.
const (
	done = iota
	branch
	shares
	groups
	duals
	part
	choose
	split
	turn
)

// depthLimit bounds the nested nodes and items.
const depthLimit = 20_000

// checker reads a tree. Each node proves that no schedule that keeps the orders in force has the counted jobs cost
// less than goal. A node that does not is rejected at once, so to return is to have proved it.
type checker struct {
	state
	*reader
	goal      int64
	depth     int
	held      int
	inOutline bool
	parts     []task
	listed    []*orderList // the last part's orders
	steps     []step       // a stack; each sharing on the path has a range of it
}

func newChecker(ctx context.Context, rules *rules, b *budget, r *reader) *checker {
	return &checker{state: newState(rules, meter{budget: b, ctx: ctx}), reader: r}
}

func (c *checker) check(t task) {
	c.count(t.jobs)
	before := c.save()
	for _, o := range t.orders.all() {
		c.assume(o)
	}
	c.goal = t.goal
	c.node(sharing{})
	c.restore(before)
	c.review()
}

// node checks one node. The last child of a node is checked in the same call, so that a long run of forced orders does not nest.
func (c *checker) node(shared sharing) {
	c.nest()
	before, inherited := c.save(), len(c.steps)
	for {
		c.step++
		c.spend(stepWork)
		poll(c.ctx)
		switch kind := c.kind(); kind {
		case branch:
			first, second := c.pair()
			c.under(first, shared)
			c.assume(second)
			continue
		case choose:
			c.choose(shared)
			continue
		case split:
			c.either(c.anyArc(), shared)
			continue
		case turn:
			c.either(c.entries(), shared)
			continue
		case convoy:
			c.keepInConvoy()
			continue
		case shares:
			c.steps = c.steps[:inherited]
			shared = c.sharing()
			continue
		case done:
			if !c.closed() {
				c.reach("the earliest starts and the shares", max(finite(c.cost), c.bound(shared)))
			}
		case groups:
			c.reach("the groups", c.groups())
		case duals:
			c.reach("the duals", c.duals())
		case refutation:
			c.refute()
		case fronts:
			c.reach("the fronts", c.fronts())
		case queues:
			c.reach("the queues", c.queues())
		case part:
			c.postpone()
		default:
			reject("there is no kind of node %d", kind)
		}
		c.restore(before)
		c.steps, c.depth = c.steps[:inherited], c.depth-1
		return
	}
}

func (c *checker) kind() int {
	if c.version == 1 {
		return c.below(part+1, "kind of node")
	}
	return c.below(1<<7, "kind of node")
}

// under checks a child with one more order in force.
func (c *checker) under(o order, shared sharing) {
	here := c.save()
	c.assume(o)
	c.node(shared)
	c.restore(here)
}

func (c *checker) nest() {
	if c.depth++; c.depth > depthLimit {
		reject("it is nested more than %d deep", depthLimit)
	}
}

// hold counts numbers that are kept for later, each of up to 40 bytes. A negative count releases them.
func (c *checker) hold(numbers int) {
	c.held += numbers
	if kept := c.held + len(c.steps); kept > freeHeld && kept > c.heldLimit(c.frameSize) {
		reject("it passes the limit on memory, with more than %d numbers kept at once", c.heldLimit(c.frameSize))
	}
}

// closed reports whether the earliest starts alone reach the goal.
func (c *checker) closed() bool { return c.dead || c.goal < infinite && c.cost >= c.goal }

// reach requires a bound that a rule gave to be enough. Only a rule that found no schedule possible gives infinite.
func (c *checker) reach(rule string, bound int64) {
	switch {
	case c.dead || bound >= c.goal:
	case c.goal == infinite:
		reject("%s do not rule out every schedule", rule)
	default:
		reject("%s prove a cost of %d, but the goal is %d", rule, bound, c.goal)
	}
}

func (c *checker) leg() int { return c.below(len(c.legs), "leg") }

// pair reads two legs, and returns two orders of which every schedule keeps one.
func (c *checker) pair() (first, second order) { return c.ordersOf(c.leg(), c.leg()) }

func (c *checker) ordersOf(u, v int) (first, second order) {
	a, b, ok := c.gaps(u, v)
	if !ok {
		reject("no rule keeps legs %d and %d apart", u, v)
	}
	return plain(u, v, a), plain(v, u, b)
}

// groups checks a proof for each of some disjoint groups of the counted jobs, and returns what they prove together.
func (c *checker) groups() (bound int64) {
	jobs, goal, cost := c.jobs, c.goal, c.cost
	c.spend(stepWork * len(jobs))
	unused := make(map[int]bool, len(jobs))
	for _, j := range jobs {
		unused[j] = true
	}
	c.hold(4 * len(jobs))
	bound = finite(cost)
	for range c.below(len(jobs)+1, "number of groups") {
		group := make([]int, 1+c.below(len(jobs), "size of a group, less one,"))
		for i := range group {
			if group[i] = c.below(len(c.counted), "job"); !unused[group[i]] {
				reject("job %q is in two groups, or outside the enclosing one", c.in.Jobs[group[i]].ID)
			}
			unused[group[i]] = false
		}
		c.count(group)
		c.goal = c.signed() // at most infinite
		c.node(sharing{})
		switch {
		case c.goal == infinite || bound == infinite:
			bound = infinite
		case c.makespan:
			bound = max(bound, c.goal)
		default:
			bound = finite(add(bound, max(0, add(c.goal, -c.cost))))
		}
	}
	c.count(jobs)
	c.goal, c.held = goal, c.held-4*len(jobs)
	return bound
}
