package siding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
)

// savePeriod is how often a better schedule or bound is saved.
const savePeriod = time.Second

// openCheckpoint locks the folder, and offers its schedule.
func (r *Run) openCheckpoint() (*checkpoint.Folder, error) {
	wanted := checkpoint.NoProof
	if r.options.Certificate != nil {
		wanted = checkpoint.WholeProof
	} else if r.options.DropChecked {
		wanted = checkpoint.DropChecked
	}
	folder, err := checkpoint.Open(r.options.Checkpoint, r.tracker.Form, wanted, func(note string) { r.notes.add("%s", note) })
	if err != nil {
		return nil, blameInput(err)
	}
	if starts := folder.Schedule(); starts != nil {
		r.tracker.Offer(starts, "checkpoint")
	}
	r.tracker.Raise(folder.Bound(), incumbent.Exact)
	return folder, nil
}

// keepProofs starts from the proof that another method than the search has left in the checkpoint, and returns the
// function that takes this run's proofs.
func (r *Run) keepProofs(ctx context.Context, proving *incumbent.Tracker, verifier *record.Verifier) func(*record.Tree) {
	if p := r.checkpoint.Proof(ctx, r.options.Threads); p != nil {
		verifier.Adopt(p)
		proving.Raise(p.Bound, incumbent.Exact)
	}
	return func(t *record.Tree) {
		r.checkpoint.NoteProof(t)
		verifier.Submit(t)
	}
}

// blameInput makes a fault of the folder an ErrInvalidInput.
func blameInput(err error) error {
	if errors.As(err, new(checkpoint.InputError)) {
		return badCheckpoint{err}
	}
	return err
}

type badCheckpoint struct{ error }

func (e badCheckpoint) Unwrap() []error { return []error{ErrInvalidInput, e.error} }

// carryOn is a run with a checkpoint, which it closes.
func (r *Run) carryOn(ctx, unsettled context.Context, progress *reporter) (result *Result, err error) {
	folder, stopSaving := r.checkpoint, r.saveFindings()
	if folder.Keeping() == checkpoint.NoProof {
		result, err = r.result(ctx, r.applyAll(unsettled))
	} else {
		result, err = r.certify(ctx, unsettled, progress)
	}
	err = cmp.Or(blameInput(err), stopSaving(), folder.Close())
	if result != nil && folder.Keeping() == checkpoint.DropChecked {
		result.Notes = append(result.Notes, fmt.Sprintf("%s is not a certificate: of the parts that were checked and dropped (%d), "+
			"it has only each one's hash and bound, and nobody can check them again", r.options.Checkpoint, folder.Dropped()))
	}
	return result, err
}

// saveFindings keeps the best schedule and bound in the checkpoint, whatever method finds them, until stop is called.
func (r *Run) saveFindings() (stop func() error) {
	save := func() error {
		state := r.tracker.State()
		if state.Fault != nil { // the bound may be wrong
			return r.checkpoint.SaveSchedule(state.Starts)
		}
		return cmp.Or(r.checkpoint.SaveSchedule(state.Starts), r.checkpoint.SaveBound(r.tracker.ExactBound()))
	}
	quit := make(chan struct{})
	go func() {
		for ticks := time.Tick(savePeriod); ; {
			_ = save() // the next tick tries again, and stop reports a failure that lasts
			_ = r.checkpoint.SaveProof(false)
			select {
			case <-quit:
				return
			case <-ticks:
			}
		}
	}()
	return func() error {
		quit <- struct{}{}
		return save()
	}
}
