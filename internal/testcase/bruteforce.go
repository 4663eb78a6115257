package testcase

import (
	"slices"

	"example.com/siding/model"
)

// BruteForce returns the optimum, or false if there is no schedule.
//
// It shares nothing with the solvers. It asks model.Check for a broken rule, tries every way to mend it, and finds
// earliest starts by plain repetition.
func BruteForce(in *model.Instance, objective model.Objective) (optimum int64, feasible bool) {
	b := bruteForce{in: in, objective: objective}
	var chains []arc
	for j, job := range in.Jobs {
		b.first = append(b.first, len(b.legs))
		for k, leg := range in.Route(j) {
			if u := len(b.legs); k > 0 {
				lag := b.legs[u-1].Processing + b.legs[u-1].Transit + leg.Dwell
				chains = append(chains, arc{u - 1, u, lag})
				if job.MaxStop != nil {
					chains = append(chains, arc{u, u - 1, -lag - *job.MaxStop})
				}
			}
			b.legs = append(b.legs, leg)
		}
	}
	b.first = append(b.first, len(b.legs))
	for j, job := range in.Jobs {
		for k, own := range job.Legs {
			if own.Window.From != nil {
				chains = append(chains, arc{b.origin(), b.first[j] + k, *own.Window.From})
			}
		}
	}
	b.explore(chains)
	return b.best, b.found
}

// arc says that one start is at least gap after another.
type arc struct {
	from, to int
	gap      int64
}

type bruteForce struct {
	in        *model.Instance
	objective model.Objective
	legs      []model.Leg
	first     []int // each job's first leg, and the number of legs
	best      int64
	found     bool
}

// origin is a start that stays at 0.
func (b *bruteForce) origin() int { return len(b.legs) }

func (b *bruteForce) explore(arcs []arc) {
	starts, ok := b.earliest(arcs)
	if !ok || b.found && b.value(starts) >= b.best {
		return
	}
	s := &model.Schedule{}
	for j, job := range b.in.Jobs {
		s.Jobs = append(s.Jobs, model.JobStarts{ID: job.ID, Starts: starts[b.first[j]:b.first[j+1]]})
	}
	values, violations := model.Check(b.in, s)
	if len(violations) == 0 {
		b.best, b.found = values.Of(b.objective), true
		return
	}
	for _, v := range violations {
		// Earliest starts break these only if all later ones do.
		if v.Rule == "max-wait" || v.Rule == "max-stop" || v.Rule == "window" {
			return
		}
	}
	for _, mend := range b.mends(violations[0], s, starts) {
		b.explore(append(slices.Clip(arcs), mend))
		arcs = append(slices.Clip(arcs), arc{mend.to, mend.from, 1 - mend.gap})
	}
}

func (b *bruteForce) earliest(arcs []arc) ([]int64, bool) {
	starts := make([]int64, len(b.legs)+1)
	for u, leg := range b.legs {
		starts[u] = leg.Alone
	}
	for range len(starts) + 1 {
		changed := false
		for _, a := range arcs {
			if starts[a.to] < starts[a.from]+a.gap {
				starts[a.to], changed = starts[a.from]+a.gap, true
			}
		}
		if !changed {
			return starts, starts[b.origin()] == 0
		}
	}
	return nil, false
}

func (b *bruteForce) value(starts []int64) int64 {
	var v model.Values
	for j, job := range b.in.Jobs {
		u := b.first[j+1] - 1
		end := starts[u] + b.legs[u].Processing + b.legs[u].Transit
		v.Waiting += max(job.Weight, 1) * (starts[u] - b.legs[u].Alone)
		v.Completion += max(job.Weight, 1) * end
		due := end - starts[u] + b.legs[u].Alone
		if job.Due != nil {
			due = *job.Due
		}
		v.Lateness += max(job.Weight, 1) * max(0, end-due)
		if j == 0 || end > v.Makespan {
			v.Makespan = end
		}
	}
	return v.Of(b.objective)
}
