package beam

import (
	"context"
	"slices"
	"testing"

	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func beamWith(effort int) func(context.Context, *incumbent.Tracker) error {
	return func(ctx context.Context, b *incumbent.Tracker) error { return Solve(ctx, b, effort) }
}

func TestBeamPostsSchedulesAndTrueBounds(t *testing.T) {
	bounded := 0
	for seed := range uint64(2000) {
		f := form.New(testcase.Random(seed, 5, 3), testcase.Objectives[seed%3])
		state, err := solvertest.Run(t, f, beamWith(1+int(seed%2)*15))
		if best := solvertest.Optimum(f); err != nil || state.Bound > best || state.Starts == nil && !solvertest.Capped(f.Instance) {
			t.Fatalf("%s, %s: cost %d, bound %d, error %v; the optimum is %d", f.Instance.Name, f.Objective, state.Cost, state.Bound, err, best)
		}
		if state.Starts != nil {
			solvertest.MustPassCheck(t, f, state.Starts)
		}
		if _, err := dp.ProgramFor(f); err != nil && state.Bound > f.Cost(f.Alone()) {
			bounded++
		}
	}
	if bounded < 200 {
		t.Errorf("a bottleneck raised only %d bounds", bounded)
	}
}

func TestEveryWarmStartWinsSomewhere(t *testing.T) {
	wins := map[string]int{}
	for seed := range uint64(30) {
		weighted := solvertest.BusyLane(seed, 40, 300, 1000, 50)
		weighted.Jobs[0].Weight = 2
		for _, in := range []*model.Instance{testcase.Random(seed, 8, 3), solvertest.BusyLane(seed, 40, 300, 1000, 50), weighted} {
			f := form.New(in, model.Waiting)
			state, _ := solvertest.Run(t, f, beamWith(1))
			if again, _ := solvertest.Run(t, f, beamWith(1)); !slices.Equal(state.Starts, again.Starts) || state.Bound != again.Bound {
				t.Fatalf("%s: two runs differ", in.Name)
			}
			wins[state.Method]++
		}
	}
	for _, name := range []string{"fcfs", "dp", "ptas", "dp-rounded", "dp-bottleneck", "dp-beam"} {
		if wins[name] == 0 {
			t.Errorf("%s never wins: %v", name, wins)
		}
	}
}

func TestBeamUnderTheRulesOfRealLines(t *testing.T) {
	for seed := range uint64(900) {
		f := form.New(testcase.RandomPlaces(seed, 4, 3, testcase.RuleSets[seed%6]), testcase.AllObjectives[seed/6%4])
		state, err := solvertest.Run(t, f, beamWith(Brief))
		if best := solvertest.Optimum(f); err != nil || state.Bound > best || state.Starts == nil && !solvertest.Capped(f.Instance) {
			t.Fatalf("%s, %s: cost %d, bound %d, error %v; the optimum is %d", f.Instance.Name, f.Objective, state.Cost, state.Bound, err, best)
		}
	}
}
