package timegrid

import (
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// windows holds for each leg a range of starts. If there is a schedule, an optimal one lies inside them, on the lattice
// of the earliest starts plus multiples of the step. So a model with these windows is infeasible only if the instance is.
type windows struct {
	f                *form.Form
	earliest, latest []int64 // by leg; both keep every chain
	offset           []int64 // by leg: the least time from its job's first start to its own
	step             int64   // divides every difference of two starts
	unit             int64   // divides every difference of two costs
	least            int64   // the cost of the earliest starts
	ceiling          int64   // the cost of a known schedule, or form.Infinite; dearer ones may lie outside
}

func newWindows(f *form.Form) *windows {
	n := len(f.Legs)
	w := &windows{f: f, earliest: make([]int64, n), latest: make([]int64, n), offset: make([]int64, n), step: CommonStep(f), ceiling: form.Infinite}
	var weight int64
	w.unit = w.step
	for _, job := range f.Jobs {
		for u := job.First; u <= job.Last; u++ {
			if u > job.First {
				w.offset[u] = w.offset[u-1] + f.Legs[u].Lag
			}
			w.earliest[u], w.latest[u] = f.Legs[u].Earliest, min(f.Legs[u].Latest, f.Horizon)
		}
		w.keepChain(w.earliest, job)
		w.trimChain(job)
		weight, w.unit = gcd(weight, job.Weight), gcd(w.unit, max(0, job.OnTime-w.earliest[job.Last]))
	}
	if w.least = f.Cost(w.earliest); f.Objective != model.Makespan {
		w.unit *= max(weight, 1)
	}
	return w
}

// CommonStep returns the greatest common divisor of all durations, and of the differences of all points in time that
// can hold a leg back.
func CommonStep(f *form.Form) int64 {
	if len(f.Legs) == 0 {
		return 1
	}
	var step int64
	origin := f.Legs[0].Earliest
	for _, leg := range f.Legs {
		for _, d := range [...]int64{leg.Earliest - origin, leg.Processing, leg.Transit, leg.Lag} {
			step = gcd(step, d)
		}
	}
	for _, job := range f.Jobs {
		step = gcd(step, job.Headway)
		if job.MaxStop < form.Infinite {
			step = gcd(step, job.MaxStop)
		}
	}
	for _, s := range f.Instance.Separations {
		step = gcd(gcd(step, s.Gaps[0]), s.Gaps[1])
	}
	for _, segment := range f.Instance.Segments {
		for _, closed := range segment.Closed {
			step = gcd(step, closed[1]-origin)
		}
	}
	return max(step, 1)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Empty reports whether some job cannot keep its caps and windows even alone.
func (w *windows) Empty() bool {
	for u := range w.earliest {
		if w.earliest[u] > w.latest[u] {
			return true
		}
	}
	return false
}

// lower cuts off the starts at which one job alone costs more than a known schedule.
func (w *windows) lower(ceiling int64) {
	w.ceiling = ceiling
	for _, job := range w.f.Jobs {
		latest := max(w.earliest[job.Last], job.OnTime) + (ceiling-w.least)/job.Weight
		if w.f.Objective == model.Makespan {
			latest = ceiling - w.duration(job.Last)
		}
		w.latest[job.Last] = min(w.latest[job.Last], latest)
		w.trimChain(job)
	}
}

func (w *windows) trimChain(job form.Job) {
	for u := job.Last; u > job.First; u-- {
		w.latest[u-1] = min(w.latest[u-1], w.latest[u]-w.f.Legs[u].Lag)
	}
	for u := job.First + 1; u <= job.Last && job.MaxStop < form.Infinite; u++ {
		w.latest[u] = min(w.latest[u], w.latest[u-1]+w.f.Legs[u].Lag+job.MaxStop)
	}
}

// keepChain raises a job's starts until they keep its lags and its cap on stops.
func (w *windows) keepChain(starts []int64, job form.Job) {
	for u := job.First + 1; u <= job.Last; u++ {
		starts[u] = max(starts[u], starts[u-1]+w.f.Legs[u].Lag)
	}
	for u := job.Last; u > job.First && job.MaxStop < form.Infinite; u-- {
		starts[u-1] = max(starts[u-1], starts[u]-w.f.Legs[u].Lag-job.MaxStop)
	}
}

func (w *windows) job(u int) form.Job { return w.f.Jobs[w.f.Legs[u].Job] }

func (w *windows) duration(u int) int64 { return w.f.Legs[u].Processing + w.f.Legs[u].Transit }

// distance returns the d for which the chain says S[v] ≥ S[u] + d, for two legs of one job, if there is one.
func (w *windows) distance(u, v int) (d int64, ok bool) {
	d = w.offset[v] - w.offset[u]
	if v >= u {
		return d, true
	}
	maxStop := w.job(u).MaxStop
	if maxStop > form.Infinite/2/int64(u-v) {
		return 0, false
	}
	return d - int64(u-v)*maxStop, true
}

// lastStart returns the earliest start of the job's last leg if leg u starts at t.
func (w *windows) lastStart(u int, t int64) int64 {
	last := w.job(u).Last
	return max(w.earliest[last], t+w.offset[last]-w.offset[u])
}

// fits reports whether the windows let an arc hold while its first leg starts as late as t.
func (w *windows) fits(a form.Arc, t int64) bool {
	s := t + a.Gap
	switch {
	case s > startOf(w.latest, a.To):
		return false
	case w.f.Objective == model.Makespan || w.ceiling == form.Infinite:
		return true
	case a.From == form.Origin || a.To == form.Origin || w.f.Legs[a.From].Job == w.f.Legs[a.To].Job:
		return true
	}
	return w.least+w.extraCost(a.From, t)+w.extraCost(a.To, s) <= w.ceiling
}

// extraCost returns what a job adds to the least cost of a sum objective if its leg u starts at t.
func (w *windows) extraCost(u int, t int64) int64 {
	job := w.job(u)
	return DelayCost(&job, w.earliest[job.Last], w.lastStart(u, t))
}

// DelayCost returns what it adds to a sum objective that a job's last leg starts at t rather than at an earlier time.
func DelayCost(job *form.Job, earlier, t int64) int64 {
	return job.Weight * max(0, t-max(earlier, job.OnTime))
}

// startOf returns the start of a leg, which may be form.Origin.
func startOf(starts []int64, u int) int64 {
	if u == form.Origin {
		return 0
	}
	return starts[u]
}

// slack returns by how much starts keep an arc. It is negative if they break it.
func slack(starts []int64, a form.Arc) int64 {
	return startOf(starts, a.To) - startOf(starts, a.From) - a.Gap
}

// orderArcs returns the arcs of a pair: that for U first, and that for V first.
func orderArcs(p form.Pair) [2]form.Arc {
	return [2]form.Arc{{From: p.U, To: p.V, Gap: p.A}, {From: p.V, To: p.U, Gap: p.B}}
}

// Ceiling returns the cost of the schedule that the windows have been narrowed to, or form.Infinite.
func (w *windows) Ceiling() int64 { return w.ceiling }

// LeastCost returns the cost of the earliest starts.
func (w *windows) LeastCost() int64 { return w.least }
