package diagram

import (
	"cmp"
	"slices"

	"example.com/siding/model"
)

// plot places a scene in pixels. Its origin is the top left corner of the first siding's band.
type plot struct {
	*scene
	rows  rows
	width float64
}

// timeMargin is the share of the width that stays empty at each end of the time axis.
const timeMargin = 0.015

func (p *plot) x(t int64) float64 {
	share := float64(min(max(t, p.first), p.last)-p.first) / float64(p.last-p.first)
	return p.width * (timeMargin + (1-2*timeMargin)*share)
}

// pixelsPerUnit is the width of one unit of time.
func (p *plot) pixelsPerUnit() float64 {
	return p.width * (1 - 2*timeMargin) / float64(p.last-p.first)
}

func (p *plot) withWidth(width float64) *plot { return &plot{p.scene, p.rows, width} }

// entry and exit return where a job's front enters a leg's segment, and where its back leaves it.
func (p *plot) entry(j *journey, leg int) point {
	return point{p.x(j.starts[leg]), p.rows.edge(j.sidings(leg))}
}

func (p *plot) exit(j *journey, leg int) point {
	before, after := j.sidings(leg)
	return point{p.x(j.end(leg)), p.rows.edge(after, before)}
}

func (p *plot) bands() *drawing {
	d := &drawing{}
	for i := range p.rows.sidings() {
		d.areas = append(d.areas, area{rect{point{0, p.rows.top(i)}, point{p.width, p.rows.bottom(i)}}, bandColour, 1})
	}
	return d
}

// tracks returns a track for each journey, and whether their parallelograms are wide enough for an outline.
func (p *plot) tracks() (tracks []track, edged bool) {
	const leastEdged = 3.0
	depths := p.stopDepths()
	bodies, widths := 0, 0.0
	for i := range p.journeys {
		t := p.track(&p.journeys[i], depths[i])
		for _, body := range t.bodies {
			bodies, widths = bodies+1, widths+body[1].x-body[0].x
		}
		tracks = append(tracks, t)
	}
	return tracks, widths >= leastEdged*float64(bodies)
}

func (p *plot) track(j *journey, depths []float64) track {
	t := track{journey: j}
	next := 0 // of its stops
	for k, leg := range j.route {
		entry, exit := p.entry(j, k), p.exit(j, k)
		if next < len(j.stops) && j.stops[next].Leg == k {
			y := entry.y - depths[next]
			if j.Direction == model.Left {
				y = entry.y + depths[next]
			}
			bar := []point{{p.x(j.stops[next].From), y}, {entry.x, y}}
			t.bars, t.course = append(t.bars, bar), append(t.course, bar...)
			next++
		}
		t.course = append(t.course, entry, exit)
		if leg.Processing > 0 {
			t.bodies = append(t.bodies, []point{entry, {p.x(j.starts[k] + leg.Processing), entry.y}, exit, {p.x(j.starts[k] + leg.Transit), exit.y}})
		}
	}
	return t
}

// stopDepths returns, for each stop of each journey, how far inside its siding it is drawn. Jobs that stand in one
// siding at one time get a lane each, as far as there is room.
func (p *plot) stopDepths() [][]float64 {
	type standing struct {
		journey, stop int
		from          int64
	}
	const laneWidth = stopWidth + 0.7
	var all []standing
	depths := make([][]float64, len(p.journeys))
	for i, j := range p.journeys {
		depths[i] = make([]float64, len(j.stops))
		for k, stop := range j.stops {
			all = append(all, standing{i, k, stop.From})
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.from, b.from) })
	takenUntil := make([][]int64, p.rows.sidings()) // by siding and lane, from the top
	for _, s := range all {
		j := &p.journeys[s.journey]
		siding, _ := j.sidings(j.stops[s.stop].Leg)
		room := p.rows.bottom(siding) - p.rows.top(siding)
		if takenUntil[siding] == nil {
			takenUntil[siding] = slices.Repeat([]int64{p.first}, max(1, int(room/laneWidth)))
		}
		depth := takeLane(takenUntil[siding], j.Direction, s.from, j.stops[s.stop].To)
		depths[s.journey][s.stop] = (float64(depth) + 0.5) * room / float64(len(takenUntil[siding]))
	}
	return depths
}

// takeLane takes the free lane nearest to the job's way out, or else the one that is free soonest, and returns how
// many lanes lie between it and the way out.
func takeLane(takenUntil []int64, d model.Direction, from, to int64) (depth int) {
	lane := func(depth int) *int64 {
		if d == model.Right {
			return &takenUntil[len(takenUntil)-1-depth]
		}
		return &takenUntil[depth]
	}
	for i := range takenUntil {
		if max(*lane(i), from) < max(*lane(depth), from) {
			depth = i
		}
	}
	*lane(depth) = max(*lane(depth), to)
	return depth
}

// mostMarks keeps the picture of a wholly wrong schedule small.
const mostMarks = 1000

// conflicts puts a cross on each broken rule that has a place, and shades the time that opposing jobs share a segment.
func (p *plot) conflicts() *drawing {
	d := &drawing{}
	for _, v := range p.violations[:min(len(p.violations), mostMarks)] {
		if v.Segment == 0 || len(v.Jobs) == 0 {
			continue
		}
		a, b := p.byID[v.Jobs[0]], p.byID[v.Jobs[len(v.Jobs)-1]]
		if a == nil || b == nil {
			continue
		}
		k, l := a.legOn(v.Segment), b.legOn(v.Segment)
		d.crosses = append(d.crosses, meetingPoint(p.entry(a, k), p.exit(a, k), p.entry(b, l), p.exit(b, l)))
		if from, to := max(a.starts[k], b.starts[l]), min(a.end(k), b.end(l)); a.Direction != b.Direction && from < to {
			shared := rect{point{p.x(from), p.rows.bottom(v.Segment - 1)}, point{p.x(to), p.rows.top(v.Segment)}}
			d.areas = append(d.areas, area{shared, conflictColour, 0.14})
		}
	}
	return d
}

// meetingPoint returns where two lines across one segment cross, or else the later of their entries.
func meetingPoint(entryA, exitA, entryB, exitB point) point {
	near, far := entryB.x, exitB.x // B's times at A's entry and exit
	if entryA.y != entryB.y {
		near, far = far, near
	}
	if lead, lag := near-entryA.x, far-exitA.x; lead*lag < 0 {
		share := lead / (lead - lag)
		return point{entryA.x + share*(exitA.x-entryA.x), entryA.y + share*(exitA.y-entryA.y)}
	}
	if entryA.x > entryB.x {
		return entryA
	}
	return entryB
}
