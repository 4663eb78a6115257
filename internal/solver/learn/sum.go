package learn

import "example.com/siding/model"

// markSum notes that a view's bound may have changed what the sum objectives allow.
func (e *engine) markSum(v view) {
	if f := e.form; f.Objective != model.Makespan && e.bounds[e.cost+1].finite() {
		e.sumIsStale = e.sumIsStale || v == e.cost+1 || v < e.origin && v&1 == 0 && int(v/2) == f.Jobs[f.Legs[v/2].Job].Last
	}
}

// grace returns the delay up to which a job costs no more than it does alone.
func (e *engine) grace(job int) int64 {
	j := &e.form.Jobs[job]
	return max(0, j.OnTime-e.form.Legs[j.Last].Alone)
}

// surcharge returns what a delay adds to a job's cost.
func (e *engine) surcharge(job int, delay int64) int64 {
	return e.form.Jobs[job].Weight * max(0, delay-e.grace(job))
}

// limitSum lets no job be later than the cost's upper bound allows, if the others are as early as they can be.
func (e *engine) limitSum() {
	e.sumIsStale = false
	jobs, slack := e.form.Jobs, -e.bounds[e.cost+1].value()
	e.work += int64(len(jobs))
	if !e.bounds[e.cost+1].finite() {
		return
	}
	for j := range jobs {
		if slack -= e.surcharge(j, e.bounds[2*jobs[j].Last].value()); slack < 0 {
			e.raise(e.bounds[e.cost+1].not(), byCost, none, 0)
			return
		}
	}
	for j := range jobs {
		v := view(2 * jobs[j].Last)
		most := max(e.bounds[v].value(), e.grace(j)) + slack/jobs[j].Weight
		if l := atLeast(v+1, -most); most < largest && !e.holds(l) {
			e.raise(l, byCost, int32(j), 0)
		}
	}
}

// explainSum lists the delays that use up the cost. The event's ref is the job that it limits, or none.
func (e *engine) explainSum(out []literal, at int32, needed literal) []literal {
	limited, missing := int(e.trail[at].ref), needed.value()
	if limited != none {
		allowed := e.boundBefore(e.cost+1, at)
		out, missing = append(out, allowed), 1-allowed.value()-e.surcharge(limited, needed.not().value())
	}
	begin := len(out)
	for j, job := range e.form.Jobs {
		if l := e.boundBefore(view(2*job.Last), at); j != limited && l.value() > e.grace(j) {
			out, missing = append(out, l), missing-e.surcharge(j, l.value())
		}
	}
	// What is too much lets small delays be left out.
	kept := out[:begin]
	for _, l := range out[begin:] {
		j := e.form.Legs[l.view()/2].Job
		if own := e.surcharge(j, l.value()) - e.surcharge(j, e.root[l.view()].value()); own <= -missing {
			missing += own
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}
