package siding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/siding/internal/solver/checkpoint"
)

// schedulePeriod is how often a better schedule is saved.
const schedulePeriod = time.Second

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
	return folder, nil
}

// blameInput makes a fault of the folder an ErrInvalidInput.
func blameInput(err error) error {
	if errors.As(err, new(checkpoint.InputError)) {
		return fmt.Errorf("%w: %w", ErrInvalidInput, err)
	}
	return err
}

// carryOn is a run with a checkpoint, which it closes.
func (r *Run) carryOn(ctx, unsettled context.Context, progress *reporter) (result *Result, err error) {
	folder, stopSaving := r.checkpoint, r.saveSchedules()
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

// saveSchedules keeps the best schedule in the checkpoint, whatever method finds it, until stop is called.
func (r *Run) saveSchedules() (stop func() error) {
	save := func() error { return r.checkpoint.SaveSchedule(r.tracker.State().Starts) }
	quit := make(chan struct{})
	go func() {
		for ticks := time.Tick(schedulePeriod); ; {
			_ = save() // the next tick tries again, and stop reports a failure that lasts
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
