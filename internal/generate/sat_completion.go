package generate

import (
	"fmt"

	"example.com/siding/model"
)

// SATCompletion is SAT for the total completion time: the least is at most the target exactly if the formula is satisfiable.
//
// A schedule that meets SAT's makespan waits at most W = jobs × makespan. A tail of W + 1 leftbound jobs follows it, one
// in each time unit, so a job that misses the makespan either waits for the rest of the tail or delays it, which costs
// more than W. The paper begins the tail one unit later, which leaves a free slot, and has one job too few.
func SATCompletion(formula Formula) (in *model.Instance, target int64, err error) {
	s, makespan, err := buildSAT(formula)
	if err != nil {
		return nil, 0, err
	}
	waiting := int64(len(s.jobs)) * makespan
	if jobs := int64(len(s.jobs)) + waiting + 1; jobs > maxJobs {
		return nil, 0, fmt.Errorf("the formula is too large: its reduction has %d jobs, but the limit is %d", jobs, maxJobs)
	}
	s.allow(s.add(model.Left, makespan-1, "tail1"), s.pairs...)
	for k := range waiting {
		s.add(model.Left, makespan+k, "tail%d", k+2)
	}
	in = s.instance()
	target = completionAlone(in) + waiting
	in.Name = fmt.Sprintf("SAT reduction: the formula is satisfiable exactly if the least completion is at most %d", target)
	return in, target, nil
}

// completionAlone returns the total completion time if nobody waited.
func completionAlone(in *model.Instance) (total int64) {
	for j, job := range in.Jobs {
		route := in.Route(j)
		last := route[len(route)-1]
		total += max(job.Weight, 1) * (last.Alone + last.Processing + last.Transit)
	}
	return total
}
