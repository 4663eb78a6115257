package proof

import "slices"

// queues is the kind of leaf that schedules the lanes from the front.
const queues = 17

// The kinds of step in that leaf.
const (
	bySlots = iota
	orderSlots
	placeLeg
	keep
	recall
	queueSteps
)

// keptLegs is how many legs the rests that can be recalled have in all. That bounds their memory, so they are not held.
const keptLegs = 1 << 21

// rest is what is left to schedule, by the legs' numbers in lanes. Slot t of a lane is the open leg that starts there
// after t other open ones. A completion starts the open legs no earlier than their heads, and keeps the chains forwards,
// the pairs and the lanes' orders in force among them, and what passed and yields say. Each step proves a bound on what
// the jobs with open legs cost in any completion.
type rest []place

type place struct {
	head   int64
	yields int32 // about the slot with this number in the lane, and not the leg: so many opposing slots start before it
	open   bool
	passed bool // an open partner starts before it
}

// lemma is a rest with its bound.
type lemma struct {
	rest  rest
	bound int64
}

// front checks the steps of a queues leaf.
type front struct {
	*lanes
	lemmas       []lemma // a ring of the latest
	kept, window int
}

// queues returns a bound on the cost of the counted jobs. A schedule is a completion of the first rest.
func (c *checker) queues() int64 {
	f := front{lanes: c.newLanes()}
	f.window = keptLegs / max(len(f.queuers), 16)
	r := make(rest, len(f.queuers))
	for u := range r {
		r[u] = place{head: -infinite, open: true}
	}
	for u, q := range f.queuers {
		f.delay(r, u, q.opens)
	}
	return f.prove(r)
}

// prove reads a step. It changes r, so that the last child of a step need not nest.
func (f *front) prove(r rest) int64 {
	f.nest()
	f.hold(len(r))
	defer func() { f.depth, f.held = f.depth-1, f.held-len(r) }()
	for bound := int64(infinite); ; {
		f.step++
		f.spend(16 + 4*len(r) + len(f.all))
		switch f.below(queueSteps, "kind of step") {
		case bySlots:
			return min(bound, f.bySlots(r))
		case orderSlots:
			lane, slot, opposing := f.opposingSlots(r)
			bound = min(bound, f.prove(f.putFirst(slices.Clone(r), lane, slot, opposing)))
			f.putFirst(r, lane^1, opposing, slot)
		case placeLeg:
			u, counted := f.own[f.leg()]
			if !counted || !f.mayGo(r, u) {
				reject("the leg to be placed may not go next")
			}
			placed := slices.Clone(r)
			bound = min(bound, plus(f.place(placed, u), f.prove(placed)))
			if !f.pass(r, u) {
				return bound
			}
		case keep:
			return min(bound, f.keep(lemma{r, f.prove(slices.Clone(r))}))
		case recall:
			return min(bound, f.recall(r))
		}
	}
}

// opposingSlots reads a lane, a slot of it and one of the opposing lane. Whichever legs fill them, they are a pair.
func (f *front) opposingSlots(r rest) (lane, slot, opposing int) {
	lane = f.below(len(f.all), "lane")
	if !f.oneWay(lane) {
		reject("slots cannot be ordered on segment %d, where some opposing legs are no pair", lane/2+1)
	}
	return lane, f.below(len(f.slotsOf(r, lane)), "slot"), f.below(len(f.slotsOf(r, lane^1)), "opposing slot")
}

// slotsOf returns the places that hold the yields of a lane's slots, one for each open leg.
func (l *lanes) slotsOf(r rest, lane int) rest {
	places, open := r[l.all[lane].from:l.all[lane].to], 0
	for _, p := range places {
		if p.open {
			open++
		}
	}
	return places[:open]
}

// putFirst has a slot start before a slot of the opposing lane, and so before all later ones.
func (l *lanes) putFirst(r rest, lane, slot, opposing int) rest {
	later := l.slotsOf(r, lane^1)[opposing:]
	for t := range later {
		later[t].yields = max(later[t].yields, int32(slot+1))
	}
	return r
}

// mayGo is true at least of the leg that starts first in a completion, and of the earliest of its job if several do.
func (l *lanes) mayGo(r rest, u int) bool {
	q := &l.queuers[u]
	return r[u].open && !r[u].passed && !l.awaited(r, u) && !l.heldBack(r, u) && r[l.all[q.lane].from].yields == 0
}

func (l *lanes) awaited(r rest, u int) bool {
	return l.queuers[u].previous >= 0 && r[l.queuers[u].previous].open
}

func (l *lanes) heldBack(r rest, u int) bool {
	l.spend(len(l.queuers[u].behind))
	return slices.ContainsFunc(l.queuers[u].behind, func(v int) bool { return r[v].open })
}

// place leaves what remains of a completion in which u starts before all its open partners. If u is a last leg, it
// returns the least that its job costs.
func (l *lanes) place(r rest, u int) int64 {
	q := &l.queuers[u]
	own, opposing := l.slotsOf(r, q.lane), l.slotsOf(r, q.lane^1)
	for t := 1; t < len(own); t++ {
		own[t-1].yields = own[t].yields
	}
	own[len(own)-1].yields, r[u].open = 0, false
	for t := range opposing {
		opposing[t].yields = max(opposing[t].yields-1, 0)
	}
	for _, p := range q.partners {
		if r[p.leg].open {
			r[p.leg].passed = false
			l.delay(r, p.leg, add(r[u].head, p.after))
		}
	}
	if q.next >= 0 {
		return 0
	}
	return finite(l.level(q.job, r[u].head))
}

// pass leaves the completions in which an open partner starts before u. It returns false if u has none.
func (l *lanes) pass(r rest, u int) bool {
	least := int64(infinite)
	for _, p := range l.queuers[u].partners {
		if r[p.leg].open {
			least, r[u].passed = min(least, finite(add(r[p.leg].head, p.before))), true
		}
	}
	if r[u].passed {
		l.delay(r, u, least)
	}
	return r[u].passed
}

// delay raises the head of a leg to at least t, and those of its job's later legs by their lags.
func (l *lanes) delay(r rest, u int, t int64) {
	for t > r[u].head {
		r[u].head = finite(t)
		if u = l.queuers[u].next; u < 0 {
			return
		}
		t = add(t, l.queuers[u].lag)
	}
}

func (f *front) keep(proved lemma) int64 {
	if f.kept < f.window {
		f.lemmas = append(f.lemmas, lemma{})
	}
	f.lemmas[f.kept%f.window] = proved
	f.kept++
	return proved.bound
}

// recall takes the bound of a lemma, if every completion of r is one of the lemma's rest.
func (f *front) recall(r rest) int64 {
	known := f.lemmas[(f.kept-1-f.below(len(f.lemmas), "age of a lemma"))%f.window]
	for u, was := range known.rest {
		if now := r[u]; was.open != now.open || was.yields > now.yields || now.open && (was.head > now.head || was.passed && !now.passed) {
			reject("the lemma does not cover all that is left to schedule")
		}
	}
	return known.bound
}
