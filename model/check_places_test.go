package model_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func TestTheFieldsOfRealLinesOpen(t *testing.T) {
	text := sample("formats/instance-v1-places.json")
	in := must(readInstance(text))
	if got := written(model.WriteInstance, in); got != text {
		t.Errorf("the instance is written as\n%s", got)
	}
	if values, violations := model.Check(in, schedule(in, []int64{0, 1, 7}, []int64{2, 7, 13})); values != (model.Values{Waiting: 6, Completion: 37, Makespan: 14, Lateness: 7}) {
		t.Errorf("got %+v, %v", values, violations)
	}
	for seed := range uint64(200) {
		in := testcase.RandomPlaces(seed, 5, 4, testcase.AllRules)
		if again := must(readInstance(written(model.WriteInstance, in))); !reflect.DeepEqual(again, in) {
			t.Fatalf("%s comes back as %+v", in.Name, again)
		}
	}
}

func TestEachRuleOfRealLines(t *testing.T) {
	cases := testcase.PlaceCases()
	for _, c := range []struct {
		instance      string
		wrong, mended [][]int64
		want          string
	}{
		{"one-track", [][]int64{{0}, {4}}, [][]int64{{0}, {5}},
			`tracks [b a] 1: job "b" enters segment 1 at 4, but it has 1 track, taken by "a"`},
		{"wait-on-the-track", [][]int64{{0, 8}, {7}}, [][]int64{{0, 8}, {8}},
			`tracks [b a] 1: job "b" enters segment 1 at 7, but it has 1 track, taken by "a"`},
		{"pass-in-no-time", [][]int64{{0}, {4}}, [][]int64{{0}, {5}},
			`tracks [b a] 1: job "b" enters segment 1 at 4, but it has 1 track, taken by "a"`},
		{"no-swap", [][]int64{{0, 5}, {0, 5}}, [][]int64{{0, 5}, {10, 15}},
			`tracks [a b] 2: at 5, the moves of "a" and "b" have no order in which each goes into a free track; "a" is to enter segment 2, which has 1 track`},
		{"too-long-to-stop", [][]int64{{0, 7}, {13, 19}}, [][]int64{{0, 6}, {13, 19}},
			`room [a] 1: job "a" stops in the siding at the right end of segment 1 from 6 to 7, and takes a length of 3, but the room there is 2`},
		{"no-room-the-other-way", [][]int64{{0, 8}, {2, 9}}, [][]int64{{0, 8}, {2, 8}},
			`room [b] 1: job "b" stops in the siding at the right end of segment 1 from 8 to 9, and takes a length of 1, but the room there for jobs that go left is 0`},
		{"room-for-one", [][]int64{{0, 8}, {20, 26}, {1, 9}}, [][]int64{{0, 7}, {20, 26}, {1, 9}},
			`room [c a] 1: job "c" stops in the siding at the right end of segment 1 from 7 to 9, and together with "a" takes a length of 2, but the room there is 1`},
		{"closed-between", [][]int64{{1}, {9}}, [][]int64{{0}, {9}},
			`closed [a] 1: job "a" is on segment 1 from 1 to 7, but it is closed from 6 to 9`},
		{"closed-too-soon", [][]int64{{8}, {15}}, [][]int64{{9}, {15}},
			`closed [a] 1: job "a" is on segment 1 from 8 to 14, but it is closed from 7 to 9`},
		{"closed-on-the-track", [][]int64{{0, 8}}, [][]int64{{9, 14}},
			`closed [a] 1: job "a" is on segment 1 from 0 to 8, but it is closed from 6 to 9`},
		{"fixed-move", [][]int64{{9}, {3}}, [][]int64{{9}, {2}},
			`window [b] 1: job "b" starts segment 1 at 3, but its window lets it start only at 2`},
		{"window-counts-as-waiting", [][]int64{{0}, {9}}, [][]int64{{0}, {10}},
			`window [b] 1: job "b" starts segment 1 at 9, but its window lets it start only at 10 or later`},
	} {
		in := cases[slices.IndexFunc(cases, func(known testcase.Case) bool { return known.Name == c.instance })].Instance
		_, found := model.Check(in, schedule(in, c.wrong...))
		if len(found) != 1 || fmt.Sprintf("%s %v %d: %s", found[0].Rule, found[0].Jobs, found[0].Segment, found[0].Message) != c.want {
			t.Errorf("%s: got %v, want %s", c.instance, found, c.want)
		}
		if _, found := model.Check(in, schedule(in, c.mended...)); found != nil {
			t.Errorf("%s, mended: got %v", c.instance, found)
		}
	}
}

func TestWildStartsAreOnlyViolations(t *testing.T) {
	for seed := range uint64(500) {
		in, s := testcase.RandomPlaces(seed, 6, 4, testcase.AllRules), &model.Schedule{}
		for j, job := range in.Jobs {
			entry := model.JobStarts{ID: job.ID}
			for k := range in.Route(j) {
				entry.Starts = append(entry.Starts, []int64{-4e18, 0, 0, 3, 4e18}[(int(seed)+j*k*k+k)%5])
			}
			s.Jobs = append(s.Jobs, entry)
		}
		s.Jobs[0].Starts[0] = -4e18
		if _, found := model.Check(in, s); len(found) == 0 {
			t.Errorf("%s: %v is accepted", in.Name, s)
		}
	}
}

func TestTheNumbersOfRealLinesAreLimited(t *testing.T) {
	in := must(readInstance(sample("formats/instance-v1-places.json")))
	halt, moor, goods := &in.Segments[0], &in.Segments[1], &in.Jobs[0]
	for _, number := range []*int64{halt.Tracks.Shared, halt.Room.Left, moor.Tracks.Right, moor.Room.Shared, &moor.Closed[0][0], &moor.Closed[1][1],
		goods.Length, goods.Due, goods.Legs[1].Window.To, in.Jobs[1].Legs[1].Window.From} {
		usual := *number
		for _, *number = range []int64{1e15 + 1, -1e15 - 1, math.MaxInt64, math.MinInt64} {
			wantError(t, in.Validate(), fmt.Sprint(*number))
		}
		*number = usual
	}
	goods.Weight = 1000
	for number, far := range map[*int64]int64{&moor.Closed[0][1]: 1e15, goods.Due: -1e15, in.Jobs[1].Legs[1].Window.From: 1e15} {
		*number, far = far, *number
		wantError(t, in.Validate(), "sums could overflow")
		*number = far
	}
	halt.Tracks.Left = at(1)
	wantError(t, in.Validate(), "both for the directions together and for one apart")
	wantError(t, crowd(1, 600, func(_ int, job *model.Job) { job.Length = at(1e15) }).Validate(), "the lengths add up")
}

// BenchmarkCheckTracks has 18,000 legs, with 90 moves in most instants.
func BenchmarkCheckTracks(b *testing.B) {
	in := crowd(200, 90, func(j int, job *model.Job) { job.Direction, job.Release = model.Right, int64(10*j) })
	for i := range in.Segments {
		in.Segments[i].Tracks.Shared, in.Segments[i].Transit = at(1), int64(10*(i%2))
	}
	s := &model.Schedule{}
	for j, job := range in.Jobs {
		s.Jobs = append(s.Jobs, model.JobStarts{ID: job.ID})
		for _, leg := range in.Route(j) {
			s.Jobs[j].Starts = append(s.Jobs[j].Starts, leg.Alone)
		}
	}
	for b.Loop() {
		if _, found := model.Check(in, s); found != nil {
			b.Fatal(found[0])
		}
	}
}
