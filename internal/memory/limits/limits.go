// Package limits keeps the command within the memory that its container, `ulimit -v` or GOMEMLIMIT allows.
// The number of threads needs no help: Go follows a container's limit on the CPU by itself.
package limits

import (
	"runtime/debug"
	"sync"
	"time"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/memory/restart"
	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Follow sets the budget of the methods and of the garbage collector. The limits are read a little later, or when a method
// asks, so that an easy solve never pays for it.
func Follow() {
	budget := sync.OnceValue(func() int64 {
		bytes := debug.SetMemoryLimit(-1)
		if container, err := memlimit.FromCgroup(); err == nil && container < memory.Unlimited {
			bytes = min(bytes, int64(container)/4*3)
		}
		if spare, limited := restart.SpareAddresses(); limited {
			bytes = min(bytes, spare/4*3)
		}
		debug.SetMemoryLimit(bytes)
		return bytes
	})
	memory.SetSource(budget)
	time.AfterFunc(20*time.Millisecond, func() { budget() })
}
