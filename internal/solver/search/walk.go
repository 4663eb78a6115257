package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/siding/internal/solver/form"
)

const (
	movesPerJob = 7    // the length of a lap over the whole horizon
	freshLaps   = 3    // that follow the first, to found some niches
	freshChance = 0.4  // that a later lap starts from nothing
	sweepChance = 0.7  // that it then uses a sweep, which is far better than a dive, but keeps to fewer niches
	sweepWork   = 2000 // per leg, roughly; a walk that has not had as much may be about to end
	graftChance = 0.15
	tearChance  = 0.7
)

// solution is a schedule of a problem. It is never changed.
type solution struct {
	starts []int64
	cost   int64
}

var noSolution = solution{cost: form.Infinite}

// walk is a local search on one problem, in laps. A lap starts from a fresh schedule, or rebuilds a stretch of time in
// an earlier one, and anneals it with small moves. Small moves alone cannot shift the place where two convoys meet.
type walk struct {
	e      *engine
	random *rand.Rand

	current solution
	binding []arc // the orders that hold a leg back in current, by time
	next    solution
	pending []arc
	untidy  bool // a denial holds a leg back in next

	best, lapBest  solution
	harvest        []int64 // the best parts of the lap's schedules, fused
	niches         niches
	sweeper        sweeper
	laps           int
	heat           float64 // a factor on this lap's temperature
	lastLap        int     // if set, the walk ends after that many
	moves, lapSize int
	polishes       int   // since the last one that paid; 0 before the first of a lap
	from, to       int64 // the times on which this lap's moves centre
}

func newWalk(p *problem, seed, stream uint64, stop *signal) *walk {
	w := &walk{e: newEngine(p, quick, stop), random: rand.New(rand.NewPCG(seed, stream)),
		current: noSolution, best: noSolution, lapBest: noSolution}
	w.e.freed, w.e.found = make([]bool, len(p.legs)), w.keep
	w.coverAll()
	return w
}

func (w *walk) coverAll() {
	w.lapSize, w.from, w.to, w.heat = movesPerJob*w.e.free, none, form.Infinite, 1
}

// run walks for about the given work, and calls improved with each schedule that beats the known one and its own best.
func (w *walk) run(known solution, work int64, improved func(solution)) {
	if known.cost < w.best.cost {
		// Only a new walk drops what it is doing for another's schedule, so that walks stay different.
		if w.best = known; w.laps == 0 {
			w.moveTo(known)
		}
	}
	for end := w.e.work + work; w.e.halt != outOfMemory; {
		if w.current.cost < w.lapBest.cost {
			w.lapBest = w.current
		}
		if w.current.cost < w.best.cost {
			w.best = w.current
			improved(w.best)
		}
		switch {
		case w.e.work >= end || w.e.stop.Load():
			return
		case w.current.starts == nil:
			w.dive(nil)
		case len(w.binding) == 0 || w.current.cost == w.e.root.cost:
			return
		case w.moves < w.lapSize:
			w.move()
			w.reap()
		case w.polish():
		case w.laps+1 == w.lastLap:
			return
		default:
			w.newLap()
		}
	}
}

func (w *walk) newLap() {
	w.settle()
	w.laps, w.moves, w.polishes, w.lapBest, w.harvest = w.laps+1, 0, 0, noSolution, nil
	if w.niches[0].cost < w.best.cost {
		w.moveTo(w.niches[0].solution) // so that run reports it
		w.lapSize = 0
		return
	}
	if (w.laps <= freshLaps && w.lastLap == 0 || w.random.Float64() < freshChance) && w.restart() {
		return
	}
	w.heat = math.Pow(0.1, w.random.Float64()) // cool laps find the small gains that hot ones shake loose again
	switch w.moveTo(w.niches.pick(w.e.problem)); {
	case len(w.binding) == 0:
	case len(w.niches) > 1 && w.random.Float64() < graftChance:
		w.graft(w.niches[w.random.IntN(len(w.niches))].solution)
	default:
		w.rebuildStretch()
	}
}

// restart begins a lap with a fresh schedule, if it finds one. It passes over sweeps that end in a known niche.
func (w *walk) restart() bool {
	w.coverAll()
	affordable := w.e.work > sweepWork*int64(len(w.e.legs))
	for affordable && w.random.Float64() < sweepChance && w.startFromSweep() {
		if w.niches.of(w.e.problem, w.current) < 0 {
			return true
		}
	}
	return w.dive(nil)
}

// scale returns the part of the current cost that the orders cause.
func (w *walk) scale() float64 { return float64(w.current.cost - w.e.root.cost) }

// freeStretch frees a random stretch of time in which that share of the binding orders lie, and centres the lap on it.
func (w *walk) freeStretch(share float64) (from, to int64) {
	starts, n := w.current.starts, len(w.binding)
	count := 1 + int(float64(n-1)*share)
	first := min(max(w.random.IntN(n)-count/2, 0), n-count)
	from, to = w.timeOf(w.binding[first]), starts[w.binding[first+count-1].to]
	for u, t := range starts {
		w.e.freed[u] = t >= from && t <= to
	}
	w.from, w.to, w.lapSize = from-w.e.reach, to+2*w.e.reach, 10+movesPerJob*w.e.free*count/n
	return from, to
}

// rebuildStretch centres the lap on 10% to 70% of the current schedule, and usually tears that down.
func (w *walk) rebuildStretch() {
	if w.freeStretch(0.1 + 0.6*w.random.Float64()); w.random.Float64() < tearChance && !w.dive(w.current.starts) {
		w.lapSize = 0
	}
}

// graft joins the current orders on one side of a short stretch to another schedule's on the other.
func (w *walk) graft(other solution) {
	from, to := w.freeStretch(0.05 + 0.15*w.random.Float64())
	guide, early := slices.Clone(w.current.starts), w.random.IntN(2) == 0
	for u, t := range other.starts {
		if !w.e.freed[u] && (guide[u] < from) == early {
			guide[u], w.e.freed[u] = t, t >= from && t <= to
		}
	}
	if !w.dive(guide) {
		w.lapSize = 0
	}
}

// dive looks for any schedule that follows the guide, if there is one, making disturbed choices. Its limit is usually
// low and now and then high, since under tight caps one early mistake can trap a dive for ever.
func (w *walk) dive(guide []int64) bool {
	e := w.e
	size := float64(len(e.legs)/2 + 2*e.root.conflicts + 100)
	e.reset(form.Infinite, int64(min(size*size, 2e7)/math.Sqrt(w.random.Float64()+1e-6)))
	e.guide, e.noise, e.found = guide, w.random, func() { w.keep(); e.halt = outOfWork }
	defer func() { e.noise, e.found = nil, w.keep }()
	return w.search(nil, 0)
}

// follow looks briefly for a schedule that keeps the orders of a guide, which may break some rules.
func (w *walk) follow(guide []int64) bool {
	e := w.e
	e.reset(form.Infinite, 1000*int64(len(e.legs)))
	clear(e.freed)
	e.guide, e.found = guide, func() { w.keep(); e.halt = outOfWork }
	defer func() { e.found = w.keep }()
	return w.search(nil, 0)
}

// moveTo makes a schedule current, with everything as early as its orders allow.
func (w *walk) moveTo(s solution) {
	w.e.reset(form.Infinite, form.Infinite)
	clear(w.e.freed)
	w.e.guide = s.starts
	w.search(nil, 0)
}

// search adds the given orders except those of freed legs, searches, and makes the best schedule found current. If
// patience is set, it stops after that multiple of the work that its first node took.
func (w *walk) search(orders []arc, patience int64) bool {
	e := w.e
	w.next = noSolution
	ok := true
	for _, a := range orders {
		ok = ok && (e.freed[a.from] || e.freed[a.to] || e.impose(a, e.cutoff))
	}
	e.work += int64(len(e.trail) + len(e.legs)/4 + 20)
	began := e.work
	if ok && e.begin() {
		if patience > 0 {
			e.limit = e.work + patience*(e.work-began+50)
		}
		e.explore()
	}
	if w.next.starts == nil {
		return false
	}
	w.current, w.binding, w.pending = w.next, w.pending, w.binding
	slices.SortFunc(w.binding, func(a, b arc) int { return cmp.Compare(w.timeOf(a), w.timeOf(b)) })
	if e.work += 4 * int64(len(w.binding)); w.untidy && (e.guide == nil || slices.Contains(e.freed, true)) {
		w.moveTo(w.current)
	}
	return true
}

// tidySchedule returns an engine's schedule, without the delays that only denials cause.
func (e *engine) tidySchedule() solution {
	found := solution{slices.Clone(e.start), e.cost}
	if e.stays == nil || !e.heldByDenial() {
		return found
	}
	w := newWalk(e.problem, 0, 0, &signal{})
	if w.moveTo(found); w.current.cost <= found.cost {
		return w.current
	}
	return found
}

// timeOf returns when a binding order's first leg starts.
func (w *walk) timeOf(a arc) int64 {
	if a.from == w.e.origin {
		return w.current.starts[a.to]
	}
	return w.current.starts[a.from]
}

// keep notes the engine's schedule.
func (w *walk) keep() {
	e := w.e
	w.next, w.pending = solution{slices.Clone(e.start), e.cost}, w.pending[:0]
	w.untidy = e.stays != nil && e.heldByDenial()
	for _, a := range e.arcs {
		if e.start[a.from]+a.gap == e.start[a.to] && !a.denial && a.to != e.origin {
			w.pending = append(w.pending, a)
		}
	}
}
