package solver

import (
	"context"
	"time"

	"example.com/siding/internal/solver/incumbent"
)

// refereePeriod is how often a method that blocks its core has to justify that.
const refereePeriod = 5 * time.Second

// referee dismisses a method that cannot be paused once the search expects to finish in half the time that has passed.
// With one thread there is none, since nothing may depend on the clock.
func (team *team) referee(ctx context.Context, t *incumbent.Tracker, dismiss func()) {
	if team.Threads == 1 {
		return
	}
	team.referees.Go(func() {
		for waited := refereePeriod; ctx.Err() == nil; waited += refereePeriod {
			select {
			case <-ctx.Done():
			case <-time.After(refereePeriod):
				if remaining := t.State().Remaining; remaining > 0 && remaining < waited.Seconds()/2 {
					dismiss()
				}
			}
		}
	})
}
