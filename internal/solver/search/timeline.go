package search

import (
	"cmp"
	"slices"
)

const (
	never         = 1 << 29 // above all times of a timeline; sums of three do not overflow
	mostSweptLegs = 50_000  // which take 25 MB
	band          = 64      // a leg knows its gaps to the legs of the jobs that set out this near to its own
)

// timeline is a problem in the compact shape that sweeps read: jobs in the order in which they set out, and times in 32 bits.
type timeline struct {
	jobs     []timedJob
	legs     []timedLeg
	gaps     []gapPair // by band × leg + how many jobs earlier the other sets out
	zero     int64     // the problem's time at 0
	reach    int32
	segments int
	dearest  float64 // the highest price
}

type timedJob struct {
	first, last     int32
	given           int32 // the problem's number for first
	atZero, heading int32 // see legOn
	due             int32 // each unit by which its last leg starts later costs the price
	price           float64
}

// legOn returns the job's leg on a segment, or a number outside its legs.
func (j *timedJob) legOn(segment int32) int32 { return j.atZero + j.heading*segment }

type timedLeg struct {
	job, segment     int32
	earliest, latest int32
	forward          int32 // the least time until the next leg starts
	longest          int32 // the most time since the previous leg started
}

// gapPair says that another leg starts at least after later, or at least before earlier. It is zero if they are no pair.
type gapPair struct{ after, before int32 }

func (g gapPair) overlap(distance int32) bool { return distance < g.after && -distance < g.before }

// newTimeline returns nil if sweeps do not suit the problem: they cannot see tracks, pinned jobs or a makespan, and need
// a horizon that is long for the jobs under way.
func newTimeline(p *problem) *timeline {
	if p.makespan || p.free < len(p.jobs) || len(p.form.Tracks) > 0 || len(p.legs) > mostSweptLegs {
		return nil
	}
	t := &timeline{zero: slices.Min(p.earliest[:p.origin]), reach: int32(p.reach), segments: len(p.form.OnSegment)}
	if p.form.Horizon-t.zero >= never/2 {
		return nil
	}
	jobs := slices.SortedStableFunc(slices.Values(p.jobs), func(a, b job) int { return cmp.Compare(p.earliest[a.first], p.earliest[b.first]) })
	for j := band; j < len(jobs); j++ {
		if p.earliest[jobs[j].first] <= p.earliest[jobs[j-band].last]+p.reach {
			return nil
		}
	}
	t.addJobs(p, jobs)
	t.addGaps(p)
	return t
}

func fit(time int64) int32 { return int32(min(max(time, -never), never)) }

func (t *timeline) addJobs(p *problem, jobs []job) {
	for _, given := range jobs {
		j := timedJob{first: int32(len(t.legs)), given: given.first, heading: -1, price: float64(given.weight)}
		if given.right {
			j.heading = 1
		}
		if given.weight == 0 {
			j.due, j.price = fit(given.due-t.zero), float64(given.penalty)
		}
		j.last, j.atZero = j.first+given.last-given.first, j.first-j.heading*int32(p.segment(given.first))
		for u := given.first; u <= given.last; u++ {
			l := &p.legs[u]
			t.legs = append(t.legs, timedLeg{job: int32(len(t.jobs)), segment: int32(p.segment(u)),
				earliest: fit(p.earliest[u] - t.zero), latest: fit(l.latest - t.zero), forward: fit(l.forward), longest: fit(-l.back)})
		}
		t.jobs, t.dearest = append(t.jobs, j), max(t.dearest, j.price)
	}
}

func (t *timeline) addGaps(p *problem) {
	t.gaps = make([]gapPair, band*len(t.legs))
	for u, l := range t.legs {
		own := &t.jobs[l.job]
		for back := int32(1); back <= min(l.job, band-1); back++ {
			other := &t.jobs[l.job-back]
			if v := other.legOn(l.segment); v >= other.first && v <= other.last {
				if a, b, ok := p.gaps(own.given+int32(u)-own.first, other.given+v-other.first); ok {
					t.gaps[band*u+int(back)] = gapPair{fit(a), fit(b)}
				}
			}
		}
	}
}

// gapsOf returns the gaps from u to v, two legs on one segment.
func (t *timeline) gapsOf(u, v int32) gapPair {
	switch back := t.legs[u].job - t.legs[v].job; {
	case back >= band || back <= -band:
		return gapPair{}
	case back > 0:
		return t.gaps[band*u+back]
	default:
		g := t.gaps[band*v-back]
		return gapPair{g.before, g.after}
	}
}
