package planning

import (
	"context"

	"example.com/siding"
	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// Start returns a valid schedule to start from, or nil: the request's own, repaired if it must be, or else the kept
// plan carried on. Repairs lists what was moved in the request's own.
func (p *Problem) Start(ctx context.Context, objective model.Objective) (s *model.Schedule, repairs []Change) {
	switch {
	case p.start != nil:
		if s = p.mend(ctx, p.start.Schedule, objective, dispatch.Delay); s != nil && s != p.start.Schedule {
			repairs = p.Changes(p.start.Schedule, s)
		}
	case p.kept != nil && p.request.Repair:
		s = p.mend(ctx, p.kept.Schedule, objective, dispatch.Delay)
	case p.kept != nil:
		s = p.mend(ctx, p.kept.Schedule, objective, dispatch.Repair)
	}
	return s, repairs
}

// mend returns a plan that is valid as it is.
func (p *Problem) mend(ctx context.Context, plan *model.Schedule, objective model.Objective,
	repair func(context.Context, *form.Form, []int64) ([]int64, bool),
) *model.Schedule {
	if _, violations := model.Check(p.Instance, plan); len(violations) == 0 {
		return plan
	}
	var hint []int64
	planned := startsByID(plan)
	for j := range p.Instance.Jobs {
		hint = append(hint, alongPlan(p.Instance, j, planned[p.Instance.Jobs[j].ID])...)
	}
	f := form.New(p.Instance, objective)
	starts, ok := repair(ctx, f, hint)
	if !ok {
		return nil
	}
	s := f.Schedule(starts)
	if _, violations := model.Check(p.Instance, s); len(violations) > 0 {
		return nil
	}
	return s
}

// leaveAlone is the method of a run that only repairs.
type leaveAlone struct{}

func (leaveAlone) Name() string { return "repair" }

func (leaveAlone) Solve(context.Context, *siding.Run) error { return nil }
