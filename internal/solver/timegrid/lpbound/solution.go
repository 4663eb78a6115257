package lpbound

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/internal/solver/turn"
)

const (
	leastViolation = 1e-3 // smaller differences may be noise
	tiny           = 1e-6 // LP values below this count as 0
	nearlyFull     = 0.8  // a clique that holds less is not passed on to the next goal or to children

	// interiorCosts is the sum of costs up to which an interior point's duals are good to well within one unit.
	interiorCosts = 1e6
)

// solve prefers an interior point to a vertex. It shows the violated cliques of all optimal vertices at once, where the
// simplex method slips from one vertex to the next for dozens of rounds.
func (p *program) solve(ctx context.Context, e engine) error {
	crossover := "off"
	if floats.Sum(p.Cost)*p.unit > interiorCosts {
		crossover = "on"
	}
	err := p.solveWith(ctx, e, interiorPoint("off", crossover))
	if errors.Is(err, mip.ErrFailed) || errors.Is(err, mip.ErrDied) {
		return p.solveWith(ctx, e, map[string]string{"solver": "simplex"})
	}
	return err
}

func interiorPoint(presolve, crossover string) map[string]string {
	return map[string]string{"solver": "ipm", "ipm_iteration_limit": "200", "presolve": presolve, "run_crossover": crossover}
}

// workPerCoefficient is a rough price of an LP, which unlike its time is the same in every run.
const workPerCoefficient = 500

func (p *program) solveWith(ctx context.Context, e engine, settings map[string]string) error {
	result, err := e.Solve(ctx, &p.Problem, mip.Options{Settings: settings})
	if err != nil {
		return err
	}
	turn.Spend(ctx, workPerCoefficient*int64(100+len(p.Index)))
	if result.Status != mip.Optimal || len(result.Values) != p.Columns() || len(result.Duals) != p.Rows() {
		return fmt.Errorf("%w: it found no optimum of an LP that has one", mip.ErrFailed)
	}
	p.Values, p.value = result.Values, result.Objective*p.unit
	p.duals = result.Duals[len(result.Duals)-len(p.rows):]
	floats.Scale(-p.unit, p.duals) // HiGHS's dual of an upper limit is negative
	return nil
}

// tightCliques returns the clique rows that the solution nearly fills.
func (p *program) tightCliques() (tight []timegrid.Clique) {
	for _, r := range p.rows[p.arcRows:] {
		var sum float64
		for _, m := range r {
			sum += p.AtLeast(m.Leg, m.From) - p.AtLeast(m.Leg, m.Until)
		}
		if sum >= nearlyFull {
			tight = append(tight, r)
		}
	}
	return tight
}

// wider returns widths with more room for the jobs that the solution puts at the end of their windows, or nil if that
// would not help or is too much.
func (p *program) wider() []int64 {
	widths := slices.Clone(p.widths)
	for j, job := range p.f.Jobs {
		u := job.Last
		latest := min(p.f.Legs[u].Latest, p.latestStart(u, p.goal))
		if p.AtLeast(u, p.End(u)) > tiny && p.End(u) <= min(latest, p.f.Horizon) && (p.priced(p.goal) || latest < form.Infinite) {
			widths[j] = min(2*widths[j], (min(latest, p.f.Horizon)-p.start[u])/p.step+1)
		}
	}
	if slices.Equal(widths, p.widths) || p.columns(widths) > columnLimit {
		return nil
	}
	return widths
}

// quantile returns for each leg the first start by which more than a share of it has started in the solution.
// If the solution keeps one order of every pair, each quantile is a schedule.
func (p *program) quantile(share float64) []int64 {
	starts := slices.Clone(p.start)
	for u := range starts {
		starts[u] = p.legQuantile(u, share)
	}
	return starts
}

func (p *program) legQuantile(u int, share float64) int64 {
	t := p.start[u]
	for t < p.End(u) && p.AtLeast(u, t+p.step) >= 1-share {
		t += p.step
	}
	return t
}

// hint returns starts to repair, in which each job has a quantile of its own. That breaks the ties of an interior point.
func (p *program) hint(random *rand.Rand) []int64 {
	starts := make([]int64, len(p.start))
	for _, job := range p.f.Jobs {
		share := 0.1 + 0.8*random.Float64()
		for u := job.First; u <= job.Last; u++ {
			starts[u] = p.legQuantile(u, share)
		}
	}
	return starts
}
