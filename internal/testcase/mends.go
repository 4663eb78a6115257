package testcase

import (
	"slices"

	"example.com/siding/model"
)

// mends returns arcs that the starts break, of which every valid schedule keeps one.
func (b *bruteForce) mends(v model.Violation, s *model.Schedule, starts []int64) (mends []arc) {
	switch v.Rule {
	case "closed":
		_, u := b.find(v.Jobs[0], v.Segment)
		for _, closed := range b.in.Segments[v.Segment-1].Closed {
			leaves := b.leavesBefore(v.Jobs[0], v.Segment, b.origin())
			leaves.gap -= closed[0]
			if both := broken([]arc{{b.origin(), u, closed[1]}, leaves}, starts); len(both) == 2 {
				return both
			}
		}
		panic("the closure is not met: " + v.Message)
	case "room", "tracks":
		// If nobody is gone in time for somebody who now finds them there, things are no better: a valid order of moves,
		// sorted by the present times, would be valid for the present starts.
		ids, segments := b.culprits(v.Rule, s)
		for _, segment := range segments {
			for _, first := range ids {
				for _, second := range ids {
					mends = append(mends, b.makesWay(v.Rule, segment, first, second)...)
				}
			}
		}
		return broken(mends, starts)
	case "opposing", "same-direction", "separation":
		return []arc{b.order(v.Segment, v.Jobs[0], v.Jobs[1]), b.order(v.Segment, v.Jobs[1], v.Jobs[0])}
	}
	panic("brute force cannot mend this: " + v.Message)
}

func broken(arcs []arc, starts []int64) []arc {
	return slices.DeleteFunc(arcs, func(a arc) bool { return starts[a.to] >= starts[a.from]+a.gap })
}

// culprits returns jobs and segment numbers that break a rule of capacity by themselves, with none to spare.
func (b *bruteForce) culprits(rule string, s *model.Schedule) (ids []string, segments []int) {
	in := &model.Instance{Segments: slices.Clone(b.in.Segments), Jobs: b.in.Jobs, Separations: b.in.Separations}
	breaks := func(jobs []model.JobStarts) bool {
		_, violations := model.Check(in, &model.Schedule{Jobs: jobs})
		return slices.ContainsFunc(violations, func(v model.Violation) bool { return v.Rule == rule })
	}
	jobs := s.Jobs
	for j := len(jobs) - 1; j >= 0; j-- {
		if fewer := slices.Concat(jobs[:j], jobs[j+1:]); breaks(fewer) {
			jobs = fewer
		} else {
			ids = append(ids, jobs[j].ID)
		}
	}
	for i, segment := range b.in.Segments {
		if in.Segments[i].Tracks, in.Segments[i].Room = (model.Capacity{}), (model.Capacity{}); !breaks(jobs) {
			in.Segments[i], segments = segment, append(segments, i+1)
		}
	}
	return ids, segments
}

// makesWay returns the arc, if any, by which the first job is off a segment, or out of the siding at its right end,
// when the second comes. A job makes way for itself in a siding by not stopping.
func (b *bruteForce) makesWay(rule string, segment int, first, second string) []arc {
	if rule == "tracks" {
		if _, v := b.find(second, segment); first != second && b.visits(first, segment) && b.visits(second, segment) {
			return []arc{b.leavesBefore(first, segment, v)}
		}
		return nil
	}
	var after []int // the legs after the siding
	for _, id := range []string{first, second} {
		if !b.visits(id, segment) || !b.visits(id, segment+1) {
			return nil
		}
		_, u := b.find(id, segment)
		_, v := b.find(id, segment+1)
		after = append(after, max(u, v))
	}
	before := b.legs[after[1]-1]
	return []arc{{after[0], after[1] - 1, -before.Processing - before.Transit - b.legs[after[1]].Dwell}}
}

// leavesBefore returns the arc by which a job has left a segment at a start.
func (b *bruteForce) leavesBefore(id string, segment, start int) arc {
	job, u := b.find(id, segment)
	if last := slices.Contains(b.first, u+1); !last && b.in.Segments[segment-1].Tracks.For(job.Direction) != nil {
		return arc{u + 1, start, 0}
	}
	return arc{u, start, b.legs[u].Processing + b.legs[u].Transit}
}

func (b *bruteForce) visits(id string, segment int) bool {
	_, u := b.find(id, segment)
	return u >= 0
}

// find returns a job and its leg on a segment, which is -1 if it has none.
func (b *bruteForce) find(id string, segment int) (*model.Job, int) {
	j := slices.IndexFunc(b.in.Jobs, func(job model.Job) bool { return job.ID == id })
	k := slices.IndexFunc(b.legs[b.first[j]:b.first[j+1]], func(leg model.Leg) bool { return leg.Segment == segment })
	if k < 0 {
		return &b.in.Jobs[j], -1
	}
	return &b.in.Jobs[j], b.first[j] + k
}

// order returns the arc that lets one job go first on a segment.
func (b *bruteForce) order(segment int, first, second string) arc {
	j, u := b.find(first, segment)
	k, v := b.find(second, segment)
	for _, s := range b.in.Separations {
		if s.Segment == segment && s.Jobs == [2]string{first, second} {
			return arc{u, v, s.Gaps[0]}
		}
		if s.Segment == segment && s.Jobs == [2]string{second, first} {
			return arc{u, v, s.Gaps[1]}
		}
	}
	x, y := b.legs[u], b.legs[v]
	if j.Direction == k.Direction {
		return arc{u, v, x.Processing + j.Headway + max(0, x.Transit-y.Transit)}
	}
	return arc{u, v, x.Processing + x.Transit}
}
