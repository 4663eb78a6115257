package fronts

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
)

// A row is what is known about a front with a conflict. Its bound only ever rises.
type row struct {
	front  string // as a certificate has it
	rivals []int32
	bound  int64
	next   int32
	sides  [2]int32 // the rows that support the bound if the next leg goes first, and if it gives way
	exact  bool
	best   uint8 // the side that attains an exact bound
}

// rowBytes is about what a row and its entry in the index take, beside the key and the rivals.
const rowBytes = 160

// A verdict is a bound on the surplus of a front's jobs: that of a row, or none, plus the surplus of the other jobs.
type verdict struct {
	bound int64
	row   int32
}

type search struct {
	*heads
	ctx      context.Context
	rows     []row
	index    map[string]int32
	peers    map[string][]peer
	suffixes []verdict // by position; those from solved on are the optima of the jobs from there on
	solved   int
	room     int64 // bytes left for rows
	stopped  bool
	outdated func() bool

	rivals []rival
	key    record.Steps
	shape  []byte
}

// value returns the least surplus of a front if that is below the budget, and otherwise a bound of at least the budget.
// Once the search has stopped, the result means nothing. A peer is used only if the leg branched on, which may be
// none, has been closed. So a row rests only on smaller or later fronts, and never on itself.
func (s *search) value(f front, budget int64, branched int) verdict {
	if s.dead {
		return verdict{form.Infinite, none}
	}
	if s.work >= turn.Often {
		s.stopped, s.work = !turn.Spend(s.ctx, s.work) || s.room < 0 || s.outdated(), 0
	}
	f.open = append(make([]int, 0, len(f.open)+4), f.open...)
	finished, next := s.advance(&f)
	if next == none {
		return verdict{finished, none}
	}
	v := s.quickBound(f)
	if v.bound < budget-finished && !s.stopped {
		v = s.expand(f, next, budget-finished, branched != none && !slices.Contains(f.open, branched))
	}
	return verdict{min(v.bound+finished, form.Infinite), v.row}
}

// expand is value for a front whose next leg has rivals. One that has shrunk may use and become a peer.
func (s *search) expand(f front, next int, budget int64, shrunk bool) verdict {
	length := s.encode(&s.key, f)
	id, known := s.index[string(s.key)]
	if known && (s.rows[id].exact || s.rows[id].bound >= budget) {
		return verdict{s.rows[id].bound, id}
	}
	if shrunk {
		if v, found := s.dominated(f, budget); found {
			return v
		}
	}
	key, rivals := string(s.key), slices.Clone(s.rivals)
	r := row{front: key[:length], next: int32(next), bound: form.Infinite}
	for side := range uint8(2) {
		mark := len(s.trail)
		s.take(side, next, rivals)
		v := s.value(f, min(budget, r.bound), next)
		if s.undo(mark); v.bound < r.bound {
			r.bound, r.best = v.bound, side
		}
		r.sides[side] = v.row
	}
	if r.exact = r.bound < budget; s.stopped {
		return verdict{}
	}
	if known {
		r.front, r.rivals = s.rows[id].front, s.rows[id].rivals
		s.rows[id] = r
		return verdict{r.bound, id}
	}
	for _, v := range rivals {
		r.rivals = append(r.rivals, int32(v.leg))
	}
	id = int32(len(s.rows))
	if shrunk {
		s.addPeer(f, id)
	}
	s.rows, s.index[key], s.room = append(s.rows, r), id, s.room-int64(rowBytes+len(key)+4*len(rivals))
	return verdict{r.bound, id}
}

// take lets the next leg go before all its rivals on side 0, and after one of them on side 1.
func (s *search) take(side uint8, next int, rivals []rival) {
	s.furthest = 0
	soonest := int64(form.Infinite)
	for _, r := range rivals {
		if soonest = min(soonest, r.nextIfSecond); side == 0 {
			s.raise(r.leg, r.ifSecond)
		}
	}
	if side == 1 {
		s.raise(next, soonest)
	}
}

// quickBound adds the surplus of the jobs before some position to the optimum of all from there on. That suffix has
// fewer jobs than the front, or else its row might come to rest on itself.
func (s *search) quickBound(f front) verdict {
	var surplus int64
	for _, u := range f.open {
		surplus += s.surplus(u)
	}
	best := verdict{-1, none}
	for i, k := len(f.open), f.cut; ; i, k = i-1, k-1 {
		if suffix := s.suffixes[max(k, s.solved)]; surplus+suffix.bound > best.bound {
			best = verdict{surplus + suffix.bound, suffix.row}
		}
		if i == 1 || s.legs[f.open[i-1]].position != k-1 {
			return best
		}
		surplus -= s.surplus(f.open[i-1])
	}
}

// lengthen solves the next longer suffix under a rising budget, and returns its verdict. That is exact if it is below enough.
func (s *search) lengthen(enough int64) verdict {
	k, v := s.solved-1, s.suffixes[s.solved]
	for stride := int64(1); v.bound < enough; stride = min(stride+stride/2+1, form.Infinite/4) {
		s.furthest = 0
		budget := min(v.bound+stride, enough)
		found := s.value(front{cut: k}, budget, none)
		if s.stopped {
			break
		}
		if v = found; v.bound < budget {
			s.suffixes[k], s.solved = v, k
			break
		}
	}
	return v
}

// replay follows the best sides from the whole instance, which must be solved, and leaves the heads at its optimum.
func (s *search) replay() []int64 {
	f := front{}
	for s.furthest = 0; ; {
		_, next := s.advance(&f)
		if next == none {
			return s.starts()
		}
		s.encode(&s.key, f)
		s.take(s.rows[s.index[string(s.key)]].best, next, s.rivals)
	}
}
