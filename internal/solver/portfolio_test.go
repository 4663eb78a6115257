package solver

import (
	"context"
	"errors"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
	"example.com/siding/model"
)

func twoJobs() *form.Form {
	return form.New(&model.Instance{Segments: []model.Segment{{Transit: 10}}, Jobs: []model.Job{
		{ID: "slow", Direction: model.Right, Processing: 20}, {ID: "quick", Direction: model.Left, Processing: 1, Release: 1},
	}}, model.Waiting)
}

func doing(gives Gives, run func(context.Context, *incumbent.Tracker, Options) error) Method {
	return Method{Name: "test", Gives: gives, Run: run}
}

func failing(err error) Method {
	return doing(Bounds, func(context.Context, *incumbent.Tracker, Options) error { return err })
}

// endless never gains anything.
func endless() Method {
	return doing(Bounds, func(ctx context.Context, _ *incumbent.Tracker, _ Options) error {
		for turn.Spend(ctx, turn.Often) {
		}
		return nil
	})
}

// oracle knows the optimum of twoJobs, and has no proof.
func oracle() Method {
	return doing(Bounds, func(_ context.Context, t *incumbent.Tracker, o Options) error {
		if o.Store != nil {
			return errors.New("it was given the store of proofs")
		}
		t.Offer([]int64{12, 1}, "oracle")
		t.Raise(12, incumbent.HiGHS)
		return nil
	})
}

func TestWhatAFailureEnds(t *testing.T) {
	broken := errors.New("broken")
	for name, c := range map[string]struct {
		methods []Method
		err     error
		settled bool
		notes   int
	}{
		"any method can win":          {[]Method{endless(), endless(), oracle()}, nil, true, 0},
		"the leader's ends the run":   {[]Method{failing(broken), endless()}, broken, false, 0},
		"unless it is memory":         {[]Method{failing(incumbent.ErrMemoryLimit), oracle()}, incumbent.ErrMemoryLimit, true, 0},
		"another's is noted":          {[]Method{failing(nil), failing(broken)}, nil, false, 1},
		"unless it is to be expected": {[]Method{failing(nil), failing(incumbent.ErrNotApplicable), failing(incumbent.ErrMemoryLimit)}, nil, false, 0},
	} {
		for threads := 1; threads <= 2; threads++ {
			tracker, ctx := incumbent.New(t.Context(), twoJobs(), 0)
			notes := 0
			err := Run(ctx, tracker, c.methods, Options{Threads: threads, Note: func(string) { notes++ }})
			if !errors.Is(err, c.err) || tracker.Settled() != c.settled || notes != c.notes {
				t.Errorf("%s, %d threads: error %v, settled %t, %d notes", name, threads, err, tracker.Settled(), notes)
			}
			tracker.Close()
		}
	}
}

func TestABudgetEndsARun(t *testing.T) {
	tracker, ctx := incumbent.New(t.Context(), twoJobs(), 0)
	defer tracker.Close()
	if err := Run(ctx, tracker, []Method{endless(), endless()}, Options{Threads: 1, Work: 100 * turn.Often}); err != nil || ctx.Err() != nil {
		t.Errorf("error %v, and the caller's context has %v", err, ctx.Err())
	}
}

func TestAProverGetsOthersSchedulesAndNotTheirBounds(t *testing.T) {
	found, _ := incumbent.New(t.Context(), twoJobs(), 0)
	defer found.Close()
	proved, ctx := found.Twin(t.Context())
	defer proved.Close()
	var seen incumbent.State
	prover := doing(Certificates, func(ctx context.Context, t *incumbent.Tracker, _ Options) error {
		for steps := 0; steps < 1000 && turn.Spend(ctx, turn.Often); steps++ {
			seen = t.State()
		}
		return ctx.Err()
	})
	o := Options{Threads: 1, Store: &record.Store{}, Note: func(note string) { t.Error(note) }}
	if err := Certify(ctx, proved, found, []Method{prover, endless(), oracle()}, o); err != nil || seen.Method != "oracle" || seen.Bound != 0 || !found.Settled() {
		t.Errorf("error %v; the prover saw %+v", err, seen)
	}
}

func TestTheMethodWithTheBestBoundKeepsTheLargerShare(t *testing.T) {
	tracker, ctx := incumbent.New(t.Context(), twoJobs(), 0)
	defer tracker.Close()
	var steps [2]int
	counting := func(i int, bound int64) Method {
		m := doing(Bounds, func(ctx context.Context, t *incumbent.Tracker, _ Options) error {
			for t.Raise(bound, incumbent.Exact); turn.Spend(ctx, turn.Often); {
				steps[i]++
			}
			return nil
		})
		m.Share = when(always, contender)
		return m
	}
	if err := Run(ctx, tracker, []Method{counting(0, 1), counting(1, 2)}, Options{Threads: 1, Work: 1000 * turn.Often}); err != nil || steps[1] < 770 || steps[1] > 830 {
		t.Errorf("error %v; the steps are %v, want about 1 to 4", err, steps)
	}
}
