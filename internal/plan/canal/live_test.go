package canal

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"example.com/siding/internal/testcase"
)

// short takes 30 minutes for each section at 12 km/h, and 5 for its siding. No ships may meet.
const short = "Name,km from,km to,Room (m)\nAue,0,0,\nMühle,6,7,350\nZoll,13,13,\n"

func canalOf(t testing.TB, file string, settings ...string) *Canal {
	t.Helper()
	c, _, err := Read(typed(file))
	must(t, err)
	for i := 0; i < len(settings); i += 2 {
		must(t, c.Set(settings[i], settings[i+1]))
	}
	return c
}

func notedPlan(t *testing.T, c *Canal, list string) (*Plan, string) {
	t.Helper()
	p, notes, err := c.ReadShips(typed(list), tuesday())
	must(t, err)
	return p, strings.Join(notes, "\n")
}

// broken returns what check says of a typed timetable.
func broken(t *testing.T, p *Plan, rows string) string {
	t.Helper()
	s, _, err := p.Timetable().Read(typed("Ship,Siding,Departure\n" + rows))
	must(t, err)
	_, violations := p.Check(s)
	var text strings.Builder
	for _, v := range violations {
		fmt.Fprintf(&text, "%s: %s\n", v.Rule, v.Message)
	}
	return text.String()
}

func wantLeast(t *testing.T, p *Plan, want int64) {
	t.Helper()
	if got, feasible := testcase.BruteForce(p.Instance, p.Objective()); !feasible || got != want {
		t.Errorf("the least %s is %d (feasible: %v), want %d", p.Objective(), got, feasible, want)
	}
}

func TestAShipUnderWayCannotYield(t *testing.T) {
	const list = "Ship,From,To,Length,Priority,Arrival,Departed\na,Aue,Mühle,200,1,%s\nb,Mühle,Aue,200,50,08:04,\n"
	p, _ := notedPlan(t, canalOf(t, short), fmt.Sprintf(list, "08:00,"))
	wantLeast(t, p, 35*60) // a waits until b has left, at 08:35
	p, _ = notedPlan(t, canalOf(t, short), fmt.Sprintf(list, ",08:00"))
	wantLeast(t, p, 50*27*60) // b waits until a has left, at 08:31
	wantText(t, broken(t, p, "a,Aue,08:35\nb,Mühle,08:04\n"), `"a" leaves Aue at 2026-05-19 08:35:00, but that departure is fixed at 2026-05-19 08:00:00`)
	p, _ = notedPlan(t, canalOf(t, short), fmt.Sprintf(list, "07:50,08:00"))
	wantLeast(t, p, 10*60+50*27*60)
}

func TestAShipUnderWayTakesRoom(t *testing.T) {
	// b holds the next section until 08:51, so a stops at Mühle. c would have to as well, and waits at Aue instead.
	const list = "Ship,Direction,Length,Arrival,Departed,To\na,east,200,,08:00,\nb,west,200,,08:20,Mühle\nc,east,200,08:06,,\n"
	p, _ := notedPlan(t, canalOf(t, short), list)
	wantText(t, broken(t, p, "a,Aue,08:00\na,Mühle,08:51\nb,Zoll,08:20\nc,Aue,08:06\nc,Mühle,08:57\n"),
		`room: "c" stops at Mühle from 2026-05-19 08:41:00 to 2026-05-19 08:57:00; with "a" it takes 500 m, gaps included, but the siding has room for 350 m each way`)
	if text := broken(t, p, "a,Aue,08:00\na,Mühle,08:51\nb,Zoll,08:20\nc,Aue,08:16\nc,Mühle,08:57\n"); text != "" {
		t.Error(text)
	}
}

func TestThePastIsNotRefused(t *testing.T) {
	for note, test := range map[string]struct {
		rows    string
		waiting int64
	}{
		"too close behind":                    {"a,east,200,,08:00\nb,east,200,,08:00\n", 6 * 60},
		"has departed before its arrival":     {"a,east,200,08:10,08:00\n", 0},
		"longer than the caps allow":          {"a,east,200,05:00,08:00\n", 0},
		"the closure begins when it has left": {"a,west,200,,09:50\n", 0},
	} {
		c := canalOf(t, short, SettingMaxStop, "60", SettingClosed, "Mühle..Zoll,10:00,11:00")
		p, notes := notedPlan(t, c, "Ship,Direction,Length,Arrival,Departed\n"+test.rows)
		wantText(t, notes, note)
		wantLeast(t, p, test.waiting)
	}
}

func TestClosures(t *testing.T) {
	const list = "Ship,Direction,Length,Arrival\na,east,200,08:00\n"
	for _, c := range []*Canal{
		canalOf(t, short, SettingClosed, "Mühle..Zoll,2026-05-19 09:00,2026-05-19 10:00"),
		canalOf(t, short, SettingClosed, "zoll - muehle, 9:00, 10.00"),
		canalOf(t, "Closed,Mühle..Zoll,19.05.2026 09:00,10:00\n"+short),
		canalOf(t, short+"\nSperrung,Mühle,Zoll,19.05.2026,09:00,10:00\n"),
	} {
		p, _ := notedPlan(t, c, list)
		if s := p.Instance.Segments; s[0].Closed != nil || !reflect.DeepEqual(s[1].Closed, [][2]int64{{3600, 7200}}) {
			t.Fatalf("got %+v", s)
		}
		wantLeast(t, p, 85*60) // it is ready at Mühle at 08:35
		wantText(t, broken(t, p, "a,Aue,08:00\n"), `"a" leaves Mühle at 2026-05-19 08:35:00 and is on the section Mühle – Zoll until 2026-05-19 09:06:00, `+
			"but that is closed from 2026-05-19 09:00:00 to 2026-05-19 10:00:00")
	}
	p, _ := notedPlan(t, canalOf(t, short, SettingClosed, "Aue..Zoll,23:00,08:30", SettingClosed, "Aue..Mühle,07:00,07:30"), list)
	if got, want := p.Instance.Segments[0].Closed, [][2]int64{{-9 * 3600, 1800}, {23 * 3600, 23*3600 + 1800}}; !reflect.DeepEqual(got, want) {
		t.Errorf("closures without dates are at %v, want %v", got, want)
	}
	for text, want := range map[string]string{"Aue..Kiel,9:00,10:00": `"Kiel" is not one of`, "Aue..Aue,9:00,10:00": "at both ends",
		"Aue..Zoll,9:00": "two places and two times", "Aue..Zoll,2026-05-19,10:00": "no time of day"} {
		wantError(t, canalOf(t, short).Set(SettingClosed, text), want)
	}
	_, _, err := canalOf(t, short, SettingClosed, "Aue..Zoll,2026-05-19 10:00,2026-05-19 09:00").ReadShips(typed(list), tuesday())
	wantError(t, err, "must end after it begins")
}

func TestRoom(t *testing.T) {
	const list = "Ship,Direction,Length,Arrival\na,east,300.5,08:00\n"
	p, notes := notedPlan(t, canalOf(t, short), list)
	wantText(t, notes, "row 2: the ship is too long to stop at Mühle")
	if room := p.Instance.Segments[0].Room; *room.Right != 350 || *room.Left != 350 || *p.Instance.Jobs[0].Length != 351 {
		t.Errorf("got %+v", p.Instance)
	}
	if p, notes = notedPlan(t, canalOf(t, short, SettingRoomGap, "20"), list); *p.Instance.Jobs[0].Length != 321 || notes != "" {
		t.Errorf("got %+v and the notes %q", p.Instance, notes)
	}
	none, _ := notedPlan(t, canalOf(t, short, SettingRoom, "none"), list)
	if first, _ := notedPlan(t, canalOf(t, "Name,km from,km to\nAue,0,0\nMühle,6,7\nZoll,13,13\n"), list); !reflect.DeepEqual(none.Instance, first.Instance) {
		t.Errorf("without room, got %+v", none.Instance)
	}
}
