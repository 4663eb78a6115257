package queues

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/twins"
	"example.com/siding/model"
)

// Sets of jobs are machine words, and the checker of certificates has no memory for more legs or classes.
const (
	mostJobs    = 64
	mostLegs    = 384
	mostClasses = 12
)

// jobSet holds job j in bit j.
type jobSet uint64

// lane is the legs of one class on one segment. A leg's end is its start plus its spacing.
type lane struct {
	segment, class int
	right          bool
	weight         int64
	legs           []int // by rising spacing
	jobs           jobSet
	slots          int    // where its slots begin in a slice that has those of all lanes
	upstream       int    // the lane that its jobs come from, or -1
	fed            jobSet // the jobs that do come from there
	feed           int64  // least time from the end of a leg upstream to the start of its job here
	rivals         []rival
}

// rival is another lane, each leg of which is a pair with each of this one.
type rival struct {
	lane   int
	back   int   // this lane's index among that one's rivals
	cross  int64 // least time from the end of a leg there to the start of one here
	yields int   // where state.yields has what this lane's slots yield to that one
}

type leg struct {
	job      jobSet
	segment  int
	lane     int
	spacing  int64 // the least gap to a leg that follows in its lane
	tail     int64 // least time from its start to that of its job's last leg
	last     int   // that leg
	onTime   int64
	partners []partner
	paired   jobSet // their jobs
	ahead    jobSet // the twin that stays ahead of it
}

// partner is the other leg of a pair, which starts at least after later, or at least before earlier.
type partner struct {
	leg           int
	after, before int64
}

// layout is what never changes in a search.
type layout struct {
	form    *form.Form
	classes []int  // by job
	lanes   []lane // in travel order
	legs    []leg
	crowds  []crowd
	yields  int // the length of state.yields
	convoys []twins.Convoy
}

func newLayout(f *form.Form) (*layout, error) {
	decline := func(reason string) (*layout, error) {
		return nil, fmt.Errorf("%w: %s", incumbent.ErrNotApplicable, reason)
	}
	if f.Objective == model.Makespan || len(f.Jobs) > mostJobs || len(f.Legs) > mostLegs || len(f.OnSegment) > mostLegs {
		return decline(fmt.Sprintf("it needs a sum objective, at most %d jobs and at most %d legs", mostJobs, mostLegs))
	}
	if mayOverflow(f) {
		return decline("its times and weights are too large")
	}
	l := &layout{form: f, legs: make([]leg, len(f.Legs))}
	for u := len(f.Legs) - 1; u >= 0; u-- {
		if !l.addLeg(u) {
			return decline("jobs of one direction must keep apart, and all gaps be positive")
		}
	}
	if l.classes = classesOf(f); slices.Contains(l.classes, mostClasses) {
		return decline(fmt.Sprintf("its jobs are of more than %d classes", mostClasses))
	}
	l.addLanes()
	for i := range l.lanes {
		l.connect(i)
	}
	l.addCrowds()
	l.convoys = twins.Find(f, f.ByRelease())
	for _, c := range l.convoys {
		for _, arc := range c.AppendArcs(nil, f) {
			if l.legs[arc.To].lane == l.legs[arc.From].lane {
				l.legs[arc.To].ahead = l.legs[arc.From].job
			}
		}
	}
	return l, nil
}

// mayOverflow allows for heads far beyond the horizon: each time that a leg is passed, they may rise by one more gap.
func mayOverflow(f *form.Form) bool {
	var cost float64
	for _, job := range f.Jobs {
		cost += float64(job.Weight) * float64(f.Horizon-min(f.Legs[job.First].Alone, job.OnTime))
	}
	return cost*float64(len(f.Jobs)*len(f.Legs)+2) > form.Infinite/4
}

// addLeg reports whether the leg's pairs are of the kind that the method needs. The job's later legs come first.
func (l *layout) addLeg(u int) bool {
	f, x := l.form, &l.legs[u]
	given := &f.Legs[u]
	job := &f.Jobs[given.Job]
	*x = leg{job: 1 << given.Job, segment: given.Segment, last: job.Last, onTime: job.OnTime}
	if u < job.Last {
		x.tail = f.Legs[u+1].Lag + l.legs[u+1].tail
	}
	for _, v := range f.OnSegment[given.Segment] {
		if v == u {
			continue
		}
		after, before, paired := f.Gaps(u, v)
		switch {
		case paired && after > 0:
			x.partners, x.paired = append(x.partners, partner{v, after, before}), x.paired|1<<f.Legs[v].Job
		case paired || f.Jobs[f.Legs[v].Job].Right == job.Right:
			return false
		}
	}
	return true
}

// addLanes lists those that go right from the left, and then the others from the right.
func (l *layout) addLanes() {
	f, slots := l.form, 0
	for step := range 2 * len(f.OnSegment) {
		segment, right, first := min(step, 2*len(f.OnSegment)-1-step), step < len(f.OnSegment), len(l.lanes)
		for _, u := range f.OnSegment[segment] {
			j := f.Legs[u].Job
			if f.Jobs[j].Right != right {
				continue
			}
			i := first + slices.IndexFunc(l.lanes[first:], func(own lane) bool { return own.class == l.classes[j] })
			if i < first {
				i, l.lanes = len(l.lanes), append(l.lanes, lane{segment: segment, class: l.classes[j], right: right, weight: f.Jobs[j].Weight})
			}
			l.legs[u].lane, l.lanes[i].legs, l.lanes[i].jobs = i, append(l.lanes[i].legs, u), l.lanes[i].jobs|l.legs[u].job
		}
	}
	for i := range l.lanes {
		own := &l.lanes[i]
		for _, u := range own.legs {
			l.legs[u].spacing = l.leastGap(u, own.jobs)
		}
		slices.SortStableFunc(own.legs, func(u, v int) int { return cmp.Compare(l.legs[u].spacing, l.legs[v].spacing) })
		own.slots, slots = slots, slots+len(own.legs)
	}
}

// leastGap returns the least gap from a leg to a partner among some jobs, or 1 if there is none.
func (l *layout) leastGap(u int, jobs jobSet) int64 {
	least := int64(form.Infinite)
	for _, p := range l.legs[u].partners {
		if l.legs[p.leg].job&jobs != 0 {
			least = min(least, p.after)
		}
	}
	if least == form.Infinite {
		return 1
	}
	return least
}

// connect finds the lane upstream of a lane, and its rivals among the lanes before it.
func (l *layout) connect(i int) {
	f, own := l.form, &l.lanes[i]
	own.upstream, own.feed = -1, form.Infinite
	common := ^jobSet(0)
	for _, u := range own.legs {
		if common &= l.legs[u].paired; u > f.Jobs[f.Legs[u].Job].First {
			own.upstream, own.fed = l.legs[u-1].lane, own.fed|l.legs[u].job
			own.feed = min(own.feed, f.Legs[u].Lag-l.legs[u-1].spacing)
		}
	}
	for k := range i {
		if other := &l.lanes[k]; other.segment == own.segment && other.jobs&^common == 0 {
			own.rivals = append(own.rivals, l.newRival(own, k, len(other.rivals)))
			other.rivals = append(other.rivals, l.newRival(other, i, len(own.rivals)-1))
		}
	}
}

func (l *layout) newRival(own *lane, other, back int) rival {
	r := rival{lane: other, back: back, cross: form.Infinite, yields: l.yields}
	for _, u := range l.lanes[other].legs {
		r.cross = min(r.cross, l.leastGap(u, own.jobs)-l.legs[u].spacing)
	}
	l.yields += len(own.legs)
	return r
}
