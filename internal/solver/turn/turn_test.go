package turn

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func fixed(share float64) func() float64 { return func() float64 { return share } }

// race runs endless tasks on one core until the budget ends, and returns who made each step. Task gainer always gains.
func race(t *testing.T, gainer int, tasks ...*Task) (steps []int) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for i, task := range tasks {
		task.Context, task.Work = ctx, func(ctx context.Context) {
			for Spend(ctx, Often) {
				if steps = append(steps, i); i == gainer {
					task.Gained()
				}
			}
		}
	}
	Run(1, Budget{Work: 10_000 * Often, Exhausted: cancel}, tasks)
	return steps
}

func TestOneCoreIsSharedByClaimAndByProgress(t *testing.T) {
	for gainer, want := range map[int]int{-1: 8000, 0: 9091, 1: 2857} {
		steps := race(t, gainer, &Task{Share: fixed(0.4)}, &Task{Share: fixed(0.1)}, &Task{Share: fixed(0)})
		if again := race(t, gainer, &Task{Share: fixed(0.4)}, &Task{Share: fixed(0.1)}, &Task{Share: fixed(0)}); !slices.Equal(steps, again) {
			t.Errorf("task %d gains: two runs differ", gainer)
		}
		if slices.Contains(steps, 2) {
			t.Error("a task without a share ran")
		}
		if first := len(slices.DeleteFunc(steps, func(i int) bool { return i != 0 })); first < want-100 || first > want+100 {
			t.Errorf("task %d gains: the first made %d of 10000 steps, want about %d", gainer, first, want)
		}
	}
}

func TestALateTaskWaitsUnlessTheOthersEnd(t *testing.T) {
	steps := race(t, -1, &Task{Share: fixed(1)}, &Task{Share: fixed(1), After: 5000 * Often})
	if first := slices.Index(steps, 1); first < 4999 || first > 5200 || !slices.Contains(steps[first:first+200], 0) {
		t.Errorf("the late task began at step %d, or kept the core", first)
	}
	if steps := race(t, -1, &Task{Share: fixed(0)}, &Task{Share: fixed(1), After: 1 << 60}); len(steps) == 0 {
		t.Error("the late task never ran")
	}
}

func TestNoMoreGoroutinesRunThanThereAreCores(t *testing.T) {
	for _, count := range []int{1, 2, 3} {
		var active, excess, served atomic.Int32
		work := func(ctx context.Context) {
			for range 50 {
				Parallel(ctx, 4, func(int) {
					for range 20 {
						if active.Add(1) > int32(count) {
							excess.Add(1)
						}
						runtime.Gosched()
						active.Add(-1)
						Spend(ctx, Often)
					}
					served.Add(1)
				})
			}
		}
		Run(count, Budget{}, []*Task{{Context: t.Context(), Share: fixed(1), Work: work}, {Context: t.Context(), Share: fixed(0.1), Work: work}})
		if excess.Load() > 0 || served.Load() != 400 {
			t.Errorf("%d cores: %d times too many ran, and %d of 400 calls were made", count, excess.Load(), served.Load())
		}
	}
}
