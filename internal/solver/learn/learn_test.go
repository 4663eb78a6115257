package learn

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/solver/turn"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// certify returns the least cost, which must be proved.
func certify(t *testing.T, f *form.Form) int64 {
	t.Helper()
	state := solvertest.Certify(t, f, func(ctx context.Context, tracker *incumbent.Tracker, poster record.Poster) error {
		return solve(ctx, tracker, Options{Poster: poster}, 20) // so little room that it forgets often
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
			if len(f.Jobs) > 0 && !fits(f) {
				continue
			}
			if got, want := certify(t, f), solvertest.Optimum(f); got != want {
				t.Fatalf("%s, %s: got %d, want %d", in.Name, objective, got, want)
			}
		}
	}
}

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
	if seed%3 == 0 {
		in.Segments[1].Tracks.Shared, in.Segments[0].Room.Shared = new(int64(2)), new(int64(2))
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

func generated(t *testing.T, family string, jobs int, objective model.Objective) *form.Form {
	t.Helper()
	families := generate.Families()
	in, err := families[slices.IndexFunc(families, func(f generate.Family) bool { return f.Name == family })].Instance(jobs, 1)
	if err != nil {
		t.Fatal(err)
	}
	return form.New(in, objective)
}

// The branch and bound leaves these open, so the checker alone vouches for them.
func TestCertifiesCongestedMakespans(t *testing.T) {
	for family, jobs := range map[string]int{"shop": 16, "takt": 30, "convoy": 32, "queue": 10} {
		certify(t, generated(t, family, jobs, model.Makespan))
	}
}

func TestAStoppedRunCertifiesItsBound(t *testing.T) {
	f := generated(t, "queue", 30, model.Makespan)
	state := solvertest.Certify(t, f, func(ctx context.Context, tracker *incumbent.Tracker, poster record.Poster) (err error) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		turn.Run(1, turn.Budget{Work: 5_000_000, Exhausted: stop}, []*turn.Task{{Context: ctx, Share: func() float64 { return 1 },
			Work: func(ctx context.Context) { err = Solve(ctx, tracker, Options{Poster: poster}) }}})
		return err
	})
	if alone := f.Cost(f.Alone()); state.Bound <= alone || state.Bound >= state.Cost {
		t.Errorf("the bound %d is not between %d and %d", state.Bound, alone, state.Cost)
	}
}

func TestLeavesLooseCapsToOthers(t *testing.T) {
	in := congested(1, 8)
	for j := range in.Jobs {
		in.Jobs[j].MaxWait, in.Jobs[j].MaxStop = new(int64(100_000)), nil
	}
	state, err := solvertest.Run(t, form.New(in, model.Waiting), func(ctx context.Context, tracker *incumbent.Tracker) error {
		return Solve(ctx, tracker, Options{WhileTight: true})
	})
	if err != nil || state.Starts == nil || state.Bound > 0 {
		t.Errorf("got the cost %d, the bound %d and the error %v; want only a schedule", state.Cost, state.Bound, err)
	}
}

func TestSuits(t *testing.T) {
	for _, c := range []struct {
		family    string
		jobs      int
		objective model.Objective
		want      bool
	}{
		{"tight", 20, model.Waiting, true},
		{"tight", 2000, model.Makespan, false},
		{"takt", 40, model.Makespan, true},
		{"takt", 40, model.Waiting, false},
		{"takt", 1000, model.Makespan, false},
	} {
		if got := Suits(generated(t, c.family, c.jobs, c.objective)); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	long := generated(t, "takt", 1000, model.Waiting).Instance
	for j := range long.Jobs {
		long.Jobs[j].MaxWait = new(int64(1000))
	}
	if !Suits(form.New(long, model.Waiting)) {
		t.Error("caps leave a long horizon few pairs, so it suits")
	}
}

func TestRefusesTimesThatDoNotFit(t *testing.T) {
	in := congested(1, 2)
	in.Jobs[0].Release += largest
	_, err := solvertest.Run(t, form.New(in, model.Makespan), func(ctx context.Context, tracker *incumbent.Tracker) error {
		return Solve(ctx, tracker, Options{})
	})
	if !errors.Is(err, incumbent.ErrNotApplicable) {
		t.Errorf("got %v", err)
	}
}
