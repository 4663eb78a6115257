// Package cover solves, roughly and from a warm start, the linear program behind the search's clauses.
//
// A clause says that one of a few jobs must rise by at least so much. Each job has a price for every rise, the degree
// from 0 to 1 to which it rises that far, which falls as the rise grows. The program minimises the area under all
// prices, while the prices in each clause add up to 1. Its dual gives each clause an amount that all its jobs pay.
//
// Everything here is an estimate in float32. Whoever needs a bound must check the amounts in integers.
package cover

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// Width is the most literals in a clause.
	Width = 8
	// MaxJobs keeps the number of a cell within 16 bits.
	MaxJobs = 1000

	rungs = 64 // of each job's ladder; rises on one rung count as the least of them
)

// Literal says that a job rises by at least a positive Rise.
type Literal struct {
	Job  int32
	Rise float32
}

// Row is a clause in the program.
type Row struct {
	ID     int32   // the caller's
	Amount float32 // its dual value
	Excess float32 // of its prices over 1

	size  int32
	slots [Width]int32 // rungs × job + rung
	rises [Width]float32
}

// Program is the linear program. Its zero value is ready for Reset.
type Program struct {
	Rows []Row
	Work int64 // done so far, in units of roughly ten nanoseconds

	unit, scale float32
	prices      []float32 // by slot

	// The slots that rows use are the cells. Each job's cells end with a spare one, whose price is 0.
	ladders []ladder  // by job
	least   []float32 // by slot: the least rise on it
	cellOf  []uint16  // by slot
	cells   []cell
	narrow  []narrowRow
	wide    []wideRow
	ahead   []float32 // by cell: the price, extrapolated
	load    []float32 // by cell: the amounts of its rows
}

type ladder struct {
	used       uint64 // a bit for each rung
	first, end int32  // its cells, without the spare one
}

type cell struct {
	price   float32
	length  float32 // from the rise of the cell below
	inertia float32
}

// Reset empties the program and sets all prices to 0. unit is a typical amount of a clause.
func (p *Program) Reset(jobs int, unit float32) {
	if len(p.ladders) != jobs {
		p.ladders, p.cellOf = make([]ladder, jobs), make([]uint16, rungs*jobs)
		p.prices, p.least = make([]float32, rungs*jobs), make([]float32, rungs*jobs)
	}
	clear(p.prices)
	p.Rows, p.unit, p.scale = p.Rows[:0], unit, 2/unit
}

// slot finds a literal's rung from the bits of a float: eight rungs to an octave, from a sixteenth of a unit
// apart up to 128 units.
func (p *Program) slot(l Literal) int32 {
	const one = 0x3f800000
	return l.Job*rungs + int32(min((math.Float32bits(l.Rise*p.scale+1)-one)>>20, rungs-1))
}

// Price returns a literal's price.
func (p *Program) Price(l Literal) float32 { return p.prices[p.slot(l)] }

// RaisePrice lifts the prices of a literal and of those that it implies.
func (p *Program) RaisePrice(l Literal, price float32) {
	for s := p.slot(l); s >= l.Job*rungs && p.prices[s] < price; s-- {
		p.prices[s] = price
	}
}

// EachPrice visits the literals above which a job's price falls, as the last Improve left them.
func (p *Program) EachPrice(visit func(l Literal, price float32)) {
	for j, l := range p.ladders {
		for m, c := l.used, l.first; m != 0; m, c = m&(m-1), c+1 {
			if price := p.cells[c].price; price > p.cells[c+1].price {
				visit(Literal{int32(j), p.least[j*rungs+bits.TrailingZeros64(m)]}, price)
			}
		}
	}
}

// Add adds a clause of 1 to Width literals, each of a different job.
func (p *Program) Add(id int32, amount float32, literals []Literal) {
	p.Rows = append(p.Rows, Row{ID: id, Amount: amount, size: int32(len(literals))})
	r := &p.Rows[len(p.Rows)-1]
	for k, l := range literals {
		r.slots[k], r.rises[k] = p.slot(l), l.Rise
	}
}

// Prune drops the rows without an amount whose excess is above a margin.
func (p *Program) Prune(margin float32) {
	kept := 0
	for i := range p.Rows {
		if r := &p.Rows[i]; r.Amount > 0 || r.Excess <= margin {
			p.Rows[kept] = *r
			kept++
		}
	}
	p.Rows = p.Rows[:kept]
}

// layOut makes the cells for the rows, with the prices of their slots.
func (p *Program) layOut() {
	clear(p.ladders)
	for i := range p.Rows {
		r := &p.Rows[i]
		for k, s := range r.slots[:r.size] {
			l, bit := &p.ladders[uint32(s)/rungs], uint64(1)<<(uint32(s)%rungs)
			if l.used&bit == 0 || r.rises[k] < p.least[s] {
				p.least[s] = r.rises[k]
			}
			l.used |= bit
		}
	}
	p.cells, p.ahead = p.cells[:0], p.ahead[:0]
	for j := range p.ladders {
		l := &p.ladders[j]
		l.first = int32(len(p.cells))
		var below float32
		for m := l.used; m != 0; m &= m - 1 {
			s := j*rungs + bits.TrailingZeros64(m)
			p.cellOf[s] = uint16(len(p.cells))
			p.cells, p.ahead = append(p.cells, cell{price: p.prices[s], length: p.least[s] - below}), append(p.ahead, p.prices[s])
			below = p.least[s]
		}
		l.end = int32(len(p.cells))
		p.cells, p.ahead = append(p.cells, cell{}), append(p.ahead, 0)
	}
	p.load = slices.Grow(p.load[:0], len(p.cells))[:len(p.cells)]
	p.packRows()
	p.Work += int64(2*len(p.Rows) + len(p.cells) + 4*len(p.ladders))
}

// spreadPrices gives each slot the price of the first cell at or above it.
func (p *Program) spreadPrices() {
	for j, l := range p.ladders {
		prices, rung := p.prices[j*rungs:][:rungs], 0
		for m, c := l.used, l.first; m != 0; m, c = m&(m-1), c+1 {
			for top := bits.TrailingZeros64(m); rung <= top; rung++ {
				prices[rung] = p.cells[c].price
			}
		}
		clear(prices[rung:])
	}
}

// Fitted appends the rows' amounts, scaled down until no job pays more for a rise than that rise.
func (p *Program) Fitted(amounts []float32) []float32 {
	factors := slices.Clone(p.load)
	for _, l := range p.ladders {
		var paid, rise float32
		for c := l.first; c < l.end; c++ {
			paid, rise = paid+p.load[c], rise+p.cells[c].length
			factors[c] = rise / max(paid, rise)
		}
		for c := l.end - 2; c >= l.first; c-- {
			factors[c] = min(factors[c], factors[c+1])
		}
	}
	for i := range p.Rows {
		r, factor := &p.Rows[i], float32(1)
		for _, s := range r.slots[:r.size] {
			factor = min(factor, factors[p.cellOf[s]])
		}
		amounts = append(amounts, r.Amount*factor)
	}
	p.Work += int64(len(p.Rows) + len(p.cells))
	return amounts
}
