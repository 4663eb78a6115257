package timegrid

import (
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/model"
)

// Compact is Complete without times. It has the same windows and binaries, and for each leg one column for its delay
// after its earliest start. A big M, the least that the windows allow, switches each arc off.
func Compact(f *form.Form, ceiling int64) (*Exact, error) {
	g, flows := decidingAll(f, ceiling, false)
	if g.Empty() {
		return infeasible(f), nil
	}
	if g.size > maxGridSize {
		return nil, fmt.Errorf("%w: its %d legs need more than %d binaries and choices", ErrTooLarge, len(f.Legs), maxGridSize)
	}
	e := newExact(f, "compact", mip.Problem{}, "d_J_S: how long after its earliest start job J starts on segment S.",
		"l_J: how late job J is, beyond what it must be. m: the same for the makespan.")
	for u := range f.Legs {
		e.AddColumn(0, 0, float64(g.latest[u]-g.earliest[u]), false)
		e.Names = append(e.Names, "d_"+legName(f, u))
	}
	g.addDelayCosts(e)
	for _, a := range g.chainArcs() {
		atMost(&e.Problem, g.shortfall(a), 0)
	}
	o := addOrders(&e.Problem, g.decisions)
	for d, a := range o.arcs() {
		if most := float64(startOf(g.latest, a.From) + a.Gap - startOf(g.earliest, a.To)); most > 0 {
			atMost(&e.Problem, o.plusIf(g.shortfall(a), d, most), most)
		}
	}
	o.addOrderLogic(&e.Problem, g.windows)
	e.finish(g.windows, &o, flows, g.least)
	e.Starts = func(values []float64) []int64 {
		starts := slices.Clone(g.earliest)
		raiseStarts(starts, append(arcsOf(o.made(rounded(values))), g.chainArcs()...))
		return starts
	}
	return e, nil
}

// shortfall returns by how much the delays miss an arc. The column of a leg's delay has the leg's number.
func (w *windows) shortfall(a form.Arc) sum {
	s := sum{constant: -float64(slack(w.earliest, a))}
	if a.From != form.Origin {
		s = s.plus(int32(a.From), 1)
	}
	if a.To != form.Origin {
		s = s.plus(int32(a.To), -1)
	}
	return s
}

// addDelayCosts prices each job's delay, beyond the part that is free.
func (w *windows) addDelayCosts(e *Exact) {
	over := never // the column that a job's delay is paid through
	if w.f.Objective == model.Makespan {
		over, e.Names = e.AddColumn(1, 0, 0, false), append(e.Names, "m")
	}
	for j, job := range w.f.Jobs {
		u := job.Last
		free := job.OnTime - w.earliest[u]
		switch {
		case w.f.Objective == model.Makespan:
			free = w.least - w.duration(u) - w.earliest[u]
		case free <= 0:
			e.Cost[u] = float64(job.Weight)
			continue
		default:
			over, e.Names = e.AddColumn(float64(job.Weight), 0, 0, false), append(e.Names, fmt.Sprint("l_", j+1))
		}
		e.Upper[over] = max(e.Upper[over], e.Upper[u]-float64(free))
		atMost(&e.Problem, sum{}.plus(int32(u), 1).plus(over, -1), float64(free))
	}
}
