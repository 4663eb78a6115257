package lpbound

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	leastShare     = 1e-4
	leastViolation = 1e-3
	cliqueBudget   = 100     // steps of the search for the heaviest clique around one atom
	edgeLimit      = 1 << 22 // in the graph of one segment
	atomLimit      = 1 << 11 // in one clique
	memberLimit    = 1 << 9  // in one row; the checker allows more, but its work is quadratic
	roundLimit     = 1 << 17 // members of the rows that one round adds
)

// atom is a start to which the solution gives a share of a leg.
type atom struct {
	leg   int
	time  int64
	share float64
}

// atoms returns the atoms inside the windows of some legs, in order of time.
func (p *program) atoms(legs []int) (atoms []atom) {
	for _, u := range legs {
		for t := p.start[u]; t < p.end[u]; t += p.step {
			if share := p.atLeast(u, t) - p.atLeast(u, t+p.step); share > leastShare {
				atoms = append(atoms, atom{u, t, share})
			}
		}
	}
	slices.SortStableFunc(atoms, func(a, b atom) int { return cmp.Compare(a.time, b.time) })
	return atoms
}

// newCliques returns rows that the solution violates, and copies of them at slightly later times, which the next
// solution would violate otherwise. It returns nil once ctx has ended.
func (p *program) newCliques(ctx context.Context) (rows []row) {
	seen := map[string]bool{}
	for _, r := range p.rows[p.arcRows:] {
		seen[r.key()] = true
	}
	violated, members := p.violatedCliques(ctx), 0
	for shift := int64(0); len(violated) > 0 && len(rows) < p.problem.Columns(); shift += p.step {
		for _, r := range violated {
			if ctx.Err() != nil {
				return nil
			}
			if r = p.lift(r.later(shift)); members < roundLimit && !seen[r.key()] {
				seen[r.key()], rows, members = true, append(rows, r), members+len(r)
			}
		}
		violated = slices.DeleteFunc(violated, func(r row) bool { return members >= roundLimit || shift >= p.f.Legs[r[0].leg].Reach })
	}
	return rows
}

// violatedCliques looks for a violated clique around each atom that is not in one yet.
func (p *program) violatedCliques(ctx context.Context) (rows []row) {
	for _, legs := range p.f.OnSegment {
		g := p.newGraph(ctx, legs)
		covered := make([]bool, len(g.atoms))
		for seed := 0; seed < len(g.atoms) && ctx.Err() == nil; seed++ {
			if covered[seed] {
				continue
			}
			if clique := g.heaviestClique(seed); clique != nil {
				rows = append(rows, g.hull(clique, p.step))
				for _, i := range clique {
					covered[i] = g.atoms[i].share < 1-tiny // a whole leg may be in many conflicts
				}
			}
		}
	}
	return rows
}

// graph joins the atoms of one segment that exclude each other.
type graph struct {
	atoms      []atom
	neighbours [][]int32 // by atom, the heaviest first

	marks        []int
	mark, budget int
	clique, best []int32
	bestWeight   float64
}

func (p *program) newGraph(ctx context.Context, legs []int) *graph {
	atoms := p.atoms(legs)
	g := &graph{atoms: atoms, neighbours: make([][]int32, len(atoms)), marks: make([]int, len(atoms))}
	var reach int64
	for _, u := range legs {
		reach = max(reach, p.f.Legs[u].Reach)
	}
	// Atoms that are further apart exclude each other only on one leg or through an order, and rarely share a clique.
	for i, edges := 0, 0; i < len(atoms) && ctx.Err() == nil; i++ {
		for k := i + 1; k < len(atoms) && atoms[k].time-atoms[i].time <= 2*reach && edges < edgeLimit; k++ {
			if p.excludes(atoms[i], atoms[k]) {
				g.neighbours[i], g.neighbours[k] = append(g.neighbours[i], int32(k)), append(g.neighbours[k], int32(i))
				edges++
			}
		}
		slices.SortFunc(g.neighbours[i], func(a, b int32) int { return cmp.Or(cmp.Compare(atoms[b].share, atoms[a].share), int(a-b)) })
	}
	return g
}

func (s *state) excludes(x, y atom) bool {
	if x.leg == y.leg {
		return true
	}
	a, b, ok := s.gaps(x.leg, y.leg)
	return ok && y.time < x.time+a && x.time < y.time+b
}

// heaviestClique returns the heaviest clique with the seed that it finds, or nil if none is violated.
func (g *graph) heaviestClique(seed int) []int32 {
	g.clique, g.best, g.bestWeight, g.budget = append(g.clique[:0], int32(seed)), nil, 1+leastViolation, cliqueBudget
	g.extend(g.atoms[seed].share, g.neighbours[seed])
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
		rest += g.atoms[c].share
	}
	for i, c := range candidates {
		if g.budget--; weight+rest <= g.bestWeight || i > 0 && g.budget < 0 {
			return
		}
		g.clique = append(g.clique, c)
		g.extend(weight+g.atoms[c].share, g.around(c, candidates[i+1:]))
		g.clique, rest = g.clique[:len(g.clique)-1], rest-g.atoms[c].share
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
func (g *graph) hull(clique []int32, step int64) (r row) {
	for _, i := range clique {
		a := g.atoms[i]
		if k := r.index(a.leg); k >= 0 {
			r[k].from, r[k].until = min(r[k].from, a.time), max(r[k].until, a.time+step)
		} else if len(r) < memberLimit {
			r = append(r, member{a.leg, a.time, a.time + step})
		}
	}
	return r
}

// lift adds what it can of a segment's other legs to a row, and then stretches each member as far as it goes, so that
// the next solution cannot dodge the row by a small shift.
func (p *program) lift(r row) row {
	pivot := slices.MaxFunc(r, func(a, b member) int { return cmp.Compare(a.until, b.until) }).until - p.step
	for _, u := range p.f.OnSegment[p.f.Legs[r[0].leg].Segment] {
		if len(r) < memberLimit && r.index(u) < 0 {
			if room, ok := p.room(r, u); ok && room.from < p.end[u] {
				t := min(max(pivot, room.from), room.until-p.step)
				r = append(r, member{u, t, t + p.step})
			}
		}
	}
	for i, m := range r {
		room, _ := p.room(r, m.leg)
		r[i].from = room.from
	}
	for i, m := range r {
		room, _ := p.room(r, m.leg)
		r[i].until = room.until
	}
	slices.SortFunc(r, func(a, b member) int { return a.leg - b.leg })
	return r
}

// room returns the starts of a leg that exclude all other members of a row, if there are any.
func (s *state) room(r row, u int) (room member, ok bool) {
	room = member{u, s.start[u], form.Infinite}
	for _, m := range r {
		if m.leg == u {
			continue
		}
		a, b, paired := s.gaps(u, m.leg)
		if a < form.Infinite {
			room.from = max(room.from, m.until-a)
		}
		if b < form.Infinite {
			room.until = min(room.until, m.from+b)
		}
		if !paired || room.from >= room.until {
			return room, false
		}
	}
	return room, true
}
