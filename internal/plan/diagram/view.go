package diagram

import (
	"math"

	"example.com/siding/model"
)

// View is what the interactive diagram is given, as JSON; web/types.d.ts explains the fields. Its x is the instance's
// time and its y a pixel of the path, so the script has only to scale it, and to choose the labels that fit.
type View struct {
	Title       string   `json:"title"`
	Verdict     string   `json:"verdict"`
	Explanation string   `json:"explanation"`
	BrokenRules []string `json:"brokenRules,omitempty"`
	Noun        string   `json:"noun"`
	Unit        string   `json:"unit"`

	First  int64      `json:"first"`
	Last   int64      `json:"last"`
	From   *int64     `json:"from,omitempty"`
	To     *int64     `json:"to,omitempty"`
	Now    *int64     `json:"now,omitempty"`
	Clock  *viewClock `json:"clock,omitempty"`
	Height float64    `json:"height"`

	Places  []viewCaption      `json:"places"`
	Facts   []viewCaption      `json:"facts"`
	Bands   viewDrawing        `json:"bands"`
	Shading viewDrawing        `json:"shading"`
	Marks   viewDrawing        `json:"marks"`
	Legend  []viewKey          `json:"legend"`
	Pens    map[string]viewPen `json:"pens"`
	Jobs    []viewJob          `json:"jobs"`
}

type (
	viewClock struct {
		Origin   int64      `json:"origin"`
		Dated    bool       `json:"dated"`
		Zones    []zone     `json:"zones"`
		Repeated [][2]int64 `json:"repeated"`
	}
	viewCaption struct {
		Text  string  `json:"text"`
		Short string  `json:"short"`
		Y     float64 `json:"y"`
		Minor bool    `json:"minor"`
	}
	viewPen struct {
		Colour string  `json:"colour"`
		Width  float64 `json:"width"`
		Dashed bool    `json:"dashed"`
	}
	viewArea struct {
		Corners []float64 `json:"corners"`
		Colour  string    `json:"colour"`
		Opacity float64   `json:"opacity"`
	}
	viewLine struct {
		Points []float64 `json:"points"`
		Pen    viewPen   `json:"pen"`
	}
	viewDrawing struct {
		Areas   []viewArea `json:"areas"`
		Lines   []viewLine `json:"lines"`
		Dots    []float64  `json:"dots"`
		Crosses []float64  `json:"crosses"`
	}
	viewKey struct {
		Text   string      `json:"text"`
		Sample viewDrawing `json:"sample"`
	}
	viewJob struct {
		ID         string          `json:"id"`
		Label      string          `json:"label"`
		Short      string          `json:"short"`
		Direction  model.Direction `json:"direction"`
		Details    []string        `json:"details"`
		From       int64           `json:"from"`
		To         int64           `json:"to"`
		EntersAt   end             `json:"entersAt"`
		ExitsAt    end             `json:"exitsAt"`
		Course     []float64       `json:"course"`
		Departures []float64       `json:"departures"`
		Bodies     []float64       `json:"bodies"`
		Stops      []viewStop      `json:"stops"`
	}
	viewStop struct {
		Leg      int       `json:"leg"`
		Bar      []float64 `json:"bar"`
		Text     string    `json:"text"`
		WaitsFor []string  `json:"waitsFor"`
	}
)

// NewView prepares a schedule for the interactive diagram in Assets. It takes what Write does.
func NewView(in *model.Instance, s *model.Schedule, o Options) (*View, error) {
	if err := Check(in, o); err != nil {
		return nil, err
	}
	return newScene(in, s, o).view(), nil
}

func (sc *scene) view() *View {
	const mostBrokenRules, shortLabel = 100, 84.0
	p := &plot{scene: sc, rows: newRows(sc)}
	v := &View{Title: clean(sc.Title), BrokenRules: cleanAll(sc.brokenRules(mostBrokenRules)), Noun: sc.noun(), Unit: clean(sc.in.Unit),
		First: sc.first, Last: sc.last, From: sc.From, To: sc.To, Now: sc.Now, Height: p.rows.height(),
		Places: viewCaptions(p.placeCaptions(longestPlaceName), p.placeCaptions(shortLabel)), Facts: viewCaptions(p.factCaptions(), p.factCaptions()),
		Bands: p.bands().view(), Shading: p.shading().view(), Marks: p.marks().view(), Jobs: []viewJob{},
		Pens: map[string]viewPen{"right": trackPen(model.Right).view(), "left": trackPen(model.Left).view(), "stop": stopPen().view(),
			"now": nowPen().view(), "grid": gridPen().view()}}
	v.Verdict, v.Explanation = sc.verdict()
	if sc.Clock != nil {
		v.Clock = &viewClock{sc.Clock(0).Unix(), sc.isDated(), sc.zones, mapped(sc.repeated, func(p period) [2]int64 { return [2]int64{p.from, p.to} })}
	}
	v.Legend = mapped(sc.legend(), func(k key) viewKey { return viewKey{k.text, k.sample.view()} })
	labels, short := sc.jobLabels(longestName), sc.jobLabels(shortLabel)
	for i, t := range p.tracks() {
		v.Jobs = append(v.Jobs, p.viewJob(t, labels[i], short[i]))
	}
	return v
}

func (p *plot) viewJob(t track, label, short string) viewJob {
	when := t.span()
	job := viewJob{ID: t.ID, Label: label, Short: short, Direction: t.Direction, Details: p.details(t.journey), From: when.from, To: when.to,
		Course: flat(t.course...), Departures: flat(mapped(upTo(len(t.route)), func(k int) point { return p.entry(t.journey, k) })...),
		Bodies: []float64{}, Stops: []viewStop{}}
	job.EntersAt, job.ExitsAt = p.ends(t.journey)
	for _, body := range t.bodies {
		job.Bodies = append(job.Bodies, flat(body...)...)
	}
	for i, stop := range t.waits() {
		others := mapped(stop.WaitsFor, func(j int) string { return p.in.Jobs[j].ID })
		job.Stops = append(job.Stops, viewStop{stop.Leg, flat(t.bars[i]...), clean(p.stopSentence(t.journey, stop)), others})
	}
	return job
}

func viewCaptions(long, short []caption) []viewCaption {
	return mapped(upTo(len(long)), func(i int) viewCaption { return viewCaption{long[i].text, short[i].text, long[i].y, long[i].minor} })
}

func (p pen) view() viewPen { return viewPen{p.colour.String(), p.width, p.dashed} }

func (d *drawing) view() viewDrawing {
	return viewDrawing{
		mapped(d.areas, func(a area) viewArea { return viewArea{flat(a.min, a.max), a.colour.String(), a.opacity} }),
		mapped(d.lines, func(l line) viewLine { return viewLine{flat(l.from, l.to), l.view()} }),
		flat(d.dots...), flat(d.crosses...),
	}
}

// flat lists the points' coordinates, rounded so that they are short to write.
func flat(points ...point) []float64 {
	numbers := make([]float64, 0, 2*len(points))
	for _, p := range points {
		numbers = append(numbers, math.Round(p.x*100)/100, math.Round(p.y*100)/100)
	}
	return numbers
}

// mapped never returns nil, which JSON would write as null.
func mapped[A, B any](from []A, f func(A) B) []B {
	to := make([]B, len(from))
	for i := range from {
		to[i] = f(from[i])
	}
	return to
}
