package planning

import (
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// excuseClosures lets a job that is on a closed segment leave it: the closure begins then. All others still keep off.
func (e *excuser) excuseClosures() {
	f := form.New(e.Instance, model.Waiting)
	for i := range e.Instance.Segments {
		segment := &e.Instance.Segments[i]
		for c, closed := range segment.Closed {
			last, clearAt := -1, closed[0]
			for _, u := range f.OnSegment[i] {
				if d := departureOf(f, u); d.Leg < len(e.made[d.Job]) {
					if until := e.trespass(d, closed); until > clearAt {
						last, clearAt = u, until
					}
				}
			}
			if segment.Closed[c][0] = clearAt; last >= 0 && closed[1] > e.now {
				e.keepOff(f, last, closed)
			}
		}
		segment.Closed = slices.DeleteFunc(segment.Closed, func(closed [2]int64) bool { return closed[0] >= closed[1] })
	}
}

func departureOf(f *form.Form, u int) canal.Departure {
	j := f.Legs[u].Job
	return canal.Departure{Job: j, Leg: u - f.Jobs[j].First}
}

// keepOff holds the open legs on a segment to a closure that the leg u has broken. Most must wait for its end. One that
// could still pass before it has the choice as its separation from u, whose start is fixed, where a separation can say it.
func (e *excuser) keepOff(f *form.Form, u int, closed [2]int64) {
	var choices []model.Separation
	trespasser, segment := departureOf(f, u), f.Legs[u].Segment
	start := e.made[trespasser.Job][trespasser.Leg]
	for _, v := range f.OnSegment[segment] {
		d, leg := departureOf(f, v), f.Legs[v]
		if d.Leg < len(e.made[d.Job]) {
			continue
		}
		own, earliest, latest := &e.Instance.Jobs[d.Job].Legs[d.Leg], max(e.now, leg.Earliest), closed[0]-leg.Processing-leg.Transit
		if behind, ahead, apart := f.Gaps(u, v); apart && start < earliest+ahead {
			earliest = max(earliest, start+behind)
		}
		switch waitsOnIt := leg.Tracks != form.NoPool && v < f.Jobs[leg.Job].Last; {
		case earliest > latest:
			earliest = max(earliest, closed[1])
		case waitsOnIt || e.hasChoice[v]:
			e.warnf("%q is kept off %s until it opens at %s, although it might pass before it closes", e.Instance.Jobs[d.Job].ID, e.segmentName(segment+1), e.FormatTime(closed[1]))
			earliest = max(earliest, closed[1])
		default:
			e.hasChoice[v] = true
			choices = append(choices, model.Separation{Segment: segment + 1, Jobs: [2]string{e.Instance.Jobs[trespasser.Job].ID, e.Instance.Jobs[d.Job].ID},
				Gaps: [2]int64{closed[1] - start, start - latest}})
		}
		if earliest > leg.Earliest {
			notBefore(own, earliest)
		}
	}
	separate(e.Instance, choices...)
}

// trespass returns until when a move that was made needs a segment that is closed, or else when the closure begins.
func (e *excuser) trespass(d canal.Departure, closed [2]int64) int64 {
	made, job := e.made[d.Job], &e.Instance.Jobs[d.Job]
	if made[d.Leg] >= closed[1] {
		return closed[0]
	}
	route := e.Instance.Route(d.Job)
	leg, standing := route[d.Leg], false
	leaves := endOf(leg, made[d.Leg])
	if e.Instance.Segments[leg.Segment-1].Tracks.For(job.Direction) != nil && d.Leg+1 < len(route) { // it waits on its track
		if standing = d.Leg+1 == len(made); standing {
			leaves = max(e.now, readyFor(job, route, made, d.Leg+1))
		} else {
			leaves = made[d.Leg+1]
		}
	}
	if leaves <= closed[0] {
		return closed[0]
	}
	e.warnf("%s, and is still on %s after that is closed at %s; the move stays, and all others keep off",
		e.move(job, leg.Segment, made[d.Leg]), e.segmentName(leg.Segment), e.FormatTime(closed[0]))
	if standing {
		return closed[1]
	}
	return leaves
}
