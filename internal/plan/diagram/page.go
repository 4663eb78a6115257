package diagram

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"math"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

const (
	narrowestLevel = 200.0 // fits a phone
	usualLevel     = 800.0 // fits a laptop
	widestLevel    = 51200.0
	pageTop        = 4.0
)

// page fills page.html. Its template.HTML values come from svgCanvas, which escapes every text.
type page struct {
	Title, Short, Full, Noun string
	Invalid                  bool
	BrokenRules              []string
	Legend                   []pageKey
	Rows                     []pageRow

	PlacesWidth, Height, TrackWidth float64
	Places, Bands, Tracks, Marks    template.HTML
	Levels                          []level

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// level holds the axis and the names for plots from its width up to the next level's.
type level struct {
	Width       float64
	Axis, Names template.HTML
	Omitted     int
	Usual       bool // shown if the script does not run
}

type pageKey struct {
	Text   string
	Sample template.HTML
}

type pageRow struct {
	Name, Heading, Ready, Entry, Exit, Waiting string
	Stops                                      []string
	Broken                                     bool
}

func writePage(w io.Writer, sc *scene) error {
	const mostBrokenRules = 100
	hash := sha256.Sum256([]byte(pageScript))
	pg := &page{Title: clean(sc.Title), Noun: sc.noun(), Invalid: len(sc.violations) > 0, BrokenRules: cleanAll(sc.brokenRules(mostBrokenRules)),
		Style: template.CSS(pageStyle), Script: template.JS(pageScript), ScriptHash: base64.StdEncoding.EncodeToString(hash[:])}
	pg.Short, pg.Full = sc.verdict()
	for _, k := range sc.legend() {
		d := &drawing{}
		k.draw(d, point{})
		pg.Legend = append(pg.Legend, pageKey{k.text, markup(0, point{1, 8}, d)})
	}
	for i := range sc.journeys {
		pg.Rows = append(pg.Rows, sc.pageRow(&sc.journeys[i]))
	}
	pg.layOut(&plot{sc, newRows(sc), usualLevel})
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, pg)
}

func (sc *scene) pageRow(j *journey) pageRow {
	row := pageRow{Name: clean(j.ID), Heading: clean(sc.heading(j.Direction)), Ready: sc.moment(j.Release), Entry: sc.moment(j.starts[0]),
		Exit: sc.moment(j.exit()), Waiting: clean(sc.duration(j.waiting())), Broken: len(j.broken) > 0}
	for _, stop := range j.stops {
		row.Stops = append(row.Stops, clean(sc.stopSentence(j, stop)))
	}
	return row
}

func (pg *page) layOut(p *plot) {
	const longestPlace = 100.0 // leaves a phone room for the plot
	plan := p.planNames()
	origin := point{0, max(plan.above.height, pageTop)}
	bottom := p.rows.height() + plan.below.height
	places, placesWidth := p.placeNames(longestPlace)
	pg.PlacesWidth, pg.Height, pg.TrackWidth = placesWidth+2, math.Ceil(origin.y+bottom+axisHeight), p.width
	pg.Places = markup(0, point{pg.PlacesWidth, origin.y}, places)
	pg.Bands, pg.Marks = markup(p.width, origin, p.bands()), markup(p.width, origin, p.conflicts())

	c := &svgCanvas{scene: p.scene, stretched: p.width}
	tracks, edged := p.tracks()
	c.drawTracks(origin, tracks, edged)
	pg.Tracks = template.HTML(c.String())

	deepest := min(16*p.figureWidth(), widestLevel)
	for width := narrowestLevel; width <= deepest; width *= 2 {
		zoomed := p.withWidth(width)
		names, omitted := zoomed.jobNames(plan)
		pg.Levels = append(pg.Levels, level{width, markup(width, origin, zoomed.axis(bottom)), markup(width, origin, names), omitted, width == usualLevel})
		if width > usualLevel && omitted == 0 && zoomed.pixelsPerUnit() > 50 { // there is nothing finer to see
			break
		}
	}
}

func markup(stretched float64, origin point, d *drawing) template.HTML {
	c := &svgCanvas{stretched: stretched}
	c.draw(origin, d)
	return template.HTML(c.String())
}
