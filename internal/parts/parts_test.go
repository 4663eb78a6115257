package parts

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// splitInto writes a split into a new folder. Options.work must end the warm-up.
func splitInto(t *testing.T, in *model.Instance, o Options) (string, *Survey) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "work")
	folder, err := ClaimFolder(path)
	must(t, err)
	o.Threads = 1
	s, err := NewSurvey(t.Context(), t.Context(), in, o)
	must(t, err)
	defer s.Close()
	must(t, s.Write(t.Context(), folder))
	return path, s
}

func partPath(folder string, number int) string  { return filepath.Join(folder, PartName(number)) }
func proofPath(folder string, number int) string { return ProofPath(partPath(folder, number)) }

func provePart(t *testing.T, folder string, number int) Tally {
	t.Helper()
	tally, err := Prove(t.Context(), partPath(folder, number), proofPath(folder, number), nil)
	must(t, err)
	return tally
}

// merged also holds the written certificate to the instance as the test knows it, and to what Merge says of it.
func merged(t *testing.T, in *model.Instance, folder string) *Merged {
	t.Helper()
	m, err := Merge(t.Context(), folder, 2)
	must(t, err)
	defer m.Close()
	var file bytes.Buffer
	must(t, m.WriteCertificate(&file))
	claim, err := proof.Verify(t.Context(), in, &file, 1)
	must(t, err)
	if claim.Infeasible != (m.Bound == nil) || m.Bound != nil && *m.Bound != claim.Bound ||
		(claim.Schedule != nil) != (m.Value != nil) || m.Value != nil && *m.Value != claim.Value {
		t.Fatalf("the merge says %s, and its certificate %+v", describe(m.Standing), claim)
	}
	return m
}

func describe(s Standing) string {
	text := string(s.Status)
	if s.Value != nil {
		text += fmt.Sprint(" value ", *s.Value)
	}
	if s.Bound != nil {
		text += fmt.Sprint(" bound ", *s.Bound)
	}
	return text
}

// crowded is one group of jobs, with enough of a tree for many leaves.
func crowded(jobs int) *model.Instance {
	random := rand.New(rand.NewPCG(1, 1))
	in := &model.Instance{Segments: []model.Segment{{Transit: 30}, {Transit: 50}, {Transit: 40}}}
	for j := range jobs {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint(j), Direction: []model.Direction{model.Right, model.Left}[j%2],
			Release: random.Int64N(400), Processing: 3 + random.Int64N(9)})
	}
	return in
}

func TestPartsAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(300) {
		in, objective := testcase.Random(seed, 6, 3), testcase.Objectives[seed%3]
		if seed%5 >= 3 {
			in, objective = testcase.RandomPlaces(seed, 5, 3, []testcase.Rules{testcase.Tracks | testcase.Room | testcase.Due, testcase.AllRules}[seed%2]), testcase.AllObjectives[seed/6%4]
		}
		optimum, feasible := testcase.BruteForce(in, objective)
		o := Options{Objective: objective, Parts: 1 + int(seed%4), work: 1}
		// A part's better schedule may clash with another group. The remedy is to split again from the result.
		for round := 1; ; round++ {
			folder, s := splitInto(t, in, o)
			m := merged(t, in, folder)
			if describe(m.Standing) != describe(s.Standing) || len(m.Missing) != min(s.Leaves, o.Parts) {
				t.Fatalf("seed %d: split says %s, merge %s with %v missing", seed, describe(s.Standing), describe(m.Standing), m.Missing)
			}
			for number := o.Parts; number > 0; number-- {
				provePart(t, folder, number)
				m = merged(t, in, folder)
				if feasible && (m.Bound == nil || *m.Bound > optimum) || m.Value != nil && (!feasible || *m.Value < optimum) {
					t.Fatalf("seed %d: %s, but the optimum is %d (%v)", seed, describe(m.Standing), optimum, feasible)
				}
			}
			if len(m.Missing)+len(m.Refused) > 0 {
				t.Fatalf("seed %d: missing %v, refused %v", seed, m.Missing, m.Refused)
			}
			if s.Leaves > 0 {
				seen[fmt.Sprint(m.Status, " ", objective)]++
				seen[fmt.Sprint("improved ", m.Improved)]++
				seen[fmt.Sprint("splits on arcs ", slices.ContainsFunc(m.plan.nodes, func(t *record.Tree) bool { return t.Split != nil }))]++
			}
			if m.Status == siding.Optimal || m.Status == siding.Infeasible {
				break
			}
			if !slices.ContainsFunc(m.proofs, hasSchedule) || round == 8 {
				t.Fatalf("seed %d, split %d: all parts give only %s", seed, round, describe(m.Standing))
			}
			o.Start, o.work = m.Schedule, o.work*10
		}
	}
	t.Log(seen)
	for _, want := range []string{"optimal waiting", "optimal completion", "optimal makespan", "infeasible waiting", "improved true", "improved false",
		"optimal lateness", "splits on arcs true"} {
		if seen[want] == 0 {
			t.Errorf("no split with work in its parts ended as %q", want)
		}
	}
}

func hasSchedule(p proofFile) bool {
	return slices.ContainsFunc(p.leaves, func(leaf provedLeaf) bool { return len(leaf.Starts) > 0 })
}

func TestALowerGoalIsReached(t *testing.T) {
	in := crowded(12)
	for _, objective := range testcase.Objectives {
		best, err := siding.Solve(t.Context(), in, siding.Options{Objective: objective, Method: siding.Search, Threads: 1})
		must(t, err)
		for _, o := range []Options{{Bound: new(best.Value - 5)}, {Bound: new(int64(math.MaxInt64)), Start: best.Schedule}, {Gap: 0.02, Start: best.Schedule}} {
			o.Objective, o.Parts, o.work = objective, 1, 1
			want := best.Value - int64(o.Gap*float64(best.Value))
			if o.Bound != nil {
				want = min(*o.Bound, best.Value)
			}
			folder, s := splitInto(t, in, o)
			provePart(t, folder, 1)
			if m := merged(t, in, folder); *s.Goal != want || *m.Bound != want {
				t.Errorf("%s: the goal is %d and the result %s, want %d", objective, *s.Goal, describe(m.Standing), want)
			}
		}
	}
}

// rushHours returns copies of a crowd, so far apart that each is a group.
func rushHours(jobs, copies int, apart int64) *model.Instance {
	in := crowded(jobs)
	for i := range jobs * (copies - 1) {
		job := in.Jobs[i]
		job.ID, job.Release = fmt.Sprint(jobs+i), job.Release+apart
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

func TestBetterSchedulesOfSeveralGroupsAreCombined(t *testing.T) {
	for _, objective := range testcase.Objectives {
		in := rushHours(10, 3, 10_000)
		folder, s := splitInto(t, in, Options{Objective: objective, Parts: 2, work: 1})
		provePart(t, folder, 1)
		provePart(t, folder, 2)
		m := merged(t, in, folder)
		if m.Status != siding.Optimal || m.Improved != (*m.Value < *s.Value) || objective == model.Waiting && !m.Improved {
			t.Errorf("%s: from %s to %s", objective, describe(s.Standing), describe(m.Standing))
		}
	}
}

func TestClashingSchedulesAreRepaired(t *testing.T) {
	f := form.New(crowded(6), model.Waiting)
	m := &Merged{plan: &plan{form: f}}
	var found []provedLeaf
	for _, job := range f.Jobs { // each job is a group, and runs as if alone
		leaf := provedLeaf{Starts: map[int]int64{}}
		for u := job.First; u <= job.Last; u++ {
			leaf.Starts[u] = f.Legs[u].Alone
		}
		found = append(found, leaf)
	}
	if starts := m.bestSchedule(t.Context(), found); f.Valid(f.Alone()) || !f.Valid(starts) {
		t.Errorf("got %v", starts)
	}
}

func TestAnInterruptedPartGoesOn(t *testing.T) {
	in := crowded(14)
	folder, s := splitInto(t, in, Options{Objective: model.Waiting, Parts: 1, work: 1})
	for done := 0; done < s.Leaves-1; done++ {
		ctx, cancel := context.WithCancel(t.Context())
		tally, err := Prove(ctx, partPath(folder, 1), proofPath(folder, 1), func(Tally) { cancel() })
		if cancel(); !errors.Is(err, context.Canceled) || tally.Resumed < done || tally.Proved <= tally.Resumed {
			t.Fatalf("after %d leaves: %+v, %v", done, tally, err)
		}
		if _, err := os.Stat(proofPath(folder, 1)); err == nil {
			t.Fatal("an unfinished proof has the name of a whole one")
		}
		if done = tally.Proved - 1; len(merged(t, in, folder).Refused) > 0 {
			t.Fatal("an unfinished proof is refused")
		}
	}
	if tally, m := provePart(t, folder, 1), merged(t, in, folder); tally.Resumed < 4 || m.Status != siding.Optimal {
		t.Errorf("%+v gives %s", tally, describe(m.Standing))
	}
}

func TestManyPartsShareFewDescriptors(t *testing.T) {
	const count = maxOpen + 20
	in := crowded(13)
	folder, s := splitInto(t, in, Options{Objective: model.Waiting, Parts: count, work: 1})
	for number := 1; number <= count; number++ {
		provePart(t, folder, number)
	}
	m, err := Merge(t.Context(), folder, 2)
	must(t, err)
	defer m.Close()
	if s.Leaves < count || len(m.files.open) > maxOpen || m.Status != siding.Optimal {
		t.Errorf("%d leaves, %d open files, %s", s.Leaves, len(m.files.open), describe(m.Standing))
	}
}

func TestPackKeepsOrderAndBalance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		leaves, count := make([]search.Leaf, random.IntN(200)), 1+random.IntN(20)
		var total, largest float64
		for i := range leaves {
			leaves[i] = search.Leaf{Goal: int64(i), Share: random.ExpFloat64()}
			total, largest = total+leaves[i].Share, max(largest, leaves[i].Share)
		}
		runs := pack(leaves, count)
		if !slices.EqualFunc(slices.Concat(runs...), leaves, func(a, b search.Leaf) bool { return a.Goal == b.Goal }) {
			t.Fatal("leaves are lost or out of order")
		}
		for i, run := range runs {
			var load float64
			for _, leaf := range run {
				load += leaf.Share
			}
			if len(run) == 0 && i < len(leaves) || load > total/float64(count)+largest {
				t.Fatalf("run %d of %d has %d of %d leaves, and %.1f of %.1f", i, count, len(run), len(leaves), load, total)
			}
		}
	}
}

func TestAFolderIsWrittenWholeOrNotAtAll(t *testing.T) {
	s, err := NewSurvey(t.Context(), t.Context(), crowded(8), Options{Objective: model.Waiting, Parts: 2, work: 1})
	must(t, err)
	defer s.Close()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"", "new"} {
		top := t.TempDir()
		folder, err := ClaimFolder(filepath.Join(top, name))
		must(t, err)
		err = s.Write(ended, folder)
		if left, _ := os.ReadDir(top); err == nil || len(left) > 0 {
			t.Errorf("an interrupted split gives %v, and leaves %v", err, left)
		}
		must(t, s.Write(t.Context(), folder))
		if written, _ := os.ReadDir(folder.path); len(written) != 3 || s.Write(t.Context(), folder) == nil {
			t.Errorf("the folder holds %v, or was written twice", written)
		}
	}
}
