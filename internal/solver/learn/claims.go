package learn

import (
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

// update posts the bound of a settled root. A proof repeats the log so far, so it waits until that has doubled.
func (c *claims) update() error {
	e := c.engine
	if bound := e.root[e.cost].value(); bound > c.bound {
		if c.bound = bound; e.log != nil {
			c.steps = len(e.log.steps)
		}
	}
	if e.log != nil && len(e.log.steps) < min(2*c.copied, c.limit) {
		return nil
	}
	if err := c.flush(); err != nil || e.log == nil || len(e.log.steps) < c.limit {
		return err
	}
	return fmt.Errorf("%w: the proof of %s has passed %d MB", incumbent.ErrMemoryLimit, Name, c.limit>>20)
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
	clashing, steps := e.trail[len(e.trail)-1].bound.view(), 0
	if e.settleRoot(); e.log != nil {
		steps = len(e.log.steps)
	}
	return c.post(cutoff, steps, clashing)
}

func (c *claims) post(bound int64, steps int, clashing view) error {
	return c.poster.Post(c.tracker, bound, func(w *record.Writer) { c.engine.prove(w, steps, clashing) })
}
