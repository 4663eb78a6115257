package solver

import (
	"context"
	"time"

	"example.com/siding/internal/solver/incumbent"
)

const (
	// winningClaim leaves the others a few percent of the cores.
	winningClaim = 16

	// refereePeriod is how often a method that blocks its core has to justify that.
	refereePeriod = 5 * time.Second
)

// lead returns the claim that a method has from holding the best bound. Only the first method estimates its time left.
func (team *team) lead(t *incumbent.Tracker, first bool) float64 {
	switch {
	case team.alone || !t.HoldsBound():
		return 0
	case first && team.searchEndsWithin(2):
		return winningClaim
	}
	return 1
}

// searchEndsWithin reports whether the search expects to finish within a multiple of the time that has passed. With one
// thread it never does, since nothing may depend on the clock.
func (team *team) searchEndsWithin(multiple float64) bool {
	remaining := team.first.State().Remaining
	return team.Threads > 1 && remaining > 0 && remaining < multiple*time.Since(team.began).Seconds()
}

// referee dismisses a method that cannot be paused once the search is about to win. That loses its work, so it waits longer than lead.
func (team *team) referee(ctx context.Context, dismiss func()) {
	team.referees.Go(func() {
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case <-time.After(refereePeriod):
				if team.searchEndsWithin(0.5) {
					dismiss()
				}
			}
		}
	})
}
