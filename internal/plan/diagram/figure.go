package diagram

import (
	"cmp"
	"math"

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
	keys            []placedKey
	places, facts   *drawing
	names, timeAxis *drawing
}

// placedKey is a sample of the legend, with its origin.
type placedKey struct {
	at     point
	sample *drawing
}

func newFigure(sc *scene) *figure {
	sc.cut()
	f := &figure{plot: &plot{scene: sc, rows: newRows(sc)}}
	f.size.x = sc.figureWidth()
	var left, right float64
	f.places, left = margin(f.placeCaptions(min(longestPlaceName, f.size.x/5)), -1)
	f.facts, right = margin(f.factCaptions(), 1)
	f.width = f.size.x - left - right - 2*padding

	plan := f.planNames()
	var omitted int
	f.names, omitted = f.jobNames(plan)
	f.timeAxis = f.axis(f.rows.height() + plan.below.height)
	f.origin = point{padding + left, math.Ceil(f.layOutHeading(omitted)) + plan.above.height}
	f.size.y = math.Ceil(f.origin.y + f.rows.height() + plan.below.height + axisHeight + padding/2)
	return f
}

// figureWidth gives each name at the busier end room to stand upright, and some to spare. Jobs that touch neither end
// count for the end that they come from.
func (sc *scene) figureWidth() float64 {
	if sc.Width > 0 {
		return min(max(float64(sc.Width), narrowest), widest)
	}
	above := 0
	for i := range sc.journeys {
		j := &sc.journeys[i]
		if at := cmp.Or(sc.ends(j)); at == topEnd || at == noEnd && j.Direction == model.Right {
			above++
		}
	}
	return min(max(350+24*float64(max(above, len(sc.journeys)-above)), usualWidth), widest)
}

func (f *figure) paint(c canvas) {
	c.draw(point{}, f.heading)
	for _, k := range f.keys {
		c.draw(k.at, k.sample)
	}
	for _, d := range []*drawing{f.places, f.bands(), f.shading().clip(f.width), f.timeAxis} {
		c.draw(f.origin, d)
	}
	c.draw(f.origin.plus(point{f.width, 0}), f.facts)
	tracks, edged := f.shownTracks()
	c.drawTracks(f.origin, tracks, edged)
	c.draw(f.origin, f.marks().clip(f.width))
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
	if f.From != nil || f.To != nil {
		write("Shown from "+f.moment(f.first)+" to "+f.moment(f.last)+".", mutedInk)
	}
	for _, text := range f.brokenRules(mostBrokenRules) {
		write(shortened(text, bodySize, false, 2*room), conflictColour)
	}
	if omittedNames > 0 {
		write("There is no room for "+counted(omittedNames, "name")+". The .html diagram has them all.", mutedInk)
	}
	at := point{padding, y + 22}
	keys := f.legend()
	if f.showsNow() {
		keys = append(keys, key{"now, " + f.moment(*f.Now), drawing{lines: []line{{point{keyWidth - 2, -7}, point{keyWidth - 2, 7}, nowPen()}}}})
	}
	for _, k := range keys {
		width := keyWidth + marginGap + textWidth(k.text, labelSize, false)
		if at.x > padding && at.x+width > padding+room {
			at = point{padding, at.y + 18}
		}
		f.keys = append(f.keys, placedKey{at, &k.sample})
		f.heading.labels = append(f.heading.labels, label{text: k.text, at: at.plus(point{keyWidth + marginGap, 0}), size: labelSize, colour: mutedInk})
		at.x += width + 20
	}
	return at.y + 18
}
