package search

import (
	"sync"
	"sync/atomic"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// wholeLimit is the most jobs that are searched as a whole from the start. A larger group is first bounded through its
// subgroups, and improved in windows.
const wholeLimit = 120

// group is some jobs, solved as if the others were not there.
type group struct {
	*problem
	subgroups []*group // disjoint; their bounds add up to one for this group
	root      *part
	cutoffs   cutoffs
	effort    effort

	mutex   sync.Mutex
	best    solution
	cost    atomic.Int64 // of best
	changed bool         // best has not been compared with the other groups' yet
	method  string       // what found best
	engines []*engine    // idle ones

	walks   []*walk
	tours   []*tour
	sweeper sweeper // what its tours start with
	windows *windows
	draft   []int64 // the windows' schedule, in the form's numbering
	full    bool    // its conflicts do not fit in memory
}

func newGroup(f *form.Form, jobs []int) *group {
	g := &group{problem: newProblem(f, jobs, nil, nil), best: noSolution}
	g.cost.Store(form.Infinite)
	g.root = &part{Tree: &record.Tree{Bound: g.costOf(g.earliest)}}
	if g.orderTwins(); g.hopeless {
		g.root.Bound = form.Infinite
	}
	return g
}

func (g *group) adopt(subgroups []*group) {
	for _, sub := range subgroups {
		if sub.bound() > 0 || g.makespan || !sub.solved() {
			g.subgroups = append(g.subgroups, sub)
			g.root.Groups = append(g.root.Groups, record.Group{Jobs: sub.formJob, Tree: sub.root.Tree})
		}
		sub.walks, sub.tours, sub.windows, sub.draft, sub.engines, sub.sweeper = nil, nil, nil, nil, nil, sweeper{}
	}
}

func (g *group) bound() int64 { return g.root.Proved(g.makespan) }
func (g *group) solved() bool { return g.bound() >= g.cost.Load() }
func (g *group) large() bool  { return len(g.jobs) > wholeLimit }

func (g *group) known() solution {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.best
}

// offer keeps a solution if it is the group's best, and reports whether it was.
func (g *group) offer(s solution, method string) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if s.cost >= g.best.cost {
		return false
	}
	g.best, g.method, g.changed = s, method, true
	g.cost.Store(s.cost)
	return true
}

// offerFrom offers the group's share of a valid schedule in the form's numbering.
func (g *group) offerFrom(starts []int64, method string) bool {
	own := g.gather(starts)
	return g.offer(solution{own, g.costOf(own)}, method)
}

// borrow returns an idle engine. Engines are kept, with their neighbours and experience, until the group is solved.
func (g *group) borrow(s style, stop *signal) *engine {
	g.mutex.Lock()
	if n := len(g.engines); n > 0 {
		e := g.engines[n-1]
		g.engines = g.engines[:n-1]
		g.mutex.Unlock()
		return e
	}
	g.mutex.Unlock()
	return newEngine(g.problem, s, stop)
}

func (g *group) giveBack(e *engine) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.full = g.full || e.halt == outOfMemory; e.root.halt == running {
		g.engines = append(g.engines, e)
	}
}

// engineFor borrows an engine that reports to a group, and records into writer if that is set.
func (s *solver) engineFor(g *group, writer *record.Writer) *engine {
	e := g.borrow(s.style, &s.stop)
	e.writer, e.rival = writer, &g.cost
	e.found = func() { s.keep(g, e.tidySchedule(), methodSearch, e.work) }
	return e
}
