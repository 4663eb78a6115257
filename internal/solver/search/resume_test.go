package search

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// series is the runs on one checkpoint.
type series struct {
	*testing.T
	form    *form.Form
	path    string
	keeping checkpoint.Keeping
	style   style
	threads int
	slice   int64
	limited bool // each run has a time limit, which it never reaches

	notes []string
	forks int // the most that a state has had
	work  int64
}

func newSeries(t *testing.T, in *model.Instance, objective model.Objective, slice int64) *series {
	return &series{T: t, form: form.New(in, objective), path: filepath.Join(t.TempDir(), "checkpoint"), keeping: checkpoint.WholeProof,
		style: thorough, threads: 1, slice: slice}
}

func (c *series) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatalf("%s, %s: %v", c.form.Instance.Name, c.form.Objective, err)
	}
}

// run searches until it is stopped after some work, or to the end if that is 0. The checker must accept every bound.
func (c *series) run(work int64) incumbent.State {
	c.Helper()
	folder, err := checkpoint.Open(c.path, c.form, c.keeping, func(note string) { c.notes = append(c.notes, note) })
	c.must(err)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	if c.limited {
		ctx, stop = context.WithTimeout(ctx, time.Hour)
		defer stop()
	}
	b, unsettled := incumbent.New(ctx, c.form, 0)
	defer b.Close()
	o, rejection := Options{Threads: c.threads, Checkpoint: folder}, error(nil)
	if c.keeping != checkpoint.NoProof {
		o.Store, o.Proved = &record.Store{}, func(tree *record.Tree) {
			if err := c.check(record.Compose(c.form, tree)); err != nil {
				rejection = err
			}
		}
	}
	s := newSolver(b, o, c.style)
	s.slicing = slicing{shortest: c.slice, longest: c.slice, long: 4 * c.slice, patience: time.Hour}
	turn.Run(c.threads, turn.Budget{Work: work, Exhausted: stop}, []*turn.Task{{Context: unsettled, Share: func() float64 { return 1 },
		Work: func(ctx context.Context) { err = s.run(ctx, (*solver).planRounds) }}})
	forks := 0
	for _, n := range folder.State().Nodes {
		forks += len(n.Forks)
	}
	c.forks, c.work = max(c.forks, forks), c.work+s.work.Load()
	for _, err := range []error{err, rejection, b.State().Fault, folder.Close()} {
		c.must(err)
	}
	return b.State()
}

func (c *series) check(p *record.Proof) error {
	if c.keeping == checkpoint.DropChecked {
		return record.NewChecker(c.form).Check(context.Background(), p, nil, 1)
	}
	_, err := proof.Verify(context.Background(), c.form.Instance, p.File(nil), 1)
	return err
}

// finish stops the search at random until it is through, and returns the optimum. No run may lower the bound.
func (c *series) finish(seed uint64, work int64) int64 {
	c.Helper()
	random, bound := rand.New(rand.NewPCG(seed, 0)), int64(none)
	for runs := int64(1); ; runs++ {
		state := c.run(1 + random.Int64N(runs*work))
		if state.Bound < bound {
			c.Fatalf("%s: run %d has lowered the bound from %d to %d", c.form.Instance.Name, runs, bound, state.Bound)
		}
		if bound = state.Bound; bound == form.Infinite {
			return bound
		} else if bound == state.Cost {
			return bound + c.form.Offset
		}
	}
}

func (c *series) pieces() []string {
	files, err := filepath.Glob(filepath.Join(c.path, "pieces", "*"))
	c.must(err)
	return files
}

// A slice of 1 cuts the search short at every branch.
func TestForksAgreeWithBruteForceUnderEveryRule(t *testing.T) {
	forks := 0
	for _, rules := range testcase.RuleSets {
		for seed := range seeds(10) {
			in, objective := testcase.RandomPlaces(seed, 5, 4, rules), testcase.AllObjectives[seed%4]
			want, feasible := testcase.BruteForce(in, objective)
			if !feasible {
				want = form.Infinite
			}
			c := newSeries(t, in, objective, 1)
			c.style, c.threads = styles["shares"], 1+int(seed/4%2)
			if got := c.finish(seed, 30_000); got != want {
				t.Fatalf("%s, %s: got %d, want %d", in.Name, objective, got, want)
			}
			forks += c.forks
		}
	}
	if forks == 0 {
		t.Error("no search was cut short")
	}
}

func TestStoppedRunsProveWhatOneRunDoes(t *testing.T) {
	forks := 0
	for _, rules := range testcase.RuleSets {
		for seed := range seeds(20) {
			in, objective := testcase.RandomPlaces(seed, 8, 6, rules), testcase.AllObjectives[seed%4]
			c := newSeries(t, in, objective, 1+int64(seed%5)*200)
			c.style, c.threads, c.limited = styles["parts"], 1+int(seed%2), seed%3 == 0
			if got, want := c.finish(seed, 100_000), certified(t, in, objective, thorough, 1); got != want {
				t.Fatalf("%s, %s: got %d, want %d", in.Name, objective, got, want)
			}
			forks += c.forks
		}
	}
	if forks == 0 {
		t.Error("no search was cut short")
	}
}

// busyDay needs a proof of many pieces in the style "shares".
func busyDay(t *testing.T) (in *model.Instance, optimum int64) {
	in = generated(t, "day", 32, 2)
	return in, runOn(t, in, Solve, 0).Cost
}

func TestEveryWayOfKeepingTheProofResumes(t *testing.T) {
	in, optimum := busyDay(t)
	files := map[checkpoint.Keeping]int{}
	for _, keeping := range []checkpoint.Keeping{checkpoint.NoProof, checkpoint.WholeProof, checkpoint.DropChecked} {
		c := newSeries(t, in, model.Waiting, 5e5)
		c.style, c.keeping = styles["shares"], keeping
		if got := c.finish(1, 3e5); got != optimum || c.forks == 0 || len(c.notes) > 0 {
			t.Errorf("%s: got %d, want %d; %d forks, notes %q", keeping, got, optimum, c.forks, c.notes)
		}
		if before := c.work; c.run(0).Bound != optimum || c.work != before {
			t.Errorf("%s: a finished proof was worked on again", keeping)
		}
		files[keeping] = len(c.pieces())
	}
	if files[checkpoint.NoProof] > 0 || files[checkpoint.DropChecked] >= files[checkpoint.WholeProof] {
		t.Errorf("the folders have these numbers of pieces: %v", files)
	}
}

func TestDamagedPiecesAreProvedAgain(t *testing.T) {
	in, optimum := busyDay(t)
	c := newSeries(t, in, model.Waiting, 5e5)
	c.style = styles["shares"]
	c.run(0)
	random := rand.New(rand.NewPCG(1, 0))
	for i := range 6 {
		files := c.pieces()
		if path := files[random.IntN(len(files))]; i%2 == 0 {
			c.must(os.Remove(path))
		} else {
			data, err := os.ReadFile(path)
			c.must(err)
			data[random.IntN(len(data))]++
			c.must(os.WriteFile(path, data, 0o666))
		}
		if got := c.run(0); got.Bound != optimum || got.Cost != optimum || len(c.notes) != i+1 {
			t.Fatalf("damage %d: bound %d, cost %d, want %d; notes %q", i, got.Bound, got.Cost, optimum, c.notes)
		}
	}
}
