// Package stops finds where the jobs of a schedule stand still, and whom they wait for.
package stops

import (
	"cmp"
	"slices"

	"example.com/siding/model"
)

// Stop is a time in which a job is ready for a leg but does not start it.
type Stop struct {
	Job, Leg int   // indices into the instance's jobs and the job's route
	Segment  int   // number of the segment that it waits to enter
	From, To int64 // when it is ready, and when it starts

	// WaitsFor holds the jobs that go first and keep it off the segment during the stop, in the order in which they
	// clear the way. Of its own direction only the job right ahead counts. It is empty if the job waits for an
	// earliest start, or stops here to keep a later stop short, or for no reason.
	WaitsFor []int
}

// A long queue would make the answer quadratic, so only the last blockers are looked for.
const (
	maxBlockers = 8
	maxLookBack = 256
)

// Of returns the stops of a schedule, by job and then by leg. The instance must be valid, but the schedule need not
// be: jobs that are unknown, repeated or have the wrong number of starts are left out.
func Of(in *model.Instance, s *model.Schedule) []Stop {
	t := newTraffic(in, s)
	var stops []Stop
	for j, visits := range t.visits {
		for k := range visits {
			if v := &visits[k]; v.start > v.ready {
				stops = append(stops, Stop{Job: j, Leg: k, Segment: v.Segment, From: v.ready, To: v.start, WaitsFor: t.blockers(v)})
			}
		}
	}
	return stops
}

// blocker is a job that keeps another off a segment until a time.
type blocker struct {
	job   int
	until int64
}

func (t *traffic) blockers(v *visit) []int {
	found := append(t.opposing(v), t.ahead(v)...)
	for _, s := range t.separated[place{v.Segment, v.job}] {
		if other := t.visitOf(s.job, v.Segment); other != nil && other.start+s.gap <= v.start {
			found = append(found, blocker{s.job, other.start + s.gap})
		}
	}
	found = slices.DeleteFunc(found, func(b blocker) bool { return b.until <= v.ready })
	slices.SortFunc(found, func(a, b blocker) int { return cmp.Or(cmp.Compare(a.until, b.until), a.job-b.job) })
	var jobs []int
	for _, b := range found[max(0, len(found)-maxBlockers):] {
		jobs = append(jobs, b.job)
	}
	return jobs
}

// opposing returns the jobs of the other direction that enter before v and that it may not meet.
func (t *traffic) opposing(v *visit) []blocker {
	if v.Processing+v.Transit == 0 {
		return nil
	}
	var found []blocker
	earlier := t.before(v, 1-t.side(v.job))
	for i := len(earlier) - 1; i >= 0 && earlier[i].latestEnd > v.ready && len(found) < maxBlockers; i-- {
		other := earlier[i]
		if end := other.end(); end > v.ready && end > other.start && !t.mayMeet(v, other) && !t.isSeparated(v, other) {
			found = append(found, blocker{other.job, end})
		}
	}
	return found
}

// ahead returns the job that v follows, if there is one.
func (t *traffic) ahead(v *visit) []blocker {
	room := func(v *visit) int64 { return v.Processing + t.in.Jobs[v.job].Headway }
	if room(v) == 0 {
		return nil
	}
	for _, other := range slices.Backward(t.before(v, t.side(v.job))) {
		if room(other) > 0 && !t.isSeparated(v, other) {
			return []blocker{{other.job, other.start + room(other) + max(0, other.Transit-v.Transit)}}
		}
	}
	return nil
}
