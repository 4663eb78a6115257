package web

import (
	"maps"
	"slices"
	"time"
)

// Patterns returns those of the API's handlers.
func (s *Server) Patterns() []string { return slices.Sorted(maps.Keys(s.routes())) }

// Busy returns how many workers live.
func (s *Server) Busy() int { return len(s.workers.runs.taken) + len(s.workers.others.taken) }

// Hurry shortens the waits that a user cannot set.
func (l *Limits) Hurry(patience, shortTime, grace time.Duration) {
	l.patience, l.shortTime, l.grace = patience, shortTime, grace
}
