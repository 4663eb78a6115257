package lpbound

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/model"
)

// rules is what the checker knows of an instance before any order is in force.
type rules struct {
	f        *form.Form
	makespan bool
	step     int64        // divides every gap, and every difference of two earliest starts
	latest   []int64      // by leg; unlike form.Leg.Latest, only the caps and windows themselves, as the checker derives no more
	chains   [][]form.Arc // by the leg that they leave
}

func newRules(f *form.Form) *rules {
	r := &rules{f: f, makespan: f.Objective == model.Makespan, step: timegrid.CommonStep(f),
		latest: slices.Repeat([]int64{form.Infinite}, len(f.Legs)), chains: make([][]form.Arc, len(f.Legs))}
	for j, job := range f.Jobs {
		for u := job.First + 1; u <= job.Last; u++ {
			r.chains[u-1] = append(r.chains[u-1], form.Arc{From: u - 1, To: u, Gap: f.Legs[u].Lag})
			if job.MaxStop < form.Infinite {
				r.chains[u] = append(r.chains[u], form.Arc{From: u, To: u - 1, Gap: -f.Legs[u].Lag - job.MaxStop})
			}
		}
		given := &f.Instance.Jobs[j]
		for k, leg := range given.Legs {
			if leg.Window.To != nil {
				r.latest[job.First+k] = *leg.Window.To
			}
		}
		if given.MaxStop != nil {
			r.latest[job.First] = min(r.latest[job.First], given.Release+*given.MaxStop)
		}
		if given.MaxWait != nil {
			r.latest[job.Last] = min(r.latest[job.Last], f.Legs[job.Last].Alone+*given.MaxWait)
		}
	}
	return r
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
	arcs  [][]form.Arc // by the leg that they leave: its chain, then its orders
	dead  bool         // no schedule keeps the orders
}

func newState(r *rules) *state {
	s := &state{rules: r, start: make([]int64, len(r.f.Legs)), arcs: slices.Clone(r.chains)}
	for u, leg := range r.f.Legs {
		s.start[u] = leg.Earliest
	}
	for u, arcs := range slices.Backward(s.arcs) {
		for _, a := range arcs {
			s.start[a.To] = max(s.start[a.To], s.start[u]+a.Gap)
		}
		s.dead = s.dead || s.start[u] > r.latest[u]
	}
	return s
}

// assume puts an order in force. If it raises its own first leg, it lies on a cycle of positive length.
func (s *state) assume(order form.Arc) {
	s.arcs[order.From] = append(slices.Clip(s.arcs[order.From]), order)
	for queue := []int{order.From}; len(queue) > 0 && !s.dead; queue = queue[1:] {
		for _, a := range s.arcs[queue[0]] {
			if t := s.start[a.From] + a.Gap; t > s.start[a.To] {
				s.dead = s.dead || a.To == order.From || t > s.latest[a.To]
				s.start[a.To], queue = t, append(queue, a.To)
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
	return slices.ContainsFunc(s.arcs[u][len(s.chains[u]):], func(a form.Arc) bool { return a.To == v })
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
