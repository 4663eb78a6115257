package diagram

import (
	"cmp"
	"slices"

	"example.com/siding/model"
)

// track is the picture of one journey.
type track struct {
	*journey
	course []point   // from where it is first ready to its exit
	bodies [][]point // a parallelogram for each leg with processing time
	bars   [][]point // a line for each of its waits
}

// tracks returns a track for each journey.
func (p *plot) tracks() []track {
	levels := p.stopLevels()
	tracks := make([]track, len(p.journeys))
	for i := range p.journeys {
		tracks[i] = p.track(&p.journeys[i], levels[i])
	}
	return tracks
}

func (p *plot) track(j *journey, levels []float64) track {
	t := track{journey: j}
	next := 0 // of its stops
	for k, leg := range j.route {
		entry, exit := p.entry(j, k), p.exit(j, k)
		if next < len(j.stops) && j.stops[next].Leg == k {
			stop, y := j.stops[next], levels[next]
			if stop.Held { // it does not reach the segment's end until it goes on
				t.course[len(t.course)-1].y = y
			}
			t.course = append(t.course, point{p.x(stop.From), y}, point{entry.x, y})
			if from := j.waitsFrom(stop); from < stop.To {
				t.bars = append(t.bars, []point{{p.x(from), y}, {entry.x, y}})
			}
			next++
		}
		t.course = append(t.course, entry, exit)
		if leg.Processing > 0 {
			t.bodies = append(t.bodies, []point{entry, {p.x(j.starts[k] + leg.Processing), entry.y}, exit, {p.x(j.starts[k] + leg.Transit), exit.y}})
		}
	}
	t.course = slices.Compact(t.course)
	return t
}

// shownTracks cuts the tracks to the plot's width. It drops parallelograms that their lines would hide, and reports
// whether the rest are wide enough for an outline.
func (p *plot) shownTracks() (tracks []track, edged bool) {
	const leastEdged = 3.0
	bodies, widths := 0, 0.0
	for _, t := range p.tracks() {
		t.bodies = slices.DeleteFunc(t.bodies, func(body []point) bool { return body[1].x-body[0].x <= 1 })
		for _, body := range t.bodies {
			bodies, widths = bodies+1, widths+body[1].x-body[0].x
		}
		t.bodies, t.bars = clippedAll(t.bodies, p.width, true), clippedAll(t.bars, p.width, false)
		if t.course = clipped(t.course, p.width, false); len(t.course) > 0 {
			tracks = append(tracks, t)
		}
	}
	return tracks, widths >= leastEdged*float64(bodies)
}

const laneWidth = stopWidth + 0.7

// lanes returns how many jobs can be drawn side by side in a row: in a station, one on each track.
func (p *plot) lanes(row int) int {
	lanes := max(1, int(p.rows.band(row).height()/laneWidth))
	if n := (row + 1) / 2; row%2 == 1 && p.station[n] && p.trackCount(n) > 0 {
		return int(min(p.trackCount(n), int64(lanes)))
	}
	return lanes
}

// stopLevels returns the y of each stop of each journey. Jobs that stand in one siding or on one segment at one time
// get a lane each, as far as there is room.
func (p *plot) stopLevels() [][]float64 {
	type standing struct {
		journey, stop int
		from          int64
	}
	var all []standing
	levels := make([][]float64, len(p.journeys))
	for i, j := range p.journeys {
		levels[i] = make([]float64, len(j.stops))
		for k, stop := range j.stops {
			all = append(all, standing{i, k, stop.From})
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.from, b.from) })
	takenUntil := make([][]int64, len(p.rows)-1) // by row and lane, from the top
	for _, s := range all {
		j := &p.journeys[s.journey]
		stop := j.stops[s.stop]
		siding, _ := j.sidings(stop.Leg)
		row := 2 * siding
		if stop.Held {
			row = 2*j.route[stop.Leg-1].Segment - 1
		}
		if takenUntil[row] == nil {
			takenUntil[row] = slices.Repeat([]int64{-timeLimit}, p.lanes(row))
		}
		levels[s.journey][s.stop] = p.rows.band(row).lane(takeLane(takenUntil[row], j.Direction, stop.From, stop.To), len(takenUntil[row]))
	}
	return levels
}

// takeLane takes the free lane nearest to the job's way out, or else the one that is free soonest.
func takeLane(takenUntil []int64, d model.Direction, from, to int64) (lane int) {
	for i, until := range takenUntil {
		if order := cmp.Compare(max(until, from), max(takenUntil[lane], from)); order < 0 || order == 0 && d == model.Right {
			lane = i
		}
	}
	takenUntil[lane] = max(takenUntil[lane], to)
	return lane
}
