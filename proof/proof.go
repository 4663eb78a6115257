// Package proof checks certificates: proofs that no schedule of an instance is better than a bound.
//
// It trusts only package model, starts from the instance itself, and computes in integers with overflow checked.
// docs/certificates.md specifies the format and shows why each rule is sound.
package proof

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"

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
// 0 for all cores.
func Verify(ctx context.Context, in *model.Instance, certificate io.Reader, threads int) (*Claim, error) {
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var claim Claim
	if err := attempt(func() { claim.verify(ctx, in, openFile(certificate), threads) }); err != nil {
		return nil, err
	}
	return &claim, nil
}

func (claim *Claim) verify(ctx context.Context, in *model.Instance, f *file, threads int) {
	head := &reader{ctx: ctx}
	head.open("head", f.nextFrame(), headAllowance)
	claim.read(head, in)
	head.close()

	rules := newRules(in, claim.Objective)
	whole := task{name: "outline", frame: f.nextFrame(), jobs: make([]int, len(in.Jobs)), goal: infinite}
	for j := range whole.jobs {
		whole.jobs[j] = j
	}
	if !claim.Infeasible {
		whole.goal = min(add(claim.Bound, -rules.offset), infinite-1)
		require(whole.goal < infinite-1, "the bound %d is out of range", claim.Bound)
	}
	outline := newChecker(ctx, rules)
	outline.inOutline = true
	outline.check(whole, headAllowance)
	outline.inOutline = false

	if f.random == nil {
		for _, part := range outline.parts {
			part.frame = f.nextFrame()
			outline.check(part, partAllowance)
		}
		f.requireEnd()
		return
	}
	for i := range outline.parts {
		outline.parts[i].frame = f.nextFrame()
	}
	f.requireEnd()
	checkInParallel(ctx, rules, outline.parts, threads)
}

// read reads the head, and checks all of it but the bound.
func (claim *Claim) read(r *reader, in *model.Instance) {
	fingerprint, stated := Fingerprint(in), make([]byte, 32)
	for i := range stated {
		stated[i] = r.byte()
	}
	require(bytes.Equal(stated, fingerprint[:]), "it was written for another instance")
	claim.Objective = []model.Objective{model.Waiting, model.Completion, model.Makespan}[r.below(3, "objective")]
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
	values, violations := model.Check(in, claim.Schedule)
	if len(violations) > 0 {
		reject("its schedule breaks a rule: %s", violations[0].Message)
	}
	require(values.Of(claim.Objective) == claim.Value, "its schedule has the value %d, not %d", values.Of(claim.Objective), claim.Value)
	require(claim.Bound <= claim.Value, "its bound %d is above its own schedule's value %d", claim.Bound, claim.Value)
}

func checkInParallel(ctx context.Context, rules *rules, parts []task, threads int) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	queue := make(chan task, len(parts))
	for _, part := range parts {
		queue <- part
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(threads, len(parts)) {
		workers.Go(func() {
			c := newChecker(ctx, rules)
			for part := range queue {
				if err := attempt(func() { c.check(part, partAllowance) }); err != nil {
					fail(err)
					return
				}
			}
		})
	}
	workers.Wait()
	if err := context.Cause(ctx); err != nil {
		panic(abort{err})
	}
}

// abort unwinds a check, so that no failure can be overlooked on the way up. It never leaves the package.
type abort struct{ error }

func attempt(check func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.error
		default:
			panic(r)
		}
	}()
	check()
	return nil
}

func reject(format string, args ...any) {
	panic(abort{fmt.Errorf("%w: "+format, append([]any{ErrRejected}, args...)...)})
}

func require(ok bool, format string, args ...any) {
	if !ok {
		reject(format, args...)
	}
}
