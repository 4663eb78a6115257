package search

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/siding/internal/solver/form"
)

// windowSize is the number of jobs that are free at once when a long horizon is worked on piece by piece.
const windowSize = 30

// windows improves the schedule of a large group. It walks on a few jobs that are close in time while the jobs around
// them are pinned, so that the cost of a move does not grow with the horizon.
type windows struct {
	form     *form.Form
	jobs     []int // in order of time
	random   *rand.Rand
	stop     *signal
	next     int   // where the next window begins
	failures int   // of build, at this window
	effort   int64 // per window; it grows with each sweep
}

func newWindows(f *form.Form, jobs []int, seed uint64, stop *signal) *windows {
	return &windows{form: f, jobs: byTime(f, jobs), random: rand.New(rand.NewPCG(seed, 0)), stop: stop, effort: 300_000}
}

// byTime sorts jobs by the middle of their journey alone.
func byTime(f *form.Form, jobs []int) []int {
	middle := func(j int) int64 { return f.Legs[f.Jobs[j].First].Alone + f.Legs[f.Jobs[j].Last].Alone }
	return slices.SortedStableFunc(slices.Values(jobs), func(j, k int) int { return cmp.Compare(middle(j), middle(k)) })
}

// improve changes a valid schedule of the group, in the form's numbering, in place.
func (ws *windows) improve(starts []int64, work int64) {
	for work > 0 && !ws.stop.Load() {
		end := min(ws.next+windowSize, len(ws.jobs))
		p := ws.problem(ws.next, end, len(ws.jobs), starts)
		own := p.gather(starts)
		w := newWalk(p, ws.random.Uint64(), 0, ws.stop)
		w.run(solution{own, p.costOf(own)}, ws.effort, func(s solution) { p.scatter(starts, s.starts) })
		work -= w.e.work + int64(len(ws.jobs)+10*len(p.legs))
		if ws.next += windowSize/3 + ws.random.IntN(windowSize/3); end == len(ws.jobs) {
			ws.next, ws.effort = 0, min(ws.effort*2, 50_000_000)
		}
	}
}

// anneal walks some laps on the next window of a schedule in the form's numbering, in place, and returns the work spent.
func (ws *windows) anneal(starts []int64, laps int) (work int64) {
	end := min(ws.next+windowSize, len(ws.jobs))
	p := ws.problem(ws.next, end, len(ws.jobs), starts)
	own := p.gather(starts)
	p.tolerate(own)
	w := newWalk(p, ws.random.Uint64(), 0, ws.stop)
	w.lastLap, w.lapSize = laps, 3*p.free // windows overlap, so their laps can be short
	w.run(solution{own, p.costOf(own)}, 10_000_000*int64(laps), func(s solution) { p.scatter(starts, s.starts) })
	if ws.next += windowSize/2 + ws.random.IntN(windowSize/3); end == len(ws.jobs) {
		ws.next = 0
	}
	return w.e.work + int64(len(ws.jobs)+10*len(p.legs))
}

// build looks for a first schedule from early to late. Where a window has none, it frees more of the jobs before it,
// and tries harder. It tries each size twice, since a fresh walk often succeeds where a larger window would be slow.
func (ws *windows) build(starts []int64, work int64) bool {
	const stride = windowSize / 3
	for ws.next < len(ws.jobs) {
		if work <= 0 || ws.stop.Load() {
			return false
		}
		end, back := min(ws.next+stride, len(ws.jobs)), min(2+ws.failures/2, 8)*stride
		p := ws.problem(max(0, ws.next-back), end, ws.next, starts)
		found, spent := meetCaps(p, ws.random.Uint64(), ws.stop, 3*ws.effort<<min(ws.failures/2, 7))
		work -= spent + int64(len(ws.jobs)+10*len(p.legs))
		if ws.failures++; found.starts != nil {
			p.scatter(starts, found.starts)
			ws.next, ws.failures = end, 0
		}
	}
	ws.next = 0
	return true
}

// problem frees jobs[from:to], and pins those of jobs[:placed] that they can meet. The free jobs must end within a
// margin of where they are now, unless some are new.
func (ws *windows) problem(from, to, placed int, starts []int64) *problem {
	f, free := ws.form, ws.jobs[from:to]
	begin, end, reach := int64(form.Infinite), int64(none), int64(0)
	for i, j := range free {
		job := &f.Jobs[j]
		if begin = min(begin, f.Legs[job.First].Alone); from+i >= placed {
			end = f.Horizon
		}
		end = max(end, starts[job.Last])
		for _, leg := range f.Legs[job.First : job.Last+1] {
			reach = max(reach, leg.Reach)
		}
	}
	end += reach
	var pinned []int
	for i, j := range ws.jobs[:placed] {
		if job := &f.Jobs[j]; (i < from || i >= to) && starts[job.First] <= end+reach && clearAfter(f, job, starts) >= begin {
			pinned = append(pinned, j)
		}
	}
	p := newProblem(f, free, pinned, starts)
	for u := range p.jobs[p.free-1].last + 1 {
		p.legs[u].latest = min(p.legs[u].latest, end)
	}
	return p
}

// clearAfter returns a time from which any leg may start without meeting the job.
func clearAfter(f *form.Form, job *form.Job, starts []int64) int64 {
	clear := int64(none)
	for u := job.First; u <= job.Last; u++ {
		clear = max(clear, starts[u]+f.Legs[u].Reach+1)
	}
	return clear
}
