// Package proof checks certificates: proofs that no schedule of an instance is better than a bound.
//
// It trusts only package model, starts from the instance itself, and computes in integers with overflow checked.
// docs/certificate-format.md specifies the format and shows why each rule is sound.
package proof

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"

	"example.com/siding/model"
)

// Errors that Verify wraps. Any other error means that the check could not be made.
var (
	ErrRejected = errors.New("the certificate is rejected")
	ErrVersion  = errors.New("the certificate has a later format version")
)

// Claim is what an accepted certificate proves.
type Claim struct {
	Objective  model.Objective
	Infeasible bool            // there is no schedule
	Bound      int64           // no schedule has a lower value; 0 if Infeasible
	Schedule   *model.Schedule // a valid schedule, or nil
	Value      int64           // its value; the schedule is optimal if this equals Bound
}

// Verify checks a certificate against an instance, and returns its claim only if all of it is proved. If the
// certificate is a regular file or another io.ReaderAt that can seek, its parts are checked on that many threads, with
// 0 for all cores. Work and memory are limited in proportion to the instance and the file; ctx can end the check sooner.
func Verify(ctx context.Context, in *model.Instance, certificate io.Reader, threads int) (*Claim, error) {
	p, err := NewPartial(in)
	if err != nil {
		return nil, err
	}
	var claim Claim
	if err := attempt(func() { p.verify(ctx, &claim, openFile(certificate), threads, nil) }); err != nil {
		return nil, err
	}
	return &claim, nil
}

// verify checks every part if skip is nil.
func (p *Partial) verify(ctx context.Context, claim *Claim, f *file, threads int, skip func(Part) bool) {
	in := p.in
	var r reader
	r.read(ctx, "head", f.nextFrame(), headAllowance, func() { claim.read(&r, in, f.version) })

	rules := p.rulesFor(claim.Objective, f.version)
	whole := task{jobs: make([]int, len(in.Jobs)), goal: infinite}
	for j := range whole.jobs {
		whole.jobs[j] = j
	}
	if !claim.Infeasible {
		if whole.goal = add(claim.Bound, -rules.offset); whole.goal >= infinite-1 {
			reject("the bound %d is out of range", claim.Bound)
		}
	}
	b := newBudget(rules, f)
	outline := newChecker(ctx, rules, b, &r)
	outline.inOutline = true
	r.read(ctx, "outline", f.nextFrame(), headAllowance, func() { outline.check(whole) })
	if f.random == nil {
		threads = 1
	} else if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	checkParts(ctx, rules, b, f, outline.parts, threads, skip)
	f.requireEnd()
}

// read reads the head, and checks all of it but the bound.
func (claim *Claim) read(r *reader, in *model.Instance, version byte) {
	fingerprint, stated := Fingerprint(in), make([]byte, 32)
	for i := range stated {
		stated[i] = r.byte()
	}
	if !bytes.Equal(stated, fingerprint[:]) {
		reject("it was written for another instance")
	}
	objectives := []model.Objective{model.Waiting, model.Completion, model.Makespan}
	if version > 1 {
		objectives = append(objectives, model.Lateness)
	}
	claim.Objective = objectives[r.below(len(objectives), "objective")]
	kind := r.below(3, "kind of claim")
	if claim.Infeasible = kind == 0; claim.Infeasible {
		return
	}
	if claim.Bound = r.signed(); kind == 1 {
		return
	}
	claim.Value, claim.Schedule = r.signed(), &model.Schedule{}
	for j, job := range in.Jobs {
		entry := model.JobStarts{ID: job.ID}
		for _, leg := range in.Route(j) {
			entry.Starts = append(entry.Starts, add(leg.Alone, r.number()))
		}
		claim.Schedule.Jobs = append(claim.Schedule.Jobs, entry)
	}
	switch values, violations := model.Check(in, claim.Schedule); {
	case len(violations) > 0:
		reject("its schedule breaks a rule: %s", violations[0].Message)
	case values.Of(claim.Objective) != claim.Value:
		reject("its schedule has the value %d, not %d", values.Of(claim.Objective), claim.Value)
	case claim.Bound > claim.Value:
		reject("its bound %d is above its own schedule's value %d", claim.Bound, claim.Value)
	}
}
