// Package dispatch builds a schedule in order of time: first come first served, and the repair of starts that conflict.
package dispatch

import (
	"context"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/minheap"
)

// The passes that a dispatcher makes to meet caps: as many as place passLegs legs, within these limits.
const (
	fewestPasses = 8
	mostPasses   = 100
	passLegs     = 400_000
)

// turn gives a leg's place in the queue, from the time at which it is ready. Lower goes first.
type turn func(leg int, ready int64) int64

// dispatcher places legs one at a time, and never moves one again within a pass. It knows nothing of tracks and room.
type dispatcher struct {
	f     *form.Form
	lines []timeline
	floor []int64 // by leg: it starts no earlier
	queue minheap.Queue

	strained bool // some pass has broken a cap

	// What earlier passes have learned about the jobs that broke a cap.
	whole []bool  // all its legs are placed at once, so that early legs can wait for the sake of later ones
	lead  []int64 // its turns come this much sooner
}

func newDispatcher(f *form.Form) *dispatcher {
	return &dispatcher{f: f, lines: newTimelines(f, openLegs), floor: f.Earliest(), queue: make(minheap.Queue, 0, len(f.Jobs)),
		whole: make([]bool, len(f.Jobs)), lead: make([]int64, len(f.Jobs))}
}

// spreadFloors raises the floor of each leg as far as the floors after it and max_stop require, and reports whether the
// caps can still be met.
func (d *dispatcher) spreadFloors() bool {
	for _, job := range d.f.Jobs {
		for u := job.Last; u >= job.First; u-- {
			if u < job.Last {
				d.floor[u] = max(d.floor[u], d.floor[u+1]-d.f.Legs[u+1].Lag-job.MaxStop)
			}
			if d.floor[u] > d.f.Legs[u].Latest {
				return false
			}
		}
	}
	return true
}

// run makes passes until one meets every cap. The first is always completed, so that even a run that is out of time has
// a schedule.
func (d *dispatcher) run(ctx context.Context, order turn) (starts []int64, ok bool) {
	if !d.spreadFloors() {
		return nil, false
	}
	clear(d.whole)
	clear(d.lead)
	starts = make([]int64, len(d.f.Legs))
	for pass := range min(max(passLegs/(len(starts)+1), fewestPasses), mostPasses) {
		d.pass(starts, order)
		if d.promote(starts, pass) == 0 {
			return starts, true
		}
		if d.strained = true; ctx.Err() != nil {
			break
		}
	}
	return nil, false
}

func (d *dispatcher) pass(starts []int64, order turn) {
	for s := range d.lines {
		d.lines[s].clear()
	}
	enqueue := func(u int, ready int64) {
		starts[u] = ready
		j := d.f.Legs[u].Job
		d.queue.Push(order(u, ready)-d.lead[j], d.f.Jobs[j].Side()*len(starts)+u) // on a tie, a direction stays together
	}
	for _, job := range d.f.Jobs {
		enqueue(job.First, d.floor[job.First])
	}
	for len(d.queue) > 0 {
		u := d.queue.Pop().Item % len(starts)
		leg := &d.f.Legs[u]
		job := &d.f.Jobs[leg.Job]
		if d.whole[leg.Job] {
			d.placeWhole(job, starts)
			continue
		}
		starts[u] = d.lines[leg.Segment].slot(u, starts[u])
		d.lines[leg.Segment].place(u, starts[u])
		if u < job.Last {
			enqueue(u+1, max(starts[u]+d.f.Legs[u+1].Lag, d.floor[u+1]))
		}
	}
}

// placeWhole gives a job the earliest starts that keep its stops between legs within max_stop.
func (d *dispatcher) placeWhole(job *form.Job, starts []int64) {
	legs := d.f.Legs
	copy(starts[job.First:job.Last+1], d.floor[job.First:])
	for u := job.First; u <= job.Last; {
		if u > job.First {
			starts[u] = max(starts[u], starts[u-1]+legs[u].Lag)
		}
		starts[u] = d.lines[legs[u].Segment].slot(u, starts[u])
		if u > job.First && starts[u]-legs[u].Lag-starts[u-1] > job.MaxStop {
			starts[u-1] = starts[u] - legs[u].Lag - job.MaxStop
			u--
		} else {
			u++
		}
	}
	for u := job.First; u <= job.Last; u++ {
		d.lines[legs[u].Segment].place(u, starts[u])
	}
}

// promote favours the jobs that break a cap in the next pass, and returns how many there are.
func (d *dispatcher) promote(starts []int64, pass int) (broken int) {
	for j := range d.f.Jobs {
		job := &d.f.Jobs[j]
		var late, overstay int64
		for u := job.First; u <= job.Last; u++ {
			late = max(late, starts[u]-d.f.Legs[u].Latest)
			if u > job.First {
				overstay = max(overstay, starts[u]-starts[u-1]-d.f.Legs[u].Lag-job.MaxStop)
			}
		}
		if late == 0 && overstay == 0 {
			continue
		}
		broken++
		d.whole[j] = d.whole[j] || overstay > 0
		if late > 0 {
			// The step varies, so that jobs which push each other out do not repeat the same few orders.
			step := max(late, (starts[job.Last]-d.floor[job.Last])/int64(1+(j+pass)%3))
			d.lead[j] = min(d.lead[j]+step, form.Infinite/2)
		}
	}
	return broken
}
