package siding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/siding/internal/solver"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
)

// certify is a run that ends with a certificate, or keeps a proof in its checkpoint. Only bounds that come with a proof
// may end it, so the provers get a tracker of their own.
func (r *Run) certify(ctx, unsettled context.Context, progress *reporter) (*Result, error) {
	if err := r.beforeProving(unsettled); err != nil && !errors.Is(err, incumbent.ErrMemoryLimit) {
		return nil, err
	}
	f, provers := r.tracker.Form, *r
	proving, unproved := r.tracker.Twin(ctx)
	defer proving.Close()
	provers.tracker = proving
	progress.tracker.Store(proving)

	var store record.Store
	defer func() { _ = store.Close() }() // only temporary files, which have been read by then
	verifier := record.NewVerifier(ctx, f, r.options.Threads)
	defer verifier.Close()
	o := r.solverOptions()
	o.Store, o.Proved, o.Checkpoint = &store, verifier.Submit, r.checkpoint
	if r.checkpoint != nil {
		o.Proved = r.keepProofs(ctx, proving, verifier)
	}
	methods, _ := proversFor(r.options.Method)
	stop := solver.Certify(unproved, proving, r.tracker, methods, o)
	if r.checkpoint != nil {
		stop = cmp.Or(r.checkpoint.SaveProof(true), stop)
	}
	found := r.tracker.State()
	proving.NoteWarmStart(found.WarmStart)
	result, err := provers.result(ctx, stop)
	if err != nil {
		return result, err
	}
	proved := proving.State()
	checked, rejection := verifier.Finish(proved.Starts)
	if checked == nil || found.Fault != nil && !errors.Is(found.Fault, incumbent.ErrWrongBound) {
		return nil, fmt.Errorf("internal fault, please report it with the instance: %w", errors.Join(found.Fault, rejection))
	}
	if rejection != nil {
		// Perhaps the proof only passed one of the checker's limits, but what it claimed is not repeated.
		r.notes.add("only a weaker bound is certified; please report this with the instance: %v", rejection)
		proved.Bound = checked.Bound
	}
	if r.options.Certificate != nil {
		if _, err := io.Copy(r.options.Certificate, checked.File(proved.Starts)); err != nil {
			return result, fmt.Errorf("writing the certificate: %w", err)
		}
	}
	best := proved
	if found.Bound > proved.Bound {
		best = found
	}
	if best.Bound > proved.Cost {
		r.notes.add("a bound with evidence %s was wrong: the search found a schedule below it", best.Evidence)
		best = proved
	}
	result.Notes = r.notes.texts
	if result.restrictTo(ctx, checked.Bound, best, f.Offset); r.options.Certificate == nil {
		result.Evidence = ByExact // the checker has accepted a proof, but the user has none to show
	}
	return result, nil
}

// beforeProving runs the warm starts, and a method that is not one of the provers, with up to half of the time.
func (r *Run) beforeProving(ctx context.Context) error {
	ctx, cancel := solver.HalfTheTime(ctx)
	defer cancel()
	if _, proves := proversFor(r.options.Method); proves {
		r.applyWarmStarts(ctx)
		return nil
	}
	return r.applyAll(ctx)
}

// proversFor returns the methods of a certified run, and whether m is among them.
func proversFor(m Method) (methods []solver.Method, included bool) {
	switch m {
	case Auto:
		return solver.All(), true
	case Search:
		return solver.LedBy(solver.Search()), true
	case Queues:
		return solver.LedBy(solver.Queues()), true
	case Learn:
		return solver.LedBy(solver.Learn()), true
	}
	return solver.Provers(), false
}

// restrictTo makes the result claim no more than the certified bound, and shows a stronger one beside it.
func (r *Result) restrictTo(ctx context.Context, certified int64, best incumbent.State, offset int64) {
	r.Evidence = ByCertificate
	if best.Bound > certified {
		r.Uncertified = &Claim{Infeasible: true, Evidence: Evidence(best.Evidence)}
		if best.Bound < form.Infinite {
			r.Uncertified.Infeasible, r.Uncertified.Bound = false, best.Bound+offset
		}
	}
	if certified == form.Infinite {
		r.Status, r.Bound, r.Stopped = Infeasible, 0, Finished
		return
	}
	lowered := r.Status == Infeasible || certified+offset < r.Bound
	switch r.Bound = certified + offset; {
	case r.Schedule == nil:
		r.Status = Unknown
	case r.Bound < r.Value:
		r.Status = Feasible
	default:
		r.Status, r.Stopped = Optimal, Finished
	}
	if lowered && ctx.Err() != nil {
		r.Stopped = stopOf(ctx)
	}
}
