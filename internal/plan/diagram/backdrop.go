package diagram

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// bands draws what holds at all times: the sidings, the stations with their tracks, and double track.
func (p *plot) bands() *drawing {
	d := &drawing{}
	left, right := p.edges()
	fill := func(b band, c colour) {
		d.areas = append(d.areas, area{rect{point{left, b.top}, point{right, b.bottom}}, c, 1})
	}
	for i, joint := range p.joint {
		if !joint {
			fill(p.rows.siding(i), bandColour)
		} else if y := p.rows.top(i); p.showsBlocks() && !p.station[i] && !p.station[i+1] {
			d.lines = append(d.lines, line{point{left, y}, point{right, y}, gridPen()})
		}
	}
	for n := 1; n <= len(p.in.Segments); n++ {
		switch b := p.rows.segment(n); {
		case p.station[n]:
			fill(b, bandColour)
			for lane, lanes := 0, p.lanes(2*n-1); lane < lanes && p.trackCount(n) > 0; lane++ {
				y := b.lane(lane, lanes)
				d.lines = append(d.lines, line{point{left, y}, point{right, y}, railPen()})
			}
		case p.isDouble(n):
			fill(b, doubleColour)
		}
	}
	return d
}

func railPen() pen { return pen{colour: railColour, width: 0.7} }

// spell is a time for which something holds in a band, or in one direction's half of it.
type spell struct {
	period
	row       int
	direction model.Direction
}

// fullOverhang lets the mark of a full place show beside the bars of the jobs that fill it.
const fullOverhang = 5.0

// shading draws what holds for a time: the hour that the clocks repeat, closures, and full sidings and stations.
func (p *plot) shading() *drawing {
	d := &drawing{}
	fill := func(when period, b band, c colour, opacity float64) {
		d.areas = append(d.areas, area{rect{point{p.x(when.from), b.top}, point{p.x(when.to), b.bottom}}, c, opacity})
	}
	for _, when := range p.repeated {
		fill(when, band{0, p.rows.height()}, repeatColour, repeatOpacity)
	}
	for _, s := range p.closures() {
		fill(s.period, p.rows.band(s.row), mutedInk, closedOpacity)
	}
	for _, s := range p.full {
		b := p.rows.band(s.row)
		b = band{b.top - fullOverhang, b.bottom + fullOverhang}
		switch s.direction {
		case model.Right:
			b.top = b.middle()
		case model.Left:
			b.bottom = b.middle()
		}
		fill(s.period, b, fullColour, fullOpacity)
	}
	return d
}

func (sc *scene) closures() (spells []spell) {
	for i, s := range sc.in.Segments {
		for _, closed := range s.Closed {
			if when := (period{closed[0], closed[1]}); sc.shows(when) {
				spells = append(spells, spell{period: when, row: 2*i + 1})
			}
		}
	}
	return spells
}

// fullSpells returns the times when a station has no free track, or the jobs in a siding leave no room for one more of
// the median length.
func (sc *scene) fullSpells() (spells []spell) {
	type change struct {
		spell            // its period is unused
		at, amount, most int64
	}
	var changes []change
	take := func(row int, c model.Capacity, j *journey, when period, amount, newcomer int64) {
		if limit := c.For(j.Direction); limit != nil && when.from < when.to {
			pool := spell{row: row}
			if c.Shared == nil {
				pool.direction = j.Direction
			}
			most := max(0, *limit-newcomer)
			changes = append(changes, change{pool, when.from, amount, most}, change{pool, when.to, -amount, most})
		}
	}
	usual := sc.medianLength()
	for i := range sc.journeys {
		j := &sc.journeys[i]
		for k, leg := range j.route {
			if sc.station[leg.Segment] {
				take(2*leg.Segment-1, sc.in.Segments[leg.Segment-1].Tracks, j, period{j.starts[k], j.leaves(k)}, 1, 1)
			}
		}
		for _, stop := range j.stops {
			if siding, _ := j.sidings(stop.Leg); stop.Leg > 0 && !sc.joint[siding] {
				take(2*siding, sc.in.Segments[siding-1].Room, j, period{stop.From, stop.To}, stops.Length(j.Job), usual)
			}
		}
	}
	slices.SortFunc(changes, func(a, b change) int {
		return cmp.Or(a.row-b.row, cmp.Compare(a.direction, b.direction), cmp.Compare(a.at, b.at), cmp.Compare(b.amount, a.amount))
	})
	var taken, since int64 // taken is back at 0 after each pool's last change
	for _, c := range changes {
		wasFull := taken > c.most
		taken += c.amount
		if when := (period{since, c.at}); wasFull && taken <= c.most && since < c.at && sc.shows(when) {
			spells = append(spells, spell{when, c.row, c.direction})
		} else if !wasFull {
			since = c.at
		}
	}
	return spells
}

func (sc *scene) medianLength() int64 {
	if len(sc.in.Jobs) == 0 {
		return 1
	}
	lengths := make([]int64, len(sc.in.Jobs))
	for j := range lengths {
		lengths[j] = stops.Length(&sc.in.Jobs[j])
	}
	slices.Sort(lengths)
	return max(1, lengths[(len(lengths)-1)/2])
}
