// Package stops finds where the jobs of a schedule stand still, and whom or what they wait for.
package stops

import (
	"strings"

	"example.com/siding/model"
)

// Stop is a time in which a job is ready for a leg but does not start it.
type Stop struct {
	Job, Leg int   // indices into the instance's jobs and the job's route
	Segment  int   // number of the segment that it waits to enter
	From, To int64 // when it is ready, and when it starts
	Held     bool  // it waits on its track in the segment before, not in a siding

	// Cause is what ends the stop, and At the number of the segment where that is: Segment, or one further on. For
	// Room it is the segment with the siding at its right end.
	Cause Cause
	At    int

	// WaitsFor holds the jobs that go first and keep it from going on, in the order in which they clear the way. Of
	// its own direction only the job right ahead counts. It is empty unless the cause is Traffic, Track or Room.
	WaitsFor []int
}

// Cause is the kind of rule that keeps a job standing.
type Cause string

// The causes.
const (
	None     Cause = ""         // no rule explains the stop
	Traffic  Cause = "traffic"  // jobs that it may not meet, or must keep behind
	Track    Cause = "track"    // all tracks are taken
	Room     Cause = "room"     // a siding further on has no room for it to wait in
	Closure  Cause = "closure"  // a segment is closed
	Fixed    Cause = "fixed"    // a move is fixed
	Window   Cause = "window"   // a leg's window has not opened
	Earliest Cause = "earliest" // a leg's earliest start, as in a planned stop
)

// Of returns the stops of a schedule, by job and then by leg. The instance must be valid, but the schedule need not
// be: jobs that are unknown, repeated or have the wrong number of starts are left out.
func Of(in *model.Instance, s *model.Schedule) []Stop {
	t := newTraffic(in, s)
	var stops []Stop
	for j, visits := range t.visits {
		for k := range visits {
			if v := &visits[k]; v.start > v.ready {
				h := t.explain(visits[k:])
				stops = append(stops, Stop{Job: j, Leg: k, Segment: v.Segment, From: v.ready, To: v.start, Held: k > 0 && t.holds(&visits[k-1]),
					Cause: h.cause, At: h.at, WaitsFor: h.jobs})
			}
		}
	}
	return stops
}

// Reason says what a stop is for, in words that can follow "waits for". It is empty if there is no cause. The
// functions name a segment, and the siding at a segment's right end, by the segment's number.
func (s Stop) Reason(in *model.Instance, segment, siding func(number int) string) string {
	ids := make([]string, len(s.WaitsFor))
	for i, j := range s.WaitsFor {
		ids[i] = in.Jobs[j].ID
	}
	jobs, further := strings.Join(ids, ", "), ""
	if s.Cause != None && s.At != s.Segment {
		further = " at " + segment(s.At)
	}
	switch s.Cause {
	case Traffic:
		return jobs + further
	case Track:
		return jobs + " (no free track at " + segment(s.At) + ")"
	case Room:
		return jobs + " (no room at " + siding(s.At) + ")"
	case Closure:
		return "the closure of " + segment(s.At)
	case Fixed:
		return "its fixed move" + further
	case Window:
		return "its time window" + further
	case Earliest:
		return "its earliest start" + further
	}
	return ""
}
