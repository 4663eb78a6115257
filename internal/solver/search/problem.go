package search

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// none marks a missing chain arc: no start plus none passes another start.
const none = -form.Infinite

// leg holds what propagation reads about a leg.
type leg struct {
	latest  int64
	forward int64 // the job's next leg starts at least this much later; none on its last leg
	back    int64 // the job's previous leg starts at least this much later, which is negative; none without max_stop
	job     int32
}

// job holds what turns the start of a job's last leg into its level: its weighted waiting or lateness, or its end for the makespan.
type job struct {
	first, last  int32
	right        bool
	weight, zero int64
	due, penalty int64 // for lateness, and in local search, a cost for each unit by which the last leg starts after due
}

func (j *job) level(lastStart int64) int64 {
	return j.weight*(lastStart-j.zero) + j.penalty*max(0, lastStart-j.due)
}

// problem is some of a form's jobs, numbered afresh. It is never changed, so engines may share it.
type problem struct {
	form      *form.Form
	makespan  bool
	lateness  bool
	jobs      []job
	legs      []leg  // those of formLeg, then the origin
	origin    int32  // a leg that starts at 0, for arcs to and from fixed times
	stays     []stay // nil if there are only pairs
	earliest  []int64
	formJob   []int
	formLeg   []int
	onSegment map[int][]int32 // sorted by earliest start
	reach     int64           // no gap is larger
	free      int             // the jobs from this one on are pinned
	deadline  int64           // see lateAfter
	hopeless  bool            // some job cannot keep its caps even alone
}

// newProblem takes the free jobs of a form, and the pinned ones, which must keep the given starts.
func newProblem(f *form.Form, free, pinned []int, starts []int64) *problem {
	p := &problem{form: f, makespan: f.Objective == model.Makespan, lateness: f.Objective == model.Lateness, formJob: slices.Concat(free, pinned),
		onSegment: map[int][]int32{}, free: len(free)}
	for j, id := range p.formJob {
		given := &f.Jobs[id]
		last := &f.Legs[given.Last]
		own := job{first: int32(len(p.legs)), last: int32(len(p.legs) + given.Last - given.First), right: given.Right, weight: given.Weight, zero: last.Alone}
		if p.makespan {
			own.weight, own.zero = 1, -last.Processing-last.Transit
		} else if p.lateness {
			own.weight, own.due, own.penalty = 0, given.OnTime, given.Weight
		}
		p.jobs = append(p.jobs, own)
		for u := given.First; u <= given.Last; u++ {
			l, earliest := leg{latest: min(f.Legs[u].Latest, f.Horizon), forward: none, back: none, job: int32(j)}, f.Legs[u].Earliest
			if u < given.Last {
				l.forward = f.Legs[u+1].Lag
			}
			if u > given.First && given.MaxStop < form.Infinite {
				l.back = -f.Legs[u].Lag - given.MaxStop
			}
			if j >= p.free {
				earliest, l.latest = starts[u], starts[u]
			}
			p.onSegment[f.Legs[u].Segment] = append(p.onSegment[f.Legs[u].Segment], int32(len(p.legs)))
			p.legs, p.earliest, p.formLeg = append(p.legs, l), append(p.earliest, earliest), append(p.formLeg, u)
			p.reach = max(p.reach, f.Legs[u].Reach)
		}
		// An `earliest` on a late leg, under max_stop, holds back the legs before it.
		for u := own.last; u > own.first; u-- {
			if back := p.legs[u].back; back != none {
				p.earliest[u-1] = max(p.earliest[u-1], p.earliest[u]+back)
			}
		}
	}
	for u := range p.legs {
		p.hopeless = p.hopeless || p.earliest[u] > p.legs[u].latest
	}
	for _, legs := range p.onSegment {
		slices.SortFunc(legs, func(u, v int32) int { return cmp.Or(cmp.Compare(p.earliest[u], p.earliest[v]), int(u-v)) })
	}
	p.origin, p.legs, p.earliest = int32(len(p.legs)), append(p.legs, leg{back: none}), append(p.earliest, 0)
	if f.HasChoices() {
		p.addStays()
	}
	return p
}

func (p *problem) gaps(u, v int32) (a, b int64, ok bool) {
	return p.form.Gaps(p.formLeg[u], p.formLeg[v])
}

func (p *problem) segment(u int32) int { return p.form.Legs[p.formLeg[u]].Segment }

// add joins a job's level to a cost.
func (p *problem) add(cost, level int64) int64 {
	if p.makespan {
		return max(cost, level)
	}
	return cost + level
}

// costOf returns the cost of the problem's own starts.
func (p *problem) costOf(starts []int64) int64 {
	var cost int64
	if p.makespan && len(p.jobs) > 0 {
		cost = none
	}
	for j := range p.jobs {
		cost = p.add(cost, p.jobs[j].level(starts[p.jobs[j].last]))
	}
	return cost
}

// gather returns the problem's share of a form's starts.
func (p *problem) gather(formStarts []int64) []int64 {
	starts := make([]int64, len(p.legs))
	for u, id := range p.formLeg {
		starts[u] = formStarts[id]
	}
	return starts
}

// scatter writes the problem's starts into a form's.
func (p *problem) scatter(formStarts, starts []int64) {
	for u, id := range p.formLeg {
		formStarts[id] = starts[u]
	}
}
