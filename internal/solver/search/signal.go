package search

import (
	"context"
	"sync/atomic"

	"example.com/siding/internal/solver/turn"
)

// signal tells the engines to stop, more cheaply than a context, and passes their work on to whoever shares out the cores.
type signal struct {
	atomic.Bool
	ctx context.Context // nil until watch
}

// watch makes a signal follow ctx until the returned function is called.
func watch(ctx context.Context, s *signal) (release func()) {
	s.ctx = ctx
	s.Store(ctx.Err() != nil)
	set := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() { s.Store(true); close(set) })
	return func() {
		if !cancel() {
			<-set
		}
	}
}

func (s *signal) spend(work int64) {
	if s.ctx != nil && !turn.Spend(s.ctx, work) {
		s.Store(true)
	}
}

// report may pause the engine while other methods have their turn.
func (e *engine) report() {
	e.stop.spend(e.work - e.reported)
	e.reported = e.work
}
