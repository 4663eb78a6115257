package proof

import (
	"context"
	"slices"
	"strconv"
	"sync"
)

const partLimit = 1 << 18

// task is what a frame must prove: under the orders, the jobs cost at least goal.
type task struct {
	orders *orderList
	jobs   []int
	goal   int64
}

// orderList is an order and those before it. The tasks of an outline share the beginnings of their lists.
type orderList struct {
	order
	before *orderList
}

func (list *orderList) all() (orders []order) {
	for ; list != nil; list = list.before {
		orders = append(orders, list.order)
	}
	slices.Reverse(orders)
	return orders
}

// postpone leaves the node to the next part. Verify checks every part before it accepts.
func (c *checker) postpone() {
	if !c.inOutline || len(c.parts) >= partLimit {
		reject("only the outline may have parts, and at most %d", partLimit)
	}
	jobs := c.jobs
	c.spend(len(jobs) + len(c.orders))
	if n := len(c.parts); n > 0 && slices.Equal(c.parts[n-1].jobs, jobs) {
		jobs = c.parts[n-1].jobs
	} else {
		c.hold(len(jobs))
	}
	c.parts = append(c.parts, task{orders: c.listOrders(), jobs: jobs, goal: c.goal})
}

// listOrders returns the orders in force. It reuses what it can of the list that it returned last.
func (c *checker) listOrders() (list *orderList) {
	for i, o := range c.orders {
		if i == len(c.listed) || c.listed[i].order != o {
			c.hold(1)
			c.listed = append(c.listed[:i], &orderList{o, list})
		}
		list = c.listed[i]
	}
	return list
}

// checkParts checks each part against the next frame of the file, but for those that skip, if it is set, passes over.
func checkParts(ctx context.Context, rules *rules, b *budget, f *file, parts []task, threads int, skip func(Part) bool) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var mutex sync.Mutex
	taken := 0
	take := func() (number int, data frame) {
		mutex.Lock()
		defer mutex.Unlock()
		for taken < len(parts) {
			taken++
			if data := f.nextFrame(); skip == nil || !skip(parts[taken-1].describe(taken-1)) {
				return taken, data
			}
		}
		return 0, frame{}
	}
	work := func() {
		c := newChecker(ctx, rules, b, &reader{})
		for n, data := take(); n > 0; n, data = take() {
			c.read(ctx, "part "+strconv.Itoa(n), data, partAllowance, func() { c.check(parts[n-1]) })
		}
	}
	var workers sync.WaitGroup
	for range min(threads, len(parts)) {
		workers.Go(func() {
			if err := attempt(work); err != nil {
				fail(err)
			}
		})
	}
	workers.Wait()
	poll(ctx) // passes on the first failure
}
