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

// keptLegs is how many legs the rests that can be recalled have in all.
const keptLegs = 1 << 18

// lemma is a rest with its bound.
type lemma struct {
	rest  rest
	bound int64
}

// front checks the steps of a queues leaf. Each proves a bound on what the jobs with open legs cost in any completion of
// its rest.
type front struct {
	*lanes
	lemmas       []lemma // a ring of the latest
	kept, window int
	size         int // of a rest, in numbers held
}

// queues returns a bound on the cost of the counted jobs. A schedule is a completion of the first rest.
func (c *checker) queues() int64 {
	f := front{lanes: c.readLanes()}
	f.window, f.size = keptLegs/max(len(f.queuers), 16), 4+(9*len(f.queuers)+f.yields)/24
	bound := f.prove(f.firstRest())
	c.hold(-len(f.lemmas) * f.size)
	return bound
}

// prove reads a step. It changes r, so that the last child of a step need not nest.
func (f *front) prove(r rest) int64 {
	f.nest()
	f.hold(f.size)
	defer func() { f.depth, f.held = f.depth-1, f.held-f.size }()
	for bound := int64(infinite); ; {
		f.step++
		f.spend(stepWork + 8*f.size)
		switch f.below(queueSteps, "kind of step") {
		case bySlots:
			return min(bound, f.bySlots(r))
		case orderSlots:
			toward, slot, theirs := f.rivalSlots(r)
			bound = min(bound, f.prove(r.clone().putFirst(toward, slot, theirs)))
			r.putFirst(toward.back, theirs, slot)
		case placeLeg:
			u := f.queuer()
			if !f.mayGo(r, u) {
				reject("the leg to be placed may not go next")
			}
			first := r.clone()
			bound = min(bound, plus(f.place(first, u), f.prove(first)))
			if !f.pass(r, u) {
				return bound
			}
		case keep:
			return min(bound, f.keep(lemma{r, f.prove(r.clone())}))
		case recall:
			return min(bound, f.recall(r))
		}
	}
}

func (f *front) queuer() int {
	u, counted := f.own[f.leg()]
	if !counted {
		reject("a step names a leg whose job's cost does not count here")
	}
	return u
}

// rivalSlots reads two lanes, each as one of its legs, and a slot of each. Whichever legs fill those, they are a pair.
func (f *front) rivalSlots(r rest) (toward *rival, slot, theirs int) {
	own, other := f.queuers[f.queuer()].lane, f.queuers[f.queuer()].lane
	i := slices.IndexFunc(own.rivals, func(v *rival) bool { return v.lane == other })
	if i < 0 {
		reject("slots cannot be ordered, since some legs of their lanes are no pair")
	}
	return own.rivals[i], f.below(r.slots(own), "slot"), f.below(r.slots(other), "slot")
}

func (f *front) keep(proved lemma) int64 {
	if f.kept < f.window {
		f.hold(f.size)
		f.lemmas = append(f.lemmas, lemma{})
	}
	f.lemmas[f.kept%f.window] = proved
	f.kept++
	return proved.bound
}

func (f *front) recall(r rest) int64 {
	known := f.lemmas[(f.kept-1-f.below(len(f.lemmas), "age of a lemma"))%f.window]
	if !known.rest.covers(r) {
		reject("the lemma does not cover all that is left to schedule")
	}
	return known.bound
}
