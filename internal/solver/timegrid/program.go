package timegrid

import (
	"context"
	"errors"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/model"
)

const maxCoefficients = 4_000_000

// ErrTooLarge says that a program would pass the limit on its columns or on its coefficients.
var ErrTooLarge = errors.New("the MILP is too large")

// implication is a row: if from holds, and the order column is at want, then to holds.
type implication struct {
	from, to, order int32
	want            bool
}

// Program is the MILP of a grid as it was when this was built. Its objective counts units of Unit above Base.
type Program struct {
	Model
	*windows
	orders
	Base, Unit int64

	full         bool
	known        []int64   // a schedule inside the windows, or nil
	start        []float64 // the columns' values for that schedule
	ends         []int64   // for the makespan, the values that have a column; these follow the legs' columns
	implications []implication
}

// Build returns the program of the grid, with a known schedule as its start unless that is nil. A makespan below floor
// counts as floor.
func (g *Grid) Build(ctx context.Context, known []int64, floor int64) (*Program, error) {
	if g.size > maxGridSize {
		return nil, ErrTooLarge
	}
	p := &Program{windows: g.windows, Base: g.least, Unit: g.unit, full: g.Full(), known: known}
	var follow guide
	if known != nil {
		follow = scheduleGuide(g.f, known)
	}
	p.addTimeColumns(g.Axis)
	if g.f.Objective == model.Makespan {
		p.Base = max(p.Base, floor)
		p.addMakespan()
	}
	for u := range g.f.Legs {
		p.addChainRows(u)
	}
	p.orders = addOrders(&p.Problem, g.decisions)
	for d, a := range p.arcs() {
		if err := p.check(ctx); err != nil {
			return nil, err
		}
		if p.known != nil && d.value {
			p.start = append(p.start, indicator(follow.takes(a)))
		}
		p.addOrderRows(a, p.column(d), d.value)
	}
	p.addOrderLogic(&p.Problem, p.windows)
	if p.full {
		if err := p.addCliqueRows(ctx); err != nil {
			return nil, err
		}
		if err := p.addLoadRows(ctx); err != nil {
			return nil, err
		}
	}
	return p, p.check(ctx)
}

func (p *Program) check(ctx context.Context) error {
	if len(p.Index) > maxCoefficients {
		return ErrTooLarge
	}
	return ctx.Err()
}

func (p *Program) addColumn(cost int64, integer, holds bool) int32 {
	if p.known != nil {
		p.start = append(p.start, indicator(holds))
	}
	return p.AddColumn(float64(cost/p.unit), 0, 1, integer)
}

// addTimeColumns adds the y of a copy of an axis. On a last leg each costs the step up from the time before.
func (p *Program) addTimeColumns(axis Axis) {
	axis.Times = slices.Clone(axis.Times)
	for u, times := range axis.Times {
		axis.Times[u] = slices.Clone(times)
	}
	p.Model = NewModel(axis, p.full, func(u int, before, t int64) float64 {
		if job := p.job(u); u == job.Last && p.f.Objective != model.Makespan {
			return float64(DelayCost(&job, before, t) / p.unit)
		}
		return 0
	})
	for u, times := range p.Times {
		for i, t := range times {
			if p.known != nil {
				p.start = append(p.start, indicator(p.known[u] >= t))
			}
			if i > 0 {
				p.implications = append(p.implications, implication{p.literal(u, i+1), p.literal(u, i), always, true})
			}
		}
	}
}

// addMakespan adds a column [the makespan is at least t] for every time at which a job can end.
func (p *Program) addMakespan() {
	for _, job := range p.f.Jobs {
		for _, t := range p.Times[job.Last] {
			if end := t + p.duration(job.Last); end > p.Base {
				p.ends = append(p.ends, end)
			}
		}
	}
	slices.Sort(p.ends)
	p.ends = slices.Compact(p.ends)
	first, before := int32(p.Columns()), p.Base
	for i, end := range p.ends {
		m := p.addColumn(end-before, p.full, p.ceiling >= end)
		if i > 0 {
			p.imply(m, m-1)
		}
		before = end
	}
	for _, job := range p.f.Jobs {
		for i, t := range p.Times[job.Last] {
			if k, found := slices.BinarySearch(p.ends, t+p.duration(job.Last)); found {
				p.imply(p.first[job.Last]+int32(i), first+int32(k))
			}
		}
	}
}

// addChainRows ties each time of a leg to the job's later legs, and by its cap on stops to the earlier ones. Most legs
// of a sparse grid have no times, so rows skip legs. A row that follows from others is left out.
func (p *Program) addChainRows(u int) {
	job, before := p.job(u), p.earliest[u]
	for i, t := range p.Times[u] {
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

// addOrderRows says that an arc holds if the order column is at want.
func (p *Program) addOrderRows(a form.Arc, order int32, want bool) {
	for t, s := range p.Pushes(a, p.fits) {
		from, _ := p.atLeast(a.From, t)
		to, _ := p.atLeast(a.To, s)
		p.addImplication(implication{from, to, order, want})
	}
}

func (p *Program) imply(from, to int32) { p.addImplication(implication{from, to, always, true}) }

// addImplication adds the row from + order − to ≤ 1, with 1 − order in place of order if that is wanted at 0.
func (p *Program) addImplication(m implication) {
	p.implications = append(p.implications, m)
	var terms [3]mip.Term
	row := sum{terms: terms[:0]}.plus(m.from, 1).plus(m.to, -1)
	if m.want {
		row = row.plus(m.order, 1)
	} else {
		row = row.plus(always, 1).plus(m.order, -1)
	}
	atMost(&p.Problem, row, 1)
}

// ImposeDeadline forbids every makespan above the program's base, and makes each step of waiting cost 1. It reports
// whether that excludes anything.
func (p *Program) ImposeDeadline() bool {
	clear(p.Cost)
	clear(p.Upper[int(p.firstOrder)-len(p.ends) : p.firstOrder])
	for _, job := range p.f.Jobs {
		for i := range p.Times[job.Last] {
			p.Cost[p.literal(job.Last, i+1)] = 1
		}
	}
	return len(p.ends) > 0
}
