package siding

import (
	"sync/atomic"
	"time"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

const progressPeriod = 200 * time.Millisecond

// reporter calls Options.Progress periodically, and once more at the end.
type reporter struct {
	tracker    atomic.Pointer[incumbent.Tracker]
	quit, done chan struct{}
}

func startReporting(b *incumbent.Tracker, began time.Time, report func(Progress)) *reporter {
	r := &reporter{quit: make(chan struct{}), done: make(chan struct{})}
	r.tracker.Store(b)
	if report == nil {
		close(r.done)
		return r
	}
	go func() {
		defer close(r.done)
		ticker := time.NewTicker(progressPeriod)
		defer ticker.Stop()
		var proof countdown
		var previous Progress
		for last := false; !last; {
			select {
			case <-r.quit:
				last = true
			case <-ticker.C:
			}
			if state := r.tracker.Load().State(); state.Bound < form.Infinite {
				elapsed := time.Since(began)
				state.Remaining = proof.left(state.Remaining, elapsed.Seconds())
				p := progressOf(state, b.Form.Offset, elapsed)
				if p.Schedule = previous.Schedule; p.Found && (!previous.Found || p.Value != previous.Value) {
					p.Schedule = b.Form.Schedule(state.Starts)
				}
				previous = p
				report(p)
			}
		}
	}()
	return r
}

func (r *reporter) stop() {
	close(r.quit)
	<-r.done
}

// countdown ages the search's estimate, which is renewed only between rounds. All times are in seconds.
type countdown struct{ estimate, madeAt float64 }

// left returns the time to expect now, or 0 if there is no estimate. A round that overruns has met a part far harder than
// those sampled, so the longer it has taken, the longer it is expected to go on.
func (c *countdown) left(estimate, now float64) float64 {
	if estimate == 0 || estimate != c.estimate {
		c.estimate, c.madeAt = estimate, now
	}
	age := now - c.madeAt
	return max(estimate-age, age/2)
}

func progressOf(state incumbent.State, offset int64, elapsed time.Duration) Progress {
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
