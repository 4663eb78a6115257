package stops

import (
	"cmp"
	"slices"
)

// A long queue would make the answer quadratic, so only the last blockers are looked for.
const (
	maxBlockers = 8
	maxLookBack = 256
)

// blocker is a job that keeps another off a segment until a time.
type blocker struct {
	job   int
	until int64
}

// blockedBy returns the hindrance that the blockers make up after a time, or none.
func blockedBy(cause Cause, at int, found []blocker, since int64) (h hindrance) {
	found = slices.DeleteFunc(found, func(b blocker) bool { return b.until <= since })
	slices.SortFunc(found, func(a, b blocker) int { return cmp.Or(cmp.Compare(a.until, b.until), a.job-b.job) })
	for _, b := range found[max(0, len(found)-maxBlockers):] {
		h = hindrance{cause, at, b.until, append(h.jobs, b.job)}
	}
	return h
}

// inTheWay returns the jobs that go first and that v may not meet, or must keep its distance from.
func (t *traffic) inTheWay(v *visit, since int64) hindrance {
	found := append(t.opposing(v, since), t.ahead(v)...)
	for _, s := range t.separated[place{v.Segment, v.job}] {
		if other := t.visitOf(s.job, v.Segment); other != nil && other.start+s.gap <= v.start {
			found = append(found, blocker{s.job, other.start + s.gap})
		}
	}
	return blockedBy(Traffic, v.Segment, found, since)
}

// opposing returns the jobs of the other direction that enter before v and that it may not meet.
func (t *traffic) opposing(v *visit, since int64) []blocker {
	if v.Processing+v.Transit == 0 {
		return nil
	}
	var found []blocker
	earlier := t.before(v, 1-t.side(v.job))
	for i := len(earlier) - 1; i >= 0 && earlier[i].latestEnd > since && len(found) < maxBlockers; i-- {
		other := earlier[i]
		if end := other.end(); end > since && end > other.start && !t.mayMeet(v, other) && !t.isSeparated(v, other) {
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
