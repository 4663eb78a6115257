package compare

import (
	"context"
	"crypto/rand"
	"sync"
	"time"

	"example.com/siding/model"
)

// Asked is a competitor that another program plays. It is handed the instance as JSON while turn is held, and the
// wait for that is not timed. It cannot be stopped, so a late answer fails only when it comes.
func Asked(name string, turn sync.Locker, ask func(ctx context.Context, instance []byte) (*model.Schedule, error)) Competitor {
	identity := "asked " + rand.Text() // nothing tells whether it has changed, so no other run reuses its rows
	return Competitor{name: name, identity: func() string { return identity }, try: func(ctx context.Context, t *trial) answer {
		turn.Lock()
		defer turn.Unlock()
		began := time.Now()
		s, err := ask(ctx, t.file)
		a, elapsed := answer{Schedule: s}, time.Since(began)
		if err != nil {
			a = failure("%v", err)
		} else if t.TimeLimit > 0 && elapsed > t.TimeLimit+overtime {
			a = failure("it passed the time limit of %v", t.TimeLimit)
		}
		a.Elapsed = elapsed
		return a
	}}
}
