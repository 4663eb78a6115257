package lpbound

import (
	"context"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// The LP of a small instance rarely needs a branch, so these engines weaken it.

// mute gives no duals.
type mute struct{}

func (mute) Solve(_ context.Context, p *mip.Problem, _ mip.Options) (*mip.Result, error) {
	return &mip.Result{Status: mip.Optimal, Values: make([]float64, p.Columns()), Duals: make([]float64, p.Rows())}, nil
}

// timid gives only a part of each dual.
type timid struct{ engine }

func (t timid) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	result, err := t.engine.Solve(ctx, p, o)
	if err == nil {
		floats.Scale(0.7, result.Duals)
	}
	return result, err
}

// crowded returns a random instance whose jobs are all released within a short time.
func crowded(seed uint64) *model.Instance {
	in := testcase.Random(seed, 5, 2)
	for j := range in.Jobs {
		in.Jobs[j].Release, in.Jobs[j].Legs = in.Jobs[j].Release%3, nil
	}
	return in
}

func TestBranchesAlone(t *testing.T) {
	branched := map[bool]int{} // by feasibility
	for seed := range uint64(90) {
		in, objective := crowded(seed), testcase.Objectives[seed%3]
		r := newTrial(t, in, objective)
		r.run(mute{})
		optimum, feasible := testcase.BruteForce(in, objective)
		if r.wantOptimum(optimum, feasible); len(r.last().Sides) > 0 {
			branched[feasible]++
		}
	}
	if branched[true] < 20 || branched[false] < 3 {
		t.Errorf("only %d proofs of a bound and %d of infeasibility have branches", branched[true], branched[false])
	}
}

func TestDualsUnderOrders(t *testing.T) {
	e := timid{startHiGHS(t)}
	var leaves int
	for seed := range uint64(16) {
		in := crowded(seed)
		r := newTrial(t, in, model.Waiting)
		r.run(e)
		r.wantOptimum(testcase.BruteForce(in, model.Waiting))
		for _, side := range r.last().Sides {
			if len(side.Piece.Inline) > 0 {
				leaves++
			}
		}
	}
	if leaves < 5 {
		t.Errorf("only %d leaves have duals under an order", leaves)
	}
}
