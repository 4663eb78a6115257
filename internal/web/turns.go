package web

import (
	"net/http"
	"sync/atomic"
	"time"
)

// turns lets a number of requests work at once, and a few more wait a while.
type turns struct {
	what     string
	taken    chan struct{}
	waiting  atomic.Int32
	patience time.Duration
}

func newTurns(what string, n int, patience time.Duration) *turns {
	return &turns{what: what, taken: make(chan struct{}, n), patience: patience}
}

// take returns false if it has refused the request. Otherwise the caller must release the turn.
func (t *turns) take(w http.ResponseWriter, r *http.Request) bool {
	defer t.waiting.Add(-1)
	if t.waiting.Add(1) <= maxWaiting {
		select {
		case t.taken <- struct{}{}:
			return true
		case <-r.Context().Done():
		case <-time.After(t.patience):
		}
	}
	w.Header().Set("Retry-After", "5")
	refuse(w, http.StatusTooManyRequests, "The server is at its limit of %s at once (%d). Try again when one has ended.", t.what, cap(t.taken))
	return false
}

func (t *turns) release() { <-t.taken }
