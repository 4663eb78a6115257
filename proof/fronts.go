package proof

import "slices"

// fronts is the kind of leaf that is a table of what the jobs that are left must cost, given their earliest starts.
const fronts = 33

// frontRow is about the jobs at the listed positions, which rise, and at all from cut on. In every schedule that keeps
// the orders, costs less than the goal and starts no leg before its head, their surplus is at least bound.
type frontRow struct {
	listed []int32
	cut    int
	heads  []legHead
	bound  int64
}

type legHead struct {
	leg int
	at  int64
}

func (r *frontRow) has(position int) bool {
	_, listed := slices.BinarySearch(r.listed, int32(position))
	return listed || position >= r.cut
}

func (r *frontRow) size() int { return 3 + len(r.listed)/4 + len(r.heads) }

// frontTable checks a fronts leaf. A job's surplus is its cost less that at the leaf's earliest starts.
type frontTable struct {
	*checker
	sequence []int   // jobs, by position
	before   []int64 // their costs at the leaf's earliest starts
	rows     []frontRow
}

// fronts returns a bound on the cost of the counted jobs.
func (c *checker) fronts() int64 {
	t, held := frontTable{checker: c}, c.held
	t.readSequence()
	for range c.number() {
		c.step++
		slot, row := c.below(len(t.rows)+1, "slot"), t.row()
		if slot == len(t.rows) {
			t.rows = append(t.rows, row)
		} else {
			c.hold(-t.rows[slot].size())
			t.rows[slot] = row
		}
	}
	c.held = held
	return plus(finite(c.cost), t.refer(&frontRow{}))
}

func (t *frontTable) readSequence() {
	size, seen := t.below(len(t.jobs)+1, "number of jobs"), map[int]bool{}
	t.hold(size)
	t.spend(16 * size)
	for range size {
		j := t.below(len(t.counted), "job")
		if !t.counted[j] || seen[j] {
			reject("job %q is twice in a table, or its cost does not count here", t.in.Jobs[j].ID)
		}
		t.sequence, t.before, seen[j] = append(t.sequence, j), append(t.before, t.now(j)), true
	}
}

// row reads a row, and works out its bound: a leg goes before all its rivals, or after one of them.
func (t *frontTable) row() frontRow {
	r, leaf := t.readFront(), t.save()
	defer t.restore(leaf)
	for _, h := range r.heads {
		t.assume(plain(t.origin(), h.leg, h.at))
	}
	u, soonest := t.leg(), int64(infinite)
	orders := make([]order, 1+t.below(len(t.legs), "number of rivals, less one,"))
	for i := range orders {
		first, second := t.ordersOf(u, t.leg())
		orders[i], soonest = first, min(soonest, add(t.start[second.first], second.gap))
	}
	here := t.save()
	for _, o := range orders {
		t.assume(o)
	}
	r.bound = t.refer(&r)
	t.restore(here)
	t.assume(plain(t.origin(), u, soonest))
	r.bound = min(r.bound, t.refer(&r))
	return r
}

func (t *frontTable) readFront() (r frontRow) {
	r.cut = t.below(len(t.sequence)+1, "cut")
	position := -1
	for range t.below(r.cut+1, "number of listed jobs") {
		position += 1 + t.below(r.cut-position-1, "step to the next position")
		r.listed = append(r.listed, int32(position))
		j := t.sequence[position]
		for u := t.firstLeg(j); u <= t.lastLeg[j]; u++ {
			if delay := t.number(); delay > 0 {
				r.heads = append(r.heads, legHead{u, add(t.legs[u].Alone, delay)})
			}
		}
	}
	t.hold(r.size())
	t.spend(16 + 4*r.size())
	return r
}

// refer reads the row that applies now, if any, and returns a bound on the surplus of another row's jobs.
func (t *frontTable) refer(own *frontRow) int64 {
	used := &frontRow{cut: len(t.sequence)}
	if slot := t.below(len(t.rows)+1, "reference"); slot > 0 {
		used = &t.rows[slot-1]
	}
	if t.closed() {
		return infinite
	}
	t.spend(8 * (own.size() + used.size() + max(own.cut-used.cut, used.cut-own.cut)))
	foreign := slices.ContainsFunc(used.listed, func(position int32) bool { return !own.has(int(position)) })
	for position := used.cut; position < own.cut; position++ {
		foreign = foreign || !own.has(position)
	}
	if foreign {
		reject("a row that is referred to has other jobs")
	}
	if slices.ContainsFunc(used.heads, func(h legHead) bool { return t.start[h.leg] < h.at }) {
		reject("a row that is referred to has a later head")
	}
	bound := used.bound
	count := func(position int) {
		if !t.makespan && !used.has(position) {
			bound = plus(bound, finite(t.now(t.sequence[position])-t.before[position]))
		}
	}
	for _, position := range own.listed {
		count(int(position))
	}
	for position := own.cut; position < used.cut; position++ {
		count(position)
	}
	return bound
}
