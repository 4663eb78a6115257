package fronts

import (
	"context"
	"errors"
	"testing"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func TestBoundsHoldUnderEveryRuleAndAreExactInTheClasses(t *testing.T) {
	var instances []*model.Instance
	for _, c := range append(testcase.Cases(), testcase.PlaceCases()...) {
		instances = append(instances, c.Instance)
	}
	for seed := range solvertest.Seeds(25) {
		instances = append(instances, testcase.Random(seed, 5, 1+int(seed%3)), testcase.NearTwins(seed, 4),
			testcase.RandomPlaces(seed, 4, 2, testcase.AllRules))
	}
	for _, in := range instances {
		for _, objective := range testcase.AllObjectives {
			f := form.New(in, objective)
			state, optimum := solvertest.Certify(t, f, Solve), solvertest.Optimum(f)
			_, outside := dp.ProgramFor(f)
			if state.Bound > optimum || outside == nil && (state.Bound != optimum || state.Cost != optimum) {
				t.Fatalf("%s, %s: got %d to %d, want %d", in.Name, objective, state.Bound, state.Cost, optimum)
			}
		}
	}
}

func TestCertifiesTheOptimaOfThePapersPrograms(t *testing.T) {
	for seed := range solvertest.Seeds(4) {
		for _, in := range []*model.Instance{solvertest.BusyLane(seed, 14, 5, 3, 4), solvertest.Dense(seed, 7, 3, 1), solvertest.Dense(seed, 12, 4, 0)} {
			f := form.New(in, testcase.AllObjectives[seed%4])
			want, err := solvertest.Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error { return dp.Solve(ctx, tracker) })
			if errors.Is(err, incumbent.ErrNotApplicable) && f.Objective == model.Lateness {
				continue
			}
			if got := solvertest.Certify(t, f, Solve); err != nil || got.Bound != want.Bound || got.Cost != want.Cost {
				t.Fatalf("%s, %s: got %d to %d, want %d (%v)", in.Name, f.Objective, got.Bound, got.Cost, want.Cost, err)
			}
		}
	}
}

// On several segments, a front deep in a suffix's search may still have all of its jobs. No row may rest on itself then.
func TestCertifiesLongerRuns(t *testing.T) {
	for _, family := range generate.Families() {
		if jobs := map[string]int{"equal": 100, "unit": 40, "zero": 150}[family.Name]; jobs > 0 {
			in, err := family.Instance(jobs, 0)
			if err != nil {
				t.Fatal(err)
			}
			if state := solvertest.Certify(t, form.New(in, model.Waiting), Solve); state.Bound != state.Cost {
				t.Errorf("%s: got %d to %d", in.Name, state.Bound, state.Cost)
			}
		}
	}
}
