package model

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"example.com/siding/internal/moves"
)

// maxNamed is the most other jobs that a message about room names.
const maxNamed = 8

// words says when a window lets a leg start. It must have an end.
func (w Window) words() string {
	switch {
	case w.To == nil:
		return fmt.Sprintf("at %d or later", *w.From)
	case w.From == nil:
		return fmt.Sprintf("at %d or earlier", *w.To)
	case *w.From == *w.To:
		return fmt.Sprintf("at %d", *w.From)
	}
	return fmt.Sprintf("from %d to %d", *w.From, *w.To)
}

// checkClosures reports each leg that meets a closure, once.
func (c *checker) checkClosures() {
	for i, visits := range c.visits {
		closed := slices.Clone(c.in.Segments[i].Closed)
		if len(closed) == 0 {
			continue
		}
		slices.SortFunc(closed, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
		longest := slices.Clone(closed) // of the closures up to each, the one that ends last
		for k := 1; k < len(longest); k++ {
			if longest[k-1][1] > longest[k][1] {
				longest[k] = longest[k-1]
			}
		}
		for _, v := range visits {
			if begun := sort.Search(len(closed), func(k int) bool { return closed[k][0] >= v.leaves }); begun > 0 && longest[begun-1][1] > v.start {
				id, met := c.in.Jobs[v.job].ID, longest[begun-1]
				c.report(Violation{Rule: "closed", Jobs: []string{id}, Segment: i + 1, Times: []int64{v.start}},
					"job %.200q is on %s from %d to %d, but it is closed from %d to %d", id, c.segmentName(i+1), v.start, v.leaves, met[0], met[1])
			}
		}
	}
}

// stop is a job that stands in a siding, from a time until just before another.
type stop struct {
	job      int
	from, to int64
}

// addStop records a stop in the siding at the right end of a segment, if its room is limited.
func (c *checker) addStop(segment int, s stop) {
	if c.in.Segments[segment-1].Room.For(c.in.Jobs[s.job].Direction) == nil {
		return
	}
	if c.stops == nil {
		c.stops = make([][]stop, len(c.in.Segments))
	}
	c.stops[segment-1] = append(c.stops[segment-1], s)
}

func (c *checker) checkRoom() {
	for i, stops := range c.stops {
		room := c.in.Segments[i].Room
		if room.Shared != nil {
			c.checkSiding(i+1, stops, *room.Shared)
			continue
		}
		for _, direction := range []Direction{Right, Left} {
			if size := room.For(direction); size != nil {
				c.checkSiding(i+1, slices.DeleteFunc(slices.Clone(stops), func(s stop) bool { return c.in.Jobs[s.job].Direction != direction }), *size)
			}
		}
	}
}

// checkSiding reports each stop at whose beginning the jobs that stand there exceed the room.
func (c *checker) checkSiding(segment int, stops []stop, room int64) {
	length := func(s stop) int64 { return valueOr(c.in.Jobs[s.job].Length, 1) }
	slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.from, b.from) })
	byEnd := slices.SortedFunc(slices.Values(stops), func(a, b stop) int { return cmp.Compare(a.to, b.to) })
	var taken int64
	var standing []stop // holds all that stand there, and some that have gone
	for _, s := range stops {
		for ; byEnd[0].to <= s.from; byEnd = byEnd[1:] {
			taken -= length(byEnd[0])
		}
		if taken += length(s); taken > room && length(s) > 0 && !c.full() {
			var others []int
			standing, others = lastStanding(standing, s.from)
			ids, with := c.ids(append([]int{s.job}, others...)), ""
			if len(others) > 0 {
				with = " together with " + listed(ids[1:], len(others) == maxNamed)
			}
			c.report(Violation{Rule: "room", Jobs: ids, Segment: segment},
				"job %.200q stops in the siding at the right end of %s from %d to %d, and%s takes a length of %d, but the room there%s is %d",
				ids[0], c.segmentName(segment), s.from, s.to, with, taken, c.forDirection(c.in.Segments[segment-1].Room, s.job), room)
		}
		standing = append(standing, s)
	}
}

// lastStanding returns the jobs of the last few stops that last beyond a time. It drops the others that it passes.
func lastStanding(stops []stop, time int64) (rest []stop, jobs []int) {
	var kept []stop
	for ; len(stops) > 0 && len(kept) < maxNamed; stops = stops[:len(stops)-1] {
		if s := stops[len(stops)-1]; s.to > time {
			kept = append(kept, s)
		}
	}
	slices.Reverse(kept)
	for _, s := range kept {
		jobs = append(jobs, s.job)
	}
	return append(stops, kept...), jobs
}

// travel is a job with one start for each leg.
type travel struct {
	job, first int // first is a segment number
	starts     []int64
	end        int64
}

func (c *checker) checkTracks() {
	if !slices.ContainsFunc(c.in.Segments, func(s Segment) bool { return s.Tracks != Capacity{} }) {
		return
	}
	limits := make([]moves.Limit, len(c.in.Segments))
	for i := range limits {
		limits[i] = moves.Limit(c.in.Segments[i].Tracks)
	}
	// A job whose starts fall has been reported as too early.
	c.travelled = slices.DeleteFunc(c.travelled, func(t travel) bool { return !slices.IsSorted(t.starts) })
	trips := make([]moves.Trip, len(c.travelled))
	for i, t := range c.travelled {
		trips[i] = moves.Trip{Right: c.in.Jobs[t.job].Direction == Right, First: t.first - 1, Times: slices.Concat(t.starts, []int64{t.end})}
	}
	_, jams := moves.Order(limits, trips)
	for _, jam := range jams {
		c.reportJam(jam)
	}
}

func (c *checker) reportJam(jam moves.Jam) {
	ids := func(trips []int) []string {
		jobs := make([]int, len(trips))
		for i, trip := range trips {
			jobs[i] = c.travelled[trip].job
		}
		return c.ids(jobs)
	}
	moving, holders, segment := ids(jam.Trips), ids(jam.Holders), jam.Segment+1
	v := Violation{Rule: "tracks", Jobs: moving, Segment: segment}
	for _, id := range holders {
		if !slices.Contains(moving, id) {
			v.Jobs = append(v.Jobs, id)
		}
	}
	tracks := fmt.Sprintf("%d tracks", jam.Tracks)
	if jam.Tracks == 1 {
		tracks = "1 track"
	}
	tracks += c.forDirection(c.in.Segments[jam.Segment].Tracks, c.travelled[jam.Trips[0]].job)
	switch {
	case jam.Cause == moves.Undecided:
		v.Rule = "undecided"
		c.report(v, "at %d, so many jobs pass segments in no time, among them %s near %s, that the search for an order of their moves reached its limit; "+
			"the schedule is not known to be valid or invalid", jam.Time, listed(moving, false), c.segmentName(segment))
	case len(moving) == 1 && len(holders) > 0:
		c.report(v, "job %.200q enters %s at %d, but it has %s, taken by %s",
			moving[0], c.segmentName(segment), jam.Time, tracks, listed(holders, int64(len(holders)) < jam.Tracks))
	default:
		c.report(v, "at %d, the moves of %s have no order in which each goes into a free track; %.200q is to enter %s, which has %s",
			jam.Time, listed(moving, len(moving) == maxNamed), moving[0], c.segmentName(segment), tracks)
	}
}

// forDirection returns the words that tell a limit for a job's direction from a shared one.
func (c *checker) forDirection(limit Capacity, job int) string {
	if limit.Shared != nil {
		return ""
	}
	return " for jobs that go " + string(c.in.Jobs[job].Direction)
}

func (c *checker) ids(jobs []int) []string {
	ids := make([]string, len(jobs))
	for i, j := range jobs {
		ids[i] = c.in.Jobs[j].ID
	}
	return ids
}

// listed joins some ids, of which there is at least one, as a sentence does.
func listed(ids []string, maybeMore bool) string {
	var words []string
	for _, id := range ids {
		words = append(words, fmt.Sprintf("%.200q", id))
	}
	if maybeMore {
		words = append(words, "any others")
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return words[0]
}
