package learn

import (
	"context"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/turn"
)

// cause names the kind of reason for an event. explain.go says what ref and source hold for each.
type cause uint8

const (
	decided cause = iota
	byClause
	byArc
	byGap
	byCycle
	byCost
	byLoad
)

const none = -1

// An event is a bound that was raised.
type event struct {
	bound, was literal
	source     literal
	previous   int32 // the view's event before this one, or none
	ref        int32
	level      int32
	hops       int32 // how many pushes along arcs have led to it, one after the other, since the last decision
	cause      cause

	// Only while a clash is analysed:
	verdict verdict
	needed  literal // the part of bound that the clause rests on, or 0
	implied literal // the part of bound that the verdict is about
}

// level is where a decision began, in the trail and in the stores of reasons.
type level struct{ events, loads, items int }

// engine is the state of one search. Its variables are the delay of each leg, the origin, which is always 0, the cost
// above that of all jobs alone, and then the switches.
type engine struct {
	ctx          context.Context
	stopped      bool
	form         *form.Form
	base         int64 // the cost of all jobs alone
	convoyOf     []int // by job: the first job of its convoy, or itself
	epoch        int64 // the time from which sets count
	origin, cost view

	bounds []literal // by view
	root   []literal // the bounds that hold without any decision
	latest []int32   // by view: its last event, or none
	trail  []event
	levels []level
	head   int  // the first event whose consequences have not been drawn
	clash  bool // the last event has crossed its variable's other bound
	work   int64

	arcs  []arc    // by view of a switch: what that side enforces
	edges [][]edge // by view of a leg: the arcs that leave it
	items []int32  // the guards and members that reasons list

	clauses
	loads
	analysis
	agenda
	choices
	sumIsStale bool
	log        *log // nil unless a proof is wanted
}

func (e *engine) holds(l literal) bool { return e.bounds[l.view()] >= l }
func (e *engine) fails(l literal) bool { return e.holds(l.not()) }

func (e *engine) always() literal      { return atLeast(e.origin, 0) }
func (e *engine) isSwitch(v view) bool { return v > e.cost+1 }

// addVariable returns the first view of a new variable.
func (e *engine) addVariable(least, most int64) view {
	v := view(len(e.bounds))
	e.bounds = append(e.bounds, atLeast(v, least), atLeast(v+1, -most))
	e.root = append(e.root, e.bounds[v:]...)
	e.latest = append(e.latest, none, none)
	e.arcs = append(e.arcs, arc{}, arc{})
	e.watches = append(e.watches, nil, nil)
	return v
}

// raise records a literal that does not hold yet, and reports false if it clashes.
func (e *engine) raise(l literal, why cause, ref int32, source literal) bool {
	v := l.view()
	e.trail = append(e.trail, event{bound: l, was: e.bounds[v], source: source, previous: e.latest[v], ref: ref,
		level: int32(len(e.levels)), cause: why})
	e.bounds[v], e.latest[v] = l, int32(len(e.trail)-1)
	e.clash = e.fails(l)
	return !e.clash
}

func (e *engine) decide(l literal) {
	e.levels = append(e.levels, level{len(e.trail), len(e.overloads), len(e.items)})
	e.raise(l, decided, 0, 0)
}

// backtrack keeps the given number of decisions.
func (e *engine) backtrack(decisions int) {
	if decisions >= len(e.levels) {
		return
	}
	to := e.levels[decisions]
	for i := len(e.trail) - 1; i >= to.events; i-- {
		ev := &e.trail[i]
		v := ev.bound.view()
		e.bounds[v], e.latest[v] = ev.was, ev.previous
		if e.isSwitch(v) {
			e.reopen(v)
		}
	}
	e.work += int64(len(e.trail) - to.events)
	e.trail, e.overloads, e.items = e.trail[:to.events], e.overloads[:to.loads], e.items[:to.items]
	e.levels, e.head, e.clash = e.levels[:decisions], to.events, false
}

// goOn reports the work done, now and then, and returns false once the run has ended.
func (e *engine) goOn() bool {
	if e.work >= turn.Often {
		e.stopped, e.work = !turn.Spend(e.ctx, e.work), 0
	}
	return !e.stopped
}

// propagate draws consequences, the cheap ones first, and reports false at a clash. It breaks off if the run ends.
func (e *engine) propagate() bool {
	for !e.clash {
		switch {
		case !e.goOn():
			return true
		case e.head < len(e.trail):
			l := e.trail[e.head].bound
			if e.head++; l == e.bounds[l.view()] { // otherwise a later event of the view does it all
				e.follow(l)
			}
		case e.sumIsStale:
			e.limitSum()
		case len(e.staleSets) > 0:
			e.weighStaleSet()
		default:
			return true
		}
	}
	return false
}

// follow draws the direct consequences of a view's bound.
func (e *engine) follow(l literal) {
	v := l.view()
	e.work += 4
	if !e.visitWatches(v) {
		return
	}
	e.markSets(v)
	if !e.isSwitch(v) {
		e.followEdges(l)
	} else if a := e.arcs[v]; a.step != 0 && e.enforce(a, v) {
		e.enforce(a.mirror(), v)
	}
}

// settleRoot makes the events that rest on no decision permanent, and forgets their reasons.
func (e *engine) settleRoot() {
	for i := range e.trail {
		l := e.trail[i].bound
		if e.log != nil {
			e.writeStep(int32(i), l)
		}
		e.root[l.view()], e.latest[l.view()] = l, none
	}
	e.trail, e.overloads, e.items, e.head = e.trail[:0], e.overloads[:0], e.items[:0], 0
}

// eventOf returns the first event that makes a literal hold. The literal must hold, but not at the root.
func (e *engine) eventOf(l literal) int32 {
	i := e.latest[l.view()]
	for e.trail[i].was >= l {
		i = e.trail[i].previous
	}
	return i
}

// boundBefore returns what a view's bound was just before an event.
func (e *engine) boundBefore(v view, at int32) literal {
	l := e.bounds[v]
	for i := e.latest[v]; i >= at; i = e.trail[i].previous {
		l = e.trail[i].was
	}
	return l
}
