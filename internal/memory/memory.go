// Package memory tells the methods how much memory the process may use. There is no budget unless the command sets
// one: a program that calls the library manages its own memory.
package memory

import (
	"context"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// Unlimited is the budget if there is none.
const Unlimited = math.MaxInt64

var source atomic.Pointer[func() int64]

// SetSource names the function that gives the budget. It is called often, from any goroutine, but not before it is needed.
func SetSource(budget func() int64) { source.Store(&budget) }

// Budget returns the bytes that the heap may take, garbage included.
func Budget() int64 {
	if budget := source.Load(); budget != nil {
		return (*budget)()
	}
	return Unlimited
}

const watchPeriod = 20 * time.Millisecond

// Watch calls short if the data in use leave too little of the budget to collect garbage in. It returns then, or when
// ctx ends.
func Watch(ctx context.Context, short func()) {
	ticker := time.NewTicker(watchPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if Budget() == Unlimited {
			return
		}
		if crowded() {
			runtime.GC() // the figure is that of the last collection, and a method may have ended since
			if crowded() {
				short()
				return
			}
		}
	}
}

func crowded() bool {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return live[0].Value.Uint64() > uint64(Budget()/4*3)
}
