// Package moves puts the moves of a schedule in an order in which each goes into a free track, or says where there is
// no such order.
//
// An instant in which each job moves once takes linear time (trails.go). If jobs pass segments in no time, the order
// is searched for (search.go), within a limit on the work.
package moves

import (
	"cmp"
	"slices"
)

// Limit is the number of tracks of a segment, for both directions together or for each apart. Nil is no limit.
// A model.Capacity converts to it.
type Limit struct {
	Shared, Right, Left *int64
}

// Trip is a job's way through consecutive segments.
type Trip struct {
	Right bool
	First int     // index of its first segment
	Times []int64 // the start of each leg, and then the completion of the last; they never fall
}

// Segment returns the index of the segment of a leg.
func (t *Trip) Segment(leg int) int {
	if t.Right {
		return t.First + leg
	}
	return t.First - leg
}

// Move is a trip's start on a leg. After the last leg, it leaves the line.
type Move struct {
	Time      int64
	Trip, Leg int
	Track     int // from 0, among those open to its direction; NoTrack if they have no limit, or it leaves the line
}

// NoTrack marks a move that takes no track.
const NoTrack = -1

// Cause says why an instant has no order.
type Cause int

// The causes.
const (
	Overfull  Cause = iota // afterwards, the segment holds more trips than it has tracks
	Blocked                // in every order, some move finds no free track
	Undecided              // the search reached its limit; there may be an order or not
)

// Jam is an instant for which no order was found.
type Jam struct {
	Cause   Cause
	Time    int64
	Segment int   // that the first of Trips is to enter
	Tracks  int64 // that are open to it there
	Trips   []int // up to maxNamed of those that move
	Holders []int // up to maxNamed others that are on the segment
}

const maxNamed = 8

// Order returns all moves by time, and within an instant in an order that the tracks allow, unless there are jams.
func Order(limits []Limit, trips []Trip) ([]Move, []Jam) {
	return orderWithin(baseWork+workPerMove*countMoves(trips), limits, trips)
}

func countMoves(trips []Trip) (count int) {
	for j := range trips {
		count += len(trips[j].Times)
	}
	return count
}

func orderWithin(work int, limits []Limit, trips []Trip) ([]Move, []Jam) {
	l, all := newLine(limits, trips), movesByTime(trips)
	l.work = work
	for rest := all; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Time == rest[0].Time {
			n++
		}
		l.orderInstant(rest[:n])
		rest = rest[n:]
	}
	return all, l.jams
}

// movesByTime returns the moves in order of time, trip and leg.
func movesByTime(trips []Trip) []Move {
	type key struct {
		time      int64
		trip, leg int32
	}
	keys := make([]key, 0, countMoves(trips))
	for j := range trips {
		for k, time := range trips[j].Times {
			keys = append(keys, key{time, int32(j), int32(k)})
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return cmp.Or(int(a.trip-b.trip), int(a.leg-b.leg))
	})
	all := make([]Move, len(keys))
	for i, k := range keys {
		all[i] = Move{Time: k.time, Trip: int(k.trip), Leg: int(k.leg)}
	}
	return all
}

// orderInstant reorders the moves of one instant, and makes them. It makes them even in a jam, to find later ones too.
func (l *line) orderInstant(instant []Move) {
	l.begin(instant)
	overfull := l.anyOverfull(instant)
	if !overfull {
		if cause, stuck := l.arrange(); stuck != nil {
			l.jam(cause, instant[0].Time, stuck)
		}
	}
	for _, j := range l.moving {
		l.advanceTo(j, l.jobs[j].goal)
	}
	for i := range instant {
		m := &instant[i]
		m.Trip, m.Leg = l.made[i].trip, l.made[i].leg
		m.Track = l.changeTrack(m.Trip, m.Leg)
	}
	if overfull {
		l.reportOverfull(instant[0].Time)
	}
}

// anyOverfull reports whether a pool that the instant touches holds too many before it or after it.
func (l *line) anyOverfull(instant []Move) bool {
	return slices.ContainsFunc(instant, func(m Move) bool {
		from, to := l.pool(m.Trip, m.Leg-1), l.pool(m.Trip, m.Leg)
		return from != nil && from.free < 0 || to != nil && (to.free < 0 || to.free+to.exits < to.entries)
	})
}

// reportOverfull adds a jam for each trip that has just come to stay in a pool that holds too many.
func (l *line) reportOverfull(time int64) {
	for _, j := range l.moving {
		leg := l.jobs[j].goal - 1
		if p := l.pool(j, leg); p != nil && p.free < 0 {
			l.jams = append(l.jams, Jam{Overfull, time, l.trips[j].Segment(leg), p.size, []int{j}, p.holdersBut(j)})
		}
	}
}

// jam adds a jam among trips that all have moves left. It leads with one that has a full pool ahead, if there is one.
func (l *line) jam(cause Cause, time int64, stuck []int) {
	jam := Jam{Cause: cause, Time: time}
	first := max(0, slices.IndexFunc(stuck, func(j int) bool { return l.firstFull(j) < l.jobs[j].goal }))
	stuck[0], stuck[first] = stuck[first], stuck[0]
	j := stuck[0]
	leg := min(l.firstFull(j), l.jobs[j].goal-1, len(l.trips[j].Times)-2)
	jam.Segment, jam.Trips = l.trips[j].Segment(leg), slices.Clone(stuck[:min(len(stuck), maxNamed)])
	if p := l.pool(j, leg); p != nil {
		jam.Tracks, jam.Holders = p.size, p.holdersBut(j)
	}
	l.jams = append(l.jams, jam)
}
