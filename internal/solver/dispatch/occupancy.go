package dispatch

import (
	"math"

	"example.com/siding/internal/solver/form"
)

// occupancy holds the jobs that have a path, and finds the earliest path that they leave for another. A job is on the
// line only along a whole path, so there is no deadlock, and without a latest start there always is such a path.
type occupancy struct {
	f             *form.Form
	lines         []timeline
	tracks, rooms []load
	starts        []moment // by leg
	plans         int32
}

func newOccupancy(f *form.Form) *occupancy {
	return &occupancy{f: f, lines: newTimelines(f, math.MaxInt), tracks: newLoads(f.Tracks), rooms: newLoads(f.Rooms), starts: make([]moment, len(f.Legs))}
}

func (o *occupancy) clear() {
	o.plans = 0
	for s := range o.lines {
		o.lines[s].clear()
	}
	for _, loads := range [][]load{o.tracks, o.rooms} {
		for i := range loads {
			loads[i].changes = loads[i].changes[:0]
		}
	}
}

// find sets the starts of a job that has no path to the earliest from floor on, and reports whether they are in time.
// Each rule only ever moves a start later, and only as far as it must, so the first path that keeps them all is the earliest.
func (o *occupancy) find(job *form.Job, floor []int64) (inTime bool) {
	o.plans--
	for u := job.First; u <= job.Last; u++ {
		o.starts[u] = moment{floor[u], 0, o.plans}
	}
	for u := job.First; u <= job.Last; {
		if u > job.First {
			o.delay(u, o.later(u-1, o.f.Legs[u].Lag))
		}
		if o.enter(u); o.starts[u].time > o.f.Legs[u].Latest {
			return false
		}
		if u > job.First && (o.clearStop(job, u) || o.clearSegment(u-1)) {
			u--
		} else {
			u++
		}
	}
	return true
}

// later returns the first moment that is some time after a leg's start.
func (o *occupancy) later(u int, by int64) moment {
	if by == 0 {
		return o.starts[u]
	}
	return moment{o.starts[u].time + by, 0, o.starts[u].plan}
}

func (o *occupancy) delay(u int, until moment) (moved bool) {
	until.plan = o.starts[u].plan
	if moved = o.starts[u].before(until); moved {
		o.starts[u] = until
	}
	return moved
}

// enter delays a leg until its pairs, its tracks and the closures allow it.
func (o *occupancy) enter(u int) {
	line := &o.lines[o.f.Legs[u].Segment]
	for again := true; again; again = o.clearSegment(u) {
		o.delay(u, moment{time: line.slot(u, o.starts[u].time)})
	}
}

// leaves returns when a job leaves a leg's segment at the earliest.
func (o *occupancy) leaves(u int) moment {
	next, after := o.f.Leaves(u)
	if next == u {
		return o.later(u, after)
	}
	if ready := o.later(u, o.f.Legs[next].Lag); o.starts[next].before(ready) {
		return ready
	}
	return o.starts[next]
}

// clearSegment delays a leg past a closure or a lack of tracks that its stay on the segment meets.
func (o *occupancy) clearSegment(u int) (moved bool) {
	leg, leaves := &o.f.Legs[u], o.leaves(u)
	if o.delay(u, moment{time: o.lines[leg.Segment].closures.reopen(leaves.time)}) {
		return true
	}
	if leg.Tracks == form.NoPool {
		return false
	}
	until, blocked := o.tracks[leg.Tracks].blocked(o.starts[u], leaves, 1)
	return blocked && o.delay(u, moment{time: until.time, depth: until.depth + 1})
}

// clearStop delays the previous leg if the stop before leg u is too long, or finds no room.
func (o *occupancy) clearStop(job *form.Job, u int) (moved bool) {
	leg := &o.f.Legs[u]
	ready := o.starts[u].time - job.MaxStop
	if from, to, ok := o.stop(u); ok && job.Length > o.rooms[leg.Room].size {
		ready = to.time
	} else if ok {
		if until, blocked := o.rooms[leg.Room].blocked(from, to, job.Length); blocked {
			ready = max(ready, min(until.time, to.time))
		}
	}
	return o.delay(u-1, moment{time: ready - leg.Lag})
}

// stop returns the stop before a leg, if it takes room. Within an instant, stops end before others begin.
func (o *occupancy) stop(u int) (from, to moment, ok bool) {
	leg := &o.f.Legs[u]
	if leg.Room == form.NoPool || o.f.Jobs[leg.Job].Length == 0 {
		return from, to, false
	}
	from, to = moment{o.starts[u-1].time + leg.Lag, 1, o.starts[u].plan}, moment{o.starts[u].time, -1, o.starts[u].plan}
	return from, to, from.time < to.time
}

// add puts a job on the line at its starts, and remove takes it off again.
func (o *occupancy) add(job *form.Job)    { o.apply(job, (*timeline).place, (*load).take) }
func (o *occupancy) remove(job *form.Job) { o.apply(job, (*timeline).remove, (*load).giveBack) }

type (
	onTimeline func(l *timeline, leg int, start int64)
	onLoad     func(l *load, from, to moment, amount int64)
)

func (o *occupancy) apply(job *form.Job, pairs onTimeline, pools onLoad) {
	for u := job.First; u <= job.Last; u++ {
		leg := &o.f.Legs[u]
		pairs(&o.lines[leg.Segment], u, o.starts[u].time)
		if leg.Tracks != form.NoPool {
			pools(&o.tracks[leg.Tracks], o.starts[u], o.leaves(u), 1)
		}
		if from, to, ok := o.stop(u); ok {
			pools(&o.rooms[leg.Room], from, to, job.Length)
		}
	}
}

// reserve keeps free what a job's fixed moves take in every schedule, until release is called for it.
func (o *occupancy) reserve(j int) { o.applyFixed(j, (*timeline).place, (*load).take) }
func (o *occupancy) release(j int) { o.applyFixed(j, (*timeline).remove, (*load).giveBack) }

func (o *occupancy) applyFixed(j int, pairs onTimeline, pools onLoad) {
	job, legs := &o.f.Jobs[j], o.f.Legs
	hold := func(l *load, from, to, amount int64) {
		if from < to && amount > 0 { // the moves of the two instants stay free to come in any order
			pools(l, moment{from, math.MaxInt32 - 1, int32(j)}, moment{to, -1, int32(j)}, amount)
		}
	}
	for u := job.First; u <= job.Last; u++ {
		leg := &legs[u]
		if leg.Earliest != leg.Latest {
			continue
		}
		pairs(&o.lines[leg.Segment], u, leg.Earliest)
		if next, after := o.f.Leaves(u); leg.Tracks != form.NoPool {
			hold(&o.tracks[leg.Tracks], leg.Earliest, legs[next].Earliest+after, 1)
		}
		if u < job.Last && legs[u+1].Room != form.NoPool {
			hold(&o.rooms[legs[u+1].Room], leg.Earliest+legs[u+1].Lag, legs[u+1].Earliest, job.Length)
		}
	}
}
