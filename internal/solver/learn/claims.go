package learn

import (
	"errors"
	"fmt"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
)

// longestLog returns how many bytes of proof may be kept in memory.
func longestLog() int { return int(min(256<<20, memory.Budget()/8)) }

// claims posts the engine's bounds, each after its proof if there is a log.
type claims struct {
	poster  record.Poster
	tracker *incumbent.Tracker
	engine  *engine
	limit   int // of the log

	bound, posted int64 // above the base
	steps, copied int   // the length of the log that proves each
}

// update notes the bound of a settled root, and posts it. A proof repeats the log so far, so it waits while the bound
// is rising quickly, and after the first one until the log has grown a lot.
func (c *claims) update(rising bool) error {
	e := c.engine
	if bound := e.root[e.cost].value(); bound > c.bound {
		c.bound, c.steps = bound, e.logged()
	}
	if e.logged() > c.limit {
		return errors.Join(c.flush(), fmt.Errorf("%w: the proof of %s has passed %d MB", incumbent.ErrMemoryLimit, Name, c.limit>>20))
	}
	if e.log != nil && (rising || c.posted > 0 && e.logged() < 3*c.copied+256<<10) {
		return nil
	}
	return c.flush()
}

// flush posts the best bound that update has seen.
func (c *claims) flush() error {
	if c.bound == c.posted {
		return nil
	}
	c.posted, c.copied = c.bound, c.steps
	return c.post(c.engine.base+c.bound, c.steps, c.engine.cost)
}

// conclude posts that nothing is below the cutoff, after a clash at the root.
func (c *claims) conclude(cutoff int64) error {
	e := c.engine
	clashing := e.trail[len(e.trail)-1].bound.view()
	e.settleRoot()
	return c.post(cutoff, e.logged(), clashing)
}

func (c *claims) post(bound int64, steps int, clashing view) error {
	return c.poster.Post(c.tracker, bound, func(w *record.Writer) { c.engine.prove(w, steps, clashing) })
}
