package fronts

import (
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/twins"
)

// prove writes the rows that a verdict on all jobs rests on, each after those that it refers to.
func (s *search) prove(w *record.Writer, convoys []twins.Convoy, root int32) {
	order, uses := s.needed(root)
	for _, c := range convoys {
		w.Steps.Convoy(c)
	}
	w.Steps.Fronts(s.jobs, len(order))
	// A slot is used again after its row's last reference, which keeps the checker's memory small.
	slotOf, slots := make([]int, len(s.rows)), 0
	var free []int
	refer := func(id int32) int {
		if id == none {
			return none
		}
		if uses[id]--; uses[id] == 0 {
			free = append(free, slotOf[id])
		}
		return slotOf[id]
	}
	for _, id := range order {
		r := &s.rows[id]
		first, second := refer(r.sides[0]), refer(r.sides[1])
		if len(free) == 0 {
			free, slots = append(free, slots), slots+1
		}
		slotOf[id], free = free[len(free)-1], free[:len(free)-1]
		w.Steps.Row(slotOf[id], r.front, int(r.next), r.rivals)
		w.Steps.Refer(first)
		w.Steps.Refer(second)
		w.Flush()
	}
	w.Steps.Refer(refer(root))
}

// needed returns the rows that one rests on, each after those that it refers to, and how often each is referred to.
func (s *search) needed(root int32) (order, uses []int32) {
	uses = make([]int32, len(s.rows))
	var visit func(id int32)
	visit = func(id int32) {
		if id == none {
			return
		}
		if uses[id]++; uses[id] == 1 {
			visit(s.rows[id].sides[0])
			visit(s.rows[id].sides[1])
			order = append(order, id)
		}
	}
	visit(root)
	return order, uses
}
