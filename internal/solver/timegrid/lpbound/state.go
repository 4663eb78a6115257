package lpbound

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// arc says that leg to starts at least gap after leg from.
type arc struct {
	from, to int
	gap      int64
}

// rules is what the checker knows of an instance before any order is in force.
type rules struct {
	f        *form.Form
	makespan bool
	step     int64   // divides every gap, and every difference of two earliest starts
	latest   []int64 // by leg; unlike form.Leg.Latest, only the caps themselves, as the checker derives no more
	chains   [][]arc // by the leg that they leave
}

func newRules(f *form.Form) *rules {
	r := &rules{f: f, makespan: f.Objective == model.Makespan, step: commonStep(f),
		latest: slices.Repeat([]int64{form.Infinite}, len(f.Legs)), chains: make([][]arc, len(f.Legs))}
	for j, job := range f.Jobs {
		for u := job.First + 1; u <= job.Last; u++ {
			r.chains[u-1] = append(r.chains[u-1], arc{u - 1, u, f.Legs[u].Lag})
			if job.MaxStop < form.Infinite {
				r.chains[u] = append(r.chains[u], arc{u, u - 1, -f.Legs[u].Lag - job.MaxStop})
			}
		}
		given := &f.Instance.Jobs[j]
		if given.MaxStop != nil {
			r.latest[job.First] = given.Release + *given.MaxStop
		}
		if given.MaxWait != nil {
			r.latest[job.Last] = min(r.latest[job.Last], f.Legs[job.Last].Alone+*given.MaxWait)
		}
	}
	return r
}

func commonStep(f *form.Form) (step int64) {
	include := func(times ...int64) {
		for _, t := range times {
			for t != 0 {
				step, t = t, step%t
			}
		}
	}
	for _, leg := range f.Legs {
		include(leg.Alone-f.Legs[0].Alone, leg.Processing, leg.Transit, leg.Lag)
	}
	for _, job := range f.Jobs {
		if include(job.Headway); job.MaxStop < form.Infinite {
			include(job.MaxStop)
		}
	}
	for _, s := range f.Instance.Separations {
		include(s.Gaps[:]...)
	}
	return max(step, -step, 1)
}

func (r *rules) job(u int) *form.Job { return &r.f.Jobs[r.f.Legs[u].Job] }

// latestStart returns the start that the checker lets a leg reach in a schedule that costs less than the goal.
func (r *rules) latestStart(u int, goal int64) int64 {
	if leg := &r.f.Legs[u]; r.makespan && goal < form.Infinite && u == r.job(u).Last {
		return min(r.latest[u], goal-1-leg.Processing-leg.Transit)
	}
	return r.latest[u]
}

// priced reports whether waiting has a price in a leaf for this goal. If not, the leaf must show a contradiction.
func (r *rules) priced(goal int64) bool { return !r.makespan && goal < form.Infinite }

// state holds the orders in force, and the earliest starts that the checker derives from them.
type state struct {
	*rules
	start []int64
	arcs  [][]arc // by the leg that they leave: its chain, then its orders
	dead  bool    // no schedule keeps the orders
}

func newState(r *rules) *state {
	s := &state{rules: r, start: r.f.Alone(), arcs: slices.Clone(r.chains)}
	for u, arcs := range slices.Backward(s.arcs) {
		for _, a := range arcs {
			s.start[a.to] = max(s.start[a.to], s.start[u]+a.gap)
		}
		s.dead = s.dead || s.start[u] > r.latest[u]
	}
	return s
}

// assume puts an order in force. If it raises its own first leg, it lies on a cycle of positive length.
func (s *state) assume(order arc) {
	s.arcs[order.from] = append(slices.Clip(s.arcs[order.from]), order)
	for queue := []int{order.from}; len(queue) > 0 && !s.dead; queue = queue[1:] {
		for _, a := range s.arcs[queue[0]] {
			if t := s.start[a.from] + a.gap; t > s.start[a.to] {
				s.dead = s.dead || a.to == order.from || t > s.latest[a.to]
				s.start[a.to], queue = t, append(queue, a.to)
			}
		}
	}
}

// bound returns what the earliest starts prove.
func (s *state) bound() int64 {
	if s.dead {
		return form.Infinite
	}
	return s.f.Cost(s.start)
}

// ordered reports whether the order u before v is in force.
func (s *state) ordered(u, v int) bool {
	return slices.ContainsFunc(s.arcs[u][len(s.chains[u]):], func(a arc) bool { return a.to == v })
}

// gaps is form.Gaps under the orders: the gap of an order that is ruled out is infinite.
func (s *state) gaps(u, v int) (a, b int64, ok bool) {
	switch a, b, ok = s.f.Gaps(u, v); {
	case ok && s.ordered(u, v):
		b = form.Infinite
	case ok && s.ordered(v, u):
		a = form.Infinite
	}
	return a, b, ok
}
