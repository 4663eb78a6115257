package proof

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"io"
	"sync"

	"example.com/siding/model"
)

// Partial checks some parts of certificates about one instance, so that a long proof can be checked as it grows, or by
// sample. Only Verify establishes a claim. Goroutines may share a Partial.
type Partial struct {
	in *model.Instance

	mutex sync.Mutex
	rules map[edition]*rules
}

type edition struct {
	objective model.Objective
	version   byte
}

// Part is what a certificate's outline asks of one of its parts. A part that proves a goal proves every lower one from
// the same premises, in any certificate about the same instance and objective.
type Part struct {
	Index    int      // among the parts, from 0
	Premises [32]byte // a SHA-256 of the counted jobs and the orders in force
	Goal     int64
}

// NewPartial validates the instance, which must not be changed afterwards.
func NewPartial(in *model.Instance) (*Partial, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	return &Partial{in: in, rules: map[edition]*rules{}}, nil
}

// Check is like Verify, but does not read the parts for which skip returns true. It calls skip in their order, from one
// goroutine at a time.
func (p *Partial) Check(ctx context.Context, certificate *io.SectionReader, threads int, skip func(Part) bool) error {
	return attempt(func() { p.verify(ctx, &Claim{}, openFile(certificate), threads, skip) })
}

func (p *Partial) rulesFor(objective model.Objective, version byte) *rules {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	key := edition{objective, version}
	if p.rules[key] == nil {
		p.rules[key] = newRules(p.in, objective, version)
	}
	return p.rules[key]
}

// describe must give the same premises in every release, since checkpoints store them.
func (t task) describe(index int) Part {
	text := binary.AppendVarint(nil, int64(len(t.jobs)))
	for _, j := range t.jobs {
		text = binary.AppendVarint(text, int64(j))
	}
	for _, o := range t.orders.all() {
		for _, n := range [...]int64{int64(o.first), int64(o.to), o.gap, int64(o.earlier), int64(o.later)} {
			text = binary.AppendVarint(text, n)
		}
	}
	return Part{Index: index, Premises: sha256.Sum256(text), Goal: t.goal}
}
