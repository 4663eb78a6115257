package search

import (
	"sync"
	"sync/atomic"
	"time"

	"example.com/siding/internal/solver/form"
)

// slicing says when a run with a checkpoint pauses to save. All but the last are amounts of work.
type slicing struct {
	shortest, longest int64 // of a slice, for each thread; it grows with the run, so that a short one is saved too
	long              int64 // a round that may take more is never given up, and after one that has, the goal comes next
	patience          time.Duration
}

var usualSlicing = slicing{shortest: 1e8, longest: 15e8, long: 1e9, patience: 30 * time.Second}

// heldSteps is the most bytes of a proof that a thread keeps in memory.
const heldSteps = 64 << 20

// slice is the proving in one epoch of a run with a checkpoint. At its end the searches that are under way leave forks.
// It ends by work, so that a run on one thread repeats; the clock only matters on a slow or busy machine.
type slice struct {
	each, budget int64 // work, for one thread and for all
	spent        atomic.Int64
	ends         func() time.Time // counts from the first call
}

func (s *solver) newSlice() *slice {
	each := min(max(s.work.Load()/int64(4*s.Threads), s.slicing.shortest), s.slicing.longest)
	return &slice{each: each, budget: each * int64(s.Threads), ends: sync.OnceValue(func() time.Time { return time.Now().Add(s.slicing.patience) })}
}

func (sl *slice) over() bool { return sl.spent.Load() >= sl.budget || time.Now().After(sl.ends()) }

// aimAtGoal skips the rounds between a long one and the last. They would only serve a run that ends before the proof.
func (s *solver) aimAtGoal(r *round) {
	g := r.group
	if long := max(g.cutoffs.work, float64(r.spent)) > float64(s.slicing.long); long && !s.limited && r.cutoff < r.goal && g == r.top && r.goal < form.Infinite {
		r.cutoff, r.expected, r.spent = r.goal, g.cutoffs.expect(r.goal), 0
	}
}

// addSlice plans as much of a round as fits in the epoch's slice, and returns the work by which to measure local search.
func (s *solver) addSlice(e *epoch, r round) float64 {
	if e.slice == nil {
		e.slice = s.newSlice()
	}
	s.aimAtGoal(&r)
	g, limit, measure := r.group, r.group.cutoffs.limit, float64(min(r.latest, 2*e.slice.budget)) // an earlier run's slices may have been longer
	if r.spent == 0 {
		if measure = min(r.expected, float64(e.slice.budget)); g.cutoffs.work > g.cutoffs.grain {
			divider := s.engineFor(g, nil)
			g.divide(divider, r.cutoff, s.parts)
			g.giveBack(divider)
		}
	}
	if limit > s.slicing.long {
		limit = form.Infinite
	}
	var spent atomic.Int64
	for _, p := range g.root.below(r.cutoff, nil) {
		size := p.work
		if limit == form.Infinite {
			size = 0 // in the order of the tree, few parts are open at once, and neighbours profit from each other
		}
		e.tasks = append(e.tasks, task{size, func(thread int) {
			if work := limit - r.spent - spent.Load(); work > 0 && !e.slice.over() {
				spent.Add(s.proveInSlice(e, g, p, r.cutoff, work, thread))
			}
		}})
	}
	e.after = append(e.after, func() {
		r.top.effort.proof += float64(spent.Load())
		r.latest, r.spent, g.cutoffs.resume = spent.Load(), r.spent+spent.Load(), nil
		switch reached := min(r.cutoff, g.cost.Load()); {
		case g.bound() >= reached:
			g.root.gatherWork(reached)
			g.cutoffs.finished(reached, float64(r.spent))
			s.estimateRemaining(r)
		case r.spent < limit:
			g.cutoffs.resume = &r
			s.reviseEstimate(r)
		default:
			g.cutoffs.failed()
		}
	})
	return measure
}

// proveInSlice works on a part until it is finished, the slice is over, or another thread has nothing to do.
func (s *solver) proveInSlice(ep *epoch, g *group, p *part, cutoff, work int64, thread int) (spent int64) {
	e := s.engineFor(g, s.writers[thread])
	defer g.giveBack(e)
	began, counted, forks := e.work, e.work, len(p.forks)
	count := func() {
		ep.slice.spent.Add(e.work - counted)
		counted = e.work
	}
	e.pause = func() bool {
		count()
		return ep.slice.over() || ep.idle.Load() && e.work-began > ep.slice.each/50 || e.recorded() > heldSteps
	}
	if err := e.prove(p, min(cutoff, g.cost.Load()), work); err != nil {
		s.fail(err)
	}
	if e.writer != nil && (len(p.forks) > forks || p.Bound == e.cutoff && p.Piece.Packed != nil) {
		p.unchecked = new(e.cutoff)
	}
	e.cutter = cutter{}
	count()
	s.work.Add(e.work - began)
	return e.work - began
}
