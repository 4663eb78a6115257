package milp

import (
	"context"
	"fmt"

	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
)

// deadlineRound is a round for the makespan on a full grid. There the makespan is a poor objective, which most
// solutions share and the LP hardly sees. So the round asks whether all jobs can end by a deadline, and lets their
// waiting steer HiGHS to a first solution. Deadlines rise from the bound, in strides that double with each refusal.
func (r *run) deadlineRound(ctx context.Context) error {
	g := r.grid
	stride := (int64(1)<<min(r.refusals, 10) - 1) / 2
	deadline := r.floor + min(stride, (g.Ceiling()-r.floor)/g.Step/2)*g.Step
	g.WidenTo(deadline + g.Step)
	p, err := g.Build(ctx, nil, deadline)
	if err != nil {
		return err
	}
	if p.Columns() == 0 {
		r.learnFromEarliest(ctx)
		return nil
	}
	binding := p.ImposeDeadline()
	problem, _, restore := p.ForHiGHS()
	settings := r.settings()
	settings["mip_max_improving_sols"] = "1"
	result, err := r.engine.Solve(ctx, &problem, mip.Options{Settings: settings})
	if err == nil && result.Status == mip.Infeasible && binding && settings["presolve"] == "on" {
		settings["presolve"] = "off" // it has been known to refuse what is feasible
		result, err = r.engine.Solve(ctx, &problem, mip.Options{Settings: settings})
	}
	switch {
	case err != nil:
		return err
	case result.Status == mip.Infeasible && !binding:
		return r.infeasible()
	case result.Status == mip.Infeasible:
		return r.refuse(deadline)
	case result.Values == nil:
		return fmt.Errorf("%w: it stopped without a solution", mip.ErrFailed)
	}
	size, s := g.Size(), g.Decode(p, restore(result.Values))
	r.refusals = 0
	r.repair(ctx, s.Starts)
	r.learn(ctx, s)
	if g.Size() == size && r.tracker.Cost() > deadline {
		return fmt.Errorf("%w: its solution breaks a row", mip.ErrFailed)
	}
	return nil
}

// refuse acts on HiGHS's word that a deadline cannot be met.
func (r *run) refuse(deadline int64) error {
	if r.tracker.Cost() < deadline+r.grid.Step {
		return fmt.Errorf("%w: it refused a deadline that a known schedule meets", mip.ErrFailed)
	}
	r.refusals++
	r.floor = deadline + r.grid.Step
	r.tracker.Raise(r.floor, incumbent.HiGHS)
	return nil
}
