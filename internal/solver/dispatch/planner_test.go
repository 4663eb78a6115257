package dispatch

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func withoutDeadlines(in *model.Instance) *model.Instance {
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.MaxStop, job.MaxWait = nil, nil
		for k := range job.Legs {
			job.Legs[k].Window.To = nil
		}
	}
	return in
}

func TestThereIsAlwaysAScheduleWithoutDeadlines(t *testing.T) {
	for seed := range uint64(1506) {
		jobs := 9
		if seed >= 1500 {
			jobs = 300 // more than a queue's batch
		}
		in := withoutDeadlines(testcase.RandomPlaces(seed, jobs, 5, testcase.RuleSets[seed%6]))
		f, random := form.New(in, testcase.AllObjectives[seed/6%4]), rand.New(rand.NewPCG(seed, 2))
		first, ok := FirstComeFirstServed(t.Context(), f)
		if !ok {
			t.Fatalf("%s: no first schedule", in.Name)
		}
		solvertest.MustPassCheck(t, f, first)
		hint := slices.Clone(first)
		for u := range hint {
			hint[u] += random.Int64N(1+int64(seed%40)) - int64(seed%40/2)
		}
		repaired, ok := Repair(t.Context(), f, hint)
		if !ok {
			t.Fatalf("%s: no repair", in.Name)
		}
		solvertest.MustPassCheck(t, f, repaired)
		if again, ok := Repair(t.Context(), f, repaired); !ok || f.Cost(again) > f.Cost(repaired) {
			t.Fatalf("%s: repairing a schedule made it worse", in.Name)
		}
	}
}

func TestNearlyAllFeasibleDeadlinesAreMet(t *testing.T) {
	feasible, missed := 0, 0
	for seed := range uint64(2400) {
		in := testcase.RandomPlaces(seed, 4, 4, testcase.RuleSets[seed%6])
		f := form.New(in, model.Waiting)
		if starts, ok := FirstComeFirstServed(t.Context(), f); ok {
			solvertest.MustPassCheck(t, f, starts)
			if solvertest.Capped(in) {
				feasible++
			}
		} else if _, exists := testcase.BruteForce(in, model.Waiting); exists {
			feasible++
			missed++
		}
	}
	if t.Logf("missed %d of %d", missed, feasible); missed*100 > feasible {
		t.Fail()
	}
}

// With all other jobs fixed, the earliest path of the last is the optimum. Only a long chain of moves in one instant may hide it.
func TestAPathIsTheEarliestThatTheOthersLeave(t *testing.T) {
	later := 0
	for seed := range uint64(900) {
		in := withoutDeadlines(testcase.RandomPlaces(seed, 4, 4, testcase.AllRules))
		f := form.New(in, model.Waiting)
		starts, _ := newPlanner(f).run(t.Context(), request{turns: make([]int64, len(f.Legs))})
		last := -1
		for j := range f.Jobs {
			if last < 0 || f.Jobs[j].Side() >= f.Jobs[last].Side() {
				last = j
			}
		}
		fix(f, starts, func(u int) bool { return f.Legs[u].Job != last })
		if best, _ := testcase.BruteForce(in, model.Waiting); best != f.Cost(starts) {
			later++
		}
	}
	if t.Logf("%d paths were late", later); later > 9 {
		t.Fail()
	}
}

// fix gives some legs of f's instance windows that fix their starts.
func fix(f *form.Form, starts []int64, chosen func(u int) bool) {
	for u, leg := range f.Legs {
		job, given := &f.Jobs[leg.Job], &f.Instance.Jobs[leg.Job]
		if len(given.Legs) == 0 {
			given.Legs = make([]model.LegOverride, job.Last-job.First+1)
		}
		if chosen(u) {
			given.Legs[u-job.First].Window = model.Window{From: &starts[u], To: &starts[u]}
		}
	}
}

// line returns trains on single tracks, with a station of two tracks after every two of them.
func line(seed uint64, trains, stations int) *model.Instance {
	d, in := rand.New(rand.NewPCG(seed, 8)), &model.Instance{Name: fmt.Sprint("line-", seed)}
	for i := range 3*stations + 1 {
		s := model.Segment{Transit: 100 + d.Int64N(200), AllCompatible: true, Tracks: model.Capacity{Shared: new(int64(1))}}
		if i%3 == 0 {
			s.Transit, s.Tracks.Shared = 30, new(int64(2))
		}
		in.Segments = append(in.Segments, s)
	}
	for j := range trains {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint(j), Direction: []model.Direction{model.Right, model.Left}[d.IntN(2)], Release: d.Int64N(900 * int64(trains))})
	}
	return in
}

func TestALineIsPlannedAgainFromTheMiddleOfItsDay(t *testing.T) {
	for seed := range uint64(40) {
		in := line(seed, 40, 10)
		f := form.New(in, model.Waiting)
		starts, _ := FirstComeFirstServed(t.Context(), f)
		const now = 20_000
		fix(f, starts, func(u int) bool { return starts[u] < now })
		for u, leg := range f.Legs {
			if starts[u] >= now {
				in.Jobs[leg.Job].Legs[u-f.Jobs[leg.Job].First].Window.From = new(int64(now + 200))
			}
		}
		again, ok := FirstComeFirstServed(t.Context(), form.New(in, model.Waiting))
		if !ok {
			t.Fatalf("%s: no schedule keeps the moves so far", in.Name)
		}
		solvertest.MustPassCheck(t, f, again)
	}
}

func TestRepairKeepsWhoGivesWay(t *testing.T) {
	in := line(1, 2, 3)
	in.Jobs[0].Direction, in.Jobs[0].Release, in.Jobs[1].Direction, in.Jobs[1].Release = model.Right, 0, model.Left, 1
	f := form.New(in, model.Waiting)
	hint := f.Earliest()
	for u := f.Jobs[0].First + 1; u <= f.Jobs[0].Last; u++ {
		hint[u] += 5000 // the first train waits in the first station for the other
	}
	hint[f.Jobs[1].Last]-- // so that it is no schedule
	starts, ok := Repair(t.Context(), f, hint)
	if last := f.Jobs[1].Last; !ok || starts[last] != f.Legs[last].Alone || starts[4] != starts[last-3] {
		t.Errorf("starts are %v: the second train should run through, and the first leave the next station as that arrives", starts)
	}
}

func BenchmarkTracks(b *testing.B) {
	rush := line(1, 5000, 3)
	for j := range rush.Jobs {
		rush.Jobs[j].Release = 0
	}
	for name, in := range map[string]*model.Instance{"day": line(1, 365, 17), "rush": rush} {
		f := form.New(in, model.Waiting)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				FirstComeFirstServed(b.Context(), f)
			}
		})
	}
}
