package search

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// part is a subtree of a group's search, fixed by a few orders. Parts are what threads and machines share, and each
// keeps the bound that it has reached.
type part struct {
	*record.Tree
	orders     []order // beyond those of above
	above      *part   // the nearest whose fork it lies under, or nil
	sides      []*part
	forks      []*fork
	unchecked  *int64  // the goal for which its piece or newest fork awaits the checker, or nil
	work       float64 // spent on it in its last round, or a guess at that
	measuredAt int64   // that round's cutoff
	whole      bool    // there is nothing to split it on
}

// order is an arc that fixes a part.
type order struct {
	arc
	ofPair bool // and not one side of a split
}

// path returns all orders that fix a part.
func (p *part) path() []order {
	if p.above == nil {
		return p.orders
	}
	var lists [][]order
	for ; p != nil; p = p.above {
		lists = append(lists, p.orders)
	}
	slices.Reverse(lists)
	return slices.Concat(lists...)
}

// below appends the leaves that have not reached cutoff.
func (p *part) below(cutoff int64, leaves []*part) []*part {
	switch f := p.forkFor(cutoff); {
	case p.Bound >= cutoff:
	case f != nil:
		leaves = f.sides[1].below(cutoff, f.sides[0].below(cutoff, leaves))
	case p.sides == nil:
		leaves = append(leaves, p)
	default:
		leaves = p.sides[1].below(cutoff, p.sides[0].below(cutoff, leaves))
	}
	return leaves
}

// enterPart evaluates the node that some orders make of the root.
func (e *engine) enterPart(orders []order) bool {
	for _, o := range orders {
		if !e.impose(o.arc, e.cutoff) {
			e.recordDone()
			return false
		}
	}
	return e.begin()
}

// prove searches a part for a schedule below cutoff. If that ends within the work, the part has a new bound. If it is
// paused or stopped while the engine has a cutter, the part keeps what has been finished.
func (e *engine) prove(p *part, cutoff, work int64) (err error) {
	began := e.work
	if e.reset(cutoff, work); e.enterPart(p.path()) {
		e.explore()
	}
	if work := float64(e.work - began); e.halt == running || work > p.work {
		p.work, p.measuredAt = work, cutoff
	}
	if e.halt != running || e.cutoff <= p.Bound {
		if len(e.cuts) > 0 && (e.halt == paused || e.halt == stopped) && e.cutoff > p.Bound {
			err = e.keepFinished(p, began)
		}
		if e.writer != nil {
			e.writer.Discard()
			return cmp.Or(err, e.writer.Err())
		}
		return err
	}
	var piece record.Piece
	if e.writer != nil {
		if piece, err = e.writer.Finish(); err != nil {
			return err
		}
	}
	p.Bound, p.Piece = e.cutoff, piece
	return nil
}

// split gives a part two sides, chosen with a wide look-ahead for a search below cutoff. slope is the growth of the
// logarithm of work per unit of cutoff.
func (e *engine) split(p *part, cutoff int64, slope float64) {
	defer func(s style) { e.style = s }(e.style)
	e.style.lookAhead *= 4
	e.reset(cutoff, form.Infinite)
	var ch choice
	ok := e.enterPart(p.path())
	if ok {
		ch, ok = e.choose()
	}
	if p.whole = !ok; p.whole {
		return
	}
	c := &ch.conflict
	first := firstShare(slope, ch.gains)
	var orders [2]order
	if c.kind == pair {
		p.Pair = [2]int{e.formLeg[c.legs[0]], e.formLeg[c.legs[1]]}
		orders[0] = order{e.arcsOf(c, 0)[0], true}
		orders[1] = order{e.arcsOf(c, 1)[0], true}
	} else {
		// The conflict is still there under either arc, and one of its sides is then impossible.
		orders = [2]order{{arc: e.dividing(c, 0)}, {arc: e.dividing(c, 1)}}
		p.Split = new(e.formArc(orders[0].arc))
	}
	for s, share := range [2]float64{first, 1 - first} {
		side := &part{Tree: &record.Tree{Bound: e.costOf(e.earliest)}, orders: append(slices.Clip(p.orders), orders[s]), above: p.above,
			work: p.work * share, measuredAt: p.measuredAt}
		p.sides, p.Sides = append(p.sides, side), append(p.Sides, side.Tree)
	}
}

// divide splits a group's open parts until none is thought to hold more than one in count of their work.
func (g *group) divide(e *engine, cutoff int64, count int) {
	leaves := g.root.below(cutoff, nil)
	var total float64
	for _, p := range leaves {
		total += p.work
	}
	most := max(total/float64(count), g.cutoffs.grain)
	for budget := 2 * count; len(leaves) > 0 && budget > 0 && !e.stop.Load(); leaves = leaves[1:] {
		if p := leaves[0]; p.work > most && !p.whole {
			e.split(p, max(cutoff, min(e.rival.Load(), cutoff+8*g.cutoffs.step)), g.cutoffs.slope)
			leaves, budget = append(leaves, p.sides...), budget-1
		}
	}
}
