package milp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/model"
)

// A literal is a column of zeros and ones, or one of these constants.
const (
	always int32 = -1
	never  int32 = -2
)

var errProgramSize = errors.New("the program is too large")

// implication is a row: if from holds, and the order column is at want, then to holds.
type implication struct {
	from, to, order int32
	want            bool
}

// program is the MILP of a grid. Its objective counts units above base.
type program struct {
	mip.Problem
	*grid
	base int64

	known []int64   // a schedule inside the windows, or nil
	start []float64 // the columns' values for that schedule

	first        []int32   // by leg: the column of its first time; the others follow
	ladder       [][]int64 // by leg: the grid's times when this was built
	ends         []int64   // for the makespan, the values that have a column; these follow the legs' columns
	firstOrder   int32     // the column of the grid's first pair; the others follow
	orders       int       // how many pairs the grid had
	implications []implication
}

// build returns the program of the grid as it is now. A makespan below floor counts as floor.
func (g *grid) build(ctx context.Context, known []int64, floor int64) (*program, error) {
	p := &program{grid: g, base: g.f.Cost(g.earliest), known: known, orders: len(g.pairs)}
	if g.size > maxGridSize {
		return nil, errProgramSize
	}
	p.addTimeColumns()
	if g.f.Objective == model.Makespan {
		p.base = max(p.base, floor)
		p.addMakespan()
	}
	for u := range g.f.Legs {
		p.addChainRows(u)
	}
	p.firstOrder = int32(p.Columns())
	for _, pair := range g.pairs {
		if err := p.check(ctx); err != nil {
			return nil, err
		}
		order := p.addColumn(0, true, known != nil && known[pair.V] >= known[pair.U]+pair.A)
		p.addOrderRows(pair, order, true)
		p.addOrderRows(swapped(pair), order, false)
	}
	p.addCycleRows()
	if g.full() {
		if err := p.addCliqueRows(ctx); err != nil {
			return nil, err
		}
	}
	return p, p.check(ctx)
}

func (p *program) check(ctx context.Context) error {
	if len(p.Index) > maxCoefficients {
		return errProgramSize
	}
	return ctx.Err()
}

func (p *program) addColumn(cost int64, integer, holds bool) int32 {
	if p.known != nil {
		p.start = append(p.start, indicator(holds))
	}
	return p.AddColumn(float64(cost/p.unit), 0, 1, integer)
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// addTimeColumns adds y(u, t) = [leg u starts at t or later]. On a last leg it costs the step up from the time before.
func (p *program) addTimeColumns() {
	p.first, p.ladder = make([]int32, len(p.times)), make([][]int64, len(p.times))
	for u, times := range p.times {
		p.first[u], p.ladder[u] = int32(p.Columns()), slices.Clone(times)
		var weight int64
		if job := p.job(u); u == job.Last && p.f.Objective != model.Makespan {
			weight = job.Weight
		}
		before := p.earliest[u]
		for i, t := range times {
			y := p.addColumn(weight*(t-before), p.full(), p.known != nil && p.known[u] >= t)
			if i > 0 {
				p.imply(y, y-1)
			}
			before = t
		}
	}
}

// addMakespan adds a column [the makespan is at least t] for every time at which a job can end.
func (p *program) addMakespan() {
	for _, job := range p.f.Jobs {
		for _, t := range p.times[job.Last] {
			if end := t + p.duration(job.Last); end > p.base {
				p.ends = append(p.ends, end)
			}
		}
	}
	slices.Sort(p.ends)
	p.ends = slices.Compact(p.ends)
	first, before := int32(p.Columns()), p.base
	for i, end := range p.ends {
		m := p.addColumn(end-before, p.full(), p.ceiling >= end)
		if i > 0 {
			p.imply(m, m-1)
		}
		before = end
	}
	for _, job := range p.f.Jobs {
		for i, t := range p.times[job.Last] {
			if k, found := slices.BinarySearch(p.ends, t+p.duration(job.Last)); found {
				p.imply(p.first[job.Last]+int32(i), first+int32(k))
			}
		}
	}
}

// atLeast returns the strongest literal that follows from "leg u starts at t or later", and the time that it stands for.
func (p *program) atLeast(u int, t int64) (literal int32, time int64) {
	if t > p.latest[u] {
		return never, t
	}
	n := p.upTo(u, t)
	if n == 0 {
		return always, p.earliest[u]
	}
	return p.first[u] + int32(n-1), p.times[u][n-1]
}

// addChainRows ties each time of a leg to the job's later legs, and by its cap on stops to the earlier ones. Most legs
// of a sparse grid have no times, so rows skip legs. A row that follows from others is left out.
func (p *program) addChainRows(u int) {
	job, before := p.job(u), p.earliest[u]
	for i, t := range p.times[u] {
		for _, way := range [...]int{1, -1} {
			// Rows so far carry the start "covered" of leg u to all further legs.
			covered := before
			for v := u + way; v >= job.First && v <= job.Last && covered < t; v += way {
				d, ok := p.distance(u, v)
				if !ok {
					break
				}
				if to, s := p.atLeast(v, t+d); to != always && s-d > covered {
					p.imply(p.first[u]+int32(i), to)
					covered = s - d
				}
			}
		}
		before = t
	}
}

// addOrderRows says that S[V] ≥ S[U] + A if the order column is at want. Of the times of U that lead to the same time
// of V, only the first needs a row.
func (p *program) addOrderRows(pair form.Pair, order int32, want bool) {
	reached := always
	for i := -1; i < len(p.times[pair.U]) && reached != never; i++ {
		from, t := always, p.earliest[pair.U]
		if i >= 0 {
			from, t = p.first[pair.U]+int32(i), p.times[pair.U][i]
		}
		to := never
		if p.fits(pair.U, t, pair.V, t+pair.A) {
			to, _ = p.atLeast(pair.V, t+pair.A)
		}
		if to != reached {
			p.addImplication(implication{from, to, order, want})
			reached = to
		}
	}
}

// addCycleRows forbids two jobs to take orders on neighbouring pairs that contradict each other whatever the times,
// such as opposing jobs that each wait for the other. Times alone would only push such a cycle up by a lap a round.
func (p *program) addCycleRows() {
	jobs := func(i int) [2]int { return [2]int{p.f.Legs[p.pairs[i].U].Job, p.f.Legs[p.pairs[i].V].Job} }
	sorted := make([]int, len(p.pairs))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortFunc(sorted, func(i, k int) int {
		x, y := jobs(i), jobs(k)
		return cmp.Or(x[0]-y[0], x[1]-y[1], p.pairs[i].U-p.pairs[k].U)
	})
	for n := 1; n < len(sorted); n++ {
		if i, k := sorted[n-1], sorted[n]; jobs(i) == jobs(k) {
			p.addCycleRow(i, k)
			p.addCycleRow(k, i)
		}
	}
}

func (p *program) addCycleRow(i, k int) {
	x, y := p.pairs[i], p.pairs[k]
	there, tied := p.distance(x.V, y.V)
	back, tiedBack := p.distance(y.U, x.U)
	if tied && tiedBack && x.A+there+y.B+back > 0 {
		p.AddRow(math.Inf(-1), 0, mip.Term{Column: p.firstOrder + int32(i), Value: 1}, mip.Term{Column: p.firstOrder + int32(k), Value: -1})
	}
}

func (p *program) imply(from, to int32) { p.addImplication(implication{from, to, always, true}) }

// addImplication adds the row from + order − to ≤ 1, with 1 − order in place of order if that is wanted at 0.
func (p *program) addImplication(m implication) {
	p.implications = append(p.implications, m)
	var terms [3]mip.Term
	row := sum{terms: terms[:0]}.plus(m.from, 1).plus(m.to, -1)
	if m.want {
		row = row.plus(m.order, 1)
	} else {
		row = row.plus(always, 1).plus(m.order, -1)
	}
	p.atMost(row, 1)
}

// sum is a linear expression.
type sum struct {
	terms    []mip.Term
	constant float64
}

func (s sum) plus(literal int32, factor float64) sum {
	switch literal {
	case always:
		s.constant += factor
	case never:
	default:
		s.terms = append(s.terms, mip.Term{Column: literal, Value: factor})
	}
	return s
}

func (p *program) atMost(s sum, limit float64) {
	p.AddRow(math.Inf(-1), limit-s.constant, s.terms...)
}
