package milp

import (
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// windows holds for each leg a range of starts. If there is a schedule, an optimal one lies inside them, on the lattice
// of the earliest starts plus multiples of step. So a model with these windows is infeasible only if the instance is.
type windows struct {
	f                *form.Form
	earliest, latest []int64 // by leg; both keep every chain
	offset           []int64 // by leg: the least time from its job's first start to its own
	step             int64   // divides every difference of two starts
	unit             int64   // divides every difference of two costs
	ceiling          int64   // the cost of a known schedule, or form.Infinite; dearer ones may lie outside
}

func newWindows(f *form.Form) *windows {
	n := len(f.Legs)
	w := &windows{f: f, earliest: f.Alone(), latest: make([]int64, n), offset: make([]int64, n), step: commonStep(f), ceiling: form.Infinite}
	var weight int64
	for _, job := range f.Jobs {
		weight = gcd(weight, job.Weight)
		for u := job.First; u <= job.Last; u++ {
			if u > job.First {
				w.offset[u] = w.offset[u-1] + f.Legs[u].Lag
			}
			w.latest[u] = min(f.Legs[u].Latest, f.Horizon)
		}
		w.keepChain(w.earliest, job)
		w.trimChain(job)
	}
	w.unit = w.step
	if f.Objective != model.Makespan {
		w.unit *= max(weight, 1)
	}
	return w
}

// commonStep returns the greatest common divisor of all durations, and of the differences of all points in time.
func commonStep(f *form.Form) int64 {
	var step int64
	for _, leg := range f.Legs {
		for _, d := range [...]int64{leg.Alone - f.Legs[0].Alone, leg.Processing, leg.Transit, leg.Lag} {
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
	return max(step, 1)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// empty reports whether some job cannot keep its caps even alone.
func (w *windows) empty() bool {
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
		latest := w.earliest[job.Last] + ceiling/job.Weight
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

// fits reports whether leg v can start as late as s while leg u, of another job, starts as late as t in its window.
func (w *windows) fits(u int, t int64, v int, s int64) bool {
	if s > w.latest[v] {
		return false
	}
	return w.f.Objective == model.Makespan || w.ceiling == form.Infinite || w.waiting(u, t)+w.waiting(v, s) <= w.ceiling
}

// waiting returns the weighted waiting of a job whose leg u starts at t.
func (w *windows) waiting(u int, t int64) int64 {
	job := w.job(u)
	return job.Weight * (w.lastStart(u, t) - w.earliest[job.Last])
}
