package stops

import (
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// isForced asks the checker whether a stop could end a moment sooner, alone or with some of the job's next legs.
func isForced(in *model.Instance, s *model.Schedule, stop Stop) bool {
	starts := s.Jobs[stop.Job].Starts
	defer copy(starts, append([]int64(nil), starts...))
	for k := stop.Leg; k < len(starts); k++ {
		starts[k]--
		if _, violations := model.Check(in, s); len(violations) == 0 {
			return false
		}
	}
	return true
}

func TestEveryForcedStopHasACause(t *testing.T) {
	seen := map[Cause]int{}
	for seed := range 1200 {
		in := testcase.RandomPlaces(uint64(seed), 6, 4, testcase.RuleSets[seed%len(testcase.RuleSets)])
		result, err := siding.Solve(t.Context(), in, siding.Options{Method: siding.FCFS, Threads: 1})
		if err != nil {
			t.Fatal(err)
		} else if result.Schedule == nil {
			continue
		}
		for _, stop := range Of(in, result.Schedule) {
			seen[stop.Cause]++
			if stop.Cause == None && isForced(in, result.Schedule, stop) {
				t.Errorf("seed %d: nothing explains %+v", seed, stop)
			}
		}
	}
	for _, cause := range []Cause{Traffic, Track, Room, Closure, Fixed, Window, Earliest} {
		if seen[cause] == 0 {
			t.Errorf("no stop was for %s: %v", cause, seen)
		}
	}
	t.Log(seen)
}
