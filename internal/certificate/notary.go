package certificate

import (
	"context"
	"fmt"
	"sync"
	"time"

	"example.com/siding/internal/form"
	"example.com/siding/model"
	"example.com/siding/proof"
)

const (
	// grace is how long a check may go on after the run's context has ended.
	grace = 500 * time.Millisecond

	// quickSize is the packed size of a proof that can be checked well within the grace.
	quickSize = 1 << 20
)

// Notary has the checker confirm a run's proofs. Checking takes time, and a run may be stopped at any moment, so it
// checks a large proof as soon as it has doubled in size and keeps the best confirmed one at hand.
type Notary struct {
	form            *form.Form
	threads         int
	ctx             context.Context
	release         func()
	began, deadline time.Time

	mutex           sync.Mutex
	newest, checked *Proof
	starts          []int64 // the final schedule, once there is one
	err             error
}

// NewNotary returns a notary for a run that lasts as long as ctx.
func NewNotary(ctx context.Context, f *form.Form, threads int) *Notary {
	late, cancel := context.WithCancel(context.Background())
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	deadline, _ := ctx.Deadline()
	return &Notary{began: time.Now(), deadline: deadline, form: f, threads: threads, ctx: late, release: func() { stop(); cancel() }}
}

// Close releases the notary's context.
func (n *Notary) Close() { n.release() }

// Submit takes the proof in a tree about all jobs, if it is the best so far.
func (n *Notary) Submit(t *Tree) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.newest != nil && t.Proved(n.form.Objective == model.Makespan) <= n.newest.Bound {
		return
	}
	previous := n.newest
	n.newest = Compose(n.form, t)
	if size := n.newest.size(); size > quickSize && (n.checked == nil || float64(size) > n.patience()*float64(n.checked.size())) {
		if n.checked == nil && previous != nil {
			n.check(n.ctx, previous)
		}
		n.check(n.ctx, n.newest)
	}
}

// patience returns the factor by which a proof may outgrow the checked one. Near a deadline, this may be the last.
func (n *Notary) patience() float64 {
	if !n.deadline.IsZero() && time.Until(n.deadline) < time.Since(n.began) {
		return 1.2
	}
	return 2
}

// Finish returns the best proof that the checker has accepted, if any, and the first rejection, if any.
func (n *Notary) Finish(starts []int64) (*Proof, error) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.starts = starts; n.newest != n.checked {
		n.check(n.ctx, n.newest)
	}
	if n.checked == nil {
		n.check(context.Background(), Compose(n.form, &Tree{Bound: n.form.Cost(n.form.Alone())}))
	}
	return n.checked, n.err
}

func (n *Notary) check(ctx context.Context, p *Proof) {
	switch _, err := proof.Verify(ctx, n.form.Instance, p.File(n.starts), n.threads); {
	case err == nil:
		n.checked = p
	case ctx.Err() == nil && n.err == nil:
		n.err = fmt.Errorf("checking the solver's own certificate: %w", err)
	}
}

func (p *Proof) size() int64 {
	size := int64(len(p.outline)) / 4
	for _, piece := range p.parts {
		size += piece.Packed.Size()
	}
	return size
}
