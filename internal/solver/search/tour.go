package search

const (
	mostAncestors = 8  // fresh passes that a tour keeps, to take good parts from
	mostLaps      = 24 // in one window
)

// tour is one thread's local search on a long horizon, in passes. A pass takes a fresh sweep or the best schedule,
// anneals it window by window, and fuses it with the best. So any stretch of time that has come out better is kept,
// however the rest has turned out, and threads need not agree on who works where.
type tour struct {
	whole     *walk // only sweeps, fuses and follows, since each of its moves would go over all legs
	windows   *windows
	draft     []int64 // this pass's schedule, in the form's numbering
	fresh     bool    // the pass began with a sweep, so the draft may break caps
	passes    int
	ancestors [][]int64
	credit    int64 // the work granted and not yet spent
}

// newTour begins with a sweep if fresh is set, and otherwise with the best schedule.
func newTour(p *problem, s sweeper, fresh bool, seed, stream uint64, stop *signal) *tour {
	t := &tour{whole: newWalk(p, seed, stream, stop), draft: make([]int64, len(p.form.Legs))}
	t.whole.sweeper = s
	t.windows = newWindows(p.form, p.formJob, t.whole.random.Uint64(), stop)
	if fresh {
		t.passes = 1
	}
	return t
}

// run works for about the given work, offers what beats the best schedule, and returns the work spent.
func (t *tour) run(best func() solution, work int64, offer func(solution)) (spent int64) {
	e := t.whole.e
	began := e.work
	end, slice := began+t.credit+work, max(10_000_000, 1000*int64(len(e.legs)))
	for e.work < end && !e.stop.Load() {
		if t.windows.next == 0 {
			if t.beginPass(best()); t.fresh {
				t.merge(best(), offer)
			}
		}
		laps := 1
		if !t.fresh {
			laps = min(1+t.passes, mostLaps)
		}
		for pause, going := min(e.work+slice, end), true; going; going = t.windows.next > 0 && e.work < pause && !e.stop.Load() {
			e.addReported(t.windows.anneal(t.draft, laps))
		}
		if t.merge(best(), offer); t.windows.next == 0 && t.fresh {
			t.mergeAncestors(best(), offer)
		}
	}
	t.credit = end - e.work
	return e.work - began
}

// beginPass takes the best schedule for every third pass, and a sweep for the others.
func (t *tour) beginPass(best solution) {
	var starts []int64
	if t.passes%3 != 0 {
		starts = t.whole.lenientSweep()
	}
	if t.passes, t.fresh = t.passes+1, starts != nil; !t.fresh {
		starts = best.starts
	}
	t.whole.e.scatter(t.draft, starts)
}

// merge offers the best schedule with the better parts of the draft.
func (t *tour) merge(best solution, offer func(solution)) {
	e := t.whole.e
	own := e.gather(t.draft)
	if !t.offerFused(best, own, offer) && !t.fresh {
		offer(solution{own, e.costOf(own)}) // fusing does not see room or closures, but this draft keeps all rules
	}
}

// mergeAncestors does the same with the best parts of the last fresh passes, which may win only together.
func (t *tour) mergeAncestors(best solution, offer func(solution)) {
	own := t.whole.e.gather(t.draft)
	starts := own
	for _, other := range t.ancestors {
		starts = t.whole.fused(starts, other)
	}
	t.ancestors = append(t.ancestors[max(0, len(t.ancestors)+1-mostAncestors):], own)
	t.offerFused(best, starts, offer)
}

func (t *tour) offerFused(best solution, starts []int64, offer func(solution)) bool {
	fused := t.whole.fuseWith(best, niche{solution: solution{starts: starts}})
	offer(fused)
	return fused.cost < best.cost && fused.cost <= t.whole.e.costOf(starts)
}
