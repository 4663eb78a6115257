package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"example.com/siding/internal/form"
)

// solution is a schedule of a problem. It is never changed.
type solution struct {
	starts []int64
	cost   int64
}

// walk is a local search on one problem. A move frees a few jobs or a stretch of time, keeps the other orders, and
// lets the engine search briefly. A kick also reverses one order, and may be accepted although it costs more: the walk
// is simulated annealing in laps, each of which starts hot and ends cold.
type walk struct {
	e      *engine
	random *rand.Rand

	current solution
	binding []arc // the orders that hold a leg back in current, by time
	next    solution
	pending []arc
	jobs    []int32 // scratch: the jobs freed by this move

	lap            int
	moves, lapSize int
	best, lapBest  solution
	elite          []solution
	crossed        bool
	lapBegan       int64
}

func newWalk(p *problem, seed, stream uint64, stop *atomic.Bool) *walk {
	w := &walk{e: newEngine(p, quick, stop), random: rand.New(rand.NewPCG(seed, stream)), lapSize: K.Lap * p.free / 10,
		current: solution{cost: form.Infinite}, best: solution{cost: form.Infinite}, lapBest: solution{cost: form.Infinite}}
	w.e.freed, w.e.found = make([]bool, len(p.legs)), w.keep
	return w
}

// run walks for about the given work, and calls improved with each schedule that beats the known one and its own best.
func (w *walk) run(known solution, work int64, improved func(solution)) {
	if known.cost < w.best.cost {
		// Only a new walk drops what it is doing for another's schedule, so that walks stay different.
		if w.best = known; w.lap == 0 {
			w.moveTo(known)
		}
	}
	for end := w.e.work + work; w.e.work < end && !w.e.stop.Load() && w.e.halt != outOfMemory; {
		switch {
		case w.current.starts == nil:
			w.dive()
		case len(w.binding) == 0:
			return
		case w.moves >= w.lapSize && !w.crossed && K.B > 0:
			w.crossed = true
			w.cross()
		case w.moves >= w.lapSize:
			w.newLap()
		default:
			w.move()
		}
		if w.current.cost < w.lapBest.cost {
			w.lapBest = w.current
		}
		if w.current.cost < w.best.cost {
			w.best = w.current
			improved(w.best)
		}
	}
}

// newLap starts again: by turns from the best schedule, and from a fresh one, which escapes a trap that no kick does.
func (w *walk) newLap() {
	w.lap, w.moves, w.crossed, w.lapBest, w.lapBegan = w.lap+1, 0, false, solution{cost: form.Infinite}, w.e.work
	w.lapSize = min(w.lapSize*K.Grow/10, K.Cap*w.e.free)
	if !w.fresh() || !w.dive() {
		w.moveTo(w.best)
	}
}

func (w *walk) cross() {
	e := w.e
	budget := (e.work - w.lapBegan) * int64(K.B) / 100
	own := w.lapBest
	clear(e.freed)
	if K.C > 0 {
		e.style = style{sequels: 6 * (K.C & 1), lookAhead: K.C / 2}
	}
	for _, other := range w.elite {
		if other.cost == own.cost {
			continue
		}
		e.reset(min(own.cost, other.cost), budget/int64(len(w.elite)))
		e.guides = [2][]int64{own.starts, other.starts}
		if w.search(nil) {
			own = w.current
		}
	}
	e.style = quick
	w.lapBest = own
	if !slices.ContainsFunc(w.elite, func(s solution) bool { return s.cost == own.cost }) {
		w.elite = append(w.elite, own)
		slices.SortFunc(w.elite, func(a, b solution) int { return cmp.Compare(a.cost, b.cost) })
		w.elite = w.elite[:min(len(w.elite), K.D)]
	}
}

func (w *walk) fresh() bool { return w.lap%K.Fresh == K.Fresh-1 }

// dive looks for any schedule with disturbed choices. Its limit is usually low and now and then high, since one early
// mistake under tight caps can trap a dive for ever.
func (w *walk) dive() bool {
	e := w.e
	size := int64(len(e.legs)/2 + 2*e.root.conflicts + 100)
	e.reset(form.Infinite, size*size/2*int64(1/math.Sqrt(w.random.Float64()+1e-6)))
	e.guides, e.noise, e.found = [2][]int64{}, w.random, func() { w.keep(); e.halt = outOfWork }
	defer func() { e.noise, e.found = nil, w.keep }()
	return w.search(nil)
}

// moveTo makes a schedule current, with everything as early as its orders allow.
func (w *walk) moveTo(s solution) {
	w.e.reset(form.Infinite, form.Infinite)
	clear(w.e.freed)
	w.e.guides = [2][]int64{s.starts, s.starts}
	w.search(nil)
}

func (w *walk) move() {
	e := w.e
	w.moves++
	clear(e.freed)
	pivot, cutoff := w.pivot(), w.current.cost
	kick := w.random.IntN(100) < K.Kick
	if kick {
		cutoff += 1 + int64(min(w.temperature()*w.random.ExpFloat64(), 1e17))
	}
	if w.random.IntN(100) < K.Time {
		w.freeTimeAround(pivot)
	} else {
		w.freeJobsAround(pivot)
	}
	e.reset(cutoff, form.Infinite)
	e.guides = [2][]int64{w.current.starts, w.current.starts}
	if kick {
		_, gap, _ := e.gaps(pivot.from, pivot.to)
		if !e.order(pivot.to, pivot.from, gap, cutoff) {
			e.work += 100
			return
		}
	}
	w.search(w.binding)
}

func (w *walk) temperature() float64 {
	if w.e.makespan {
		return float64(w.e.reach) * 0.1 * (1 - float64(w.moves)/float64(w.lapSize))
	}
	hot := float64(w.current.cost) / float64(len(w.binding)) * float64(K.Hot) / 10
	return hot * math.Pow(float64(K.Cold)/100, float64(w.moves)/float64(w.lapSize))
}

// pivot picks a binding order, preferring one that causes a long stop.
func (w *walk) pivot() arc {
	best := w.binding[w.random.IntN(len(w.binding))]
	for range K.Tour {
		if other := w.binding[w.random.IntN(len(w.binding))]; w.stop(other.to) > w.stop(best.to) {
			best = other
		}
	}
	return best
}

func (w *walk) stop(u int32) int64 {
	if starts := w.current.starts; u > w.e.jobs[w.e.legs[u].job].first {
		return starts[u] - starts[u-1] - w.e.legs[u-1].forward
	}
	return w.current.starts[u] - w.e.earliest[u]
}

// freeJobsAround frees the two jobs of an order, and a few more that binding orders tie to them.
func (w *walk) freeJobsAround(pivot arc) {
	w.jobs = w.jobs[:0]
	w.freeJob(pivot.from)
	w.freeJob(pivot.to)
	more := w.random.IntN(K.More + 1)
	for try := 0; more > 0 && try < 2*len(w.binding); try++ {
		if a := &w.binding[w.random.IntN(len(w.binding))]; w.e.freed[a.from] != w.e.freed[a.to] {
			w.freeJob(a.from)
			w.freeJob(a.to)
			more--
		}
	}
}

func (w *walk) freeJob(leg int32) {
	job := &w.e.jobs[w.e.legs[leg].job]
	for u := job.first; u <= job.last; u++ {
		w.e.freed[u] = true
	}
}

// freeTimeAround frees the legs that start near an order in time and place.
func (w *walk) freeTimeAround(pivot arc) {
	e, starts := w.e, w.current.starts
	radius := int64(float64(e.reach) * (0.1 + float64(K.Rad)/10*w.random.Float64()))
	centre, segment, width := starts[pivot.to], e.segment(pivot.to), 1+w.random.IntN(K.Wide)
	for u, t := range starts {
		if t >= centre-radius && t <= centre+radius {
			distance := e.segment(int32(u)) - segment
			e.freed[u] = max(distance, -distance) <= width
		}
	}
	e.freed[pivot.from], e.freed[pivot.to] = true, true
}

// search adds the given orders except those of freed legs, searches, and makes the best schedule found current.
func (w *walk) search(orders []arc) bool {
	e := w.e
	w.next = solution{}
	ok := true
	for _, a := range orders {
		ok = ok && (e.freed[a.from] || e.freed[a.to] || e.order(a.from, a.to, a.gap, e.cutoff))
	}
	e.work += int64(len(e.trail) + len(e.legs)/4 + 20)
	began := e.work
	if ok && e.begin() {
		if orders != nil {
			e.limit = e.work + int64(K.Nodes)*(e.work-began)
		}
		e.explore()
	}
	if w.next.starts == nil {
		return false
	}
	w.current, w.binding, w.pending = w.next, w.pending, w.binding
	slices.SortFunc(w.binding, func(a, b arc) int { return cmp.Compare(w.current.starts[a.from], w.current.starts[b.from]) })
	e.work += 4 * int64(len(w.binding))
	return true
}

// keep notes the engine's schedule.
func (w *walk) keep() {
	e := w.e
	w.next, w.pending = solution{slices.Clone(e.start), e.cost}, w.pending[:0]
	for _, a := range e.arcs {
		if e.start[a.from]+a.gap == e.start[a.to] {
			w.pending = append(w.pending, a)
		}
	}
}
