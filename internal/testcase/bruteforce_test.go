package testcase

import (
	"testing"

	"example.com/siding/model"
)

// everyStart returns the best values among all schedules in which no job waits longer than a limit.
func everyStart(in *model.Instance, limit int64) (best map[model.Objective]int64) {
	best = map[model.Objective]int64{}
	s := &model.Schedule{}
	var routes [][]model.Leg
	for j, job := range in.Jobs {
		routes = append(routes, in.Route(j))
		s.Jobs = append(s.Jobs, model.JobStarts{ID: job.ID, Starts: make([]int64, len(routes[j]))})
	}
	var try func(j, k int)
	try = func(j, k int) {
		switch {
		case j == len(routes):
			values, violations := model.Check(in, s)
			for _, objective := range AllObjectives {
				if old, found := best[objective]; len(violations) == 0 && (!found || values.Of(objective) < old) {
					best[objective] = values.Of(objective)
				}
			}
		case k == len(routes[j]):
			try(j+1, 0)
		default:
			leg, starts := routes[j][k], s.Jobs[j].Starts
			earliest := leg.Alone
			if k > 0 {
				earliest = max(earliest, starts[k-1]+routes[j][k-1].Processing+routes[j][k-1].Transit+leg.Dwell)
			}
			latest := routes[j][len(starts)-1].Alone + limit
			for i := k + 1; i < len(starts); i++ {
				latest -= routes[j][i-1].Processing + routes[j][i-1].Transit + routes[j][i].Dwell
			}
			for starts[k] = earliest; starts[k] <= latest; starts[k]++ {
				try(j, k+1)
			}
		}
	}
	try(0, 0)
	return best
}

func TestBruteForceMatchesTryingEveryStart(t *testing.T) {
	const limit = 4
	outcomes := map[bool]int{}
	for seed := range uint64(105) {
		in := RandomPlaces(seed, 3, 2, []Rules{Tracks, Room, AllRules}[seed%3])
		if err := in.Validate(); err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		for j := range in.Jobs {
			if job := &in.Jobs[j]; job.MaxWait == nil || *job.MaxWait > limit {
				job.MaxWait = at(limit)
			}
		}
		best := everyStart(in, limit)
		outcomes[len(best) > 0]++
		for _, objective := range AllObjectives {
			if got, feasible := BruteForce(in, objective); feasible != (len(best) > 0) || got != best[objective] {
				t.Errorf("%s, %s: brute force finds %d (feasible: %t), but trying every start %v", in.Name, objective, got, feasible, best)
			}
		}
	}
	if outcomes[true] < 50 || outcomes[false] < 10 {
		t.Errorf("feasible or not: %v", outcomes)
	}
}
