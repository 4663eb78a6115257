package search

import (
	"math"
	"slices"
)

// payClauses turns the program's amounts into exact ones through a ledger, so that nothing rests on floating point.
// It returns what they lack to reach the cutoff, and records them if that is nothing.
func (e *engine) payClauses() (lack int64) {
	rows, book := e.program.Rows, &e.spareLedger
	book.reset(e.level)
	e.fitted, e.amounts = e.program.Fitted(e.fitted[:0]), append(e.amounts[:0], make([]int64, len(rows))...)
	need := e.cutoff - e.cost
	lack = need
	pay := func(i int, amount int64) {
		literals := e.literalsOf(rows[i].ID)
		for _, x := range literals {
			if amount = min(amount, book.room(x.job, x.level)); amount <= 0 {
				return
			}
		}
		for _, x := range literals {
			book.debit(x.job, x.level, amount)
		}
		e.amounts[i], lack = e.amounts[i]+amount, lack-amount
	}
	// What is left then goes first to the short clauses that are barely covered.
	ranked := e.ranked[:0]
	for i, amount := range e.fitted {
		if amount >= 1 {
			pay(i, int64(min(amount, float32(need))))
		}
		rank := float32(len(e.literalsOf(rows[i].ID))) + 8*(rows[i].Excess+1)
		ranked = append(ranked, uint64(math.Float32bits(rank))<<32|uint64(i))
	}
	slices.Sort(ranked)
	for _, r := range ranked {
		pay(int(uint32(r)), need)
	}
	e.ranked, e.work = ranked, e.work+20*int64(len(ranked))
	if lack <= 0 {
		e.recordClauses(-lack)
	}
	return lack
}

// recordClauses writes the exact amounts as a sharing. It spends their surplus on leaving out the clauses that add least
// for their bytes.
func (e *engine) recordClauses(surplus int64) {
	if e.writer == nil {
		return
	}
	rows, ranked := e.program.Rows, e.ranked[:0]
	for i, amount := range e.amounts {
		if reason := e.clauses[rows[i].ID].reason; amount > 0 {
			ranked = append(ranked, uint64(math.Float32bits(float32(amount)/float32(reason.to-reason.from)))<<32|uint64(i))
		}
	}
	slices.Sort(ranked)
	for _, r := range ranked {
		if amount := &e.amounts[uint32(r)]; *amount <= surplus {
			surplus, *amount = surplus-*amount, 0
		}
	}
	e.ranked, e.items = ranked, e.items[:0]
	for i, amount := range e.amounts {
		e.noteClause(rows[i].ID, amount)
	}
	e.recordShares()
}

func (e *engine) noteClause(id int32, amount int64) {
	if reason := e.clauses[id].reason; e.writer != nil && amount > 0 {
		e.items.Clause(amount)
		e.items = append(e.items, e.reasons[reason.from:reason.to]...)
	}
}
