package search

import (
	"encoding/binary"
	"slices"

	"example.com/siding/internal/certificate"
	"example.com/siding/internal/form"
)

const (
	lemmaWork   = 100_000 // the most that one lemma may take
	lemmaMemory = 8 << 20 // the bytes after which an engine forgets its lemmas
)

// lemma says that some jobs cost at least bound, given their earliest starts and the orders among them.
type lemma struct {
	bound int64
	proof certificate.Steps // always written, since the engine may record later even if it does not now
}

// lemmas remembers by all that a lemma rests on, in full: a hash could make a wrong bound.
type lemmas struct {
	known map[string]*lemma
	bytes int
	key   []byte
}

// lemmaAbout returns the optimum of some jobs at the current node as if the others were not there, or else their cost now.
func (e *engine) lemmaAbout(jobs []int32) *lemma {
	key := e.key[:0]
	for _, j := range jobs {
		key = binary.AppendUvarint(key, uint64(j))
		for u := e.jobs[j].first; u <= e.jobs[j].last; u++ {
			key = binary.AppendVarint(key, e.start[u]-e.earliest[u])
			for i := e.newest[u]; i >= 0; i = e.arcs[i].next {
				if to := e.arcs[i].to; slices.Contains(jobs, e.legs[to].job) {
					key = binary.AppendUvarint(key, uint64(to)+1)
				}
			}
			key = append(key, 0)
		}
	}
	e.key, e.work = key, e.work+int64(len(key))/2
	l := e.known[string(key)]
	if l == nil {
		if e.known == nil || e.bytes > lemmaMemory {
			e.known, e.bytes = map[string]*lemma{}, 0
		}
		l = e.solveApart(jobs)
		e.known[string(key)], e.bytes = l, e.bytes+len(key)+cap(l.proof)+100
	}
	return l
}

func (e *engine) solveApart(jobs []int32) *lemma {
	p, orders := e.restrict(jobs)
	sub, l := newEngine(p, quick, e.stop), &lemma{}
	sub.out, sub.found = &l.proof, func() {}
	if sub.reset(form.Infinite, lemmaWork); sub.enterPart(orders) {
		sub.explore()
	}
	e.work += sub.work + 40*int64(len(p.legs))
	if l.bound = sub.cutoff; sub.halt != running {
		l.bound, l.proof = p.costOf(p.earliest), nil
		l.proof.Done()
	}
	return l
}

// restrict returns some jobs as a problem that begins at the graph's earliest starts, and the orders among them.
func (g *graph) restrict(jobs []int32) (p *problem, orders []arc) {
	p = &problem{form: g.form, reach: g.reach, free: len(jobs)}
	shift := make([]int32, len(jobs)) // from a leg's number here to its number there
	for k, j := range jobs {
		own := g.jobs[j]
		shift[k] = int32(len(p.legs)) - own.first
		for u := own.first; u <= own.last; u++ {
			l := g.legs[u]
			l.job = int32(k)
			p.legs, p.earliest, p.formLeg = append(p.legs, l), append(p.earliest, g.start[u]), append(p.formLeg, g.formLeg[u])
		}
		own.first, own.last = own.first+shift[k], own.last+shift[k]
		p.jobs, p.formJob = append(p.jobs, own), append(p.formJob, g.formJob[j])
	}
	p.listBySegment()
	for _, a := range g.arcs {
		if from, to := slices.Index(jobs, g.legs[a.from].job), slices.Index(jobs, g.legs[a.to].job); from >= 0 && to >= 0 {
			orders = append(orders, arc{from: a.from + shift[from], to: a.to + shift[to], gap: a.gap})
		}
	}
	return p, orders
}
