package lpbound

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"testing"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(1000) // each of the many tiny certificates allocates a compressor
	m.Run()
}

// lasting lets a solve finish when the tracker settles, which saves a new child for each instance.
type lasting struct{ *mip.Solver }

func (l lasting) Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error) {
	return l.Solver.Solve(context.WithoutCancel(ctx), p, o)
}

func startHiGHS(t *testing.T) engine {
	t.Helper()
	solver, err := mip.Start()
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(solver.Close)
	return lasting{solver}
}

// trial is a tracker, and the trees that have been published for it.
type trial struct {
	*testing.T
	tracker *incumbent.Tracker
	store   record.Store
	trees   []*record.Tree
	files   [][]byte // each tree's certificate as it was when published
}

func newTrial(t *testing.T, in *model.Instance, objective model.Objective) *trial {
	b, _ := incumbent.New(t.Context(), form.New(in, objective), 0)
	r := &trial{T: t, tracker: b}
	t.Cleanup(func() {
		b.Close()
		if err := r.store.Close(); err != nil {
			t.Error(err)
		}
	})
	return r
}

func (r *trial) fail(format string, args ...any) {
	r.Helper()
	r.Fatalf("%s, %s: "+format, append([]any{r.tracker.Form.Instance.Name, r.tracker.Form.Objective}, args...)...)
}

func (r *trial) file(tree *record.Tree, starts []int64) []byte {
	data, err := io.ReadAll(record.Compose(r.tracker.Form, tree).File(starts))
	if err != nil {
		r.fail("%v", err)
	}
	return data
}

func (r *trial) publish(tree *record.Tree) {
	f := r.tracker.Form
	if bound := tree.Proved(f.Objective == model.Makespan); len(r.trees) > 0 && bound <= r.tracker.ExactBound() {
		r.fail("a tree with bound %d is published after the bound %d was posted", bound, r.tracker.ExactBound())
	}
	r.trees, r.files = append(r.trees, tree), append(r.files, r.file(tree, nil))
}

func (r *trial) last() *record.Tree { return r.trees[len(r.trees)-1] }

func (r *trial) run(e engine) {
	r.Helper()
	p, err := newProver(r.tracker, &r.store, r.publish)
	if err == nil {
		err = p.run(r.Context(), e)
	}
	if err = errors.Join(err, r.tracker.State().Fault); err != nil {
		r.fail("%v", err)
	}
}

// verify checks every published tree, and returns the claim of the last with the tracker's schedule.
func (r *trial) verify() (claim *proof.Claim) {
	r.Helper()
	for i, tree := range r.trees {
		if !bytes.Equal(r.file(tree, nil), r.files[i]) {
			r.fail("tree %d changed after it was published", i)
		}
		var err error
		if claim, err = proof.Verify(r.Context(), r.tracker.Form.Instance, bytes.NewReader(r.file(tree, r.tracker.State().Starts)), 1); err != nil {
			r.fail("tree %d: %v", i, err)
		}
	}
	if claim == nil {
		r.fail("nothing was published")
	}
	return claim
}

func (r *trial) wantOptimum(optimum int64, feasible bool) {
	r.Helper()
	claim := r.verify()
	if claim.Infeasible == feasible || feasible && (claim.Bound != optimum || claim.Value != optimum) {
		r.fail("the claim is %+v, want the optimum %d (feasible: %v)", claim, optimum, feasible)
	}
	if !r.tracker.Settled() {
		r.fail("the bound was not posted")
	}
}

func TestCases(t *testing.T) {
	e := startHiGHS(t)
	for _, c := range testcase.Cases() {
		for _, objective := range testcase.Objectives {
			r := newTrial(t, c.Instance, objective)
			if c.Name == "unix-milliseconds" { // its legs take thousands of steps
				if err := Prove(t.Context(), r.tracker, &r.store, r.publish); !errors.Is(err, incumbent.ErrNotApplicable) {
					r.fail("error %v, want a refusal", err)
				}
				continue
			}
			r.run(e)
			r.wantOptimum(c.Optimum(objective), !c.Infeasible)
		}
	}
}

func TestRandomInstancesAgainstBruteForce(t *testing.T) {
	e := startHiGHS(t)
	for seed := range uint64(120) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		r := newTrial(t, in, objective)
		if starts, ok := dispatch.FirstComeFirstServed(t.Context(), r.tracker.Form); ok && seed%2 == 0 {
			r.tracker.Offer(starts, "fcfs")
		}
		r.run(e)
		r.wantOptimum(testcase.BruteForce(in, objective))
	}
}

// The LP knows windows and due times. It leaves out the other rules, and then may stop short, but never claims too much.
func TestEveryRuleAgainstBruteForce(t *testing.T) {
	e := startHiGHS(t)
	for _, rules := range testcase.RuleSets {
		for seed := range solvertest.Seeds(8) {
			in, objective := testcase.RandomPlaces(seed, 5, 3, rules), testcase.AllObjectives[seed%4]
			r := newTrial(t, in, objective)
			r.run(e)
			optimum, feasible := testcase.BruteForce(in, objective)
			if !r.tracker.Form.HasChoices() {
				r.wantOptimum(optimum, feasible)
			} else if claim := r.verify(); feasible && (claim.Infeasible || claim.Bound > optimum) {
				r.fail("the claim is %+v, but the optimum is %d", claim, optimum)
			}
		}
	}
}
