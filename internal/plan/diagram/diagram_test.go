package diagram

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]Format{"a.svg": SVG, "b/A.PNG": PNG, "a.html": HTML, "a.htm": HTML, "a.pdf": "", "svg": ""} {
		if got, err := FormatOf(path); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q, %v", path, got, err)
		}
	}
}

func TestBadCallsAreRefused(t *testing.T) {
	f := meeting()
	if Write(io.Discard, "pdf", f.in, f.s, f.o) == nil || Write(io.Discard, SVG, f.in, f.s, Options{Sidings: make([]Siding, 2)}) == nil {
		t.Error("an unknown format, or the wrong number of sidings, was accepted")
	}
	for _, o := range []Options{{Stations: []int{3}}, {From: new(int64(5)), To: new(int64(5))}, {Now: new(int64(math.MaxInt64))}} {
		if _, err := NewView(f.in, f.s, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func TestTrackIsThePapersParallelograms(t *testing.T) {
	f := meeting().figure()
	tracks := f.tracks()
	anna, top, bottom := tracks[0], f.rows.bottom(1), f.rows.top(2)
	if want := []point{{f.x(22), top}, {f.x(24), top}, {f.x(38), bottom}, {f.x(36), bottom}}; !slices.Equal(anna.bodies[1], want) {
		t.Errorf("second leg: got %v, want %v", anna.bodies[1], want)
	}
	if len(anna.bars) != 1 || len(tracks[1].bars) != 0 {
		t.Fatalf("stops: %v and %v", anna.bars, tracks[1].bars)
	}
	if from, to := anna.bars[0][0], anna.bars[0][1]; from.x != f.x(12) || to.x != f.x(22) || from.y <= f.rows.top(1) || from.y >= top {
		t.Errorf("the stop runs from %v to %v", from, to)
	}
}

func TestConflictIsMarkedWhereTheJobsMeet(t *testing.T) {
	m := meeting()
	if got := m.figure().marks(); len(got.crosses)+len(got.areas) > 0 {
		t.Errorf("a valid schedule has marks: %v", got)
	}
	m.s.Jobs[0].Starts[1] = 12 // Anna is on the segment from 12 to 28 and Berta from 4 to 22, so they meet 10/34 of the way
	f := m.figure()
	marks := f.marks()
	wantY := f.rows.bottom(1) + (f.rows.top(2)-f.rows.bottom(1))*10/34
	if len(marks.crosses) != 1 || math.Abs(marks.crosses[0].y-wantY) > 0.01 || marks.areas[0].min.x != f.x(12) || marks.areas[0].max.x != f.x(22) {
		t.Errorf("got %v, want a cross at y = %v", marks, wantY)
	}
}

func TestVerdict(t *testing.T) {
	for _, c := range []struct {
		summary *Summary
		want    string
	}{
		{nil, "Valid: 2 jobs, total waiting 10."},
		{&Summary{"optimal", "waiting", "certificate", 10, 10}, "Optimal: 2 jobs, total waiting 10. No schedule does better. A checked certificate proves the bound."},
		{&Summary{"feasible", "makespan", "", 38, 30}, "Valid, not proved optimal: 2 jobs, last exit 38. No schedule does better than 30, so at most 8 can be saved."},
		{&Summary{"optimal", "waiting", "exact", 3, 3}, "Valid: 2 jobs, total waiting 10."}, // another schedule's
	} {
		f := meeting()
		if short, full := newScene(f.in, f.s, Options{Summary: c.summary}).verdict(); short+": "+full != c.want {
			t.Errorf("got %s: %s\nwant %s", short, full, c.want)
		}
	}
}

func TestEveryNameIsShownAndNoneOverlap(t *testing.T) {
	all := fixtures()
	all["800 ships"] = canal(800, false)
	for name, fixture := range all {
		f := fixture.figure()
		if got := len(f.names.labels); got != len(f.in.Jobs) || !f.hasStations() && len(f.places.labels) < len(f.in.Segments)+1 {
			t.Errorf("%s: %d jobs and %d places are named", name, got, len(f.places.labels))
		}
		labels := slices.Concat(f.names.labels, f.places.labels, f.timeAxis.labels)
		for i := range labels {
			bounds := labels[i].bounds()
			for k := range i {
				if math.Abs(labels[k].at.x-labels[i].at.x) < 2*longestName && labels[k].bounds().overlaps(bounds) {
					t.Errorf("%s: %q overlaps %q", name, labels[i].text, labels[k].text)
				}
			}
		}
	}
}

func TestOmittedNamesAreCounted(t *testing.T) {
	f := canal(200, false)
	f.o.Width = 600
	if got := string(f.render(t, SVG)); !strings.Contains(got, "There is no room for "+counted(200-len(f.figure().names.labels), "name")) {
		t.Error("the picture does not say that names are missing")
	}
}

func TestTicksFollowAChangeOfClocks(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	for _, date := range []time.Time{time.Date(2026, 3, 28, 17, 5, 0, 0, berlin), time.Date(2026, 10, 24, 17, 5, 0, 0, berlin)} {
		p := &plot{scene: &scene{first: 0, last: 22 * 3600}}
		p.Clock = func(t int64) time.Time { return date.Add(time.Duration(t) * time.Second) }
		var got []string
		for _, tick := range p.ticks(6 * 3600) {
			got = append(got, p.Clock(tick).Format("15:04"))
		}
		if want := []string{"18:00", "00:00", "06:00", "12:00"}; !slices.Equal(got, want) {
			t.Errorf("%v: got %v", date, got)
		}
	}
}

// svgTexts parses a picture as strict XML, and returns its texts.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) || bytes.Contains(svg, []byte("%!")) {
		t.Fatalf("bad number in %s", svg)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestNamesStayText(t *testing.T) {
	if texts := svgTexts(t, awkwardNames().render(t, SVG)); !slices.Contains(texts, awkward) {
		t.Errorf("the title is not among %q", texts)
	}
}

// Whatever is wrong with a schedule, there is a picture, and it says so.
func TestAnyScheduleCanBeDrawn(t *testing.T) {
	damages := []func(s *model.Schedule){
		func(*model.Schedule) {},
		func(s *model.Schedule) { s.Jobs = s.Jobs[1:] },
		func(s *model.Schedule) { s.Jobs[0].Starts = nil },
		func(s *model.Schedule) { s.Jobs = append(s.Jobs, model.JobStarts{ID: "stranger"}, s.Jobs[0]) },
		func(s *model.Schedule) { s.Jobs[0].Starts[0] = math.MinInt64 },
		func(s *model.Schedule) { s.Jobs[0].Starts[0], s.Jobs[len(s.Jobs)-1].Starts[0] = -timeLimit, timeLimit },
		func(s *model.Schedule) { slices.Reverse(s.Jobs[0].Starts) },
	}
	for seed := range 105 {
		f := fixture{in: testcase.RandomPlaces(uint64(seed), 6, 4, testcase.RuleSets[seed%len(testcase.RuleSets)]), o: Options{Width: 480}}
		if seed%3 == 0 {
			f.o.From, f.o.Now, f.o.To = new(int64(3)), new(int64(5)), new(int64(9))
		}
		if f.s = dawdling(f.in, 9); len(f.s.Jobs) > 0 {
			damages[seed%len(damages)](f.s)
		}
		if seed%2 == 0 {
			f.o.Clock = func(t int64) time.Time { return time.Unix(t, 0).UTC() }
		}
		_, violations := model.Check(f.in, f.s)
		for _, format := range []Format{SVG, HTML} {
			if says := bytes.Contains(f.render(t, format), []byte("Invalid.")); says != (len(violations) > 0) {
				t.Errorf("seed %d, %s: says invalid: %v, but the checker finds %v", seed, format, says, violations)
			}
		}
		svgTexts(t, f.render(t, SVG))
		if seed < 2*len(damages) {
			f.render(t, PNG)
		}
	}
	if got := (fixture{in: meeting().in}).render(t, SVG); !bytes.Contains(got, []byte("No schedule.")) {
		t.Errorf("without a schedule: %s", got)
	}
}

func TestPNGHasTheFiguresColours(t *testing.T) {
	m := meeting()
	m.s.Jobs[0].Starts[1] = 18
	picture, err := png.Decode(bytes.NewReader(m.render(t, PNG)))
	if err != nil {
		t.Fatal(err)
	}
	f := m.figure()
	tracks := f.tracks()
	scale := float64(picture.Bounds().Dx()) / f.size.x
	for want, at := range map[colour]point{
		stopColour:     {f.x(15), tracks[0].bars[0][0].y},
		conflictColour: f.marks().crosses[0],
		rightColour:    {f.x(6), (f.rows.bottom(0) + f.rows.top(1)) / 2},
		bandColour:     {f.x(2), f.rows.top(1) + 3},
		paper:          {f.x(2), f.rows.bottom(1) + 10},
	} {
		at = at.plus(f.origin)
		if got := color.NRGBAModel.Convert(picture.At(int(at.x*scale), int(at.y*scale))); got != want.withOpacity(1) {
			t.Errorf("at %v: got %v, want %v", at, got, want)
		}
	}
}

func BenchmarkWrite800Ships(b *testing.B) {
	f := canal(800, true)
	for _, format := range []Format{SVG, PNG, HTML} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				f.render(b, format)
			}
		})
	}
}

func TestDurationsOnAClock(t *testing.T) {
	f := canal(1, false).figure()
	for d, want := range map[int64]string{0: "0 s", 43: "43 s", 120: "2 min", 7200: "2 h", 25243: "7 h 0 min 43 s", 3660: "1 h 1 min"} {
		if got := f.duration(d); got != want {
			t.Errorf("%d: got %q, want %q", d, got, want)
		}
	}
}
