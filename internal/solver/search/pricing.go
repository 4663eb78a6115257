package search

import (
	"slices"

	"example.com/siding/internal/solver/cover"
)

// Pricing looks for clauses that the program's prices do not cover. A bough's clause joins one for each twig, and a
// twig's clause is a job that it delays or the clause of one of its boughs. The search is depth first within a budget.

const (
	unpriced      = 2    // above every budget, as it must be: a twig at this price has no pick, or one of an earlier node
	uncovered     = 0.92 // a clause is added if its price is less
	trifling      = 0.05 // a price that is not worth lowering
	leastPerOrder = 0.1  // the budget that each order on the path must leave: a cheaper clause is too rare to look for
	saving        = 0.01 // a bough must be that much cheaper than what a twig has already
)

// findClauses adds a clause for each pair of the node that has a cheap one. It reports whether one has no literals, which
// refutes the node; that is then the last clause.
func (e *engine) findClauses(depth int) (refuted bool) {
	for i := e.first; i < len(e.conflicts); i++ {
		if i&63 == 63 && (e.halted() || e.overgrown()) {
			break
		}
		if c := &e.conflicts[i]; c.kind == pair {
			if b := e.boughOf(c); e.priceBough(b, uncovered, depth) < uncovered && e.addClause(b) {
				return true
			}
		}
	}
	return false
}

// priceBough returns the price of a bough's cheapest clause if it finds one below budget, and leaves it in the twigs' picks.
func (e *engine) priceBough(b int32, budget float32, depth int) float32 {
	cheap, dear := twigID(2*b), twigID(2*b+1)
	low := e.priceLiterals(e.twig(cheap))
	if depth == 1 && low >= budget {
		return unpriced
	}
	high := e.priceLiterals(e.twig(dear))
	if depth == 1 {
		return low + high
	}
	if high < low {
		cheap, dear, low, high = dear, cheap, high, low
	}
	// Below the top, the cheap twig is searched less deeply: it has less to gain.
	if rest := depth - 1 - min(len(e.path), 1); low > trifling && rest > 0 {
		low = e.priceTwig(cheap, low, budget, rest)
	}
	if low >= budget {
		return unpriced
	}
	t := e.twig(cheap)
	if t.effects == impossible || t.pick >= 0 {
		return low + e.priceTwig(dear, high, budget-low, depth-1)
	}
	// A job counts once in a clause, so this one is paid for below the other twig.
	paid := &e.paid[e.effects[^t.pick].job]
	was := *paid
	*paid += low
	high = e.priceTwig(dear, high, budget-low, depth-1)
	*paid = was
	return low + high
}

// priceLiterals picks the cheapest job that a twig delays.
func (e *engine) priceLiterals(t *twig) float32 {
	if t.effects == impossible {
		return 0
	}
	best := float32(unpriced)
	for i := t.effects.from; i < t.effects.to; i++ {
		x := &e.effects[i]
		if rise := x.level - e.levelAtNode[x.job]; rise > 0 {
			if price := e.program.Price(cover.Literal{Job: x.job, Rise: float32(rise)}) - e.paid[x.job]; price < best {
				best, t.pick = price, ^i
			}
		}
	}
	e.work += int64(t.effects.to - t.effects.from)
	if best < 0 {
		return 0
	}
	return best
}

// priceTwig picks one of a twig's boughs if that is cheaper than price, and within budget.
func (e *engine) priceTwig(id twigID, price, budget float32, depth int) float32 {
	least := max(leastPerOrder*float32(len(e.path)), saving)
	if budget = min(budget, price-saving); budget < least {
		return price
	}
	boughs := e.descend(id)
	for b := boughs.from; b < boughs.to && budget >= least; b++ {
		if p := e.priceBough(b, budget, depth); p < budget {
			price, budget, e.twig(id).pick = p, p-saving, b
		}
	}
	e.ascend()
	return price
}

// collect appends the picks below a bough to the clause whose literals begin at first, and writes them as its reason.
func (e *engine) collect(b int32, first int) {
	k, writing := &e.boughs[b], e.writer != nil
	if writing {
		e.reasons.Conflict(e.formLeg[k.legs[0]], e.formLeg[k.legs[1]])
	}
	for s := range k.twigs {
		switch t := &k.twigs[s]; {
		case t.effects == impossible:
			if writing {
				e.reasons.End()
			}
		case t.pick >= 0:
			e.collect(t.pick, first)
		default:
			x, own := e.effects[^t.pick], e.literals[first:]
			if writing {
				e.reasons.Delayed(e.formJob[x.job])
			}
			if i := slices.IndexFunc(own, func(y effect) bool { return y.job == x.job }); i >= 0 {
				own[i].level = min(own[i].level, x.level)
			} else {
				e.literals = append(e.literals, x)
			}
		}
	}
}
