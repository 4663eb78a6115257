package search

import (
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
)

// share sets the node's bound. One order of every conflict must hold, and each order raises some jobs. A conflict that
// takes the same amount from the jobs of both its orders adds that amount to the bound, provided that no part of a
// job's cost is taken twice. This is greedy dual ascent on a covering problem; it stops once the cutoff is reached.
func (e *engine) share() {
	e.ledger.reset(e.level)
	e.bound, e.items = e.cost, e.items[:0]
	if e.makespan || e.cutoff == form.Infinite && e.style.sequels == 0 {
		return
	}
	conflicts := e.conflicts[e.first:]
	costly := e.rank(conflicts)
	if e.queuedIn != nil {
		e.shareQueues(conflicts)
	}
	for _, r := range e.ranked[:costly] {
		if e.shareBetween(&conflicts[uint32(r)]); e.bound >= e.cutoff {
			return
		}
	}
	if e.style.sequels == 0 {
		return
	}
	for i, r := range e.ranked {
		if e.shareWithSequels(&conflicts[uint32(r)]); e.bound >= e.cutoff || i&255 == 255 && e.halted() {
			return
		}
	}
}

// rank lists the conflicts in e.ranked, with the index in the low half of each entry. First come those that cost
// something either way, the least contested first, and it returns their number.
func (e *engine) rank(conflicts []conflict) (costly int) {
	demand, level := e.demand, e.level
	clear(demand)
	for i := range conflicts {
		sides := &conflicts[i].sides
		least := float32(conflicts[i].least())
		for s := 0; s < 2 && least > 0; s++ {
			part := least / float32(sides[s].cost)
			for _, x := range e.effectsIn(sides[s].effects) {
				demand[x.job] += part * float32(max(0, x.level-level[x.job]))
			}
		}
	}
	for j, d := range demand {
		demand[j] = 1 / (d + 1)
	}
	ranked := e.ranked[:0]
	for i := range conflicts {
		if c := &conflicts[i]; c.least() > 0 {
			sides := &c.sides
			contest := float32(c.least()) * (1/e.supply(sides[0].effects) + 1/e.supply(sides[1].effects))
			ranked = append(ranked, uint64(math.Float32bits(contest))<<32|uint64(i))
		}
	}
	slices.Sort(ranked)
	costly = len(ranked)
	for i := range conflicts {
		if c := &conflicts[i]; c.least() == 0 && !c.wide {
			ranked = append(ranked, uint64(i))
		}
	}
	e.ranked, e.work = ranked, e.work+8*int64(len(ranked))
	return costly
}

// least returns the most that a conflict can add to the bound by its two sides.
func (c *conflict) least() int64 {
	if c.wide {
		return 0
	}
	return min(c.sides[0].cost, c.sides[1].cost)
}

// supply estimates how much of an order's cost the other conflicts will leave to it.
func (e *engine) supply(effects span) (supply float32) {
	for _, x := range e.effectsIn(effects) {
		rise := float32(max(0, x.level-e.level[x.job]))
		supply += rise * (rise * e.demand[x.job])
	}
	return supply
}

// shareBetween gives a conflict as much as both its orders have room for.
func (e *engine) shareBetween(c *conflict) {
	a, b := c.sides[0].effects, c.sides[1].effects
	amount := e.roomIn(a)
	if amount > 0 {
		amount = min(amount, e.roomIn(b))
	}
	if amount == 0 {
		return
	}
	item := e.noteConflict(&c.subject, 0)
	var common int64
	if c.kind == pair && c.sides[0].moved.meets(c.sides[1].moved) {
		common = e.claimCommon(a, b, amount)
	}
	gotA := e.claimIn(e.leastWantedFirst(a), amount-common)
	e.noteOtherSide(&item)
	gotB := e.claimIn(e.leastWantedFirst(b), gotA)
	e.noteEnd(item, &c.sides)
	e.bound += common + gotB
}

// claimCommon takes up to want from the jobs that both orders raise, where one step serves both.
func (e *engine) claimCommon(a, b span, want int64) (got int64) {
	for _, x := range e.effectsIn(a) {
		for _, y := range e.effectsIn(b) {
			if x.job != y.job {
				continue
			}
			level := min(x.level, y.level)
			if amount := min(want-got, e.room(x.job, level)); amount > 0 {
				e.claim(x.job, level, amount, true)
				got += amount
			}
		}
	}
	return got
}

// leastWantedFirst sorts effects in place, so that the jobs that other conflicts need are drawn on last.
func (e *engine) leastWantedFirst(effects span) span {
	list := e.effectsIn(effects)
	for i := 1; i < len(list); i++ {
		for k := i; k > 0 && e.demand[list[k].job] > e.demand[list[k-1].job]; k-- {
			list[k], list[k-1] = list[k-1], list[k]
		}
	}
	return effects
}

// shareWithSequels gives more to a conflict of which one order has room left. The other order draws on the conflicts
// that it would cause: if it holds, so does one order of each of them.
func (e *engine) shareWithSequels(c *conflict) {
	roomy, want := 0, e.roomIn(c.sides[0].effects)
	if want == 0 {
		roomy, want = 1, e.roomIn(c.sides[1].effects)
	}
	if want == 0 {
		return
	}
	unused := len(e.items)
	item := e.noteConflict(&c.subject, 1-roomy)
	var got int64
	sequels := e.sequelsOf(c, 1-roomy)
	for i := range sequels {
		s := &sequels[i]
		amount := min(want-got, e.roomIn(s.effects[0]))
		if amount > 0 {
			amount = min(amount, e.roomIn(s.effects[1]))
		}
		if amount == 0 {
			continue
		}
		inner := e.noteConflict(&s.subject, 0)
		amount = e.claimIn(s.effects[0], amount)
		e.noteOtherSide(&inner)
		got += e.claimIn(s.effects[1], amount)
		e.noteEnd(inner, nil)
		if got == want {
			break
		}
	}
	if got == 0 {
		e.items = e.items[:unused]
		return
	}
	e.noteOtherSide(&item)
	e.bound += e.claimIn(c.sides[roomy].effects, got)
	e.noteEnd(item, &c.sides)
}
