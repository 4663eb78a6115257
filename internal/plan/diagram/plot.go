package diagram

import (
	"slices"

	"example.com/siding/model"
)

// plot places a scene in pixels. Its origin is the top left corner of the first row.
type plot struct {
	*scene
	rows  rows
	width float64 // 0 leaves x in the instance's time, for a script to scale
}

// timeMargin is the share of the width that stays empty at each end of the time axis, unless the options set an end.
func (p *plot) timeMargin() float64 {
	if p.From != nil || p.To != nil {
		return 0
	}
	return 0.015
}

func (p *plot) x(t int64) float64 {
	if p.width == 0 {
		return float64(t)
	}
	share := float64(t-p.first) / float64(p.last-p.first)
	return p.width * (p.timeMargin() + (1-2*p.timeMargin())*share)
}

// pixelsPerUnit is the width of one unit of time.
func (p *plot) pixelsPerUnit() float64 {
	return p.width * (1 - 2*p.timeMargin()) / float64(p.last-p.first)
}

// edges returns the x of the plot's sides. A script shows a little more than the scene's times.
func (p *plot) edges() (left, right float64) {
	if span := float64(p.last - p.first); p.width == 0 {
		return p.x(p.first) - span, p.x(p.last) + span
	}
	return 0, p.width
}

// entry and exit return where a job's front enters a leg's segment, and where its back leaves it.
func (p *plot) entry(j *journey, leg int) point {
	return point{p.x(j.starts[leg]), p.rows.edge(j.sidings(leg))}
}

func (p *plot) exit(j *journey, leg int) point {
	before, after := j.sidings(leg)
	return point{p.x(j.end(leg)), p.rows.edge(after, before)}
}

// mostMarks keeps the picture of a wholly wrong schedule small.
const mostMarks = 1000

// marks draws what lies over the tracks: a dot on each fixed move, and the broken rules.
func (p *plot) marks() *drawing {
	d := &drawing{}
	for i := range p.journeys {
		for j, k := &p.journeys[i], 0; k < len(j.route); k++ {
			if j.isFixed(k) {
				d.dots = append(d.dots, point{p.x(*j.Legs[k].Window.From), p.entry(j, k).y})
			}
		}
	}
	for _, v := range p.violations[:min(len(p.violations), mostMarks)] {
		if v.Segment > 0 && len(v.Jobs) > 0 {
			p.markConflict(d, v)
		}
	}
	return d
}

// markConflict puts a cross on a broken rule, and shades the time that two opposing jobs share a segment.
func (p *plot) markConflict(d *drawing, v model.Violation) {
	a, b := p.byID[v.Jobs[0]], p.byID[v.Jobs[len(v.Jobs)-1]]
	if a == nil || b == nil {
		return
	}
	k, l := a.legOn(v.Segment), b.legOn(v.Segment)
	switch {
	case v.Rule == "room":
		d.crosses = append(d.crosses, point{p.x(p.brokenAt(&v)), p.rows.siding(v.Segment).middle()})
	case k < 0:
	case v.Rule == "tracks" || v.Rule == "undecided" || l < 0:
		d.crosses = append(d.crosses, p.entry(a, k))
	default:
		d.crosses = append(d.crosses, meetingPoint(p.entry(a, k), p.exit(a, k), p.entry(b, l), p.exit(b, l)))
		if from, to := max(a.starts[k], b.starts[l]), min(a.end(k), b.end(l)); a.Direction != b.Direction && from < to {
			shared := p.rows.segment(v.Segment)
			d.areas = append(d.areas, area{rect{point{p.x(from), shared.top}, point{p.x(to), shared.bottom}}, conflictColour, 0.14})
		}
	}
}

// brokenAt returns when a rule about a segment is broken. For tracks and room that is when the first job named comes.
func (sc *scene) brokenAt(v *model.Violation) int64 {
	if len(v.Times) > 0 {
		return slices.Max(v.Times)
	}
	j := sc.byID[v.Jobs[0]]
	if j == nil {
		return sc.first
	}
	for _, stop := range j.stops {
		if siding, _ := j.sidings(stop.Leg); v.Rule == "room" && siding == v.Segment {
			return stop.From
		}
	}
	return j.starts[max(0, j.legOn(v.Segment))]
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
