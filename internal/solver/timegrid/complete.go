package timegrid

import (
	"context"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Complete returns a time-indexed MILP with the instance's optimum. The lower the ceiling, which is the cost of some
// schedule or form.Infinite, the smaller it is. An error wraps ErrTooLarge.
func Complete(f *form.Form, ceiling int64) (*Exact, error) {
	var g *Grid
	for _, full := range [...]bool{true, false} {
		if full && !PrefersFull(f) {
			continue
		}
		var flows []flow
		if g, flows = decidingAll(f, ceiling, full); g.Empty() {
			return infeasible(f), nil
		}
		g.addAllTimes()
		if p, err := g.Build(context.Background(), nil, g.least); err == nil {
			return p.exact(flows), nil
		}
	}
	return nil, fmt.Errorf("%w: its %d legs have %.3g start times to choose from, and it needs more than %d columns or %d coefficients",
		ErrTooLarge, len(f.Legs), g.latticeSize(), maxGridSize, maxCoefficients)
}

// decidingAll returns a grid without times that has every pair and choice, unless it is empty or past its limit.
func decidingAll(f *form.Form, ceiling int64, full bool) (*Grid, []flow) {
	g := NewGrid(f, full)
	if g.Empty() {
		return g, nil
	}
	if ceiling < form.Infinite {
		g.Lower(ceiling)
	}
	g.addAllPairs()
	return g, g.addAllChoices()
}

// addAllPairs adds the pairs that the windows and the cliques leave open.
func (g *Grid) addAllPairs() {
	for segment := range g.f.OnSegment {
		legs := g.f.AppendInOrder(nil, segment, g.earliest)
		var room map[int]int64
		if g.Full() {
			room = g.rooms(legs)
		}
		for i, u := range legs {
			for _, v := range legs[i+1:] {
				if g.earliest[v] >= g.latest[u]+g.f.Legs[u].Reach || g.size > maxGridSize {
					break
				}
				a, b, ok := g.f.Gaps(u, v)
				open := ok && g.earliest[v] < g.latest[u]+a && g.earliest[u] < g.latest[v]+b
				if p := (form.Pair{U: u, V: v, A: a, B: b}); open && (!g.Full() || !g.covered(p, room)) {
					g.addPair(p)
				}
			}
		}
	}
}

// addAllTimes adds every time that a chain of arcs can push a leg to. No row then rounds a time down, so the program is
// exact. It gives up once the grid is past its limit.
func (g *Grid) addAllTimes() {
	if g.Full() {
		for j := range g.f.Jobs {
			g.widen(j, form.Infinite)
		}
		return
	}
	leaving := map[int][]form.Arc{}
	for _, a := range g.chainArcs() {
		leaving[a.From] = append(leaving[a.From], a)
	}
	for _, a := range g.arcs() {
		if a.To != form.Origin {
			leaving[a.From] = append(leaving[a.From], a)
		}
	}
	events, seen := []event{{form.Origin, 0}}, map[event]bool{}
	for u, t := range g.earliest {
		events = append(events, event{u, t})
	}
	for i, work := 0, 0; i < len(events) && g.size <= maxGridSize; i++ {
		u, t := events[i].leg, events[i].time
		for _, a := range leaving[u] {
			if e := (event{a.To, t + a.Gap}); e.time > g.earliest[e.leg] && g.fits(a, t) && !seen[e] {
				seen[e], events, g.Times[e.leg] = true, append(events, e), append(g.Times[e.leg], e.time)
				g.size++
			}
		}
		if work += len(leaving[u]); work > 10*maxCoefficients { // most of these steps would become rows
			g.size = maxGridSize + 1
		}
	}
	for _, times := range g.Times {
		slices.Sort(times)
	}
}

// latticeSize returns how many starts the windows hold.
func (w *windows) latticeSize() (size float64) {
	for u := range w.earliest {
		size += float64((w.latest[u]-w.earliest[u])/w.step + 1)
	}
	return size
}

func (p *Program) exact(flows []flow) *Exact {
	e := newExact(p.f, "time-indexed", p.Problem, "y_J_S_T: job J starts on segment S at T or later. m_T: the makespan is at least T.",
		"In a time, n is a minus sign. h_N: which direction holds a segment.")
	for c := range e.Cost {
		e.Cost[c] *= float64(p.unit)
	}
	for u, times := range p.Times {
		for _, t := range times {
			e.Names = append(e.Names, "y_"+legName(p.f, u)+"_"+timeName(t))
		}
	}
	for _, t := range p.ends {
		e.Names = append(e.Names, "m_"+timeName(t))
	}
	e.finish(p.windows, &p.orders, flows, p.Base)
	e.Starts = func(values []float64) []int64 { return p.starts(rounded(values)) }
	return e
}
