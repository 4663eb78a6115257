// Package model holds instances and schedules, reads and writes their files, and checks a schedule against the rules.
// docs/formats.md states the rules. All times are integers in one unit.
package model

import "slices"

// Instance is a path of single-lane segments and the jobs that travel on it.
type Instance struct {
	Name, Unit  string    // labels only
	Segments    []Segment // from left to right; segment number n is Segments[n-1]
	Jobs        []Job
	Separations []Separation
}

// Segment is a stretch of single lane between two sidings.
type Segment struct {
	Name          string
	Transit       int64       // time to cross the segment
	Siding        int64       // time to pass through the siding at its right end
	AllCompatible bool        // any opposing jobs may be on it together
	Compatible    [][2]string // ids of opposing jobs that may be on it together
	Passage       *int64      // opposing jobs are also compatible if their groups add up to at most this
	Tracks        Capacity    // how many jobs it holds
	Room          Capacity    // the total Length of jobs that may be stopped in the siding at its right end
	Closed        [][2]int64  // times from and to, between which nobody may be on it
}

// Capacity is shared by both directions, or given for each apart. A nil field is no limit; Shared excludes the others.
type Capacity struct {
	Shared, Right, Left *int64
}

// For returns the limit that holds for a direction, or nil.
func (c Capacity) For(d Direction) *int64 {
	switch {
	case c.Shared != nil:
		return c.Shared
	case d == Right:
		return c.Right
	}
	return c.Left
}

// Direction is the way that a job travels.
type Direction string

// The two directions.
const (
	Right Direction = "right"
	Left  Direction = "left"
)

// Job is a ship or a train.
type Job struct {
	ID         string
	Direction  Direction
	Release    int64         // earliest start on its first segment
	Processing int64         // time to enter a segment
	From, To   int           // first and last segment number, in travel order; 0 is that end of the path
	Headway    int64         // extra time kept free behind it for jobs of its own direction
	Group      *int64        // traffic group, for Segment.Passage
	Weight     int64         // factor in the sum objectives; 0 means 1
	MaxWait    *int64        // cap on its total waiting
	MaxStop    *int64        // cap on each single stop
	Legs       []LegOverride // none, or one for each segment of its route
	Length     *int64        // what it takes of a siding's Room; nil means 1
	Due        *int64        // when it should be complete, for Lateness; nil is when it would be alone
}

// LegOverride holds the times that a job sets for one of its legs. A nil field keeps the usual value.
type LegOverride struct {
	Processing *int64
	Transit    *int64
	Dwell      *int64 // replaces the siding time before this leg
	Earliest   *int64 // earliest start of this leg
	Window     Window
}

// Window holds a leg's start between two times, ends included. A nil end is open. Unlike with Earliest, a delay that it
// forces counts as waiting.
type Window struct {
	From, To *int64
}

// Separation replaces the usual rules for two jobs on one segment: either Jobs[1] starts at least Gaps[0] after
// Jobs[0], or Jobs[0] starts at least Gaps[1] after Jobs[1].
type Separation struct {
	Segment int
	Jobs    [2]string
	Gaps    [2]int64
}

// Leg is a job on one segment, with defaults and overrides applied.
type Leg struct {
	Segment    int // its number, from 1
	Processing int64
	Transit    int64
	Dwell      int64 // time in the siding before this leg; 0 on the first
	Alone      int64 // its start if the job were alone on the path; no schedule starts it earlier
}

// Route returns the legs of in.Jobs[job] in travel order. The instance must be valid.
func (in *Instance) Route(job int) []Leg { return in.appendRoute(nil, job) }

func (in *Instance) appendRoute(route []Leg, job int) []Leg {
	j := &in.Jobs[job]
	from, to, step := j.ends(len(in.Segments))
	legs := (to-from)*step + 1
	route = slices.Grow(route, legs)
	ready := j.Release
	for k := range legs {
		n := from + k*step
		var own LegOverride
		if len(j.Legs) > 0 {
			own = j.Legs[k]
		}
		leg := Leg{Segment: n, Processing: valueOr(own.Processing, j.Processing), Transit: valueOr(own.Transit, in.Segments[n-1].Transit)}
		if k > 0 {
			leg.Dwell = valueOr(own.Dwell, in.Segments[min(n, n-step)-1].Siding)
		}
		ready += leg.Dwell
		leg.Alone = max(ready, valueOr(own.Earliest, ready))
		ready = leg.Alone + leg.Processing + leg.Transit
		route = append(route, leg)
	}
	return route
}

// ends returns the job's first and last segment number, and the step from one segment to its next.
func (j *Job) ends(segments int) (from, to, step int) {
	from, to, step = 1, segments, 1
	if j.Direction == Left {
		from, to, step = segments, 1, -1
	}
	if j.From != 0 {
		from = j.From
	}
	if j.To != 0 {
		to = j.To
	}
	return from, to, step
}

func valueOr(p *int64, usual int64) int64 {
	if p == nil {
		return usual
	}
	return *p
}
