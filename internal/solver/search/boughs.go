package search

// A bough is a pair with what each of its orders, a twig, does: the jobs that it delays, and the boughs of the conflicts
// that it causes. So the boughs below a conflict form a tree, which is grown only where pricing looks.
// Invariant: what a twig holds is true under the orders on the path to it, at the node that grew it and at all below.
type bough struct {
	legs  [2]int32
	gaps  [2]int64
	twigs [2]twig
}

type twig struct {
	effects span
	boughs  span
	grownAt int32 // the length of the trail at the node that grew it, or notGrown
	freshIn int32 // the last tightening that found it up to date
	pick    int32 // what the last pricing chose: a bough, or the complement of an effect's index
}

const (
	notGrown      = -1
	boughsPerTwig = 12
)

func newBough(c *conflict, effects [2]span) bough {
	return bough{c.legs, [2]int64{c.sides[0].gap, c.sides[1].gap},
		[2]twig{{effects: effects[0], grownAt: notGrown}, {effects: effects[1], grownAt: notGrown}}}
}

// twigID is 2 × bough + side.
type twigID int32

// oldTwig is a twig as it was before a node replaced it.
type oldTwig struct {
	id twigID
	twig
}

// pathStep is a twig whose order pricing assumes.
type pathStep struct {
	id     twigID
	before mark // if it is in the graph
}

// thicket holds an engine's boughs.
type thicket struct {
	boughs   []bough
	replaced []oldTwig

	path    []pathStep
	applied int // so many of the path's orders are in the graph; they are added only when a twig must be grown

	tightenings int32
	trailAtNode int32
	movedAt     []int32 // by leg: the length of the trail when it last moved
}

func (t *thicket) twig(id twigID) *twig { return &t.boughs[id>>1].twigs[id&1] }

func (t *thicket) replace(id twigID, with twig) {
	t.replaced = append(t.replaced, oldTwig{id, *t.twig(id)})
	*t.twig(id) = with
}

// cutBack returns to an earlier number of boughs and of replaced twigs.
func (t *thicket) cutBack(boughs, replaced int) {
	for i := len(t.replaced) - 1; i >= replaced; i-- {
		*t.twig(t.replaced[i].id) = t.replaced[i].twig
	}
	t.boughs, t.replaced = t.boughs[:boughs], t.replaced[:replaced]
}

// noteMoves makes the current node the one against which twigs are found stale.
func (e *engine) noteMoves() {
	if e.movedAt == nil {
		e.movedAt = make([]int32, len(e.legs))
	}
	clear(e.movedAt)
	for i, c := range e.trail {
		e.movedAt[c.leg] = int32(i + 1)
	}
	e.tightenings, e.trailAtNode = e.tightenings+1, int32(len(e.trail))
	e.work += int64(len(e.trail)+len(e.legs)) / 8
}

// boughOf returns the bough of a pair of the current node.
func (e *engine) boughOf(c *conflict) int32 {
	if c.boughEnd == 0 {
		e.boughs = append(e.boughs, newBough(c, [2]span{c.sides[0].effects, c.sides[1].effects}))
		c.boughEnd = int32(len(e.boughs))
	}
	b := c.boughEnd - 1
	for s := range c.sides {
		if id := twigID(2*b) + twigID(s); e.twig(id).effects != c.sides[s].effects {
			e.replace(id, twig{effects: c.sides[s].effects, grownAt: notGrown})
		}
	}
	return b
}

// descend adds a twig to the path, and returns its boughs.
func (e *engine) descend(id twigID) span {
	e.path = append(e.path, pathStep{id: id})
	t := e.twig(id)
	if t.freshIn == e.tightenings {
		return t.boughs
	}
	if e.stale(t) {
		e.replace(id, e.regrown(*t))
		t = e.twig(id)
	}
	t.freshIn = e.tightenings
	return t.boughs
}

// ascend takes the last twig off the path.
func (e *engine) ascend() {
	last := len(e.path) - 1
	if e.applied > last {
		e.undo(e.path[last].before)
		e.applied = last
	}
	e.path = e.path[:last]
}

// stale reports whether a twig is likely to have better boughs than those it holds.
func (e *engine) stale(t *twig) bool {
	if t.grownAt == notGrown {
		return true
	}
	for b := t.boughs.from; b < t.boughs.to; b++ {
		if e.movedSince(e.boughs[b].legs, t.grownAt) {
			return true
		}
	}
	return false
}

func (t *thicket) movedSince(legs [2]int32, trail int32) bool {
	return t.movedAt[legs[0]] > trail || t.movedAt[legs[1]] > trail
}

// regrown returns the twig at the end of the path with boughs for its largest conflicts.
func (e *engine) regrown(t twig) twig {
	old, from := t, int32(len(e.boughs))
	if e.applyPath() {
		for _, o := range e.largestOverlaps(e.path[len(e.path)-1].before, boughsPerTwig) {
			if o.pair != nil {
				e.boughs = append(e.boughs, e.boughFor(o, &old))
			}
		}
	}
	t.boughs, t.grownAt = span{from, int32(len(e.boughs))}, e.trailAtNode
	return t
}

func (e *engine) applyPath() bool {
	for ; e.applied < len(e.path); e.applied++ {
		p := &e.path[e.applied]
		b, s := &e.boughs[p.id>>1], p.id&1
		if p.before = e.mark(); !e.order(b.legs[s], b.legs[1-s], b.gaps[s], e.cutoff) {
			e.undo(p.before)
			return false
		}
	}
	return true
}

// boughFor probes an overlap, unless the old twig has a bough for it whose legs have not moved.
func (e *engine) boughFor(o overlap, old *twig) bough {
	if !e.movedSince(o.legs, old.grownAt) {
		for b := old.boughs.from; b < old.boughs.to; b++ {
			if e.boughs[b].legs == o.legs {
				return e.boughs[b]
			}
		}
	}
	c := pairOf(o.legs[0], o.legs[1], o.pair.after, o.pair.before)
	first, _ := e.try(&c, 0)
	second, _ := e.try(&c, 1)
	return newBough(&c, [2]span{first, second})
}
