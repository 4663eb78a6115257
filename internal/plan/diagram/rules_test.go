package diagram

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/siding/model"
)

func (f *figure) areaOf(when period, b band, c colour, opacity float64) area {
	return area{rect{point{f.x(when.from), b.top}, point{f.x(when.to), b.bottom}}, c, opacity}
}

func mustHaveTexts(t *testing.T, f fixture, wanted ...string) {
	t.Helper()
	all := strings.Join(svgTexts(t, f.render(t, SVG)), "\n")
	for _, want := range wanted {
		if !strings.Contains(all, want) {
			t.Errorf("%q is not in\n%s", want, all)
		}
	}
}

func TestStations(t *testing.T) {
	f := stations().figure()
	moor := f.rows.segment(3)
	if bar, y := f.tracks()[0].bars[0], moor.lane(1, 2); !slices.Equal(bar, []point{{f.x(13), y}, {f.x(22), y}}) {
		t.Errorf("the freight train waits at %v, not on the track at y = %v", bar, y)
	}
	if rails := len(f.bands().lines); rails != 3+2+2 || f.rows.siding(2).height() != 0 {
		t.Errorf("%d tracks are drawn, and a joint is %v tall", rails, f.rows.siding(2).height())
	}
	if got, want := f.shading().areas, []area{f.areaOf(period{35, 42}, f.rows.segment(2), mutedInk, closedOpacity)}; !slices.Equal(got, want) {
		t.Errorf("got the shading %v, want %v", got, want)
	}
	if got, want := f.marks().dots, []point{{f.x(58), moor.bottom}}; !slices.Equal(got, want) {
		t.Errorf("got the fixed moves %v, want %v", got, want)
	}
	mustHaveTexts(t, stations(), "Valid. 3 trains", "towards See", "3 tracks", "double track", "now, 30",
		"9 min at Moor from 13, for express (no free track at section 4)", "at Aue from 37, for the closure of section 2", "for its fixed move")
}

func TestFullPlacesAreShaded(t *testing.T) {
	f := berths().figure()
	half := band{f.rows.siding(1).middle(), f.rows.bottom(1) + fullOverhang}
	if got, want := f.shading().areas, []area{f.areaOf(period{12, 22}, half, fullColour, fullOpacity)}; !slices.Equal(got, want) {
		t.Errorf("got the shading %v, want %v", got, want)
	}
	mustHaveTexts(t, berths(), "Anna (4)", "passage 7", "room ↓300 ↑500", "full")
	roomy := berths()
	roomy.in.Segments[0].Room.Right = new(int64(400))
	if got := roomy.figure().full; len(got) > 0 {
		t.Errorf("a siding with room for one more is full: %v", got)
	}
	late := stations()
	late.s.Jobs[0].Starts = []int64{0, 1, 11, 27, 33, 39}
	if got, want := late.figure().full, []spell{{period: period{22, 24}, row: 5}}; !slices.Equal(got, want) {
		t.Errorf("got the full spells %v, want %v", got, want)
	}
}

func TestBrokenRulesOfPlacesAreMarkedAndTold(t *testing.T) {
	clock := func(t int64) time.Time { return time.Time{}.Add(time.Duration(t) * time.Second) }
	overfull, jammed, closed := berths(), stations(), stations()
	overfull.in.Segments[0].Room = model.Capacity{Shared: new(int64(100))}
	jammed.s.Jobs[0].Starts = []int64{0, 1, 11, 20, 28, 34}
	closed.s.Jobs[2].Starts[1] = 40
	for want, c := range map[string]struct {
		fixture
		at int64
	}{
		"siding 1 has too little room for Anna at day 1 00:00:12":                   {overfull, 12},
		"section 4 has too few tracks for freight, express at day 1 00:00:20":       {jammed, 20},
		"local enters section 2 at day 1 00:00:40, and is on it while it is closed": {closed, 40},
	} {
		c.o.Clock = clock
		mustHaveTexts(t, c.fixture, want)
		if f := c.figure(); len(f.marks().crosses) != 1 || f.marks().crosses[0].x != f.x(c.at) {
			t.Errorf("%s: the crosses are at %v, want x = %v", want, f.marks().crosses, f.x(c.at))
		}
	}
}

func TestAPlannedStopIsNotWaiting(t *testing.T) {
	m := meeting()
	m.in.Jobs[0].Legs = []model.LegOverride{{}, {Earliest: new(int64(20))}}
	if f := m.figure(); f.tracks()[0].bars[0][0].x != f.x(20) {
		t.Errorf("the bar begins at %v, want x = %v", f.tracks()[0].bars[0][0], f.x(20))
	}
}

func TestTheRepeatedHourIsMarked(t *testing.T) {
	c := clockChange()
	if got, want := c.figure().repeated, []period{{7200, 14400}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	mustHaveTexts(t, c, "02:00 CEST", "02:00 CET", "the clocks repeat")
	if c.o.From = new(int64(20000)); len(c.figure().repeated) > 0 {
		t.Error("it is marked although it is not in the picture")
	}
}

func TestFromAndToCutAPicture(t *testing.T) {
	c := canal(200, false)
	c.o.From, c.o.To = new(int64(day)), new(int64(day+6*3600))
	f := c.figure()
	tracks, _ := f.shownTracks()
	if len(tracks) < 20 || len(tracks) > 70 || len(f.names.labels) != len(tracks) || f.x(day) != 0 || f.x(day+6*3600) != f.width {
		t.Errorf("%d tracks and %d names, from x = %v", len(tracks), len(f.names.labels), f.x(day))
	}
	for _, track := range tracks {
		if all := slices.Concat(append(track.bars, track.course)...); slices.ContainsFunc(all, func(p point) bool { return p.x < 0 || p.x > f.width }) {
			t.Errorf("%s sticks out: %v", track.ID, all)
		}
	}
	if got, want := clipped([]point{{-10, 0}, {30, 40}}, 20, false), []point{{0, 10}, {20, 30}}; !slices.Equal(got, want) {
		t.Errorf("cutting bends a line: got %v, want %v", got, want)
	}
	mustHaveTexts(t, c, "Shown from 14 Mar 22:00:00 to 15 Mar 04:00:00.")
}

func TestLongNamesStayDistinct(t *testing.T) {
	const long = "Nordic Wilhelmshaven Container Express"
	for _, c := range []struct {
		pattern string
		telling bool // each label can show its name's own number
	}{{long + " %d", true}, {"%d " + long, true}, {long + " %d " + long, true}, {long + " %d " + long + " %[1]d " + long, true}, {"\x00%c", false}} {
		var names []string
		for i := range 12 {
			names = append(names, fmt.Sprintf(c.pattern, i+1))
		}
		labels := abbreviated(names, 84)
		for i, label := range labels {
			if slices.Index(labels, label) != i || textWidth(label, labelSize, false) > 84 || c.telling && (!strings.Contains(label, fmt.Sprint(i+1)) || strings.Contains(label, "#")) {
				t.Errorf("%q became %q", names[i], label)
			}
		}
	}
}
