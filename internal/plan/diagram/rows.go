package diagram

import (
	"math"
	"slices"
	"strconv"
)

// rows holds the vertical layout: the edges of siding 0, of siding 1, and so on. The segments lie between them.
type rows []float64

func (r rows) top(siding int) float64    { return r[2*siding] }
func (r rows) bottom(siding int) float64 { return r[2*siding+1] }
func (r rows) height() float64           { return r[len(r)-1] }
func (r rows) sidings() int              { return len(r) / 2 }

// edge returns the side of a siding that faces a neighbouring one.
func (r rows) edge(siding, neighbour int) float64 {
	if neighbour > siding {
		return r.bottom(siding)
	}
	return r.top(siding)
}

// newRows draws the path to scale, except that no siding or segment gets too small to see.
func newRows(sc *scene) rows {
	const leastSiding, leastSegment, tallest = 13.0, 18.0, 2400.0
	lengths, total := sc.lengths(), 0.0
	for _, l := range lengths {
		total += l
	}
	usual := min(220+50*float64(len(sc.in.Segments)), 500)
	r := make(rows, len(lengths)+1)
	for i, l := range lengths {
		least, share := leastSiding, l/total
		if i%2 == 1 {
			least = leastSegment
		}
		if math.IsNaN(share) { // nothing has a length
			share = float64(i%2) / float64(len(sc.in.Segments))
		}
		r[i+1] = r[i] + math.Round(max(least, usual*share))
	}
	shrink := min(1, tallest/r.height())
	for i := range r {
		r[i] *= shrink
	}
	return r
}

// lengths returns those of the sidings and segments in turn: in km if they are known, and else in mean running time.
func (sc *scene) lengths() []float64 {
	lengths := make([]float64, 2*len(sc.in.Segments)+1)
	if len(sc.Sidings) > 0 {
		for i, s := range sc.Sidings {
			lengths[2*i] = math.Abs(s.ToKm - s.FromKm)
			if i > 0 {
				lengths[2*i-1] = math.Abs(s.FromKm - sc.Sidings[i-1].ToKm)
			}
		}
		return lengths
	}
	transit, processing, legs := slices.Clone(lengths), slices.Clone(lengths), slices.Clone(lengths)
	for j := range sc.in.Jobs {
		for _, leg := range sc.in.Route(j) {
			i := 2*leg.Segment - 1
			transit[i] += float64(leg.Transit)
			processing[i] += float64(leg.Processing)
			legs[i]++
		}
	}
	if slices.Max(transit) == 0 { // a line on which a job holds a whole segment at once
		transit = processing
	}
	for n, segment := range sc.in.Segments {
		lengths[2*n+1] = transit[2*n+1] / max(1, legs[2*n+1])
		if n+1 < len(sc.in.Segments) {
			lengths[2*n+2] = float64(segment.Siding)
		}
	}
	return lengths
}

const marginGap = 8.0

// placeNames returns the names of the sidings and segments, which end just left of x = 0, and the width that they take.
func (p *plot) placeNames(most float64) (d *drawing, width float64) {
	d = &drawing{}
	add := func(text string, y, size float64, c colour) {
		l := label{text: shortened(text, size, false, most), at: point{-marginGap, y}, align: 1, size: size, colour: c}
		if !slices.ContainsFunc(d.labels, func(other label) bool { return math.Abs(other.at.y-y) < lineHeight(labelSize) }) {
			d.labels = append(d.labels, l)
			width = max(width, -l.bounds().min.x)
		}
	}
	for i, name := range p.sidingNames {
		add(name, (p.rows.top(i)+p.rows.bottom(i))/2, labelSize, ink)
	}
	for n := 1; n < p.rows.sidings() && !p.namedPlaces; n++ {
		add(p.segmentName(n), (p.rows.bottom(n-1)+p.rows.top(n))/2, smallSize, mutedInk)
	}
	return d, math.Ceil(width)
}

// kilometres returns the position of each siding's middle, which starts just right of x = 0, and the width that it takes.
func (p *plot) kilometres() (d *drawing, width float64) {
	d = &drawing{}
	free := math.Inf(-1)
	for i, s := range p.Sidings {
		km := "km " + strconv.FormatFloat((s.FromKm+s.ToKm)/2, 'f', 1, 64)
		l := label{text: shortened(km, smallSize, false, 70), at: point{marginGap, (p.rows.top(i) + p.rows.bottom(i)) / 2}, size: smallSize, colour: mutedInk}
		if b := l.bounds(); b.min.y >= free {
			d.labels = append(d.labels, l)
			free, width = b.max.y, max(width, b.max.x)
		}
	}
	return d, math.Ceil(width)
}
