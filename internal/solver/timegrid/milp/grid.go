package milp

import (
	"slices"

	"example.com/siding/internal/solver/form"
)

// grid says what a program knows of: some times of each leg, and some pairs. Every grid gives a relaxation.
type grid struct {
	*windows
	times [][]int64      // by leg: rising, after its earliest start and not after its latest
	pairs []form.Pair    // each with U < V
	index map[[2]int]int // into pairs
	size  int            // how many times and pairs have ever been added
	quota int            // the size from which only what a round's solutions demand is added

	width []int64 // on a full grid, by job: each of its legs has this many times in a row; nil on a sparse grid
}

func newGrid(w *windows, full bool) *grid {
	g := &grid{windows: w, times: make([][]int64, len(w.f.Legs)), index: map[[2]int]int{}, quota: firstQuota}
	if full {
		g.width = make([]int64, len(w.f.Jobs))
	}
	return g
}

func (g *grid) full() bool { return g.width != nil }

// raiseQuota lets the grid double. A large instance thus gets its first bounds from programs that HiGHS can solve.
func (g *grid) raiseQuota() { g.quota = min(max(firstQuota, 2*g.size), maxGridSize) }

// lower narrows the windows to a known schedule's cost, and drops the times that fall outside.
func (g *grid) lower(ceiling int64) {
	g.windows.lower(ceiling)
	for u := range g.times {
		g.times[u] = g.times[u][:g.upTo(u, g.latest[u])]
	}
}

// upTo returns how many of a leg's times are at most t.
func (g *grid) upTo(u int, t int64) int {
	n, _ := slices.BinarySearch(g.times[u], t+1)
	return n
}

// roundDown returns the last time of a leg's grid that is at most t, or its earliest start.
func (g *grid) roundDown(u int, t int64) int64 {
	if n := g.upTo(u, t); n > 0 {
		return g.times[u][n-1]
	}
	return g.earliest[u]
}

// addTime adds a time to a leg, and the time that follows from it to the job's last leg, where it is paid for.
func (g *grid) addTime(u int, t int64) {
	if g.insert(u, t) {
		g.insert(g.job(u).Last, g.lastStart(u, t))
	}
}

func (g *grid) insert(u int, t int64) bool {
	if t <= g.earliest[u] || t > g.latest[u] {
		return false
	}
	i, found := slices.BinarySearch(g.times[u], t)
	if !found {
		g.times[u] = slices.Insert(g.times[u], i, t)
		g.size++
	}
	return !found
}

// addPair adds a pair, and returns its number.
func (g *grid) addPair(p form.Pair) int {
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

// separate adds what a program needs in order to see that a pair is in conflict at the given starts.
func (g *grid) separate(p form.Pair, starts []int64) {
	g.addPair(p)
	for _, p := range [...]form.Pair{p, swapped(p)} {
		t := starts[p.U]
		g.addTime(p.U, t)
		if g.fits(p.U, t, p.V, t+p.A) {
			g.addTime(p.V, t+p.A)
		}
	}
}

// widen gives each leg of a job every time up to a number of steps after its earliest start.
func (g *grid) widen(j int, width int64) {
	job := g.f.Jobs[j]
	for u := job.First; u <= job.Last && g.size <= maxGridSize; u++ {
		for k := g.width[j] + 1; k <= min(width, (g.latest[u]-g.earliest[u])/g.step) && g.size <= maxGridSize; k++ {
			g.addTime(u, g.earliest[u]+k*g.step)
		}
	}
	g.width[j] = max(g.width[j], width)
}

// widenTo widens every window until the job ends at the given time. A job with far more slack gets only as much of it
// as its conflicts call for.
func (g *grid) widenTo(end int64) {
	for j, job := range g.f.Jobs {
		g.widen(j, min(8*leastWidth, (end-g.duration(job.Last)-g.earliest[job.Last])/g.step))
	}
}

// escapes reports whether a start on a full grid stands for "this time or any later one", where no clique row sees it.
func (g *grid) escapes(u int, t int64) bool {
	return t >= g.earliest[u]+g.width[g.f.Legs[u].Job]*g.step && t+g.step <= g.latest[u]
}
