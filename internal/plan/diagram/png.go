package diagram

import (
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"example.com/siding/model"
)

// sharpUpTo is the area of the largest figure that is drawn at twice its size, for print and fine screens.
const sharpUpTo = 1.7e6

func writePNG(w io.Writer, f *figure) error {
	c := &bitmap{scale: 1}
	if f.size.x*f.size.y <= sharpUpTo {
		c.scale = 2
	}
	c.image = image.NewRGBA(image.Rect(0, 0, int(f.size.x*c.scale), int(f.size.y*c.scale)))
	draw.Draw(c.image, c.image.Rect, image.White, image.Point{}, draw.Src)
	f.paint(c)
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, paletted(c.image))
}

// bitmap is a canvas that gathers polygons, and fills them in one colour at a time. Filling costs as much as the box
// around them, so the long, thin shapes of all tracks are filled together.
type bitmap struct {
	image  *image.RGBA
	scale  float64
	origin point

	points []point // of the gathered polygons, in the image's pixels
	ends   []int   // where each polygon ends in points

	rasterizer vector.Rasterizer
	mask       []uint8
	glyphs     sfnt.Buffer
}

func (c *bitmap) add(p point) {
	c.points = append(c.points, point{(c.origin.x + p.x) * c.scale, (c.origin.y + p.y) * c.scale})
}

func (c *bitmap) closePolygon() { c.ends = append(c.ends, len(c.points)) }

// polygon gathers a shape. Shapes that overlap must turn the same way, or they would cancel.
func (c *bitmap) polygon(corners ...point) {
	for _, p := range corners {
		c.add(p)
	}
	c.closePolygon()
}

// stroke gathers a line through the points.
func (c *bitmap) stroke(with pen, points ...point) {
	travelled := 0.0
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		length := math.Hypot(b.x-a.x, b.y-a.y)
		if length == 0 {
			continue
		}
		dx, dy := (b.x-a.x)/length, (b.y-a.y)/length
		corner := func(along, across float64) point {
			return point{a.x + dx*along - dy*across, a.y + dy*along + dx*across}
		}
		from, ink, period := 0.0, length, length
		if with.dashed {
			from, ink, period = -math.Mod(travelled, dashLength+dashGap), dashLength, dashLength+dashGap
		}
		for half := with.width / 2; from < length; from += period {
			if s, t := max(from, 0), min(from+ink, length); s < t {
				c.polygon(corner(s, -half), corner(t, -half), corner(t, half), corner(s, half))
			}
		}
		travelled += length
	}
}

// fill paints the gathered polygons, and forgets them.
func (c *bitmap) fill(with colour, opacity float64) {
	points, ends := c.points, c.ends
	c.points, c.ends = c.points[:0], c.ends[:0]
	box := pixelBox(points).Intersect(c.image.Rect)
	if box.Empty() {
		return
	}
	c.rasterizer.Reset(box.Dx(), box.Dy())
	c.rasterizer.DrawOp = draw.Src
	first := 0
	for _, end := range ends {
		for i, p := range points[first:end] {
			if x, y := float32(p.x-float64(box.Min.X)), float32(p.y-float64(box.Min.Y)); i == 0 {
				c.rasterizer.MoveTo(x, y)
			} else {
				c.rasterizer.LineTo(x, y)
			}
		}
		c.rasterizer.ClosePath()
		first = end
	}
	if size := box.Dx() * box.Dy(); size > len(c.mask) {
		c.mask = make([]uint8, size)
	}
	mask := &image.Alpha{Pix: c.mask, Stride: box.Dx(), Rect: c.rasterizer.Bounds()}
	c.rasterizer.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	draw.DrawMask(c.image, box, image.NewUniform(with.withOpacity(opacity)), image.Point{}, mask, image.Point{}, draw.Over)
}

func pixelBox(points []point) image.Rectangle {
	if len(points) == 0 {
		return image.Rectangle{}
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
	}
	return image.Rect(int(low.x), int(low.y), int(high.x)+1, int(high.y)+1)
}

func (c *bitmap) draw(origin point, d *drawing) {
	c.origin = origin
	for _, a := range d.areas {
		c.polygon(a.corners()...)
		c.fill(a.colour, a.opacity)
	}
	for _, l := range d.lines {
		c.stroke(l.pen, l.from, l.to)
		c.fill(l.colour, 1)
	}
	for _, at := range d.dots {
		const corners = 12
		for i := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
			c.add(at.plus(point{dotRadius * cos, dotRadius * sin}))
		}
		c.closePolygon()
		c.fill(ink, 1)
	}
	for _, at := range d.crosses {
		c.cross(at, crossRadius+crossOutline/2, pen{colour: paper, width: crossWidth + crossOutline})
		c.cross(at, crossRadius, pen{colour: conflictColour, width: crossWidth})
	}
	for i := range d.labels {
		c.label(&d.labels[i])
	}
}

func (c *bitmap) cross(at point, r float64, with pen) {
	c.stroke(with, at.plus(point{-r, -r}), at.plus(point{r, r}))
	c.stroke(with, at.plus(point{-r, r}), at.plus(point{r, -r}))
	c.fill(with.colour, 1)
}

func (c *bitmap) drawTracks(origin point, tracks []track, edged bool) {
	c.origin = origin
	layer := func(d model.Direction, opacity float64, gather func(t *track)) {
		for i := range tracks {
			if tracks[i].Direction == d {
				gather(&tracks[i])
			}
		}
		c.fill(trackPen(d).colour, opacity)
	}
	for _, d := range []model.Direction{model.Right, model.Left} {
		layer(d, bodyOpacity, func(t *track) {
			for _, body := range t.bodies {
				c.polygon(body...)
			}
		})
		layer(d, edgeOpacity, func(t *track) {
			for i := 0; edged && i < len(t.bodies); i++ {
				c.stroke(pen{width: edgeWidth}, append(slices.Clip(t.bodies[i]), t.bodies[i][0])...)
			}
		})
		layer(d, 1, func(t *track) { c.stroke(trackPen(d), t.course...) })
	}
	for _, t := range tracks {
		for _, bar := range t.bars {
			c.stroke(pen{width: stopWidth}, bar...)
			c.fill(stopColour, 1)
		}
	}
}

// label fills the outlines of the letters, which lets it turn them.
func (c *bitmap) label(l *label) {
	const em = 256 // the size at which outlines are loaded
	if l.halo {
		c.polygon(l.bounds().corners()...)
		c.fill(paper, 0.85)
	}
	face, width := typefaceOf(l.bold), 0.0
	for _, r := range l.text {
		width += face.advance(r) * l.size
	}
	along := -width * l.align
	place := func(p fixed.Point26_6) point {
		x, y := along+float64(p.X)/64*l.size/em, l.size*baselineDrop+float64(p.Y)/64*l.size/em
		if l.upright {
			x, y = y, -x
		}
		return l.at.plus(point{x, y})
	}
	for _, r := range l.text {
		glyph, _ := face.GlyphIndex(&c.glyphs, r) // glyph 0 is the box that stands for a missing letter
		if outline, err := face.LoadGlyph(&c.glyphs, glyph, fixed.I(em), nil); err == nil {
			c.outline(outline, place)
		}
		along += face.advance(r) * l.size
	}
	c.fill(l.colour, 1)
}

// outline gathers a letter. TrueType has only lines and quadratic curves, and the curves are a few pixels long.
func (c *bitmap) outline(segments sfnt.Segments, place func(fixed.Point26_6) point) {
	var last point
	for _, s := range segments {
		next := place(s.Args[0])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			c.closePolygon()
		case sfnt.SegmentOpQuadTo:
			control := next
			next = place(s.Args[1])
			for _, t := range []float64{0.25, 0.5, 0.75} {
				u := 1 - t
				c.add(point{u*u*last.x + 2*u*t*control.x + t*t*next.x, u*u*last.y + 2*u*t*control.y + t*t*next.y})
			}
		}
		c.add(next)
		last = next
	}
	c.closePolygon()
}
