package record

import (
	"context"
	"fmt"
	"sync"
	"time"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

const (
	// grace is how long a check may go on after the run's context has ended.
	grace = 500 * time.Millisecond

	// quickSize is the packed size of a proof that can be checked well within the grace.
	quickSize = 256 << 10

	// tinySize is that of one which is checked even after the grace, since on a busy machine the alternative is no bound.
	tinySize = 16 << 10
)

// Verifier has the checker confirm a run's proofs. Checking takes time, and a run may be stopped at any moment, so it
// checks a large proof as soon as it has doubled in size and keeps the best confirmed one at hand.
type Verifier struct {
	form            *form.Form
	checker         *Checker
	threads         int
	ctx             context.Context
	release         func()
	began, deadline time.Time

	mutex           sync.Mutex
	newest, checked *Proof
	tiny            *Proof  // the best of at most tinySize
	starts          []int64 // the final schedule, once there is one
	err             error
}

// NewVerifier returns a verifier for a run that lasts as long as ctx.
func NewVerifier(ctx context.Context, f *form.Form, threads int) *Verifier {
	late, cancel := context.WithCancel(context.Background())
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	deadline, _ := ctx.Deadline()
	return &Verifier{began: time.Now(), deadline: deadline, form: f, checker: NewChecker(f), threads: threads, ctx: late, release: func() { stop(); cancel() }}
}

// Close releases the verifier's context.
func (v *Verifier) Close() { v.release() }

// Submit takes the proof in a tree about all jobs, if it is the best so far.
func (v *Verifier) Submit(t *Tree) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.newest != nil && t.Proved(v.form.Objective == model.Makespan) <= v.newest.Bound {
		return
	}
	previous := v.newest
	if v.newest = Compose(v.form, t); v.newest.size() <= tinySize {
		v.tiny = v.newest
	}
	if size := v.newest.size(); size > quickSize && (v.checked == nil || float64(size) > v.patience()*float64(v.checked.size())) {
		if v.checked == nil && previous != nil {
			v.check(v.ctx, previous)
		}
		v.check(v.ctx, v.newest)
	}
}

// Adopt takes a proof that a Checker has accepted, if it is the best so far.
func (v *Verifier) Adopt(p *Proof) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.newest == nil || p.Bound >= v.newest.Bound {
		v.newest = p
	}
	if v.checked == nil || p.Bound >= v.checked.Bound {
		v.checked = p
	}
}

// patience returns the factor by which a proof may outgrow the checked one. Near a deadline, this may be the last.
func (v *Verifier) patience() float64 {
	if !v.deadline.IsZero() && time.Until(v.deadline) < time.Since(v.began) {
		return 1.2
	}
	return 2
}

// Finish returns the best proof that the checker has accepted, if any, and the first rejection, if any.
func (v *Verifier) Finish(starts []int64) (*Proof, error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.starts = starts; v.newest != v.checked {
		v.check(v.ctx, v.newest)
	}
	if v.checked == nil && v.tiny != nil {
		v.check(context.Background(), v.tiny)
	}
	if v.checked == nil {
		v.check(context.Background(), Compose(v.form, &Tree{Bound: v.form.Cost(v.form.Alone())}))
	}
	return v.checked, v.err
}

func (v *Verifier) check(ctx context.Context, p *Proof) {
	switch err := v.checker.Check(ctx, p, v.starts, v.threads); {
	case err == nil:
		v.checked = p
	case ctx.Err() == nil && v.err == nil:
		v.err = fmt.Errorf("checking the solver's own certificate: %w", err)
	}
}

func (p *Proof) size() int64 {
	size := int64(len(p.outline)) / 4
	for _, piece := range p.parts {
		size += piece.Packed.Size()
	}
	return size
}
