package search

import "slices"

// mostTouredLegs limits the memory of a group's tours, each of which has an engine on all its legs.
const mostTouredLegs = 4 * mostSweptLegs

// firstWalk returns the local search that a new group gets before its first round.
func (g *group) firstWalk() float64 { return float64(100 * min(len(g.legs), 20_000)) }

// localDue returns the local search to go with a round. A large group's rounds raise the bound in many pieces at once,
// which soon gains more than its tours do.
func (g *group) localDue(round float64) float64 {
	due := g.effort.due(round, g.wholeProof(), len(g.legs))
	if g.large() && g.sweepable() && g.best.starts != nil {
		due = min(due, tourShare*(g.effort.proof+round)+headStart*float64(len(g.legs))-g.effort.local)
	}
	return due
}

const (
	tourShare = 0.35   // of the rounds' work
	headStart = 60_000 // work per leg, on top of that
)

// addWalks plans local search on a group of the partition, in at most that many tasks.
func (s *solver) addWalks(e *epoch, g *group, work float64, tasks int) {
	if work <= 0 {
		return
	}
	run := s.walk
	switch {
	case g.large() && g.best.starts != nil && g.sweepable():
		run, tasks = s.tour, min(tasks, mostTouredLegs/len(g.legs))
	case g.large():
		run, tasks = s.walkInWindows, 1
	}
	for i := range tasks {
		if i == len(g.walks) {
			g.walks = append(g.walks, nil)
		}
		if i == len(g.tours) {
			g.tours = append(g.tours, nil)
		}
		e.first = append(e.first, task{work, func(int) { run(g, i, int64(work)/int64(tasks)) }})
	}
	before := g.cost.Load()
	e.after = append(e.after, func() {
		if g.effort.local += work; g.cost.Load() < before {
			g.effort.improvedAt = g.effort.local
		}
	})
}

// planWalks doubles the local search of every group that has not stalled.
func (s *solver) planWalks(e *epoch) {
	enough := s.tracker.Enough()
	for _, g := range s.groups {
		if !s.needed(g, enough) || g.effort.stalled(len(g.legs)) {
			continue
		}
		work := min(max(g.firstWalk(), g.effort.local/2), 5e7*float64(s.Threads))
		if s.Work > 0 {
			work = min(work, float64(s.Work))
		}
		s.addWalks(e, g, work, min(s.Threads, 1+int(work/1e6)))
	}
}

func (s *solver) walk(g *group, i int, work int64) {
	if g.makespan && g.known().starts != nil {
		s.walkToDeadlines(g, i, work)
		return
	}
	if g.walks[i] == nil {
		g.walks[i] = newWalk(g.problem, s.Seed, uint64(i), &s.stop)
	}
	w, began := g.walks[i], g.walks[i].e.work
	w.run(g.known(), work, func(found solution) { s.keep(g, found, methodLocal, w.e.work) })
	s.work.Add(w.e.work - began)
	if g.known().starts == nil && !g.hopeless {
		found, spent := meetCaps(g.problem, w.random.Uint64(), &s.stop, work)
		s.work.Add(spent)
		s.keep(g, found, methodLocal, spent)
	}
}

func (g *group) sweepable() bool {
	if !g.sweeper.prepared {
		g.sweeper = sweeper{timeline: newTimeline(g.problem), prepared: true}
	}
	return g.sweeper.timeline != nil
}

func (s *solver) tour(g *group, i int, work int64) {
	if g.tours[i] == nil {
		if i == 0 && g.stays != nil { // sweeps are then likely to fail
			s.rebuild(g)
		}
		g.tours[i] = newTour(g.problem, g.sweeper, i > 0 || g.foreign(), s.Seed, uint64(i), &s.stop)
	}
	s.work.Add(g.tours[i].run(g.known, work, func(found solution) {
		if g.offer(found, methodLocal) {
			s.publish()
		}
	}))
}

func (s *solver) walkInWindows(g *group, _ int, work int64) {
	if g.windows == nil {
		g.windows, g.draft = newWindows(s.form, g.formJob, s.Seed, &s.stop), make([]int64, len(s.form.Legs))
		s.rebuild(g)
	}
	slice := max(20_000_000, 100*int64(len(s.form.Legs)))
	for ; work > 0 && !s.stop.Load(); work -= slice {
		budget, complete := min(work, slice), true
		if known := g.known(); known.starts != nil {
			g.scatter(g.draft, known.starts)
			g.windows.improve(g.draft, budget)
		} else {
			complete = g.windows.build(g.draft, budget)
		}
		s.work.Add(budget)
		if complete && g.offerFrom(g.draft, methodLocal) && work > slice {
			s.publish()
		}
	}
}

// rebuild replaces another method's schedule of a large group, if windows that are built from early to late do better.
// They usually do far better than windows that improve a poor schedule, since those are pinned on both sides.
func (s *solver) rebuild(g *group) {
	const workPerJob = 100_000
	if !g.foreign() || g.makespan || g.lateness {
		return
	}
	fresh, draft := newWindows(s.form, g.formJob, s.Seed, &s.stop), make([]int64, len(s.form.Legs))
	if fresh.build(draft, workPerJob*int64(len(g.jobs))) {
		g.offerFrom(draft, methodLocal)
	}
}

// foreign reports whether the group's best schedule comes from another method.
func (g *group) foreign() bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.best.starts != nil && g.method != methodLocal && g.method != methodSearch
}

// keep takes a schedule that an engine has found. It goes to the tracker at once only after much work, since that costs a
// pass over the whole instance; the end of the epoch sees to the rest.
func (s *solver) keep(g *group, found solution, method string, work int64) {
	if g.offer(found, method) && work > 2000*int64(len(s.form.Legs)) {
		s.publish()
	}
}

// walkToDeadlines is local search for the makespan, which most moves leave unchanged. So the walk minimises the total
// time by which jobs miss a deadline just below the best makespan, and gets a new deadline whenever they all meet it.
func (s *solver) walkToDeadlines(g *group, i int, work int64) {
	for work > 0 && !s.stop.Load() && g.cost.Load() > s.proved {
		known, w := g.known(), g.walks[i]
		if w == nil || w.e.makespan || w.e.deadline >= known.cost {
			w = newWalk(g.lateAfter(known.cost-1), s.Seed, uint64(i), &s.stop)
			g.walks[i], work = w, work-w.e.work
		}
		began := w.e.work
		w.run(solution{known.starts, w.e.costOf(known.starts)}, max(work, 1), func(found solution) {
			s.keep(g, solution{found.starts, g.costOf(found.starts)}, methodLocal, w.e.work)
		})
		s.work.Add(w.e.work - began)
		if work -= w.e.work - began; w.best.cost > 0 {
			return
		}
	}
}

// lateAfter returns the same jobs, with the cost of the total time by which they end after a deadline.
func (p *problem) lateAfter(deadline int64) *problem {
	late := *p
	late.makespan, late.deadline, late.jobs = false, deadline, slices.Clone(p.jobs)
	for j := range late.jobs {
		late.jobs[j].weight, late.jobs[j].due, late.jobs[j].penalty = 0, p.jobs[j].zero+deadline, 1
	}
	return &late
}
