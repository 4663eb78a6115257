package timegrid

import (
	"math"
	"slices"

	"example.com/siding/internal/solver/mip"
)

// startColumns is a program restated in columns x(u, t) = [leg u starts at t], of which y(u, t) is the sum from t on. The LP
// is the same, but a clique row becomes a plain sum of binaries, which HiGHS knows how to exploit.
//
// x(u, t) takes the place of y(u, t), and the x of each leg's earliest start follow the program's columns.
type startColumns struct {
	mip.Problem
	program *Program
	legOf   []int   // by time column
	atOnce  []int32 // by leg: the x of its earliest start, if it has other times
}

// ForHiGHS returns the problem and the start in the form that HiGHS solves faster, and the way back from its solutions.
func (p *Program) ForHiGHS() (problem mip.Problem, start []float64, restore func([]float64) []float64) {
	if !p.full || !p.fitsStartColumns() {
		return p.Problem, p.start, func(values []float64) []float64 { return values }
	}
	x := newStartColumns(p)
	if p.start != nil {
		start = x.fromSteps(p.start)
	}
	return x.Problem, start, x.toSteps
}

// fitsStartColumns reports whether such columns would stay sparse. A clique row gets shorter, but an implication takes in a whole
// window, and only jobs of one leg have none.
func (p *Program) fitsStartColumns() bool {
	return len(p.f.Legs) == len(p.f.Jobs) && len(p.pairs)+len(p.ways) == 0
}

func newStartColumns(p *Program) *startColumns {
	x := &startColumns{program: p, atOnce: make([]int32, len(p.Times))}
	for c, cost := range p.Cost {
		x.AddColumn(cost, 0, p.Upper[c], p.Integer[c])
	}
	for u, times := range p.Times {
		if len(times) > 0 {
			x.addLeg(u)
		}
	}
	for i, limit := range p.RowUpper {
		columns, values := p.Row(i)
		x.addRestated(columns, values, limit)
	}
	return x
}

func (x *startColumns) addLeg(u int) {
	x.atOnce[u] = x.AddColumn(0, 0, 1, true)
	terms := []mip.Term{{Column: x.atOnce[u], Value: 1}}
	for i := range int32(len(x.program.Times[u])) {
		c := x.program.first[u] + i
		if i > 0 {
			x.Cost[c] += x.Cost[c-1]
		}
		x.legOf, terms = append(x.legOf, u), append(terms, mip.Term{Column: c, Value: 1})
	}
	x.AddRow(1, math.Inf(1), terms...)
}

// addRestated adds a row of the program. As a leg's x add up to 1, its coefficients may all be shifted alike, and they
// are shifted until the least is 0. Then no row gains from a second start, and "at least one start" is enough:
// HiGHS has a known fault with rows that say "exactly one".
func (x *startColumns) addRestated(columns []int32, values []float64, limit float64) {
	var terms []mip.Term
	var legs []int
	var most float64 // that the terms can add up to
	for k, c := range columns {
		if int(c) >= len(x.legOf) {
			terms, most = append(terms, mip.Term{Column: c, Value: values[k]}), most+max(0, values[k])
		} else if !slices.Contains(legs, x.legOf[c]) {
			legs = append(legs, x.legOf[c])
		}
	}
	for _, u := range legs {
		byStart := x.byStart(u, columns, values)
		least := slices.Min(byStart)
		limit, most = limit-least, most+slices.Max(byStart)-least
		for i, value := range byStart {
			if value > least {
				terms = append(terms, mip.Term{Column: x.column(u, i), Value: value - least})
			}
		}
	}
	if most > limit {
		x.AddRow(math.Inf(-1), limit, terms...)
	}
}

// byStart returns what leg u adds to a row at each of its starts, from the earliest on.
func (x *startColumns) byStart(u int, columns []int32, values []float64) []float64 {
	sums := make([]float64, 1+len(x.program.Times[u]))
	for k, c := range columns {
		if int(c) < len(x.legOf) && x.legOf[c] == u {
			sums[1+c-x.program.first[u]] += values[k]
		}
	}
	for i := 1; i < len(sums); i++ {
		sums[i] += sums[i-1]
	}
	return sums
}

// column returns the x of a leg's start number i, where 0 is its earliest.
func (x *startColumns) column(u, i int) int32 {
	if i == 0 {
		return x.atOnce[u]
	}
	return x.program.first[u] + int32(i-1)
}

// fromSteps restates values of the program's columns.
func (x *startColumns) fromSteps(y []float64) []float64 {
	values := make([]float64, x.Columns())
	copy(values[len(x.legOf):], y[len(x.legOf):])
	for u, times := range x.program.Times {
		i := 0
		for i < len(times) && y[x.column(u, i+1)] == 1 {
			i++
		}
		if len(times) > 0 {
			values[x.column(u, i)] = 1
		}
	}
	return values
}

// toSteps is the reverse of fromSteps. Of several starts of a leg it keeps the first.
func (x *startColumns) toSteps(values []float64) []float64 {
	y := slices.Clone(values[:x.program.Columns()])
	for u, times := range x.program.Times {
		started := false
		for i := range times {
			started = started || values[x.column(u, i)] > 0.5
			y[x.column(u, i+1)] = indicator(!started)
		}
	}
	return y
}
