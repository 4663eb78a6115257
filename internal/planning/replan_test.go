package planning

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func randomInstance(seed uint64) *model.Instance {
	if seed%2 == 0 {
		return testcase.Random(seed, 4, 3)
	}
	return testcase.RandomPlaces(seed, 4, 3, testcase.AllRules)
}

// withPast states replanning in the plainest way: a window on every leg.
func withPast(in *model.Instance, plan *model.Schedule, now int64) *model.Instance {
	in, planned := editable(in), startsByID(plan)
	for _, job := range in.Jobs {
		for k := range job.Legs {
			if starts, w := planned[job.ID], &job.Legs[k].Window; starts != nil && starts[k] < now {
				*w = at(starts[k])
			} else {
				w.From = new(atLeast(now, w.From))
			}
		}
	}
	return in
}

func TestReplanningMatchesBruteForce(t *testing.T) {
	compared := 0
	for seed := range seeds(300) {
		in, random := randomInstance(seed), rand.New(rand.NewPCG(seed, 1))
		// The earlier plan is for another objective, so that there is something to gain.
		_, first := solved(t, Request{Instance: instanceFile(t, in)}, siding.Options{Threads: 1, Method: siding.FCFS, Objective: model.Makespan})
		if first.Schedule == nil || len(in.Jobs) == 0 {
			continue
		}
		some := first.Schedule.Jobs[random.IntN(len(in.Jobs))].Starts
		now, objective := some[random.IntN(len(some))]+random.Int64N(3), testcase.AllObjectives[seed/2%4]
		_, o := solved(t, Request{Instance: instanceFile(t, in), Keep: scheduleFile(t, first.Schedule), Now: fmt.Sprint(now)}, siding.Options{Threads: 1, Objective: objective})
		want, _ := testcase.BruteForce(withPast(in, first.Schedule, now), objective)
		if o.Status != siding.Optimal || o.Value != want || len(o.Warnings) > 0 {
			t.Fatalf("seed %d: %s at %d with warnings %q, want %d", seed, o.Status, o.Value, o.Warnings, want)
		}
		keepsPast(t, first.Schedule, o.Schedule, now)
		compared++
	}
	if compared < 150 {
		t.Errorf("only %d instances had a plan", compared)
	}
}

// reckless returns starts that heed no other job and no rule, and the latest of them.
func reckless(in *model.Instance, random *rand.Rand) (s *model.Schedule, latest int64) {
	s = &model.Schedule{}
	for j := range in.Jobs {
		var starts []int64
		route := in.Route(j)
		for k := range route {
			start := readyFor(&in.Jobs[j], route, starts, k) + max(0, random.Int64N(16)-6) - random.Int64N(8)/7
			if k > 0 {
				start = max(start, starts[k-1])
			}
			starts, latest = append(starts, start), max(latest, start)
		}
		s.Jobs = append(s.Jobs, model.JobStarts{ID: in.Jobs[j].ID, Starts: starts})
	}
	return s, latest
}

func withoutWindows(in *model.Instance) *model.Instance {
	in = editable(in)
	for _, job := range in.Jobs {
		for k := range job.Legs {
			job.Legs[k].Window = model.Window{}
		}
	}
	return in
}

func TestAPastThatBrokeRulesOnlyWarns(t *testing.T) {
	warned := 0
	for seed := range seeds(400) {
		in := withoutWindows(randomInstance(seed))
		plan, latest := reckless(in, rand.New(rand.NewPCG(seed, 2)))
		_, o := solved(t, Request{Instance: instanceFile(t, in), Keep: scheduleFile(t, plan), Now: fmt.Sprint(latest + 1)}, oneThread)
		_, broken := model.Check(in, plan)
		if o.Status != siding.Optimal || len(o.Changes) > 0 || (len(broken) > 0) != (len(o.Warnings) > 0) {
			t.Fatalf("seed %d: %s with changes %v and warnings %q for a past that breaks %v", seed, o.Status, o.Changes, o.Warnings, broken)
		}
		warned += min(1, len(broken))
	}
	if warned < 150 {
		t.Errorf("only %d pasts broke a rule", warned)
	}
}

func TestABrokenPastExcusesNoLaterMove(t *testing.T) {
	for seed := range seeds(600) {
		in, random := withoutWindows(randomInstance(seed)), rand.New(rand.NewPCG(seed, 3))
		plan, latest := reckless(in, random)
		now := random.Int64N(latest + 1)
		p, o := solved(t, Request{Instance: instanceFile(t, in), Keep: scheduleFile(t, plan), Now: fmt.Sprint(now)}, oneThread)
		if o.Schedule == nil {
			if _, feasible := testcase.BruteForce(p.Instance, model.Waiting); feasible || o.Clash == nil {
				t.Fatalf("seed %d: %s with the clash %v", seed, o.Status, o.Clash)
			}
			continue
		}
		keepsPast(t, plan, o.Schedule, now)
		_, violations := model.Check(p.Shown(), o.Schedule)
		for _, v := range violations {
			isOpen := slices.ContainsFunc(v.Times, func(start int64) bool { return start >= now })
			if isOpen && !strings.HasPrefix(v.Rule, "max-") {
				t.Fatalf("seed %d, now %d: %s", seed, now, v.Message)
			}
		}
		starts := startsByID(o.Schedule)
		for _, over := range o.Overruns {
			if over.Segment > 0 && o.Loosening == nil && starts[over.Job][over.row.Leg] > now {
				t.Fatalf("seed %d, now %d: %s", seed, now, over.Message)
			}
		}
	}
}

func TestAStopOverItsCapLeavesTheCapOnTheNext(t *testing.T) {
	// A has stopped for 20. It would be cheapest for it to stop for 9 more, while B crosses the second segment.
	in := text("line.json", `{"segments": [{"transit": 10}, {"transit": 10}], "jobs": [
		{"id": "A", "direction": "right", "max_stop": 5},
		{"id": "B", "direction": "left", "release": 29, "to": 2, "weight": 3}]}`)
	_, o := solved(t, Request{Instance: in, Keep: text("plan.json", `{"jobs": [{"id": "A", "starts": [20, 30]}]}`), Now: "21"}, oneThread)
	if o.Status != siding.Optimal || o.Value != 20+3*11 || len(o.Warnings) != 1 {
		t.Errorf("%s at %d, with the warnings %q", o.Status, o.Value, o.Warnings)
	}
}

func TestOverdueJobsThatClashOverrunAsLittleAsPossible(t *testing.T) {
	in := text("line.json", `{"segments": [{"transit": 10}], "jobs": [
		{"id": "A", "direction": "right", "max_stop": 5, "processing": 1},
		{"id": "B", "direction": "left", "max_stop": 5, "processing": 3},
		{"id": "C", "direction": "right", "max_stop": 5, "release": 100}]}`)
	_, o := solved(t, Request{Instance: in, Now: "30"}, oneThread)
	if o.Status != siding.Feasible || o.Value != 30+41 || o.Loosening.Most != 11 || !o.Loosening.Least || len(o.Warnings) != 2 {
		t.Errorf("%s at %d, with %+v", o.Status, o.Value, o.Findings)
	}
}

func TestOfEqualPlansTheOldOneStays(t *testing.T) {
	// A and B may go in either order. C's old stop is needless, so the old plan as a whole is not optimal.
	in := text("line.json", `{"segments": [{"transit": 10}], "jobs": [
		{"id": "A", "direction": "right"}, {"id": "B", "direction": "left"}, {"id": "C", "direction": "left", "release": 50}]}`)
	for _, order := range [][2]int{{0, 10}, {10, 0}} {
		plan := fmt.Sprintf(`{"jobs": [{"id": "A", "starts": [%d]}, {"id": "B", "starts": [%d]}, {"id": "C", "starts": [55]}]}`, order[0], order[1])
		other := &model.Schedule{Jobs: []model.JobStarts{{ID: "A", Starts: []int64{int64(order[1])}}, {ID: "B", Starts: []int64{int64(order[0])}}, {ID: "C", Starts: []int64{50}}}}
		_, o := solved(t, Request{Instance: in, Keep: text("plan.json", plan), Now: "0"}, siding.Options{Threads: 1, Start: other})
		if o.Value != 10 || len(o.Changes) != 1 || o.Changes[0].Job != "C" || o.Changes[0].Later != -5 {
			t.Errorf("value %d, with the changes %+v", o.Value, o.Changes)
		}
	}
}
