package proof

// refutation is the kind of leaf that reasons about both bounds of each start, and keeps lemmas.
const refutation = 32

// The steps of a refutation. Those after lemmaStep end it.
const (
	denyStep = iota
	lemmaStep
	clashStep
	useStep
	arcStep
	costStep
	loadStep
	treeStep
	refutationSteps
)

// factLimit bounds the numbers in facts and stretches, so that the sum of a few cannot overflow.
const factLimit = 1 << 60

// fact says that a quantity is at least some value. Quantity 2x is variable x, and 2x + 1 its negative.
type fact struct {
	quantity int
	atLeast  int64
}

func (f fact) opposite() fact { return fact{f.quantity ^ 1, 1 - f.atLeast} }

// refuter checks one refutation leaf. It is about the schedules that keep the orders in force and cost less than the
// goal. Their variables are the delay of each leg, the origin, the cost, and the switches. Invariant: in each of them
// that keeps the facts supposed so far, every quantity is at least its low, and no lemma has all its facts true.
type refuter struct {
	*checker
	low    []int64 // by quantity; −infinite if nothing is known
	undo   []fact  // lows as they were before
	sides  []order // by quantity, from the first switch on: the order that holds on that side
	sets   [][]setMember
	lemmas [][]fact
	kept   int // numbers held
}

// refute checks a refutation leaf.
func (c *checker) refute() {
	r := refuter{checker: c}
	r.readVariables()
	r.readSets()
	r.follow(true)
	c.hold(-r.kept)
}

func (r *refuter) keep(numbers int) {
	r.kept += numbers
	r.hold(numbers)
}

// holds is true of any fact at a dead node, where the earliest starts mean nothing.
func (r *refuter) holds(f fact) bool { return r.dead || r.low[f.quantity] >= f.atLeast }

func (r *refuter) suppose(f fact) {
	if !r.holds(f) {
		r.keep(1)
		r.undo, r.low[f.quantity] = append(r.undo, fact{f.quantity, r.low[f.quantity]}), f.atLeast
	}
}

// refuteAll checks a refutation of some more facts, and takes them back.
func (r *refuter) refuteAll(facts ...fact) {
	before := len(r.undo)
	for _, f := range facts {
		r.suppose(f)
	}
	r.follow(false)
	for i := len(r.undo) - 1; i >= before; i-- {
		r.low[r.undo[i].quantity] = r.undo[i].atLeast
	}
	r.keep(before - len(r.undo))
	r.undo = r.undo[:before]
}

// follow checks a refutation: to return is to have shown that no schedule keeps the facts supposed so far.
func (r *refuter) follow(outermost bool) {
	r.nest()
	for {
		r.step++
		r.spend(4)
		switch kind := r.below(refutationSteps, "kind of step"); {
		case kind == denyStep:
			f := r.fact()
			r.refuteAll(f)
			r.suppose(f.opposite())
		case kind == lemmaStep && outermost:
			r.lemma()
		case kind == lemmaStep:
			reject("a lemma stands inside another refutation")
		default:
			r.contradiction(kind)
			r.depth--
			return
		}
	}
}

// lemma fills a slot, but only once the facts are refuted, so that no lemma rests on itself.
func (r *refuter) lemma() {
	slot, size := r.below(len(r.lemmas)+1, "slot"), r.below(len(r.low)+1, "number of facts")
	r.keep(1 + size)
	r.spend(size)
	facts := make([]fact, size)
	for i := range facts {
		facts[i] = r.fact()
	}
	if r.refuteAll(facts...); slot == len(r.lemmas) {
		r.lemmas = append(r.lemmas, facts)
		return
	}
	r.keep(-1 - len(r.lemmas[slot]))
	r.lemmas[slot] = facts
}

// contradiction checks the step that ends a refutation.
func (r *refuter) contradiction(kind int) {
	switch kind {
	case clashStep:
		x := r.below(len(r.low)/2, "variable")
		if !r.exceeds(x, r.low[2*x]) {
			reject("the bounds of variable %d do not cross", x)
		}
	case useStep:
		slot := r.below(len(r.lemmas), "slot")
		r.spend(len(r.lemmas[slot]))
		for i, f := range r.lemmas[slot] {
			if !r.holds(f) {
				reject("fact %d of the lemma in slot %d does not hold", i, slot)
			}
		}
	case arcStep:
		o := r.heldSide()
		if !r.exceeds(o.to, add(add(r.low[2*o.first], o.gap), r.alone(o.first)-r.alone(o.to))) {
			reject("the order from %d to %d fits between the bounds", o.first, o.to)
		}
	case costStep:
		if cost := r.leastCost(); !r.exceeds(r.costVariable(), cost) {
			reject("the least delays cost only %d", cost)
		}
	case loadStep:
		r.overload()
	case treeStep:
		here := r.save()
		for range r.below(len(r.sides)+1, "number of sides") {
			r.assume(r.heldSide())
		}
		r.node(sharing{})
		r.restore(here)
	}
}

// exceeds reports whether a value is above a variable's upper bound.
func (r *refuter) exceeds(x int, value int64) bool {
	return r.dead || r.low[2*x+1] > -infinite && value > -r.low[2*x+1]
}

func (r *refuter) leastCost() (cost int64) {
	r.spend(len(r.jobs))
	for i, j := range r.jobs {
		u := r.lastLeg[j]
		if level := r.level(j, add(r.alone(u), r.low[2*u])); !r.makespan {
			cost = add(cost, level)
		} else if i == 0 || level > cost {
			cost = level
		}
	}
	return cost
}

func (r *refuter) fact() fact {
	q := r.below(len(r.low), "quantity")
	if q >= r.firstSide() {
		return onSide(q)
	}
	return fact{q, r.moderate()}
}

func (r *refuter) moderate() int64 {
	n := r.signed()
	if n <= -factLimit || n >= factLimit {
		reject("the number %d is out of range", n)
	}
	return n
}
