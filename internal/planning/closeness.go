package planning

import (
	"context"
	"slices"

	"example.com/siding/model"
)

// restoreWork limits the legs that are checked in all, to a few tenths of a second.
const restoreWork = 1_000_000

// restorer takes a schedule back towards an earlier plan, at the same value. It is a local search: the schedule that it
// ends with need not be the closest.
type restorer struct {
	in        *model.Instance
	objective model.Objective
	value     int64
	index     map[string]int
	old       [][]int64 // by job: as close to the earlier plan as the job's own times allow; nil for a new one
	work      int
}

// stayClose takes a valid schedule whose jobs are in the instance's order.
func stayClose(ctx context.Context, in *model.Instance, objective model.Objective, s, earlier *model.Schedule) *model.Schedule {
	values, _ := model.Check(in, s)
	r := restorer{in: in, objective: objective, value: values.Of(objective), index: indexByID(in), old: make([][]int64, len(in.Jobs))}
	planned, everyJob := startsByID(earlier), []int{}
	for j := range in.Jobs {
		if starts := planned[in.Jobs[j].ID]; starts != nil {
			r.old[j], everyJob = alongPlan(in, j, starts), append(everyJob, j)
		}
	}
	if closer := r.restore(s, everyJob); closer != nil {
		return closer
	}
	for improved := true; improved; {
		improved = false
		for _, j := range everyJob {
			if ctx.Err() != nil {
				return s
			}
			if closer := r.restore(s, []int{j}); closer != nil {
				s, improved = closer, true
			}
		}
	}
	return s
}

// alongPlan returns the starts nearest to those planned, or nil, that a job could keep if it were alone and had no caps.
func alongPlan(in *model.Instance, j int, planned []int64) []int64 {
	job, route := &in.Jobs[j], in.Route(j)
	starts := make([]int64, len(route))
	for k := range route {
		if starts[k] = readyFor(job, route, starts, k); planned != nil {
			starts[k] = max(starts[k], min(planned[k], 2*longestTime))
		}
		if len(job.Legs) > 0 {
			own := job.Legs[k]
			if starts[k] = atLeast(atLeast(starts[k], own.Earliest), own.Window.From); own.Window.To != nil {
				starts[k] = min(starts[k], *own.Window.To)
			}
		}
	}
	return starts
}

// restore gives some jobs their old starts, and then those that are in their way, and so on. It returns nil unless that
// ends with another valid schedule of the same value.
func (r *restorer) restore(s *model.Schedule, jobs []int) *model.Schedule {
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return !r.differs(s, j) })
	if len(jobs) == 0 || r.work > restoreWork {
		return nil
	}
	s = &model.Schedule{Jobs: slices.Clone(s.Jobs)}
	for _, j := range jobs {
		s.Jobs[j].Starts = r.old[j]
	}
	for _, job := range s.Jobs {
		r.work += len(job.Starts)
	}
	values, violations := model.Check(r.in, s)
	if len(violations) == 0 && values.Of(r.objective) == r.value {
		return s
	}
	var inTheWay []int
	for _, v := range violations {
		before := len(inTheWay)
		for _, id := range v.Jobs {
			if r.differs(s, r.index[id]) {
				inTheWay = append(inTheWay, r.index[id])
			}
		}
		if len(inTheWay) == before {
			return nil
		}
	}
	return r.restore(s, inTheWay)
}

func (r *restorer) differs(s *model.Schedule, j int) bool {
	return r.old[j] != nil && !slices.Equal(s.Jobs[j].Starts, r.old[j])
}
