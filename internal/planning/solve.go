package planning

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// Solve is siding.Solve for a problem, from the request's start or kept plan. An empty objective is the problem's own.
// If there is no schedule, the time that is left goes into saying why.
func (p *Problem) Solve(ctx context.Context, options siding.Options) (*Outcome, error) {
	began := time.Now()
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	o := &Outcome{Findings: Findings{Origin: p.Origin(), Now: p.Now, Warnings: p.Warnings}}
	options.Objective = cmp.Or(options.Objective, p.Objective)
	if options.Start == nil {
		options.Start, o.Repairs = p.Start(ctx, options.Objective)
	}
	if p.request.Repair && options.Start != nil {
		options.Method, options.WarmStarts = leaveAlone{}, nil
	}
	var err error
	if o.Result, err = p.solveAsGiven(ctx, options); errors.Is(err, siding.ErrNotApplicable) {
		return nil, p.request.Instance.blame(err)
	} else if o.Result == nil {
		return nil, err
	}
	if o.Schedule == nil && err == nil {
		err = p.solveOrExplain(ctx, o, options)
	}
	if options.Start == nil && o.Schedule != nil && (p.start != nil || p.request.Repair) {
		o.Notes = append(o.Notes, "no way was found to repair the given plan, so this one is made anew")
	}
	p.describe(o)
	o.Elapsed = time.Since(began)
	return o, err
}

// solveAsGiven leaves time for loosening the soft caps if it finds no schedule.
func (p *Problem) solveAsGiven(ctx context.Context, options siding.Options) (*siding.Result, error) {
	in, err := p.instanceToCertify(options)
	if err != nil {
		return nil, err
	}
	if options.Start != nil || len(p.caps(p.isSoft)) == 0 {
		return p.solve(ctx, in, options)
	}
	var found atomic.Bool
	show := options.Progress
	options.Progress = func(progress siding.Progress) {
		if found.Store(progress.Found); show != nil {
			show(progress)
		}
	}
	patience, endPatience := partOf(ctx, 3)
	defer endPatience()
	run, giveUp := context.WithCancel(ctx)
	defer giveUp()
	defer context.AfterFunc(patience, func() {
		if !found.Load() && ctx.Err() == nil {
			giveUp()
		}
	})()
	result, err := p.solve(run, in, options)
	if result != nil && result.Stopped == siding.Interrupted && !errors.Is(ctx.Err(), context.Canceled) {
		result.Stopped = siding.TimeLimit
	}
	return result, err
}

// instanceToCertify returns the instance that a verifier will read. Soft caps give a list more separations, which
// change nothing while the caps hold, but on which a proof must not rest.
func (p *Problem) instanceToCertify(options siding.Options) (*model.Instance, error) {
	if options.Certificate == nil && options.Checkpoint == "" || p.List == nil || !p.request.SoftCaps {
		return p.Instance, nil
	}
	r := p.request
	r.SoftCaps, r.Note = false, nil
	strict, err := Read(r)
	if err != nil {
		return nil, err
	}
	return strict.Instance, nil
}

// solve takes the problem's instance, with caps that may be looser.
func (p *Problem) solve(ctx context.Context, in *model.Instance, options siding.Options) (*siding.Result, error) {
	offset := p.Offset(options.Objective)
	if show := options.Progress; show != nil {
		options.Progress = func(progress siding.Progress) {
			progress.Value, progress.Bound = progress.Value+offset, progress.Bound+offset
			show(progress)
		}
	}
	result, err := siding.Solve(ctx, in, options)
	if result == nil {
		return nil, err
	}
	result.Value, result.Bound = result.Value+offset, result.Bound+offset
	if result.Uncertified != nil {
		result.Uncertified.Bound += offset
	}
	if earlier := p.earlier(); earlier != nil && result.Schedule != nil {
		result.Schedule = stayClose(ctx, in, options.Objective, result.Schedule, earlier)
	}
	return result, err
}

// earlier returns the plan that people work to, or nil.
func (p *Problem) earlier() *model.Schedule {
	switch {
	case p.kept != nil:
		return p.kept.Schedule
	case p.start != nil && p.request.startsFromPlan():
		return p.start.Schedule
	}
	return nil
}

// solveOrExplain carries on after a run without a schedule.
func (p *Problem) solveOrExplain(ctx context.Context, o *Outcome, options siding.Options) error {
	if soft := p.caps(p.isSoft); len(soft) > 0 {
		half, cancel := partOf(ctx, 2)
		defer cancel()
		if loosening, l := p.loosen(half, soft, options); l.schedule != nil {
			return p.solveLoosened(ctx, o, loosening, l, options)
		}
	}
	r := &p.request
	if plain := p.List == nil && r.Now == "" && len(r.Holds)+len(r.Firsts) == 0; o.Status != siding.Infeasible || r.Terse && plain {
		return nil
	}
	half, cancel := partOf(ctx, 2)
	defer cancel()
	o.Clash = p.findClash(half, options)
	if caps := p.caps(func(capOf) bool { return true }); len(caps) > 0 {
		o.Loosening, _ = p.loosen(ctx, caps, options)
	}
	return nil
}

func (p *Problem) solveLoosened(ctx context.Context, o *Outcome, loosening *Loosening, l *loosener, options siding.Options) error {
	certified := options.Certificate != nil
	options.Start, options.Certificate = l.schedule, nil
	options.Checkpoint, options.DropChecked = "", false // it belongs to the caps as given
	result, err := p.solve(ctx, l.needs.applyTo(p.Instance), options)
	if result == nil {
		return err
	}
	if result.Method == "start" {
		result.Method = "loosening"
	}
	if len(l.needs) > 0 {
		loosening.Overruns = p.overrunsOf(result.Schedule, l.needs)
		result.Status, o.Loosening = siding.Feasible, loosening
	}
	if certified {
		result.Notes = append(result.Notes, "the certificate is about the caps as given, and not about this plan")
	}
	o.Result = result
	return err
}

func (p *Problem) describe(o *Outcome) {
	if rules := p.Rules(); rules != "" {
		o.Notes = append(slices.Clip(o.Notes), rules)
	}
	if o.Schedule == nil {
		return
	}
	o.Overruns = p.Overruns(o.Schedule)
	if earlier := p.earlier(); earlier != nil {
		o.Changes = p.Changes(earlier, o.Schedule)
	}
	if p.List != nil {
		o.Summary = p.Summarise(o.Schedule)
	}
}
