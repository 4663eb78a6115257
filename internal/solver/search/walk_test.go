package search

import (
	"context"
	"slices"
	"testing"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

func generated(t *testing.T, family string, jobs int, seed uint64) *model.Instance {
	t.Helper()
	families := generate.Families()
	in, err := families[slices.IndexFunc(families, func(f generate.Family) bool { return f.Name == family })].Instance(jobs, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// runOn runs Solve or Improve on one thread for the given work, from first come first served if that finds a schedule.
func runOn(t *testing.T, in *model.Instance, method func(context.Context, *incumbent.Tracker, Options) error, work int64) incumbent.State {
	t.Helper()
	b, ctx := incumbent.New(context.Background(), form.New(in, model.Waiting), 0)
	defer b.Close()
	if starts, ok := dispatch.FirstComeFirstServed(ctx, b.Form); ok {
		b.Offer(starts, "fcfs")
	}
	if err := method(ctx, b, Options{Threads: 1, Seed: 1, Work: work}); err != nil || b.State().Fault != nil {
		t.Fatal(err, b.State().Fault)
	}
	return b.State()
}

func TestLocalSearchFindsTheOptimumOfSmallDays(t *testing.T) {
	for seed := range seeds(10) {
		in := generated(t, "day", 16, seed)
		if got, want := runOn(t, in, Improve, 4e6).Cost, runOn(t, in, Solve, 0).Cost; got != want {
			t.Errorf("seed %d: local search has %d, and the optimum is %d", seed, got, want)
		}
	}
}

// The caps are taken from a good schedule, so they can be met, but with little to spare.
func TestLocalSearchMeetsTightCaps(t *testing.T) {
	if testing.Short() {
		t.Skip("long, and on one thread, where the race detector has nothing to find")
	}
	for _, ships := range []int{60, 2 * wholeLimit} {
		in := generated(t, "day", ships, 5)
		f := form.New(in, model.Waiting)
		good := runOn(t, in, Improve, 2e7).Starts
		for j, job := range f.Jobs {
			in.Jobs[j].MaxWait = new(good[job.Last] - f.Legs[job.Last].Alone + 600)
		}
		if _, ok := dispatch.FirstComeFirstServed(context.Background(), form.New(in, model.Waiting)); ok {
			t.Fatalf("%d ships: the caps should be too tight for first come first served", ships)
		}
		if runOn(t, in, Improve, 5e7).Starts == nil {
			t.Errorf("%d ships: no schedule found", ships)
		}
	}
}

// Twenty copies of one instance, far apart in time, would take the twentieth power of its nodes in one tree.
func TestIndependentGroupsAdd(t *testing.T) {
	one := generated(t, "day", 14, 2)
	many := &model.Instance{Segments: one.Segments}
	for i := range int64(20) {
		for _, job := range one.Jobs {
			job.ID, job.Release = job.ID+string(rune('a'+i)), job.Release+i*1_000_000
			many.Jobs = append(many.Jobs, job)
		}
	}
	want := 20 * runOn(t, one, Solve, 0).Cost
	if got := runOn(t, many, Solve, 1e8); got.Cost != want || got.Bound != want {
		t.Errorf("got %d to %d, want %d", got.Bound, got.Cost, want)
	}
}
