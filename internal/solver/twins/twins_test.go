package twins_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

var objectives = []model.Objective{model.Waiting, model.Lateness, model.Makespan}

func TestFind(t *testing.T) {
	in := &model.Instance{Segments: []model.Segment{{Transit: 10}, {Transit: 5}}, Jobs: []model.Job{
		{ID: "late", Direction: model.Right, Processing: 2, Release: 7},
		{ID: "early", Direction: model.Right, Processing: 2},
		{ID: "heavy", Direction: model.Right, Processing: 2, Weight: 3},
		{ID: "late and heavy", Direction: model.Right, Processing: 2, Release: 9, Weight: 3},
		{ID: "long", Direction: model.Right, Processing: 3},
		{ID: "opposing", Direction: model.Left, Processing: 2},
	}}
	for objective, want := range map[model.Objective][]twins.Convoy{model.Waiting: {{2, 1, 0}}, model.Makespan: {{2, 1, 0, 3}}} {
		f := form.New(in, objective)
		if got := twins.Find(f, f.ByRelease()); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", objective, got, want)
		}
	}
}

// TestSortingLosesNothing applies the argument itself to random schedules: to all that Find returns at once, and to
// every two jobs that the checker of certificates accepts as a convoy.
func TestSortingLosesNothing(t *testing.T) {
	changed := 0
	for seed := range uint64(300) {
		in := testcase.NearTwins(seed, 4)
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		f := form.New(in, objectives[seed%3])
		claims := [][]twins.Convoy{twins.Find(f, f.ByRelease())}
		if !accepted(t, f, claims[0]) {
			t.Fatalf("%s: the checker rejects %v", in.Name, claims[0])
		}
		for i := range len(f.Jobs) * len(f.Jobs) {
			j, k := i/len(f.Jobs), i%len(f.Jobs)
			if claim := []twins.Convoy{{j, k}}; j != k && f.Jobs[j].Right == f.Jobs[k].Right && accepted(t, f, claim) {
				claims = append(claims, claim)
			}
		}
		for _, starts := range someSchedules(f, seed) {
			for _, convoys := range claims {
				if sorted := mustSort(t, f, starts, convoys); !slices.Equal(sorted, starts) {
					changed++
				}
			}
		}
	}
	if changed < 600 {
		t.Errorf("only %d schedules were out of order", changed)
	}
}

func accepted(t *testing.T, f *form.Form, convoys []twins.Convoy) bool {
	var steps record.Steps
	for _, c := range convoys {
		steps.Convoy(c)
	}
	steps.Done()
	file := record.Compose(f, &record.Tree{Bound: f.Cost(f.Alone()), Piece: record.Piece{Inline: steps}}).File(nil)
	_, err := proof.Verify(t.Context(), f.Instance, file, 1)
	if err != nil && !errors.Is(err, proof.ErrRejected) {
		t.Fatal(err)
	}
	return err == nil
}

func someSchedules(f *form.Form, seed uint64) (valid [][]int64) {
	random, starts := rand.New(rand.NewPCG(seed, 0)), f.Alone()
	for try := 0; try < 400 && len(valid) < 20; try++ {
		for u, leg := range f.Legs {
			if starts[u] = leg.Earliest; u > f.Jobs[leg.Job].First {
				starts[u] = max(leg.Earliest, starts[u-1]+leg.Lag)
			}
			starts[u] += random.Int64N(3) * random.Int64N(8)
		}
		if f.Valid(starts) {
			valid = append(valid, slices.Clone(starts))
		}
	}
	return valid
}

// mustSort sorts the starts of each convoy on each segment, and wants a schedule that keeps the arcs and costs no more.
func mustSort(t *testing.T, f *form.Form, starts []int64, convoys []twins.Convoy) []int64 {
	sorted := slices.Clone(starts)
	var arcs []form.Arc
	for _, c := range convoys {
		arcs = c.AppendArcs(arcs, f)
		for k := range f.Jobs[c[0]].Last - f.Jobs[c[0]].First + 1 {
			var times []int64
			for _, j := range c {
				times = append(times, starts[f.Jobs[j].First+k])
			}
			slices.Sort(times)
			for i, j := range c {
				sorted[f.Jobs[j].First+k] = times[i]
			}
		}
	}
	_, violations := model.Check(f.Instance, f.Schedule(sorted))
	broken := slices.ContainsFunc(arcs, func(a form.Arc) bool { return sorted[a.To] < sorted[a.From]+a.Gap })
	if len(violations) > 0 || broken || f.Cost(sorted) > f.Cost(starts) {
		t.Fatalf("%s, %s: sorting %v by %v gives %v, with the violations %v", f.Instance.Name, f.Objective, starts, convoys, sorted, violations)
	}
	return sorted
}
