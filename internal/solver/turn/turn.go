// Package turn lets several methods share a few cores. Each is a plain loop on a goroutine of its own, which reports its
// work with Spend and is paused there while others have their turn. So no method needs a state that it can resume from.
//
// With one core the turns follow the reported work alone, and a run repeats exactly. With more they follow the clock.
package turn

import (
	"context"
	"sync"
	"time"
)

// Unit is about how long one unit of work takes.
const Unit = 10 * time.Nanosecond

// Often is the work after which a method should call Spend again.
const Often = 10_000

type taskKey struct{}

// Spend reports work, waits if it is another's turn, and returns false once ctx has ended. The caller must not hold a
// lock that another goroutine may wait for. Outside Run it only looks at ctx.
func Spend(ctx context.Context, work int64) bool {
	if t, ok := ctx.Value(taskKey{}).(*Task); ok && ctx.Err() == nil {
		t.cores.spend(t, work)
	}
	return ctx.Err() == nil
}

// Parallel calls serve with 0 to n-1, each on a core of its own as soon as the task's share allows, and waits for all.
func Parallel(ctx context.Context, n int, serve func(thread int)) {
	t, shared := ctx.Value(taskKey{}).(*Task)
	if n <= 1 || !shared {
		var workers sync.WaitGroup
		for thread := 1; thread < n; thread++ {
			workers.Go(func() { serve(thread) })
		}
		serve(0)
		workers.Wait()
		return
	}
	t.cores.parallel(t, n, serve)
}

// Meter gathers small amounts of work for Spend.
type Meter struct{ unreported int64 }

// Spend is like the function Spend, but cheap enough for an inner loop. It looks at ctx only now and then.
func (m *Meter) Spend(ctx context.Context, work int64) bool {
	if m.unreported += work; m.unreported < Often {
		return true
	}
	work, m.unreported = m.unreported, 0
	return Spend(ctx, work)
}
