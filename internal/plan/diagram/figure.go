package diagram

import (
	"math"
	"slices"

	"example.com/siding/model"
)

const (
	padding                       = 16.0
	narrowest, usualWidth, widest = 480.0, 1200.0, 7000.0
	longestPlaceName              = 150.0
)

// figure is a whole picture: a heading, and the plot with its margins.
type figure struct {
	*plot
	size, origin    point // origin is the plot's
	heading         *drawing
	places, kms     *drawing
	names, timeAxis *drawing
}

func newFigure(sc *scene) *figure {
	f := &figure{plot: &plot{scene: sc, rows: newRows(sc)}}
	f.size.x = sc.figureWidth()
	var left, right float64
	f.places, left = f.placeNames(min(longestPlaceName, f.size.x/5))
	f.kms, right = f.kilometres()
	f.width = f.size.x - left - right - 2*padding

	plan := f.planNames()
	var omitted int
	f.names, omitted = f.jobNames(plan)
	f.timeAxis = f.axis(f.rows.height() + plan.below.height)
	f.origin = point{padding + left, math.Ceil(f.layOutHeading(omitted)) + plan.above.height}
	f.size.y = math.Ceil(f.origin.y + f.rows.height() + plan.below.height + axisHeight + padding/2)
	return f
}

// figureWidth gives each job of the busier direction room for an upright name, and some to spare.
func (sc *scene) figureWidth() float64 {
	if sc.Width > 0 {
		return min(max(float64(sc.Width), narrowest), widest)
	}
	right := 0
	for _, j := range sc.journeys {
		if j.Direction == model.Right {
			right++
		}
	}
	return min(max(250+24*float64(max(right, len(sc.journeys)-right)), usualWidth), widest)
}

func (f *figure) paint(c canvas) {
	c.draw(point{}, f.heading)
	for _, d := range []*drawing{f.places, f.bands(), f.timeAxis} {
		c.draw(f.origin, d)
	}
	c.draw(f.origin.plus(point{f.width, 0}), f.kms)
	tracks, edged := f.tracks()
	c.drawTracks(f.origin, tracks, edged)
	c.draw(f.origin, f.conflicts())
	c.draw(f.origin, f.names)
}

// layOutHeading sets the title, the verdict and the legend, and returns the y below them.
func (f *figure) layOutHeading(omittedNames int) float64 {
	const mostBrokenRules = 4
	room := f.size.x - 2*padding
	y := padding + titleSize/2
	f.heading = &drawing{labels: []label{{text: shortened(f.Title, titleSize, true, room), at: point{padding, y}, size: titleSize, colour: ink, bold: true}}}
	y += 5
	write := func(text string, c colour) {
		for _, l := range wrapped(text, bodySize, room) {
			y += 18
			f.heading.labels = append(f.heading.labels, label{text: l, at: point{padding, y}, size: bodySize, colour: c})
		}
	}
	short, full := f.verdict()
	write(short+". "+full, ink)
	for _, text := range f.brokenRules(mostBrokenRules) {
		write(shortened(text, bodySize, false, 2*room), conflictColour)
	}
	if omittedNames > 0 {
		write("There is no room for "+counted(omittedNames, "name")+". The .html diagram has them all.", mutedInk)
	}
	at := point{padding, y + 22}
	for _, k := range f.legend() {
		width := keyWidth + marginGap + textWidth(k.text, labelSize, false)
		if at.x > padding && at.x+width > padding+room {
			at = point{padding, at.y + 18}
		}
		k.draw(f.heading, at)
		f.heading.labels = append(f.heading.labels, label{text: k.text, at: at.plus(point{keyWidth + marginGap, 0}), size: labelSize, colour: mutedInk})
		at.x += width + 20
	}
	return at.y + 18
}

const keyWidth = 24.0

// key is an entry of the legend. Its sample is drawn rightwards from a point.
type key struct {
	text string
	draw func(d *drawing, at point)
}

func (sc *scene) legend() []key {
	lineKey := func(text string, with pen, rise float64) key {
		return key{shortened(text, labelSize, false, 240), func(d *drawing, at point) {
			d.lines = append(d.lines, line{at.plus(point{0, rise}), at.plus(point{keyWidth, -rise}), with})
		}}
	}
	areaKey := func(text string, c colour, opacity float64) key {
		return key{text, func(d *drawing, at point) {
			d.areas = append(d.areas, area{rect{at.plus(point{0, -5}), at.plus(point{keyWidth, 5})}, c, opacity})
		}}
	}
	keys := []key{
		lineKey(sc.heading(model.Right), trackPen(model.Right), -5),
		lineKey(sc.heading(model.Left), trackPen(model.Left), 5),
		lineKey("waiting", pen{colour: stopColour, width: stopWidth}, 0),
		areaKey("siding", bandColour, 1),
	}
	if len(sc.Sidings) == 0 && slices.ContainsFunc(sc.journeys, func(j journey) bool { return j.route[0].Processing > 0 }) {
		keys = append(keys, areaKey("processing", rightColour, bodyOpacity))
	}
	if len(sc.violations) > 0 {
		keys = append(keys, key{"conflict", func(d *drawing, at point) { d.crosses = append(d.crosses, at.plus(point{keyWidth - crossRadius, 0})) }})
	}
	return keys
}
