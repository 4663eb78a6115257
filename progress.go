package siding

import (
	"sync/atomic"
	"time"

	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
)

const progressPeriod = 200 * time.Millisecond

// reporter calls Options.Progress periodically, and once more at the end.
type reporter struct {
	board      atomic.Pointer[board.Board]
	quit, done chan struct{}
}

func startReporting(b *board.Board, began time.Time, report func(Progress)) *reporter {
	r := &reporter{quit: make(chan struct{}), done: make(chan struct{})}
	r.board.Store(b)
	if report == nil {
		close(r.done)
		return r
	}
	go func() {
		defer close(r.done)
		ticker := time.NewTicker(progressPeriod)
		defer ticker.Stop()
		for last := false; !last; {
			select {
			case <-r.quit:
				last = true
			case <-ticker.C:
			}
			if state := r.board.Load().State(); state.Bound < form.Infinite {
				report(progressOf(state, b.Form.Offset, time.Since(began)))
			}
		}
	}()
	return r
}

func (r *reporter) stop() {
	close(r.quit)
	<-r.done
}

func progressOf(state board.State, offset int64, elapsed time.Duration) Progress {
	const longest = 100 * 365 * 24 * time.Hour
	p := Progress{Elapsed: elapsed, Found: state.Cost < noSchedule, Bound: state.Bound + offset, Method: state.Method}
	if p.Found {
		p.Value = state.Cost + offset
	}
	if state.Bound < state.Cost {
		p.Remaining = time.Duration(min(state.Remaining, longest.Seconds()) * float64(time.Second))
	}
	return p
}
