package testcase

import (
	"slices"

	"example.com/siding/model"
)

// BruteForce returns the optimum, or false if there is no schedule.
//
// It shares nothing with the solvers. It asks model.Check for a broken rule between two jobs, tries both orders, and
// finds earliest starts by plain repetition.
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
	b.explore(chains)
	return b.best, b.found
}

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
		// Earliest starts break max_wait, or the first leg's max_stop, only if all later ones do.
		if len(v.Jobs) == 1 {
			return
		}
	}
	v := violations[0]
	b.explore(append(slices.Clip(arcs), b.order(v.Segment, v.Jobs[0], v.Jobs[1])))
	b.explore(append(slices.Clip(arcs), b.order(v.Segment, v.Jobs[1], v.Jobs[0])))
}

func (b *bruteForce) earliest(arcs []arc) ([]int64, bool) {
	starts := make([]int64, len(b.legs))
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
			return starts, true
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
		if j == 0 || end > v.Makespan {
			v.Makespan = end
		}
	}
	return v.Of(b.objective)
}

// order returns the arc that lets one job go first on a segment.
func (b *bruteForce) order(segment int, first, second string) arc {
	j, u := b.find(first, segment)
	k, v := b.find(second, segment)
	for _, s := range b.in.Separations {
		if s.Segment == segment && s.Jobs == [2]string{first, second} {
			return arc{u, v, s.Gaps[0]}
		}
		if s.Segment == segment && s.Jobs == [2]string{second, first} {
			return arc{u, v, s.Gaps[1]}
		}
	}
	x, y := b.legs[u], b.legs[v]
	if j.Direction == k.Direction {
		return arc{u, v, x.Processing + j.Headway + max(0, x.Transit-y.Transit)}
	}
	return arc{u, v, x.Processing + x.Transit}
}

func (b *bruteForce) find(id string, segment int) (*model.Job, int) {
	j := slices.IndexFunc(b.in.Jobs, func(job model.Job) bool { return job.ID == id })
	k := slices.IndexFunc(b.legs[b.first[j]:], func(leg model.Leg) bool { return leg.Segment == segment })
	return &b.in.Jobs[j], b.first[j] + k
}
