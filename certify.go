package siding

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/timegrid/lpbound"
	"example.com/siding/internal/solver/timegrid/milp"
)

// certify is a run that ends with a certificate. Only bounds that come with a proof may end it, so the provers get a
// tracker of their own. Unless the method is the search itself, it goes first, with up to half of the time.
func (r *Run) certify(ctx, unsettled context.Context, progress *reporter) (*Result, error) {
	if err := r.findSchedule(unsettled); err != nil && !errors.Is(err, incumbent.ErrMemoryLimit) {
		return nil, err
	}
	f, found := r.tracker.Form, r.tracker.State()
	provers := *r
	proving, unproved := incumbent.New(ctx, f, r.options.Gap)
	defer proving.Close()
	provers.tracker = proving
	if found.Starts != nil {
		proving.Offer(found.Starts, found.Method)
	}
	proving.NoteWarmStart(found.WarmStart)
	progress.tracker.Store(proving)

	var store record.Store
	defer func() { _ = store.Close() }() // only temporary files, which have been read by then
	verifier := record.NewVerifier(ctx, f, r.options.Threads)
	defer verifier.Close()
	stop := provers.prove(unproved, &store, verifier)
	result, err := provers.result(ctx, stop)
	if err != nil {
		return result, err
	}
	proved := proving.State()
	checked, rejection := verifier.Finish(proved.Starts)
	if checked == nil || found.Fault != nil {
		return nil, fmt.Errorf("internal fault, please report it with the instance: %w", errors.Join(found.Fault, rejection))
	}
	if rejection != nil {
		// Perhaps the proof only passed one of the checker's limits, but what it claimed is not repeated.
		r.notes.add("only a weaker bound is certified; please report this with the instance: %v", rejection)
		proved.Bound = checked.Bound
	}
	if _, err := io.Copy(r.options.Certificate, checked.File(proved.Starts)); err != nil {
		return result, fmt.Errorf("writing the certificate: %w", err)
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
	result.restrictTo(ctx, checked.Bound, best, f.Offset)
	return result, nil
}

func (r *Run) findSchedule(ctx context.Context) error {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	if m := r.options.Method; m == Search || m == Auto && len(r.specialists()) == 0 {
		r.applyWarmStarts(ctx)
		r.firstComeFirstServed(ctx)
		return nil
	}
	return r.applyAll(ctx)
}

// prove runs the search, and where they suit HiGHS's LP duals too, until a proof settles the tracker.
func (r *Run) prove(ctx context.Context, store *record.Store, verifier *record.Verifier) error {
	o := r.searchOptions()
	o.Store, o.Proved = store, verifier.Submit
	if !milp.Suits(r.tracker.Form) || !highs.Available() {
		return search.Solve(ctx, r.tracker, o)
	}
	brief := o
	brief.Work = 4 * briefSearch
	if err := search.Solve(ctx, r.tracker, brief); err != nil && !errors.Is(err, incumbent.ErrMemoryLimit) || ctx.Err() != nil {
		return err
	}
	byDuals := specialist{MILP, func(ctx context.Context) error { return lpbound.Prove(ctx, r.tracker, store, verifier.Submit) }}
	if o.Threads > 1 {
		return r.sideBySide(ctx, []specialist{byDuals}, o)
	}
	r.consult(ctx, byDuals)
	return search.Solve(ctx, r.tracker, o)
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
