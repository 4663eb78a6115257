package timegrid

import (
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Grid says what a program knows of: some times of each leg, some pairs and some ways. Every grid gives a relaxation.
type Grid struct {
	*windows
	Axis
	decisions
	index    map[[2]int]int   // into pairs
	wayIndex map[form.Arc]int // into ways
	stated   map[string]bool  // the clauses, as text

	size  int // how many times, pairs, ways and clauses have ever been added
	quota int // the size from which only what a round's solutions demand is added

	width []int64 // on a full grid, by job: each of its legs has this many times in a row; nil on a sparse grid
}

// NewGrid returns a grid that has only the earliest starts.
func NewGrid(f *form.Form, full bool) *Grid {
	w := newWindows(f)
	g := &Grid{windows: w, Axis: Axis{w.step, w.earliest, w.latest, make([][]int64, len(f.Legs))},
		index: map[[2]int]int{}, wayIndex: map[form.Arc]int{}, stated: map[string]bool{}, quota: firstQuota}
	if full {
		g.width = make([]int64, len(f.Jobs))
	}
	return g
}

// Full reports whether the grid is full rather than sparse.
func (g *Grid) Full() bool { return g.width != nil }

// Size returns a number that rises whenever the grid is refined.
func (g *Grid) Size() int { return g.size }

// RaiseQuota lets the grid double. A large instance thus gets its first bounds from programs that HiGHS can solve.
func (g *Grid) RaiseQuota() { g.quota = min(max(firstQuota, 2*g.size), maxGridSize) }

// Lower narrows the windows to a known schedule's cost, and drops the times that fall outside.
func (g *Grid) Lower(ceiling int64) {
	g.lower(ceiling)
	for u := range g.Times {
		g.Times[u] = g.Times[u][:g.upTo(u, g.latest[u])]
	}
}

// addTime adds a time to a leg, and the time that follows from it to the job's last leg, where it is paid for.
func (g *Grid) addTime(u int, t int64) {
	if g.insert(u, t) {
		g.insert(g.job(u).Last, g.lastStart(u, t))
	}
}

func (g *Grid) insert(u int, t int64) bool {
	if t <= g.earliest[u] || t > g.latest[u] {
		return false
	}
	i, found := slices.BinarySearch(g.Times[u], t)
	if !found {
		g.Times[u] = slices.Insert(g.Times[u], i, t)
		g.size++
	}
	return !found
}

// addPair adds a pair, and returns its number.
func (g *Grid) addPair(p form.Pair) int {
	if p.U > p.V {
		p = swapped(p)
	}
	i, found := g.index[[2]int{p.U, p.V}]
	if !found {
		i = len(g.pairs)
		g.index[[2]int{p.U, p.V}], g.pairs = i, append(g.pairs, p)
		g.size++
	}
	return i
}

// swapped returns the same pair with its legs named the other way round.
func swapped(p form.Pair) form.Pair { return form.Pair{U: p.V, V: p.U, A: p.B, B: p.A} }

// addWay adds a way, and returns the decision to take it.
func (g *Grid) addWay(a form.Arc) decision {
	i, found := g.wayIndex[a]
	if !found {
		i = len(g.ways)
		g.wayIndex[a], g.ways = i, append(g.ways, a)
		g.size++
	}
	return decision{way: true, index: i, value: true}
}

// addChoice demands one of a choice's ways.
func (g *Grid) addChoice(choice form.Choice) {
	var c clause
	for _, a := range g.f.AppendWays(nil, choice) {
		c = append(c, g.addWay(a))
	}
	if choice.Rule == form.Room && len(choice.Legs) == 2 {
		// Of two stops, the one that ends first must be empty or over when the other begins. That is a stronger row.
		u, v := choice.Legs[0], choice.Legs[1]
		if a, b, ok := g.f.Gaps(u, v); g.f.Legs[u].Segment == g.f.Legs[v].Segment && ok && a >= 0 && b >= 0 {
			i := g.addPair(form.Pair{U: u, V: v, A: a, B: b})
			g.addClause(clause{{index: i, value: u > v}, c[0], c[2]})
			g.addClause(clause{{index: i, value: u < v}, c[1], c[3]})
			return
		}
	}
	g.addClause(c)
}

func (g *Grid) addClause(c clause) {
	if key := fmt.Sprint(c); !g.stated[key] {
		g.stated[key], g.clauses = true, append(g.clauses, c)
		g.size++
	}
}

// separate adds what a program needs in order to see that a pair is in conflict at the given starts.
func (g *Grid) separate(p form.Pair, starts []int64) {
	g.addPair(p)
	for _, a := range orderArcs(p) {
		g.addPush(a, starts)
	}
}

// separateChoice does the same for a choice.
func (g *Grid) separateChoice(c form.Choice, starts []int64) {
	g.addChoice(c)
	for _, a := range g.f.AppendWays(nil, c) {
		g.addPush(a, starts)
	}
}

// addPush adds the start of an arc's first leg, and the time to which that pushes its second.
func (g *Grid) addPush(a form.Arc, starts []int64) {
	t := startOf(starts, a.From)
	if a.From != form.Origin {
		g.addTime(a.From, t)
	}
	if a.To != form.Origin && g.fits(a, t) {
		g.addTime(a.To, t+a.Gap)
	}
}

// WidenFor gives a full grid its first windows, which hold a known schedule if that waits little. It may be nil.
func (g *Grid) WidenFor(known []int64) {
	for j, job := range g.f.Jobs {
		width := int64(leastWidth)
		if known != nil {
			width = max(width, min(4*leastWidth, (known[job.Last]-g.earliest[job.Last])/g.step+2))
		}
		g.widen(j, width)
	}
}

// widen gives each leg of a job every time up to a number of steps after its earliest start.
func (g *Grid) widen(j int, width int64) {
	job := g.f.Jobs[j]
	for u := job.First; u <= job.Last && g.size <= maxGridSize; u++ {
		for k := g.width[j] + 1; k <= min(width, (g.latest[u]-g.earliest[u])/g.step) && g.size <= maxGridSize; k++ {
			g.addTime(u, g.earliest[u]+k*g.step)
		}
	}
	g.width[j] = max(g.width[j], width)
}

// WidenTo widens every window until the job ends at the given time. A job with far more slack gets only as much of it
// as its conflicts call for.
func (g *Grid) WidenTo(end int64) {
	for j, job := range g.f.Jobs {
		g.widen(j, min(8*leastWidth, (end-g.duration(job.Last)-g.earliest[job.Last])/g.step))
	}
}

// escapes reports whether a start on a full grid stands for "this time or any later one", where no clique row sees it.
func (g *Grid) escapes(u int, t int64) bool {
	return t >= g.earliest[u]+g.width[g.f.Legs[u].Job]*g.step && t+g.step <= g.latest[u]
}
