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

// order says that leg second starts at least gap after leg first.
type order struct {
	first int
	arc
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
	ctx     context.Context
	start   []int64
	arcs    [][]arc // by leg: its chain, then its orders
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
	s := state{rules: r, ctx: ctx, counted: make([]bool, len(r.lastLeg)), queued: make([]bool, len(r.legs))}
	for _, l := range r.legs {
		s.start, s.arcs = append(s.start, l.Alone), append(s.arcs, l.chain[:len(l.chain):len(l.chain)])
	}
	// Alone satisfies the arcs forwards, and raising a leg through an arc backwards cannot break them.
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

func (s *state) save() snapshot { return snapshot{len(s.orders), len(s.trail), s.dead, s.cost} }

func (s *state) restore(to snapshot) {
	for i := len(s.trail) - 1; i >= to.trail; i-- {
		s.start[s.trail[i].leg] = s.trail[i].was
	}
	for _, o := range s.orders[to.orders:] {
		s.arcs[o.first] = s.arcs[o.first][:len(s.arcs[o.first])-1]
	}
	s.orders, s.trail, s.dead, s.cost = s.orders[:to.orders], s.trail[:to.trail], to.dead, to.cost
}

// assume puts an order in force. All arcs held before, so if its consequences raise its own first leg, it lies on a
// cycle of positive length.
func (s *state) assume(o order) {
	if poll(s.ctx); slices.Contains(s.arcs[o.first], o.arc) {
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
		if i%64 == 63 {
			poll(s.ctx)
		}
		u := s.queue[i]
		s.queued[u] = false
		for _, a := range s.arcs[u] {
			if t := add(s.start[u], a.gap); t > s.start[a.to] {
				s.raise(a.to, t, o.first)
			}
		}
	}
}

// raise moves leg u to the later start t, as a consequence of an order in which origin goes first.
func (s *state) raise(u int, t int64, origin int) {
	if s.dead = s.dead || u == origin || t > s.legs[u].latest; s.dead {
		return
	}
	if len(s.trail) >= trailLimit {
		reject("the orders in force raise more than %d starts", trailLimit)
	}
	if l := &s.legs[u]; l.last && s.counted[l.job] {
		if s.makespan {
			s.cost = max(s.cost, s.level(l.job, t))
		} else {
			s.cost = add(s.cost, times(l.weight, t-s.start[u]))
		}
	}
	s.trail, s.start[u] = append(s.trail, raised{u, s.start[u]}), t
	if !s.queued[u] {
		s.queue, s.queued[u] = append(s.queue, u), true
	}
}
