package learn

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/model"
)

// newEngine returns an engine with the legs, their chains and the order of twins. The pairs are still missing.
func newEngine(ctx context.Context, f *form.Form, convoys []twins.Convoy, logged bool) *engine {
	e := &engine{ctx: ctx, form: f, base: f.Cost(f.Alone()), epoch: f.Legs[0].Alone}
	e.increment, e.ways, e.convoyOf = 1, map[form.Arc]view{}, make([]int, len(f.Jobs))
	for u, leg := range f.Legs {
		v := e.addVariable(leg.Earliest-leg.Alone, unbounded)
		if latest := f.StatedLatest(u); latest <= f.Horizon && !e.clash {
			e.raise(atLeast(v+1, min(leg.Alone-latest, 1)), decided, 0, 0)
		}
	}
	e.origin, e.cost = e.addVariable(0, 0), e.addVariable(0, unbounded)
	e.edges, e.strongest = make([][]edge, len(e.bounds)), make([]literal, len(e.bounds))
	if logged {
		e.log = &log{}
	}
	for j, job := range f.Jobs {
		e.convoyOf[j] = j
		e.addChain(job)
	}
	for _, c := range convoys {
		for _, j := range c {
			e.convoyOf[j] = c[0]
		}
		if logged {
			e.log.convoys.Convoy(c)
		}
		for _, a := range c.AppendArcs(nil, f) {
			e.addGiven(a)
		}
	}
	return e
}

func (e *engine) addChain(job form.Job) {
	for u := job.First + 1; u <= job.Last; u++ {
		lag := e.form.Legs[u].Lag
		e.addGiven(form.Arc{From: u - 1, To: u, Gap: lag})
		if job.MaxStop < largest {
			e.addGiven(form.Arc{From: u, To: u - 1, Gap: -lag - job.MaxStop})
		}
	}
	if last := &e.form.Legs[job.Last]; e.form.Objective == model.Makespan {
		e.connect(newArc(view(2*job.Last), e.cost, last.Alone+last.Processing+last.Transit-e.base), e.always())
	}
}

// inDelays restates an arc between starts as one between variables.
func (e *engine) inDelays(a form.Arc) arc {
	end := func(u int) (view, int64) {
		if u == form.Origin {
			return e.origin, 0
		}
		return view(2 * u), e.form.Legs[u].Alone
	}
	from, fromZero := end(a.From)
	to, toZero := end(a.To)
	return newArc(from, to, min(a.Gap+fromZero-toZero, largest)) // only a closure can ask for more, and then in vain
}

// addSwitch returns the first view of a new switch, with one arc for its first side and perhaps one for its second.
func (e *engine) addSwitch(least int64, arcs ...form.Arc) view {
	v := e.addVariable(least, 1)
	e.strongest = append(e.strongest, 0, 0)
	for i, a := range arcs {
		own := v + view(i)
		e.arcs[own] = e.inDelays(a)
		e.connect(e.arcs[own], side(own))
	}
	// Until clashes tell more, the earlier conflict goes first.
	e.enlist(v, -1e-14*float64(largest+max(e.begin(arcs[0].From), e.begin(arcs[0].To))))
	return v
}

// begin returns the earliest start of a leg or the origin, counted from the epoch.
func (e *engine) begin(u int) int64 {
	if u == form.Origin {
		return 0
	}
	return e.form.Legs[u].Alone + e.bounds[2*u].value() - e.epoch
}

// end is like begin for the latest start that a leg can have among earliest starts.
func (e *engine) end(u int) int64 {
	return min(e.form.Legs[u].Alone-e.bounds[2*u+1].value(), e.form.Horizon) - e.epoch
}

// addGiven adds an arc that is in force above the leaf.
func (e *engine) addGiven(a form.Arc) {
	if e.addSwitch(1, a); e.log != nil {
		e.log.switches.ArcSwitch(a)
	}
}

// followAll draws the consequences of every leg's bounds along the edges, some of which are new.
func (e *engine) followAll() {
	for v := view(0); v <= e.origin+1 && !e.clash && e.goOn(); v++ {
		e.followEdges(e.bounds[v])
	}
}

// addPairs adds a switch for each pair on a segment that the bounds and the convoys leave open, until the run ends.
// It reports false if they are too many.
func (e *engine) addPairs(segment int) bool {
	f, first := e.form, view(len(e.bounds))
	legs := slices.SortedStableFunc(slices.Values(f.OnSegment[segment]), func(u, v int) int { return cmp.Compare(e.begin(u), e.begin(v)) })
	for i, u := range legs {
		if !e.goOn() {
			return true
		}
		for _, v := range legs[i+1:] {
			if e.work += 2; e.begin(v) >= e.end(u)+f.Legs[u].Reach {
				break
			}
			if e.convoyOf[f.Legs[u].Job] != e.convoyOf[f.Legs[v].Job] {
				e.addPair(u, v)
			}
		}
		if len(e.bounds) > 2*mostSwitches {
			return false
		}
	}
	e.addSets(legs, first)
	return true
}

func (e *engine) addPair(u, v int) {
	a, b, ok := e.form.Gaps(u, v)
	if !ok || e.end(u)+a <= e.begin(v) || e.end(v)+b <= e.begin(u) {
		return
	}
	e.work += 30
	if e.addSwitch(0, form.Arc{From: u, To: v, Gap: a}, form.Arc{From: v, To: u, Gap: b}); e.log != nil {
		e.log.switches.PairSwitch(u, v)
	}
}

// starts returns the earliest starts.
func (e *engine) starts() []int64 {
	starts := e.form.Alone()
	for u := range starts {
		starts[u] += e.bounds[2*u].value()
	}
	return starts
}

// delaysOf returns the delays of a schedule, and 0 for the origin. Twins trade places so as to keep their convoys' order.
func (e *engine) delaysOf(starts []int64, convoys []twins.Convoy) []int64 {
	f, delays := e.form, append(slices.Clone(starts), 0)
	for _, c := range convoys {
		sorted := make([]int64, len(c))
		for k := range f.Jobs[c[0]].Last - f.Jobs[c[0]].First + 1 {
			for i, j := range c {
				sorted[i] = starts[f.Jobs[j].First+k]
			}
			slices.Sort(sorted)
			for i, j := range c {
				delays[f.Jobs[j].First+k] = sorted[i]
			}
		}
	}
	for u, leg := range f.Legs {
		delays[u] -= leg.Alone
	}
	return delays
}
