package proof

import (
	"context"
	"slices"
)

// orderLimit bounds the orders in force, and trailLimit the raised starts that may have to be taken back.
const (
	orderLimit = 1 << 18
	trailLimit = 1 << 22
)

// order says that leg to starts at least gap after leg first. Either may be the origin.
type order struct {
	first int
	arc
	earlier, later move // if they differ, the order is strict: it says that these moves come in turn
}

func plain(u, v int, gap int64) order { return order{first: u, arc: arc{v, gap}} }

func (o order) strict() bool { return o.earlier != o.later }

// negation returns the order that a schedule keeps if and only if it breaks o.
func (o order) negation() order {
	if o.strict() {
		return order{o.to, arc{o.first, -o.gap}, o.later, o.earlier}
	}
	return plain(o.to, o.first, 1-o.gap)
}

// raised is a start as it was before.
type raised struct {
	leg int
	was int64
}

// state holds the orders in force and what follows from them. Invariant: every schedule that keeps the orders starts
// each leg u at start[u] or later; if dead, there is no such schedule.
type state struct {
	*rules
	meter
	start   []int64 // by leg, and 0 for the origin
	arcs    [][]arc // likewise: its chain, then its orders
	moves   moveGraph
	orders  []order
	trail   []raised
	dead    bool
	jobs    []int  // those whose cost counts
	counted []bool // the same, by job
	cost    int64  // of those jobs at start
	queue   []int
	queued  []bool
}

type snapshot struct {
	orders, trail int
	dead          bool
	cost          int64
}

func newState(ctx context.Context, r *rules) state {
	s := state{rules: r, meter: meter{ctx: ctx}, counted: make([]bool, len(r.lastLeg)), queued: make([]bool, len(r.legs))}
	s.start, s.arcs = make([]int64, len(r.legs)+1), make([][]arc, len(r.legs)+1)
	for u := range r.legs {
		l := &r.legs[u]
		if s.start[u], s.arcs[u] = l.opens, slices.Clip(l.chain); u > 0 && !r.legs[u-1].last {
			s.start[u] = max(l.opens, s.start[u-1]+r.lag(u))
		}
	}
	// The arcs forwards now hold, and raising a leg through an arc backwards cannot break them.
	for u := len(r.legs) - 1; u >= 0; u-- {
		for _, a := range s.arcs[u] {
			s.start[a.to] = max(s.start[a.to], s.start[u]+a.gap)
		}
		s.dead = s.dead || s.start[u] > r.legs[u].latest
	}
	return s
}

// count makes the given jobs the ones whose cost counts.
func (s *state) count(jobs []int) {
	for _, j := range s.jobs {
		s.counted[j] = false
	}
	s.spend(len(s.jobs) + len(jobs))
	s.jobs, s.cost = jobs, 0
	for i, j := range jobs {
		s.counted[j] = true
		if level := s.now(j); !s.makespan {
			s.cost = add(s.cost, level)
		} else if i == 0 || level > s.cost {
			s.cost = level
		}
	}
}

// now returns a job's cost at the earliest starts.
func (s *state) now(job int) int64 { return s.level(job, s.start[s.lastLeg[job]]) }

// latest returns the latest start that leg u's caps, its window and its orders towards the origin allow.
func (s *state) latest(u int) int64 {
	latest := s.legs[u].latest
	s.spend(len(s.arcs[u]))
	for _, a := range s.arcs[u] {
		if a.to == s.origin() {
			latest = min(latest, -a.gap)
		}
	}
	return latest
}

func (s *state) save() snapshot { return snapshot{len(s.orders), len(s.trail), s.dead, s.cost} }

func (s *state) restore(to snapshot) {
	for i := len(s.trail) - 1; i >= to.trail; i-- {
		s.start[s.trail[i].leg] = s.trail[i].was
	}
	for _, o := range s.orders[to.orders:] {
		s.arcs[o.first] = s.arcs[o.first][:len(s.arcs[o.first])-1]
		if after := s.moves.after; o.strict() {
			after[o.earlier] = after[o.earlier][:len(after[o.earlier])-1]
		}
	}
	s.orders, s.trail, s.dead, s.cost = s.orders[:to.orders], s.trail[:to.trail], to.dead, to.cost
}

// assume puts an order in force. All arcs held before, so if its consequences raise its own first leg, it lies on a
// cycle of positive length.
func (s *state) assume(o order) {
	if poll(s.ctx); !s.admit(o) {
		return // repeats would let a small file make every later step slow
	}
	if len(s.orders) >= orderLimit {
		reject("more than %d orders are in force", orderLimit)
	}
	s.orders, s.arcs[o.first] = append(s.orders, o), append(s.arcs[o.first], o.arc)
	s.queue = s.queue[:0]
	if t := add(s.start[o.first], o.gap); t > s.start[o.to] {
		s.raise(o.to, t, o.first)
	}
	for i := 0; i < len(s.queue); i++ {
		u := s.queue[i]
		s.spend(1 + len(s.arcs[u]))
		s.queued[u] = false
		for _, a := range s.arcs[u] {
			if t := add(s.start[u], a.gap); t > s.start[a.to] {
				s.raise(a.to, t, o.first)
			}
		}
	}
	s.dead = s.dead || o.strict() && s.closesCycle(o)
}

// admit reports whether an order is new.
func (s *state) admit(o order) bool {
	switch {
	case o.strict():
		return s.link(o)
	case o.first == s.origin():
		return o.gap > s.start[o.to]
	}
	s.spend(1 + len(s.arcs[o.first]))
	return !slices.Contains(s.arcs[o.first], o.arc)
}

// raise moves leg u to the later start t, as a consequence of an order in which cause goes first.
func (s *state) raise(u int, t int64, cause int) {
	if s.dead = s.dead || u == cause || u == s.origin() || finite(t) > s.legs[u].latest; s.dead {
		return
	}
	if len(s.trail) >= trailLimit {
		reject("the orders in force raise more than %d starts", trailLimit)
	}
	if l := &s.legs[u]; l.last && s.counted[l.job] {
		if s.makespan {
			s.cost = max(s.cost, s.level(l.job, t))
		} else {
			s.cost = add(s.cost, s.level(l.job, t)-s.level(l.job, s.start[u]))
		}
	}
	s.trail, s.start[u] = append(s.trail, raised{u, s.start[u]}), t
	if !s.queued[u] {
		s.queue, s.queued[u] = append(s.queue, u), true
	}
}
