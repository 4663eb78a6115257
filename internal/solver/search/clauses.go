package search

import (
	"slices"

	"example.com/siding/internal/solver/cover"
	"example.com/siding/internal/solver/record"
)

const (
	deepest       = 4    // the most orders on a path of a clause's reason
	stepsPerRound = 15   // of the program
	keptExcess    = 0.03 // a clause without an amount stays in the program while it is covered by no more
)

// clause says that one of its literals' jobs reaches that level, in every schedule below the cutoff under its node.
type clause struct{ literals, reason span }

// tightening is a node's solution of the program, from which its children start.
type tightening struct {
	clauses, prices span
	bound           int64   // the node's greedy one
	lack            float64 // how far from the cutoff the program would end with further rounds
}

type heldClause struct {
	clause int32
	amount float32
}

type heldPrice struct {
	effect
	price float32
}

// clauser holds an engine's clauses. All its lists are stacks, of which a node owns the top.
type clauser struct {
	thicket
	clauses     []clause
	literals    []effect
	reasons     record.Steps
	heldClauses []heldClause
	heldPrices  []heldPrice

	program     cover.Program
	levelAtNode []int64   // by job; pricing changes the graph's
	paid        []float32 // by job, while pricing
	fitted      []float32 // by row
	amounts     []int64   // by row
	spareLedger ledger
	merit       merit
}

type clauseMark struct{ boughs, replaced, clauses, literals, reasons, heldClauses, heldPrices int }

func (c *clauser) markClauses() clauseMark {
	return clauseMark{len(c.boughs), len(c.replaced), len(c.clauses), len(c.literals), len(c.reasons), len(c.heldClauses), len(c.heldPrices)}
}

func (c *clauser) dropClauses(m clauseMark) {
	c.cutBack(m.boughs, m.replaced)
	c.clauses, c.literals, c.reasons = c.clauses[:m.clauses], c.literals[:m.literals], c.reasons[:m.reasons]
	c.heldClauses, c.heldPrices = c.heldClauses[:m.heldClauses], c.heldPrices[:m.heldPrices]
}

func (c *clauser) literalsOf(id int32) []effect {
	s := c.clauses[id].literals
	return c.literals[s.from:s.to]
}

// overgrown reports whether the boughs have used up their part of the engine's memory.
func (e *engine) overgrown() bool {
	return len(e.boughs) > pairLimit/8 || len(e.effects) > pairLimit/2
}

// tighten looks for a better sharing than the greedy one, by turns finding clauses and improving their amounts.
// If that reaches the cutoff it records the sharing and reports that. lift estimates how much it adds to the greedy bound.
func (e *engine) tighten() (lift float64, refuted bool) {
	e.loadProgram()
	defer func() { e.work, e.program.Work = e.work+e.program.Work, 0 }()
	need, value := float64(e.cutoff-e.cost), 0.0
	for round := 1; !e.halted(); round++ {
		e.program.Prune(keptExcess)
		if e.findClauses(min(1+round, deepest)) {
			e.items = e.items[:0]
			e.noteClause(int32(len(e.clauses)-1), e.cutoff-e.cost)
			e.recordShares()
			return float64(e.cutoff - e.bound), true
		}
		last := value
		if value, refuted = e.improveAmounts(need); refuted {
			break
		}
		if gain := value - last; !worthAnotherRound(round, gain, need-value) {
			e.holdProgram(need - value - 2*gain)
			break
		}
	}
	return value - float64(e.bound-e.cost), refuted
}

// worthAnotherRound allows one round at each depth, and then more while the last one's gain puts the cutoff in reach.
func worthAnotherRound(done int, gain, lack float64) bool {
	switch {
	case done < deepest-1:
		return true
	case done == deepest-1:
		return 8*gain >= lack
	}
	return done < 3*deepest && 4*gain >= lack
}

// improveAmounts returns the program's estimate, and whether exact amounts have reached the cutoff. They lag behind it.
func (e *engine) improveAmounts(need float64) (value float64, refuted bool) {
	value = e.program.Improve(stepsPerRound)
	for try := 0; value >= need && try < 3; try++ {
		lack := e.payClauses()
		if lack <= 0 {
			return value, true
		}
		if value-need < float64(lack)/2 {
			break
		}
		value = e.program.Improve(stepsPerRound)
	}
	return value, false
}

// loadProgram starts the program from the nearest ancestor's solution.
func (e *engine) loadProgram() {
	if e.paid == nil {
		e.paid, e.spareLedger = make([]float32, len(e.jobs)), ledger{make([]account, len(e.jobs))}
	}
	e.levelAtNode = append(e.levelAtNode[:0], e.level...)
	e.noteMoves()
	e.program.Reset(len(e.jobs), e.typicalShare())
	for _, h := range e.heldClauses[e.held.clauses.from:e.held.clauses.to] {
		e.addRow(h.clause, h.amount)
	}
	for _, h := range slices.Backward(e.heldPrices[e.held.prices.from:e.held.prices.to]) {
		if rise := h.level - e.level[h.job]; rise > 0 {
			e.program.RaisePrice(cover.Literal{Job: h.job, Rise: float32(rise)}, h.price)
		}
	}
	e.work += 3 * int64(len(e.program.Rows))
}

// typicalShare returns the mean of what the node's conflicts could add to the bound on their own.
func (e *engine) typicalShare() float32 {
	sum, count := 1.0, 0.0
	for i := e.first; i < len(e.conflicts); i++ {
		if least := e.conflicts[i].least(); least > 0 {
			sum, count = sum+float64(least), count+1
		}
	}
	return float32(sum / max(count, 1))
}

func (e *engine) holdProgram(lack float64) {
	e.program.Prune(keptExcess)
	e.held.bound, e.held.lack = e.bound, lack
	e.held.clauses.from, e.held.prices.from = int32(len(e.heldClauses)), int32(len(e.heldPrices))
	for i := range e.program.Rows {
		e.heldClauses = append(e.heldClauses, heldClause{e.program.Rows[i].ID, e.program.Rows[i].Amount})
	}
	e.program.EachPrice(func(l cover.Literal, price float32) {
		e.heldPrices = append(e.heldPrices, heldPrice{effect{l.Job, e.level[l.Job] + int64(l.Rise)}, price})
	})
	e.held.clauses.to, e.held.prices.to = int32(len(e.heldClauses)), int32(len(e.heldPrices))
}

// addRow puts a clause into the program, unless the node satisfies it.
func (e *engine) addRow(id int32, amount float32) {
	var literals [cover.Width]cover.Literal
	own := e.literalsOf(id)
	for k, x := range own {
		rise := x.level - e.levelAtNode[x.job]
		if rise <= 0 {
			return
		}
		literals[k] = cover.Literal{Job: x.job, Rise: float32(rise)}
	}
	e.program.Add(id, amount, literals[:len(own)])
}

// addClause adds the clause that pricing has picked below a bough, if it is short, and reports whether it is empty.
func (e *engine) addClause(b int32) (empty bool) {
	literals, reasons := len(e.literals), len(e.reasons)
	e.collect(b, literals)
	own := e.literals[literals:]
	if len(own) > cover.Width {
		e.literals, e.reasons = e.literals[:literals], e.reasons[:reasons]
		return false
	}
	e.clauses = append(e.clauses, clause{span{int32(literals), int32(len(e.literals))}, span{int32(reasons), int32(len(e.reasons))}})
	if len(own) > 0 {
		e.addRow(int32(len(e.clauses)-1), 0)
	}
	return len(own) == 0
}
