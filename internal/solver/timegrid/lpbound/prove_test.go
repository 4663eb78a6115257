package lpbound

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// crowd returns jobs that take no room in their own direction, on parts of a path of unit segments.
func crowd(jobs, segments int) *model.Instance {
	random := rand.New(rand.NewPCG(1, 3))
	in := &model.Instance{Name: "crowd"}
	for range segments {
		in.Segments = append(in.Segments, model.Segment{Transit: 1})
	}
	for j := range jobs {
		job := model.Job{ID: fmt.Sprint("j", j), Direction: model.Right, Release: random.Int64N(int64(jobs / 5)),
			From: 1 + random.IntN(segments), To: 1 + random.IntN(segments)}
		if job.From > job.To || job.From == job.To && j%2 == 0 {
			job.Direction = model.Left
		}
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

// convoy returns alike jobs that are all released at 0, and of which one can enter every so many units of time.
func convoy(jobs int, processing, weight int64, maxWait *int64) *model.Instance {
	in := &model.Instance{Name: "convoy", Segments: []model.Segment{{Transit: processing}}}
	for j := range jobs {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint("j", j), Direction: model.Right, Processing: processing, Weight: weight, MaxWait: maxWait})
	}
	return in
}

func TestManySmallConflicts(t *testing.T) {
	startHiGHS(t)
	r := newTrial(t, crowd(300, 6), model.Waiting)
	if err := Prove(t.Context(), r.tracker, &r.store, r.publish); err != nil {
		t.Fatal(err)
	}
	r.wantOptimum(r.tracker.Cost(), true)
	if state := r.tracker.State(); state.Method != "milp" || state.Evidence != incumbent.Exact || state.Cost == 0 {
		t.Errorf("cost %d by %q with evidence %q", state.Cost, state.Method, state.Evidence)
	}
}

// Branching alone would need every order of the jobs.
func TestRootIsEnoughForConvoys(t *testing.T) {
	e := startHiGHS(t)
	for _, size := range []struct{ step, weight int64 }{{1, 1}, {3600, 1}, {1, 1e9}, {1e6, 1e6}} {
		for objective, optimum := range map[model.Objective]int64{model.Waiting: 28 * size.step * size.weight, model.Makespan: 9 * size.step} {
			r := newTrial(t, convoy(8, size.step, size.weight, nil), objective)
			r.run(e)
			r.wantOptimum(optimum, true)
			if r.last().Bound != optimum {
				r.fail("%+v: the root proves %d of %d", size, r.last().Bound, optimum)
			}
		}
	}
}

func TestRootShowsThatThereIsNoSchedule(t *testing.T) {
	e := startHiGHS(t)
	for _, objective := range testcase.Objectives {
		r := newTrial(t, convoy(8, 2, 1, new(int64(13))), objective)
		r.run(e)
		if r.wantOptimum(0, false); len(r.last().Sides) > 0 {
			r.fail("the proof branches")
		}
	}
}

func TestStoppedRunCertifiesItsBound(t *testing.T) {
	startHiGHS(t)
	r := newTrial(t, crowd(300, 6), model.Waiting)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	err := Prove(ctx, r.tracker, &r.store, func(tree *record.Tree) {
		if r.publish(tree); tree.Bound > 0 {
			stop()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if claim := r.verify(); claim.Bound <= 0 || claim.Bound != r.tracker.ExactBound() || r.tracker.Settled() {
		t.Errorf("the claim is %+v, and the tracker has %d to %d", claim, r.tracker.ExactBound(), r.tracker.Cost())
	}
}

func TestRefusals(t *testing.T) {
	t.Setenv("SIDING_HIGHS", "off")
	long, many := convoy(3, 1e9, 1, nil), convoy(300, 100, 1, nil)
	long.Jobs[0].Release, many.Jobs[0].Release = 1, 1
	for _, c := range []struct {
		in   *model.Instance
		want error
	}{{long, incumbent.ErrNotApplicable}, {many, incumbent.ErrNotApplicable}, {convoy(3, 1, 1, nil), highs.ErrMissing}} {
		r := newTrial(t, c.in, model.Waiting)
		if err := Prove(t.Context(), r.tracker, &r.store, r.publish); !errors.Is(err, c.want) || len(r.trees) > 0 {
			t.Errorf("error %v after %d trees, want %v", err, len(r.trees), c.want)
		}
	}
}

// unreliable fails every interior point solve, and spoils the duals of the others.
type unreliable struct {
	engine
	random *rand.Rand
}

func (u unreliable) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	if o.Settings["solver"] == "ipm" {
		return nil, mip.ErrFailed
	}
	result, err := u.engine.Solve(ctx, p, o)
	if err == nil && len(result.Duals) > 0 {
		wrong := []float64{-1, -7.5, -1e17, -1e30, 3, math.NaN(), math.Inf(-1)}
		result.Duals[u.random.IntN(len(result.Duals))] = wrong[u.random.IntN(len(wrong))]
	}
	return result, err
}

func TestNoBoundRestsOnHiGHS(t *testing.T) {
	e := unreliable{startHiGHS(t), rand.New(rand.NewPCG(1, 4))}
	for seed := range uint64(60) {
		in, objective := testcase.Random(seed, 4, 2), testcase.Objectives[seed%3]
		r := newTrial(t, in, objective)
		r.run(e)
		r.wantOptimum(testcase.BruteForce(in, objective))
	}
}
