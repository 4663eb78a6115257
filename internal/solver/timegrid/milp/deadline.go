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
	deadline := r.floor + min(stride, (g.ceiling-r.floor)/g.step/2)*g.step
	g.widenTo(deadline + g.step)
	p, err := g.build(ctx, nil, deadline)
	if err != nil {
		return err
	}
	if p.Columns() == 0 {
		r.learnFromEarliest(ctx)
		return nil
	}
	p.imposeDeadline()
	problem, _, restore := p.forHiGHS()
	settings := r.settings()
	settings["mip_max_improving_sols"] = "1"
	result, err := r.engine.Solve(ctx, &problem, mip.Options{Settings: settings})
	switch {
	case err != nil:
		return err
	case result.Status == mip.Infeasible && len(p.ends) == 0: // the deadline excluded nothing
		return r.infeasible()
	case result.Status == mip.Infeasible:
		return r.refuse(deadline)
	case result.Values == nil:
		return fmt.Errorf("%w: it stopped without a solution", mip.ErrFailed)
	}
	size, s := g.size, p.decode(restore(result.Values))
	r.refusals = 0
	r.repair(ctx, s.starts)
	r.learn(ctx, s)
	if g.size == size && r.tracker.Cost() > deadline {
		return fmt.Errorf("%w: its solution breaks a row", mip.ErrFailed)
	}
	return nil
}

// refuse acts on HiGHS's word that a deadline cannot be met.
func (r *run) refuse(deadline int64) error {
	if r.tracker.Cost() < deadline+r.grid.step {
		return fmt.Errorf("%w: it refused a deadline that a known schedule meets", mip.ErrFailed)
	}
	r.refusals++
	r.floor = deadline + r.grid.step
	r.tracker.Raise(r.floor, incumbent.HiGHS)
	return nil
}

// imposeDeadline forbids every makespan above the program's base, and makes each step of waiting cost 1.
func (p *program) imposeDeadline() {
	clear(p.Cost)
	clear(p.Upper[int(p.firstOrder)-len(p.ends) : p.firstOrder])
	for _, job := range p.f.Jobs {
		for i := range p.ladder[job.Last] {
			p.Cost[int(p.first[job.Last])+i] = 1
		}
	}
}
