package diagram

import (
	"math"
	"slices"
)

// rows holds the vertical layout, as the edges between rows. Row 2i is siding i, and row 2n-1 is segment n.
type rows []float64

// band is the vertical extent of a row.
type band struct{ top, bottom float64 }

func (b band) height() float64 { return b.bottom - b.top }
func (b band) middle() float64 { return b.lane(0, 1) }

// lane returns the middle of one of several lanes, counted from the top.
func (b band) lane(lane, lanes int) float64 {
	return b.top + (float64(lane)+0.5)*b.height()/float64(lanes)
}

func (r rows) band(row int) band         { return band{r[row], r[row+1]} }
func (r rows) siding(i int) band         { return r.band(2 * i) }
func (r rows) segment(n int) band        { return r.band(2*n - 1) }
func (r rows) top(siding int) float64    { return r.siding(siding).top }
func (r rows) bottom(siding int) float64 { return r.siding(siding).bottom }
func (r rows) height() float64           { return r[len(r)-1] }

// edge returns the side of a siding that faces a neighbouring one.
func (r rows) edge(siding, neighbour int) float64 {
	if neighbour > siding {
		return r.bottom(siding)
	}
	return r.top(siding)
}

// newRows draws the path to scale, except that no siding, station or segment gets too small to see.
func newRows(sc *scene) rows {
	const tallest = 2400.0
	lengths, total := sc.lengths(), 0.0
	for i := range lengths {
		if i%2 == 0 && sc.joint[i/2] || i%2 == 1 && sc.station[(i+1)/2] {
			lengths[i] = 0
		}
		total += lengths[i]
	}
	usual := min(220+50*float64(len(sc.in.Segments)), 500)
	r := make(rows, len(lengths)+1)
	for i, l := range lengths {
		share := l / total
		if math.IsNaN(share) || math.IsInf(total, 0) { // nothing has a length
			share = float64(i%2) / float64(len(sc.in.Segments))
		}
		r[i+1] = r[i] + math.Round(max(sc.leastHeight(i), usual*share))
	}
	shrink := min(1, tallest/r.height())
	for i := range r {
		r[i] *= shrink
	}
	return r
}

func (sc *scene) leastHeight(row int) float64 {
	const siding, segment, block, mostLanes = 13.0, 18.0, 4.0, 6
	switch n := (row + 1) / 2; {
	case row%2 == 0 && sc.joint[row/2]:
		return 0
	case row%2 == 0:
		return siding
	case sc.station[n]:
		return max(siding, math.Ceil(laneWidth*float64(min(sc.trackCount(n), mostLanes))))
	case sc.joint[n-1] && sc.joint[n] && sc.station[n-1] && sc.station[n+1]:
		return 2 * block
	case sc.joint[n-1] && sc.joint[n]: // one of several that make up a section
		return block
	}
	return segment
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
