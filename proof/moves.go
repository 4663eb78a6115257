package proof

import "slices"

// move is a job's step into leg u, numbered 2u, or out of its last leg u, numbered 2u + 1. A schedule comes with an
// order of all its moves that follows time and each job's route, and in which every move goes into a free track.
type move int32

func entering(u int) move { return move(2 * u) }

// following returns the job's next move after it has entered leg u.
func (r *rules) following(u int) move {
	if r.legs[u].last {
		return entering(u) + 1
	}
	return entering(u + 1)
}

// timing says that a move is made a delay after the start of leg u.
func (r *rules) timing(m move) (u int, delay int64) {
	if u = int(m / 2); m%2 == 1 {
		delay = r.legs[u].Processing + r.legs[u].Transit
	}
	return u, delay
}

// inTurn returns the strict order in which one move comes before another.
func (r *rules) inTurn(earlier, later move) order {
	u, a := r.timing(earlier)
	v, b := r.timing(later)
	return order{u, arc{v, a - b}, earlier, later}
}

// moveGraph holds the strict orders in force. It stays empty until there is one.
type moveGraph struct {
	after   [][]move // by move
	visited []bool
	reached []move
}

// link adds a strict order, and reports whether it is new.
func (s *state) link(o order) bool {
	g := &s.moves
	if g.after == nil {
		g.after, g.visited = make([][]move, 2*len(s.legs)), make([]bool, 2*len(s.legs))
	}
	if s.spend(len(g.after[o.earlier])); slices.Contains(g.after[o.earlier], o.later) {
		return false
	}
	g.after[o.earlier] = append(g.after[o.earlier], o.later)
	return true
}

func (s *state) timeOf(m move) int64 {
	u, delay := s.timing(m)
	return s.start[u] + delay
}

// closesCycle reports whether strict orders and jobs' routes lead from o's later move back to its earlier one. The
// earliest starts keep all of these, so such a cycle stays within one instant.
func (s *state) closesCycle(o order) bool {
	g, instant := &s.moves, s.timeOf(o.earlier)
	visit := func(m move) {
		if !g.visited[m] && s.timeOf(m) == instant {
			g.visited[m], g.reached = true, append(g.reached, m)
		}
	}
	visit(o.later)
	for i := 0; i < len(g.reached); i++ {
		m := g.reached[i]
		s.spend(1 + len(g.after[m]))
		if m%2 == 0 {
			visit(s.following(int(m / 2)))
		}
		for _, next := range g.after[m] {
			visit(next)
		}
	}
	found := g.visited[o.earlier]
	for _, m := range g.reached {
		g.visited[m] = false
	}
	g.reached = g.reached[:0]
	return found
}
