package timegrid

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	leastViolation = 1e-3
	cliqueBudget   = 100     // steps of the search for the heaviest clique around one atom
	edgeLimit      = 1 << 22 // in the graph of one segment
	atomLimit      = 1 << 11 // in one clique
	memberLimit    = 1 << 9  // in one row; the checker allows more, but its work is quadratic
	roundLimit     = 1 << 17 // members of the rows that one round adds
)

// NewCliques returns cliques that the solution violates, and copies of them at slightly later times, which the next
// solution would violate otherwise. It returns nil once ctx has ended.
func (s *Fractional) NewCliques(ctx context.Context, have []Clique) (rows []Clique) {
	seen := map[string]bool{}
	for _, r := range have {
		seen[r.key()] = true
	}
	violated, members := s.violatedCliques(ctx), 0
	for shift := int64(0); len(violated) > 0 && len(rows) < s.Columns(); shift += s.Step {
		for _, r := range violated {
			if ctx.Err() != nil {
				return nil
			}
			if r = s.lift(r.later(shift)); members < roundLimit && !seen[r.key()] {
				seen[r.key()], rows, members = true, append(rows, r), members+len(r)
			}
		}
		violated = slices.DeleteFunc(violated, func(r Clique) bool { return members >= roundLimit || shift >= s.Form.Legs[r[0].Leg].Reach })
	}
	return rows
}

// violatedCliques looks for a violated clique around each atom that is not in one yet.
func (s *Fractional) violatedCliques(ctx context.Context) (rows []Clique) {
	for _, legs := range s.Form.OnSegment {
		g := s.newGraph(ctx, legs)
		covered := make([]bool, len(g.atoms))
		for seed := 0; seed < len(g.atoms) && ctx.Err() == nil; seed++ {
			if covered[seed] {
				continue
			}
			if clique := g.heaviestClique(seed); clique != nil {
				rows = append(rows, g.hull(clique, s.Step))
				for _, i := range clique {
					covered[i] = g.atoms[i].Share < 1-1e-6 // a whole leg may be in many conflicts
				}
			}
		}
	}
	return rows
}

// graph joins the atoms of one segment that exclude each other.
type graph struct {
	atoms      []Atom
	neighbours [][]int32 // by atom, the heaviest first

	marks        []int
	mark, budget int
	clique, best []int32
	bestWeight   float64
}

func (s *Fractional) newGraph(ctx context.Context, legs []int) *graph {
	atoms := s.Atoms(legs)
	g := &graph{atoms: atoms, neighbours: make([][]int32, len(atoms)), marks: make([]int, len(atoms))}
	var reach int64
	for _, u := range legs {
		reach = max(reach, s.Form.Legs[u].Reach)
	}
	// Atoms that are further apart exclude each other only on one leg or through an order, and rarely share a clique.
	for i, edges := 0, 0; i < len(atoms) && ctx.Err() == nil; i++ {
		for k := i + 1; k < len(atoms) && atoms[k].Time-atoms[i].Time <= 2*reach && edges < edgeLimit; k++ {
			if s.Excludes(atoms[i], atoms[k]) {
				g.neighbours[i], g.neighbours[k] = append(g.neighbours[i], int32(k)), append(g.neighbours[k], int32(i))
				edges++
			}
		}
		slices.SortFunc(g.neighbours[i], func(a, b int32) int { return cmp.Or(cmp.Compare(atoms[b].Share, atoms[a].Share), int(a-b)) })
	}
	return g
}

// heaviestClique returns the heaviest clique with the seed that it finds, or nil if none is violated.
func (g *graph) heaviestClique(seed int) []int32 {
	g.clique, g.best, g.bestWeight, g.budget = append(g.clique[:0], int32(seed)), nil, 1+leastViolation, cliqueBudget
	g.extend(g.atoms[seed].Share, g.neighbours[seed])
	return g.best
}

// extend tries to add candidates, which are neighbours of the whole clique. The first, greedy descent ignores the budget.
func (g *graph) extend(weight float64, candidates []int32) {
	if len(g.clique) == atomLimit {
		candidates = nil
	}
	if len(candidates) == 0 && weight > g.bestWeight {
		g.best, g.bestWeight = slices.Clone(g.clique), weight
	}
	var rest float64
	for _, c := range candidates {
		rest += g.atoms[c].Share
	}
	for i, c := range candidates {
		if g.budget--; weight+rest <= g.bestWeight || i > 0 && g.budget < 0 {
			return
		}
		g.clique = append(g.clique, c)
		g.extend(weight+g.atoms[c].Share, g.around(c, candidates[i+1:]))
		g.clique, rest = g.clique[:len(g.clique)-1], rest-g.atoms[c].Share
	}
}

// around returns those candidates that are neighbours of an atom.
func (g *graph) around(atom int32, candidates []int32) []int32 {
	g.mark++
	for _, n := range g.neighbours[atom] {
		g.marks[n] = g.mark
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(c int32) bool { return g.marks[c] != g.mark })
}

// hull returns a clique as a row. A start between two of a leg's atoms excludes whatever both do.
func (g *graph) hull(clique []int32, step int64) (r Clique) {
	for _, i := range clique {
		a := g.atoms[i]
		if k := r.index(a.Leg); k >= 0 {
			r[k].From, r[k].Until = min(r[k].From, a.Time), max(r[k].Until, a.Time+step)
		} else if len(r) < memberLimit {
			r = append(r, Member{a.Leg, a.Time, a.Time + step})
		}
	}
	return r
}

// lift adds what it can of a segment's other legs to a row, and then stretches each member as far as it goes, so that
// the next solution cannot dodge the row by a small shift.
func (s *Fractional) lift(r Clique) Clique {
	pivot := slices.MaxFunc(r, func(a, b Member) int { return cmp.Compare(a.Until, b.Until) }).Until - s.Step
	for _, u := range s.Form.OnSegment[s.Form.Legs[r[0].Leg].Segment] {
		if len(r) < memberLimit && r.index(u) < 0 {
			if room, ok := s.room(r, u); ok && room.From < s.End(u) {
				t := min(max(pivot, room.From), room.Until-s.Step)
				r = append(r, Member{u, t, t + s.Step})
			}
		}
	}
	for i, m := range r {
		room, _ := s.room(r, m.Leg)
		r[i].From = room.From
	}
	for i, m := range r {
		room, _ := s.room(r, m.Leg)
		r[i].Until = room.Until
	}
	slices.SortFunc(r, func(a, b Member) int { return a.Leg - b.Leg })
	return r
}

// room returns the starts of a leg that exclude all other members of a row, if there are any.
func (s *Fractional) room(r Clique, u int) (room Member, ok bool) {
	room = Member{u, s.Earliest[u], form.Infinite}
	for _, m := range r {
		if m.Leg == u {
			continue
		}
		a, b, paired := s.Gaps(u, m.Leg)
		if a < form.Infinite {
			room.From = max(room.From, m.Until-a)
		}
		if b < form.Infinite {
			room.Until = min(room.Until, m.From+b)
		}
		if !paired || room.From >= room.Until {
			return room, false
		}
	}
	return room, true
}
