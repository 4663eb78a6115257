package record

import (
	"context"
	"sync"
	"sync/atomic"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// Mark says what package proof has seen a packed piece prove. The zero Mark says nothing.
type Mark struct{ atomic.Pointer[proof.Part] }

func (m *Mark) covers(asked proof.Part) bool {
	if m == nil {
		return false
	}
	seen := m.Load()
	return seen != nil && seen.Premises == asked.Premises && seen.Goal >= asked.Goal
}

// Checker has package proof check a proof's outline, and those of its pieces that are not marked as proving what the
// outline asks of them. Goroutines may share it.
type Checker struct {
	form    *form.Form
	partial func() (*proof.Partial, error)
}

// NewChecker returns a checker for the proofs about a form.
func NewChecker(f *form.Form) *Checker {
	return &Checker{f, sync.OnceValues(func() (*proof.Partial, error) { return proof.NewPartial(f.Instance) })}
}

// Check checks a proof and a schedule, which may be nil. If it accepts them, it marks the new pieces.
func (c *Checker) Check(ctx context.Context, p *Proof, starts []int64, threads int) error {
	partial, err := c.partial()
	if err != nil {
		return err
	}
	var read []proof.Part
	err = partial.Check(ctx, p.File(starts), threads, func(asked proof.Part) (skip bool) {
		if len(p.parts) <= asked.Index { // steps from a file have smuggled a part in
			return false
		}
		if piece := p.parts[asked.Index]; p.draft && piece.Packed == nil || piece.Mark.covers(asked) {
			return true
		}
		read = append(read, asked)
		return false
	})
	if err != nil {
		return err
	}
	for _, asked := range read {
		if mark := p.parts[asked.Index].Mark; mark != nil && !mark.covers(asked) {
			mark.Store(&asked)
		}
	}
	return nil
}

// CheckDraft checks that a tree about some jobs proves goal, provided that its open ends do. Each of its nodes must have
// at most one branch or fork.
func (c *Checker) CheckDraft(ctx context.Context, jobs []int, t *Tree, goal int64) error {
	o := outline{makespan: c.form.Objective == model.Makespan, draft: true}
	o.steps.Groups(1)
	o.steps.Group(jobs, goal)
	o.write(t, goal)
	return c.Check(ctx, o.freeze(c.form, c.form.Cost(c.form.Alone())), nil, 1)
}
