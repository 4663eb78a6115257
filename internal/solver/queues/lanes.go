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

// Sets of jobs are machine words, and the checker of certificates takes no more legs.
const (
	mostJobs = 64
	mostLegs = 512
)

// jobSet holds job j in bit j.
type jobSet uint64

// lane is the legs of one direction on one segment. Lane 2s goes right on segment s, and lane 2s + 1 left.
// A leg's end is its start plus its spacing.
type lane struct {
	legs     []int  // by rising spacing
	together []int  // in a lane that goes right, its legs and the opposing ones, by rising joint spacing
	slots    int    // where its slots begin in a slice that has those of all lanes
	upstream int    // the lane that its jobs come from, or -1
	fed      jobSet // the jobs that do come from there
	feed     int64  // least time from the end of a leg upstream to the start of its job here
	cross    int64  // least time from the end of a leg here to the start of an opposing one
	oneWay   bool   // each of its legs is a pair with each opposing one
	weight   int64  // the least
}

type leg struct {
	job      jobSet
	lane     int
	spacing  int64 // the least gap to a leg that follows in its lane
	tail     int64 // least time from its start to that of its job's last leg
	last     int   // that leg
	onTime   int64
	partners []partner
	opposed  jobSet // the partners of the other direction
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
	lanes   []lane
	legs    []leg
	convoys []twins.Convoy
}

func newLayout(f *form.Form) (*layout, error) {
	if f.Objective == model.Makespan || len(f.Jobs) > mostJobs || len(f.Legs) > mostLegs || len(f.OnSegment) > mostLegs {
		return nil, fmt.Errorf("%w: it needs a sum objective, at most %d jobs and at most %d legs", incumbent.ErrNotApplicable, mostJobs, mostLegs)
	}
	if mayOverflow(f) {
		return nil, fmt.Errorf("%w: its times and weights are too large", incumbent.ErrNotApplicable)
	}
	l := &layout{form: f, lanes: make([]lane, 2*len(f.OnSegment)), legs: make([]leg, len(f.Legs)), convoys: twins.Find(f, f.ByRelease())}
	for u := len(f.Legs) - 1; u >= 0; u-- {
		if !l.addLeg(u) {
			return nil, fmt.Errorf("%w: jobs of one direction must keep apart, and all gaps be positive", incumbent.ErrNotApplicable)
		}
	}
	slots := 0
	for i := range l.lanes {
		l.finishLane(i, slots)
		slots += len(l.lanes[i].legs)
	}
	for i := 0; i < len(l.lanes); i += 2 {
		l.lanes[i].together = slices.Concat(l.lanes[i].legs, l.lanes[i+1].legs)
		slices.SortFunc(l.lanes[i].together, func(u, v int) int { return cmp.Compare(l.jointSpacing(u), l.jointSpacing(v)) })
	}
	for _, c := range l.convoys {
		for _, arc := range c.AppendArcs(nil, f) {
			l.legs[arc.To].ahead = l.legs[arc.From].job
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
	*x = leg{job: 1 << given.Job, lane: 2*given.Segment + job.Side(), spacing: form.Infinite, last: job.Last, onTime: job.OnTime}
	if u < job.Last {
		x.tail = f.Legs[u+1].Lag + l.legs[u+1].tail
	}
	l.lanes[x.lane].legs = append(l.lanes[x.lane].legs, u)
	for _, v := range f.OnSegment[given.Segment] {
		if v == u {
			continue
		}
		after, before, paired := f.Gaps(u, v)
		switch opposing := f.Jobs[f.Legs[v].Job].Right != job.Right; {
		case !paired && opposing:
			continue
		case !paired || after <= 0:
			return false
		case opposing:
			x.opposed |= 1 << f.Legs[v].Job
		default:
			x.spacing = min(x.spacing, after)
		}
		x.partners = append(x.partners, partner{v, after, before})
	}
	if x.spacing == form.Infinite {
		x.spacing = 1
	}
	return true
}

func (l *layout) finishLane(i, slots int) {
	f, own := l.form, &l.lanes[i]
	slices.SortFunc(own.legs, func(u, v int) int { return cmp.Or(cmp.Compare(l.legs[u].spacing, l.legs[v].spacing), u-v) })
	own.slots, own.upstream, own.oneWay = slots, -1, true
	own.feed, own.cross, own.weight = form.Infinite, form.Infinite, form.Infinite
	for _, u := range own.legs {
		x, job := &l.legs[u], &f.Jobs[f.Legs[u].Job]
		if own.weight = min(own.weight, job.Weight); u > job.First {
			own.upstream, own.fed = l.legs[u-1].lane, own.fed|x.job
			own.feed = min(own.feed, f.Legs[u].Lag-l.legs[u-1].spacing)
		}
		for _, p := range x.partners {
			if l.legs[p.leg].lane != i {
				own.cross = min(own.cross, p.after-x.spacing)
			}
		}
		own.oneWay = own.oneWay && x.opposed.size() == len(l.lanes[i^1].legs)
	}
}

// jointSpacing is at most the gap from a leg to any partner that follows it.
func (l *layout) jointSpacing(u int) int64 {
	return l.legs[u].spacing + min(0, l.lanes[l.legs[u].lane].cross)
}
