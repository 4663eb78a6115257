package search

import (
	"math/rand/v2"
	"sync/atomic"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/turn"
)

// style says how much an engine thinks at each node.
type style struct {
	sequels   int     // the conflicts counted among those that an order causes
	lookAhead int     // the conflicts whose children are evaluated before one is chosen
	queuing   float64 // the part of the jobs that must set out in queues for those to get shares; 0 is never
	grain     int     // the work per leg below which a round counts as small

	endgame float64 // the part of the cutoff that is left to spend when blame begins to count
	trials  float64 // the part of the work that goes to finding out whether clauses pay; 0 is no clauses
	payoff  float64 // the branches that they must be worth
}

var (
	thorough = style{sequels: 6, queuing: 0.15, lookAhead: 5, grain: 1000, endgame: 0.05, trials: 0.02, payoff: 3.5}
	quick    = style{}
)

// halt says why an engine gave up. Nothing that it concludes afterwards counts.
type halt int

const (
	running halt = iota
	outOfWork
	outOfMemory
	stopped
	paused
)

// engine is a depth-first branch and bound on one problem, for one goroutine.
type engine struct {
	graph
	node
	finder
	crowdFinder
	queuer
	ledger
	recorder
	cutter
	chooser
	clauser

	style  style
	cutoff int64 // only cheaper schedules are of interest; it never rises during a search
	bound  int64 // of the current node

	// Stacks, of which a node owns the top.
	conflicts []conflict
	effects   []effect
	sequels   []sequel
	root      frame

	probes   uint64
	probedIn []uint64 // by leg: the last probe that met it
	overlaps []overlap
	ranked   []uint64
	demand   []float32 // by job
	doomed   []int     // 2 × conflict + side

	work, limit int64 // in units of roughly ten nanoseconds, counted so that runs repeat
	reported    int64 // how much of the work report has passed on
	halt        halt
	stop        *signal
	rival       *atomic.Int64 // the cost of the best schedule that anyone has, or nil
	found       func()        // called with a schedule in start
	noise       *rand.Rand    // if set, disturbs the choices

	// If guide is set, two legs that are not freed keep the order that they have in it.
	guide []int64
	freed []bool
}

func newEngine(p *problem, s style, stop *signal) *engine {
	e := &engine{graph: newGraph(p), style: s, stop: stop, limit: form.Infinite,
		finder:      finder{neighbours: make([][]neighbour, len(p.legs)), radius: 4 * p.reach, changedIn: make([]uint64, len(p.legs))},
		crowdFinder: newCrowdFinder(p),
		ledger:      ledger{make([]account, len(p.jobs))},
		probedIn:    make([]uint64, len(p.legs)), demand: make([]float32, len(p.jobs))}
	e.findAll()
	e.lookForQueues()
	e.root = e.save()
	return e
}

// frame is a node to return to.
type frame struct {
	mark
	node
	conflicts, effects, sequels, crowds int
	halt                                halt
	clauses                             clauseMark
}

func (e *engine) save() frame {
	return frame{e.mark(), e.node, len(e.conflicts), len(e.effects), len(e.sequels), len(e.crowds), e.halt, e.markClauses()}
}

func (e *engine) restore(f frame) {
	e.undo(f.mark)
	e.node, e.conflicts, e.effects, e.sequels = f.node, e.conflicts[:f.conflicts], e.effects[:f.effects], e.sequels[:f.sequels]
	e.crowds = e.crowds[:f.crowds]
	e.dropClauses(f.clauses)
}

// reset returns to the root for a search below cutoff that may do the given work. The root's conflicts are never probed
// in place, so nothing that depends on an earlier cutoff survives.
func (e *engine) reset(cutoff, work int64) {
	e.restore(e.root)
	e.delay = 0
	e.cutoff, e.limit, e.halt = cutoff, min(e.work+work, form.Infinite), e.root.halt
}

// halted polls the limits.
func (e *engine) halted() bool {
	if e.work-e.reported >= turn.Often {
		e.report()
	}
	switch {
	case e.halt != running:
	case e.stop.Load():
		e.halt = stopped
	case e.work > e.limit:
		e.halt = outOfWork
	}
	return e.halt != running
}

// begin makes a new node of the orders added since the current one, and evaluates it.
func (e *engine) begin() bool {
	if e.hopeless || e.cost >= e.cutoff {
		e.recordDone()
		return false
	}
	e.refresh(len(e.conflicts))
	return e.evaluate(true)
}

// enter makes a child of the current node, and evaluates it.
func (e *engine) enter(c *conflict, s int, fully bool) bool {
	if !e.take(c, s) {
		e.recordDone()
		return false
	}
	e.refresh(len(e.conflicts))
	return e.evaluate(fully)
}

// evaluate adds the orders that are forced, and sets the bound. It returns false if no schedule is left below the
// cutoff, and has then recorded a whole proof. Unless fully is set, it ends with the first bound.
func (e *engine) evaluate(fully bool) bool {
	for !e.halted() {
		forced, ok := e.forceByProbes()
		if ok && !forced {
			if e.share(); e.bound >= e.cutoff {
				e.recordShares()
				ok = false
			} else if fully {
				forced, ok = e.forceByShares()
			}
		}
		if !ok {
			e.recordDone()
			return false
		}
		if !forced {
			if fully && e.tightenIfWorthwhile() {
				e.recordDone()
				return false
			}
			return true
		}
		e.refresh(e.first)
	}
	return false
}

// forceByProbes takes the other order wherever one is infeasible or costs as much as the cutoff.
func (e *engine) forceByProbes() (forced, ok bool) {
	if e.guide != nil {
		if forced, ok = e.followGuide(); forced {
			return true, ok
		}
	}
	for i := e.first; i < len(e.conflicts); i++ {
		c := &e.conflicts[i]
		if i&1023 == 1023 && e.halted() {
			return false, false
		}
		if forced && !e.open(c) {
			continue
		}
		if c.kind == crowd {
			e.pickWays(c)
		}
		for s := range 2 {
			if !e.probe(c, s) {
				if forced = true; !e.rule(c, s) {
					return true, false
				}
				break
			}
		}
	}
	return forced, true
}

// forceByShares takes the other order wherever one adds so much that no share has taken that the cutoff is reached.
func (e *engine) forceByShares() (forced, ok bool) {
	e.doomed = e.doomed[:0]
	slack := e.cutoff - e.bound
	for i := e.first; i < len(e.conflicts) && !e.makespan; i++ {
		for s := range 2 {
			if sd := &e.conflicts[i].sides[s]; sd.cost >= slack && !e.conflicts[i].wide && e.roomIn(sd.effects) >= slack {
				e.doomed = append(e.doomed, 2*i+s)
			}
		}
	}
	for k, d := range e.doomed {
		e.recordShares()
		c, s := &e.conflicts[d/2], d%2
		if !e.rule(c, s) || k+1 < len(e.doomed) && e.doomed[k+1] == d^1 {
			return true, false
		}
	}
	return len(e.doomed) > 0, true
}

// rule records that side s of a conflict is a leaf, and takes the other.
func (e *engine) rule(c *conflict, s int) bool {
	e.recordBranch(c, s)
	e.recordDone()
	e.recordOther(c, 1-s)
	return e.take(c, 1-s)
}

// explore searches below an evaluated node. Unless the engine halts, no schedule there costs less than the cutoff
// that it ends with.
func (e *engine) explore() {
	e.flush()
	if e.rival != nil {
		e.cutoff = min(e.cutoff, e.rival.Load())
	}
	choice, ok := e.choose()
	if !ok {
		return
	}
	e.recordBranch(&choice.conflict, choice.first)
	var branch progress
	for side, s := range [2]int{choice.first, 1 - choice.first} {
		if s != choice.first {
			e.recordOther(&choice.conflict, s)
		}
		parent := e.save()
		if e.enterSide(&branch, side); e.enter(&choice.conflict, s, true) {
			e.explore()
		} else if e.nearlySpent(parent.cost) {
			e.accuse(&choice.conflict)
		}
		if e.restore(parent); !e.leaveSide(&branch, &choice, side) {
			return
		}
	}
}
