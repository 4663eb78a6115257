package diagram

import (
	"image/color"

	"example.com/siding/model"
)

// colour is 0xRRGGBB.
type colour uint32

const (
	paper          colour = 0xffffff
	ink            colour = 0x1c2430
	mutedInk       colour = 0x5b6675
	gridColour     colour = 0xdde1e7
	bandColour     colour = 0xe9edf2
	doubleColour   colour = 0xf3f8ee
	railColour     colour = 0xb9c1cc
	fullColour     colour = 0x9b4fd0
	repeatColour   colour = 0xf2d024
	nowColour      colour = 0xc2187a
	leaderColour   colour = 0x9aa4b1
	rightColour    colour = 0x1859b3
	leftColour     colour = 0x0a7350
	stopColour     colour = 0xf08c00
	conflictColour colour = 0xd0102a
)

func (c colour) withOpacity(opacity float64) color.NRGBA {
	return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), uint8(opacity * 255)}
}

// pen is a way to draw lines.
type pen struct {
	colour colour
	width  float64
	dashed bool
}

const (
	dashLength    = 6.0
	dashGap       = 3.0
	bodyOpacity   = 0.2
	fullOpacity   = 0.35
	closedOpacity = 0.45
	repeatOpacity = 0.3
	dotRadius     = 2.6
	edgeOpacity   = 0.45
	edgeWidth     = 0.6
	stopWidth     = 3.5
	crossRadius   = 4.5
	crossWidth    = 2.2
	crossOutline  = 2.6 // added to crossWidth, in the paper's colour
)

func trackPen(d model.Direction) pen {
	if d == model.Left {
		return pen{leftColour, 1.5, true}
	}
	return pen{rightColour, 1.5, false}
}

func stopPen() pen { return pen{colour: stopColour, width: stopWidth} }
func nowPen() pen  { return pen{colour: nowColour, width: 1.5} }
func gridPen() pen { return pen{colour: gridColour, width: 1} }

// point is in pixels, with y downwards.
type point struct{ x, y float64 }

func (p point) plus(q point) point { return point{p.x + q.x, p.y + q.y} }

// rect spans from its top left to its bottom right corner.
type rect struct{ min, max point }

func (r rect) overlaps(s rect) bool {
	return r.min.x < s.max.x && s.min.x < r.max.x && r.min.y < s.max.y && s.min.y < r.max.y
}

func (r rect) corners() []point {
	return []point{r.min, {r.max.x, r.min.y}, r.max, {r.min.x, r.max.y}}
}

type area struct {
	rect
	colour  colour
	opacity float64
}

type line struct {
	from, to point
	pen
}

// drawing is a layer of the picture, painted in the order of its fields.
type drawing struct {
	areas   []area
	lines   []line
	dots    []point
	crosses []point
	labels  []label
}

// canvas paints in one format. The origin is added to every point.
type canvas interface {
	draw(origin point, d *drawing)

	// drawTracks outlines the parallelograms if edged is set.
	drawTracks(origin point, tracks []track, edged bool)
}
