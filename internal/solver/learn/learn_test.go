package learn

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// certify returns the least cost, which must be proved.
func certify(t *testing.T, f *form.Form) int64 {
	t.Helper()
	state := solvertest.Certify(t, f, func(ctx context.Context, tracker *incumbent.Tracker, poster record.Poster) error {
		return Solve(ctx, tracker, Options{Poster: poster})
	})
	if state.Bound != state.Cost {
		t.Fatalf("%s, %s: cost %d, bound %d", f.Instance.Name, f.Objective, state.Cost, state.Bound)
	}
	return state.Cost
}

func TestCertifiesWhatBruteForceFinds(t *testing.T) {
	var instances []*model.Instance
	for _, c := range append(testcase.Cases(), testcase.PlaceCases()...) {
		instances = append(instances, c.Instance)
	}
	for seed := range solvertest.Seeds(60) {
		instances = append(instances, testcase.Random(seed, 5, 3), testcase.NearTwins(seed, 4),
			testcase.RandomPlaces(seed, 4, 3, testcase.RuleSets[seed%uint64(len(testcase.RuleSets))]))
	}
	for _, in := range instances {
		for _, objective := range testcase.AllObjectives {
			f := form.New(in, objective)
			if !fitsOrIsEmpty(f) {
				continue
			}
			if got, want := certify(t, f), solvertest.Optimum(f); got != want {
				t.Fatalf("%s, %s: got %d, want %d", in.Name, objective, got, want)
			}
		}
	}
}

func fitsOrIsEmpty(f *form.Form) bool { return len(f.Jobs) == 0 || fits(f) }

// congested returns jobs that are all in each other's way, under caps that leave about half of them feasible.
func congested(seed uint64, jobs int) *model.Instance {
	d := rand.New(rand.NewPCG(seed, 15))
	in := &model.Instance{Name: fmt.Sprint("congested-", seed)}
	for range 3 {
		in.Segments = append(in.Segments, model.Segment{Transit: d.Int64N(40), Siding: 5})
	}
	for j := range jobs {
		wait, stop := int64(jobs)*(8+d.Int64N(14)), int64(jobs)*10
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint("j", j), Direction: []model.Direction{model.Right, model.Left}[d.IntN(2)],
			Release: 1_700_000_000 + d.Int64N(60), Processing: 2 + d.Int64N(20), Headway: 5, Weight: 1 + d.Int64N(3), MaxWait: &wait, MaxStop: &stop})
	}
	return in
}

// These instances are too large for brute force, and large enough for edge finding, restarts and forgetting.
func TestAgreesWithTheBranchAndBound(t *testing.T) {
	infeasible := 0
	for seed := range solvertest.Seeds(16) {
		f := form.New(congested(seed, 7), []model.Objective{model.Makespan, model.Waiting}[seed%2])
		want, err := solvertest.Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error {
			return search.Solve(ctx, tracker, search.Options{Threads: 1})
		})
		if got := certify(t, f); err != nil || got != want.Bound {
			t.Fatalf("%s, %s: got %d, want %d (%v)", f.Instance.Name, f.Objective, got, want.Bound, err)
		} else if got == form.Infinite {
			infeasible++
		}
	}
	if infeasible == 0 || infeasible == int(solvertest.Seeds(16)) {
		t.Errorf("%d instances are infeasible, so one side is not tested", infeasible)
	}
}
