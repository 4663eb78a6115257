package dispatch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func TestFirstComeFirstServedOnTheCases(t *testing.T) {
	for _, c := range testcase.Cases() {
		f := form.New(c.Instance, model.Waiting)
		if starts, ok := FirstComeFirstServed(t.Context(), f); ok == c.Infeasible {
			t.Errorf("%s: ok is %t", c.Name, ok)
		} else if ok {
			solvertest.MustPassCheck(t, f, starts)
		}
	}
}

func TestFirstComeFirstServedMeetsNearlyAllFeasibleCaps(t *testing.T) {
	feasible, missed := 0, 0
	for seed := range uint64(3000) {
		in := testcase.Random(seed, 5, 3)
		f := form.New(in, model.Waiting)
		if starts, ok := FirstComeFirstServed(t.Context(), f); ok {
			solvertest.MustPassCheck(t, f, starts)
			if solvertest.Capped(in) {
				feasible++
			}
		} else if !solvertest.Capped(in) {
			t.Fatalf("%s: no schedule, although there are no caps", in.Name)
		} else if _, exists := testcase.BruteForce(in, model.Waiting); exists {
			feasible++
			missed++
		}
	}
	if t.Logf("missed %d of %d", missed, feasible); missed*100 > feasible {
		t.Fail()
	}
}

// The larger instances have more legs on a segment than a timeline keeps open.
func TestRepairMakesAnyHintValidAndNoScheduleWorse(t *testing.T) {
	for seed := range uint64(1030) {
		in := testcase.Random(seed, 6, 3)
		if seed >= 1000 {
			in = testcase.Random(seed, 250, 2)
		}
		f, random := form.New(in, testcase.Objectives[seed%3]), rand.New(rand.NewPCG(seed, 2))
		hint := make([]int64, len(f.Legs))
		for u := range hint {
			hint[u] = random.Int64N(200) - 100
		}
		starts, ok := Repair(t.Context(), f, hint)
		if !ok {
			if !solvertest.Capped(in) {
				t.Fatalf("%s: no schedule, although there are no caps", in.Name)
			}
			continue
		}
		solvertest.MustPassCheck(t, f, starts)
		again, ok := Repair(t.Context(), f, starts)
		if !ok || f.Cost(again) > f.Cost(starts) {
			t.Fatalf("%s: repairing a schedule made it worse", in.Name)
		}
		solvertest.MustPassCheck(t, f, again)
	}
}

func TestRepairFollowsTheHint(t *testing.T) {
	f := form.New(&model.Instance{Segments: []model.Segment{{Transit: 5}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right, Processing: 1}, {ID: "b", Direction: model.Left, Release: 2, Processing: 1},
	}}, model.Waiting)
	if starts, _ := Repair(t.Context(), f, []int64{51, 50}); !slices.Equal(starts, []int64{8, 2}) {
		t.Errorf("starts are %v, want [8 2]", starts)
	}
}
