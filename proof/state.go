package proof

import "slices"

// orderLimit bounds the orders in force.
const orderLimit = 1 << 18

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

func newState(r *rules, m meter) state {
	s := state{rules: r, meter: m, counted: make([]bool, len(r.lastLeg)), queued: make([]bool, len(r.legs)+1)}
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
	s.spend(stepWork)
	if poll(s.ctx); !s.admit(o) {
		return // repeats would let a small file make every later step slow
	}
	if len(s.orders) >= orderLimit {
		reject("more than %d orders are in force", orderLimit)
	}
	s.orders, s.arcs[o.first] = append(s.orders, o), append(s.arcs[o.first], o.arc)
	if !s.dead && add(s.start[o.first], o.gap) > s.start[o.to] {
		s.dead = !s.propagate(o.first)
	}
	s.dead = s.dead || o.strict() && s.closesCycle(o)
}

// admit reports whether an order is new.
func (s *state) admit(o order) bool {
	switch {
	case o.strict():
		return s.link(o)
	case o.first == s.origin():
		return s.dead || o.gap > s.start[o.to]
	}
	s.spend(1 + len(s.arcs[o.first]))
	return !slices.Contains(s.arcs[o.first], o.arc)
}

// propagate raises starts until all arcs hold again, after one was added to leg cause. It reports false if they cannot.
// This is the checker's hot loop, so it works on local copies of the slices.
func (s *state) propagate(cause int) (possible bool) {
	start, arcs, limits, queued := s.start, s.arcs, s.limits, s.queued
	queue, trail := append(s.queue[:0], cause), s.trail
	possible = true
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		out := arcs[u]
		if queued[u] = false; i == 0 {
			out = out[len(out)-1:]
		}
		s.spend(raiseWork + len(out))
		for _, a := range out {
			t, was := start[u]+a.gap, start[a.to] // both terms are within ±2^62
			if t <= was || !possible {
				continue
			}
			if possible = a.to != cause && finite(t) <= limits[a.to].latest; !possible {
				break
			}
			if len(trail) == cap(trail) {
				trail = s.longer(trail)
			}
			trail, start[a.to] = append(trail, raised{a.to, was}), t
			if job := limits[a.to].ends; job >= 0 && s.counted[job] {
				s.delay(job, was, t)
			}
			if !queued[a.to] {
				queue, queued[a.to] = append(queue, a.to), true
			}
		}
	}
	s.queue, s.trail = queue, trail
	return possible
}

// delay adds the cost of moving a counted job's last leg.
func (s *state) delay(job int, from, to int64) {
	if s.makespan {
		s.cost = max(s.cost, s.level(job, to))
	} else {
		s.cost = add(s.cost, s.level(job, to)-s.level(job, from))
	}
}

// longer returns a copy of a trail with more room. It grows in few steps, since the smaller copies stay in memory for a while.
func (s *state) longer(trail []raised) []raised {
	limit := s.raisedLimit()
	if len(trail) >= limit {
		reject("it passes the limit on memory: the orders in force raise more than %d starts", limit)
	}
	return append(make([]raised, 0, min(limit, 256+8*len(trail))), trail...)
}
