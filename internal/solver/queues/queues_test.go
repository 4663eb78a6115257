package queues_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/queues"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

var objectives = []model.Objective{model.Waiting, model.Completion, model.Lateness}

func seeds(n uint64) uint64 {
	if os.Getenv("SIDING_SLOW") != "" {
		return 15 * n
	}
	return n
}

// solve runs the method alone. The checker must accept its last proof, and reject it for a bound above the optimum.
func solve(t *testing.T, f *form.Form) (incumbent.State, error) {
	t.Helper()
	var store record.Store
	defer func() { _ = store.Close() }()
	var last record.Tree
	state, err := solvertest.Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error {
		return queues.Solve(ctx, tracker, queues.Options{Store: &store, Proved: func(tree *record.Tree) { last = *tree }})
	})
	if err != nil {
		return state, err
	}
	verify := func() error {
		_, err := proof.Verify(t.Context(), f.Instance, record.Compose(f, &last).File(nil), 1)
		return err
	}
	if err := verify(); err != nil || last.Bound != state.Bound {
		t.Fatalf("%s, %s: the bound is %d, and its proof is for %d: %v", f.Instance.Name, f.Objective, state.Bound, last.Bound, err)
	}
	if last.Bound = state.Cost + 1; state.Starts != nil && !errors.Is(verify(), proof.ErrRejected) {
		t.Fatalf("%s, %s: the proof passes for more than a schedule costs", f.Instance.Name, f.Objective)
	}
	return state, nil
}

func TestCrowdsAgainstBruteForce(t *testing.T) {
	for seed := range seeds(200) {
		f := form.New(testcase.Crowd(seed, 3+int(seed%4), 3-int(seed%4)/3), objectives[seed%3])
		state, err := solve(t, f)
		if want := solvertest.Optimum(f); err != nil || state.Bound != want || state.Cost != want {
			t.Fatalf("%s, %s: got %d to %d and %v, want %d", f.Instance.Name, f.Objective, state.Bound, state.Cost, err, want)
		}
		solvertest.MustPassCheck(t, f, state.Starts)
	}
}

// TestBoundsHoldUnderEveryRule also covers twins, whose orders the method assumes.
func TestBoundsHoldUnderEveryRule(t *testing.T) {
	settled := 0
	for seed := range seeds(200) {
		f := form.New(testcase.NearTwins(seed, 4), objectives[seed%3])
		state, err := solve(t, f)
		if errors.Is(err, incumbent.ErrNotApplicable) {
			continue
		}
		if want := solvertest.Optimum(f); err != nil || state.Bound > want {
			t.Fatalf("%s, %s: got the bound %d and %v, but the optimum is %d", f.Instance.Name, f.Objective, state.Bound, err, want)
		}
		if state.Bound == state.Cost {
			settled++
		}
	}
	if settled < 50 {
		t.Errorf("only %d instances were settled", settled)
	}
}

// TestLargerCrowdsAgainstTheSearch reaches sizes at which states recur.
func TestLargerCrowdsAgainstTheSearch(t *testing.T) {
	for seed := range seeds(20) {
		f := form.New(testcase.Crowd(seed, 7, 3), objectives[seed%3])
		state, err := solve(t, f)
		want, _ := solvertest.Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error {
			return search.Solve(ctx, tracker, search.Options{})
		})
		if err != nil || state.Bound != want.Cost || state.Cost != want.Bound {
			t.Fatalf("%s, %s: got %d to %d and %v, want %d", f.Instance.Name, f.Objective, state.Bound, state.Cost, err, want.Cost)
		}
	}
}

// lock returns different jobs that leave together, and two that oppose them.
func lock(jobs int) *model.Instance {
	in := &model.Instance{Segments: []model.Segment{{Transit: 400, Siding: 60}, {Transit: 550, Siding: 60}, {Transit: 700}}}
	for j := range int64(jobs) {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint("j", j), Direction: model.Right, Processing: 20 + j*37%61, Headway: 150})
	}
	for j, release := range []int64{300, 1500} {
		in.Jobs[j].Direction, in.Jobs[j].Release = model.Left, release
	}
	return in
}

func TestALongQueueIsProved(t *testing.T) {
	if state, err := solve(t, form.New(lock(14), model.Waiting)); err != nil || state.Bound != state.Cost {
		t.Errorf("got %d to %d, and %v", state.Bound, state.Cost, err)
	}
}

func TestSuits(t *testing.T) {
	spread, capped := lock(12), lock(12)
	capped.Jobs[5].MaxWait = new(int64(600))
	for j := range spread.Jobs {
		spread.Jobs[j].Release = 900 * int64(j)
	}
	for name, c := range map[string]struct {
		in        *model.Instance
		objective model.Objective
		want      bool
	}{
		"a queue":       {lock(12), model.Waiting, true},
		"the makespan":  {lock(12), model.Makespan, false},
		"no queue":      {spread, model.Waiting, false},
		"a tight cap":   {capped, model.Waiting, false},
		"too many jobs": {lock(65), model.Waiting, false},
	} {
		if got := queues.Suits(form.New(c.in, c.objective)); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
