package fronts

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/model"
)

// heads holds the earliest start of each leg. Jobs are known by their position in the order of their first starts.
type heads struct {
	form  *form.Form
	jobs  []int // by position
	legs  []leg
	trail []head // as they were before

	furthest int  // one past the last position that has been raised since this was reset
	dead     bool // some leg is past its latest start
	work     int64
}

type leg struct {
	head, base int64 // now, and before any conflict is settled
	latest     int64
	position   int
	last       int // of its job
	twin       int // the leg that must follow it in a convoy, or none
	twinGap    int64
}

type head struct {
	leg int
	at  int64
}

const none = -1

// newHeads returns the base. For the makespan, every job must be complete before the cutoff.
func newHeads(f *form.Form, convoys []twins.Convoy, cutoff int64) *heads {
	h := &heads{form: f, legs: make([]leg, len(f.Legs))}
	for u, l := range f.Legs {
		h.legs[u] = leg{head: l.Earliest, latest: l.Latest, last: f.Jobs[l.Job].Last, twin: none}
		if f.Objective == model.Makespan && cutoff < form.Infinite {
			h.legs[u].latest = min(l.Latest, cutoff-1-l.Processing-l.Transit)
		}
		h.dead = h.dead || l.Earliest > h.legs[u].latest
	}
	for _, c := range convoys {
		// The arcs come job by job and in travel order, so one pass settles them.
		for _, a := range c.AppendArcs(nil, f) {
			h.legs[a.From].twin, h.legs[a.From].twinGap = a.To, a.Gap
			h.raise(a.To, h.legs[a.From].head+a.Gap)
		}
	}
	for j := range f.Jobs {
		h.jobs = append(h.jobs, j)
	}
	slices.SortStableFunc(h.jobs, func(j, k int) int { return cmp.Compare(h.legs[f.Jobs[j].First].head, h.legs[f.Jobs[k].First].head) })
	for position, j := range h.jobs {
		for u := f.Jobs[j].First; u <= f.Jobs[j].Last; u++ {
			h.legs[u].base, h.legs[u].position = h.legs[u].head, position
		}
	}
	h.trail = nil
	return h
}

func (h *heads) first(position int) int { return h.form.Jobs[h.jobs[position]].First }

// raise lets a leg start no sooner than t, and pushes its job's later legs and its twins.
func (h *heads) raise(u int, t int64) {
	for ; u != none && t > h.legs[u].head; u, t = h.legs[u].twin, t+h.legs[u].twinGap {
		l := &h.legs[u]
		h.trail, l.head = append(h.trail, head{u, l.head}), t
		h.furthest, h.dead, h.work = max(h.furthest, l.position+1), h.dead || t > l.latest, h.work+1
		if u < l.last {
			h.raise(u+1, t+h.form.Legs[u+1].Lag)
		}
	}
}

func (h *heads) undo(length int) {
	for _, r := range slices.Backward(h.trail[length:]) {
		h.legs[r.leg].head = r.at
	}
	h.trail, h.dead = h.trail[:length], false
}

// surplus returns what the job of a leg costs beyond its cost at the base. For the makespan, only the cutoff counts.
func (h *heads) surplus(u int) int64 {
	if h.form.Objective == model.Makespan {
		return 0
	}
	last := &h.legs[h.legs[u].last]
	job := &h.form.Jobs[h.form.Legs[u].Job]
	return job.Weight * (max(last.head, job.OnTime) - max(last.base, job.OnTime))
}

func (h *heads) starts() []int64 {
	starts := make([]int64, len(h.legs))
	for u, l := range h.legs {
		starts[u] = l.head
	}
	return starts
}
