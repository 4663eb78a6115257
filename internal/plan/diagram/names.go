package diagram

import (
	"cmp"
	"math"
	"slices"
)

const (
	longestName  = 130.0
	leaderHeight = 16.0
	nameGap      = 10.0 // between names that lie in one line
)

// strip is the room above or below the plot, for the names of the jobs that enter or leave at that end of the path.
type strip struct {
	below   bool
	upright bool
	height  float64
	names   []name
}

// name is a job's name, with the leg at whose entry or exit it points.
type name struct {
	*journey
	text   string
	width  float64
	atExit bool
}

// end is an end of the path.
type end string

const (
	noEnd     end = ""
	topEnd    end = "top"
	bottomEnd end = "bottom"
)

// ends returns the ends of the path at which a job enters and exits.
func (sc *scene) ends(j *journey) (enters, exits end) {
	at := map[int]end{0: topEnd, len(sc.in.Segments): bottomEnd}
	from, _ := j.sidings(0)
	_, to := j.sidings(len(j.route) - 1)
	return at[from], at[to]
}

// nameplan says where each job's name goes.
type nameplan struct {
	above, below strip
	inside       []name // of the jobs that touch neither end
}

// planNames keeps the names level if they fit in the plot's width, and else stands them upright.
func (p *plot) planNames() *nameplan {
	plan := &nameplan{below: strip{below: true}}
	lists := map[end]*[]name{topEnd: &plan.above.names, bottomEnd: &plan.below.names}
	for i, text := range p.jobLabels(longestName) {
		j := &p.journeys[i]
		n := name{journey: j, text: text, width: textWidth(text, labelSize, false)}
		from, to := p.ends(j)
		if !p.shows(period{j.starts[0], j.starts[0]}) {
			from = noEnd
		}
		if !p.shows(period{j.exit(), j.exit()}) {
			to = noEnd
		}
		n.atExit = from == noEnd && to != noEnd
		list := cmp.Or(lists[from], lists[to], &plan.inside)
		*list = append(*list, n)
	}
	upright := !p.fitsLevel(&plan.above) || !p.fitsLevel(&plan.below)
	for _, s := range []*strip{&plan.above, &plan.below} {
		s.upright = upright
		for _, n := range s.names {
			length := lineHeight(labelSize)
			if upright {
				length = n.width
			}
			s.height = max(s.height, math.Ceil(leaderHeight+length+5))
		}
	}
	return plan
}

// fitsLevel reports whether all names of a strip can lie level, each so near its job that its leader is easy to follow.
func (p *plot) fitsLevel(s *strip) bool {
	const farthest = 4 * leaderHeight
	slots := p.slots(s)
	for i, x := range spread(slots, p.width) {
		if math.Abs(x-slots[i].target.x) > farthest {
			return false
		}
	}
	return len(slots) == len(s.names)
}

// jobNames returns the names that fit without overlap, and counts the rest.
func (p *plot) jobNames(plan *nameplan) (d *drawing, omitted int) {
	d = &drawing{}
	p.drawStrip(d, &plan.above)
	p.drawStrip(d, &plan.below)
	p.drawInside(d, plan.inside)
	return d, len(p.journeys) - len(d.labels)
}

// slot is a name in a strip, with the place that it points at and the width that it needs.
type slot struct {
	name
	target point
	room   float64
}

func (p *plot) drawStrip(d *drawing, s *strip) {
	edge, out, align := 0.0, -1.0, 0.0
	if s.below {
		edge, out, align = p.rows.height(), 1, 1
	}
	slots := p.slots(s)
	leader := pen{colour: leaderColour, width: 0.7}
	for i, x := range spread(slots, p.width) {
		target := slots[i].target
		l := label{text: slots[i].text, at: point{x, edge + out*(leaderHeight+2)}, align: align, size: labelSize,
			colour: trackPen(slots[i].Direction).colour, upright: s.upright, halo: s.below}
		if !s.upright {
			l.align, l.at.y = 0.5, l.at.y+out*lineHeight(labelSize)/2
		}
		d.labels = append(d.labels, l)
		d.lines = append(d.lines, line{target, point{target.x, edge}, leader}, line{point{target.x, edge}, point{x, edge + out*leaderHeight}, leader})
	}
}

// slots returns a strip's names from left to right. If they cannot all fit, it keeps those that need not move.
func (p *plot) slots(s *strip) []slot {
	slots, total := make([]slot, len(s.names)), 0.0
	for i, n := range s.names {
		slots[i] = slot{n, p.entry(n.journey, 0), n.width + nameGap}
		if n.atExit {
			slots[i].target = p.exit(n.journey, len(n.route)-1)
		}
		if s.upright {
			slots[i].room = lineHeight(labelSize) + 0.2
		}
		total += slots[i].room
	}
	slices.SortStableFunc(slots, func(a, b slot) int { return cmp.Compare(a.target.x, b.target.x) })
	if total <= p.width {
		return slots
	}
	kept, free := slots[:0], 0.0
	for _, s := range slots {
		if left := max(0, min(s.target.x-s.room/2, p.width-s.room)); left >= free {
			kept, free = append(kept, s), left+s.room
		}
	}
	return kept
}

// spread returns the middles of the slots, in order and apart, as near to their targets as can be (in least squares,
// by pooling adjacent violators). Their rooms must add up to at most width.
func spread(slots []slot, width float64) []float64 {
	type pool struct{ sum, size float64 } // of slots that touch: each would like to shift the packed row by some amount
	var pools []pool
	middles, packed := make([]float64, len(slots)), 0.0
	for i, s := range slots {
		middles[i], packed = packed+s.room/2, packed+s.room
		next := pool{s.target.x - middles[i], 1}
		for n := len(pools); n > 0 && pools[n-1].sum/pools[n-1].size > next.sum/next.size; n-- {
			next, pools = pool{next.sum + pools[n-1].sum, next.size + pools[n-1].size}, pools[:n-1]
		}
		pools = append(pools, next)
	}
	i := 0
	for _, pool := range pools {
		for range int(pool.size) {
			middles[i] += max(0, min(pool.sum/pool.size, width-packed))
			i++
		}
	}
	return middles
}

// drawInside puts each name on the first point of its job's line where it covers no other name.
func (p *plot) drawInside(d *drawing, names []name) {
	var taken []rect
	for _, n := range names {
		for _, at := range p.namePlaces(n) {
			half := point{n.width/2 + 2, lineHeight(labelSize) / 2}
			at = point{min(max(at.x, half.x), p.width-half.x), min(max(at.y, half.y), p.rows.height()-half.y)}
			bounds := rect{point{at.x - half.x, at.y - half.y}, at.plus(half)}
			if !slices.ContainsFunc(taken, bounds.overlaps) {
				taken = append(taken, bounds)
				d.labels = append(d.labels, label{text: n.text, at: at, align: 0.5, size: labelSize, colour: trackPen(n.Direction).colour, halo: true})
				break
			}
		}
	}
}

// namePlaces returns the middle of the siding that a job starts from, and then the middle of each of its legs, as far
// as they are in the picture. A job that stands all the while is named where it stands.
func (p *plot) namePlaces(n name) []point {
	var places, course []point
	if siding, _ := n.sidings(0); len(n.stops) == 0 || n.stops[0].Leg > 0 { // else the name would hide a stop
		places = append(places, point{p.x(n.starts[0]), p.rows.siding(siding).middle()})
	}
	course = append(course, point{p.x(n.Release), p.entry(n.journey, 0).y})
	for k := range n.route {
		entry, exit := p.entry(n.journey, k), p.exit(n.journey, k)
		places, course = append(places, point{(entry.x + exit.x) / 2, (entry.y + exit.y) / 2}), append(course, entry, exit)
	}
	places = slices.DeleteFunc(places, func(at point) bool { return at.x < 0 || at.x > p.width })
	return append(places, clipped(course, p.width, false)...)
}
