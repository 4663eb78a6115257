package canal

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// randomSchedule has stops from a second to a day, and starts that are too early.
func randomSchedule(in *model.Instance, seed uint64) *model.Schedule {
	random := rand.New(rand.NewPCG(seed, 0))
	s := &model.Schedule{}
	for j, job := range in.Jobs {
		var starts []int64
		var delay int64
		for _, leg := range in.Route(j) {
			delay += []int64{0, 0, 0, 1, random.Int64N(3600), random.Int64N(3600), -random.Int64N(90), random.Int64N(100_000)}[random.IntN(8)]
			delay = max(delay, 0)
			starts = append(starts, leg.Alone+delay)
		}
		s.Jobs = append(s.Jobs, model.JobStarts{ID: job.ID, Starts: starts})
	}
	return s
}

// wantRoundTrip writes a random schedule in each format, and reads it back.
func wantRoundTrip(t *testing.T, tt *Timetable, seed uint64) {
	t.Helper()
	want := randomSchedule(tt.in, seed)
	csv, xlsx, text := written(t, tt, want)
	for i, file := range [][]byte{csv, xlsx, text} {
		got, notes, err := tt.Read(saved(file))
		if err != nil || len(notes) > 0 || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d, format %d: got %v, notes %q, error %v; want %v from\n%s", seed, i, got, notes, err, want, text)
		}
	}
}

func TestRoundTripOnAnyClock(t *testing.T) {
	for _, zone := range []string{"Europe/Berlin", "none", "-03:30", "Australia/Lord_Howe"} {
		for _, evening := range []string{"2026-03-28 ", "2026-10-24 ", "2026-04-04 ", ""} {
			list := "name,direction,group,speed,arrival\n"
			for i := range 24 {
				list += fmt.Sprintf("s%d,%s,3,%d,%s%d:%d\n", i, []string{"east", "west"}[i%2], 12-i%3, evening, 18+i/4, 10+i)
			}
			wantRoundTrip(t, planOf(t, kiel(t, SettingZone, zone), list).Timetable(), 1)
		}
	}
}

func TestRoundTripWithoutACanal(t *testing.T) {
	for seed := range uint64(100) {
		wantRoundTrip(t, PlainTimetable(testcase.Random(seed, 6, 4)), seed)
	}
}

func TestRoundTripOfAwkwardNames(t *testing.T) {
	in := &model.Instance{Segments: []model.Segment{{Name: "2", Transit: 5}, {Name: "same"}, {Name: "Same"}, {Name: "=x  y"}, {Name: "-"}, {Name: "n/a"}}}
	for _, id := range []string{"=1+1", "'=1+1", "@a", "-", "007", "7", "a", "A", " a", "a  b", "a b", " ", "a\nb", "a\r\nb", "a\rb", `"a"`, "a,b;c", "#1", "Job", "m",
		"\x1b[31m", "_x0041_", "船", "<b>&", "a\tb", "e\u0301", "é"} {
		in.Jobs = append(in.Jobs, model.Job{ID: id, Direction: model.Left, Release: 1e15 - 3})
	}
	wantRoundTrip(t, PlainTimetable(in), 1)
}

func TestEditedTimetables(t *testing.T) {
	original := string(sample(t, "timetable.csv"))
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(original) }
	dates := func(to string) string {
		return regexp.MustCompile(`(\d+)-(\d+)-(\d+) (\d+:\d+):\d+\+01:00`).ReplaceAllString(original, to)
	}
	lines := strings.Split(original, "\n")
	slices.Sort(lines[1:])
	for _, test := range []struct {
		name, file string
		anna       []int64
		note       string
	}{
		{"sorted", strings.Join(lines, "\n"), []int64{0, 1536}, ""},
		{"saved in German without seconds", strings.ReplaceAll(dates("$3.$2.$1 $4"), ",", ";"), []int64{0, 1536}, ""},
		{"saved in American without seconds", dates("$2/$3/$1 $4"), []int64{0, 1536}, ""},
		{"names typed again", replace("Anna", "anna ", "Börte", "Boerte", "'=", "="), []int64{0, 1536}, ""},
		{"a longer stop", replace("2026-03-14 00:15:36+01:00,0", "0:30,0"), []int64{0, 2400}, "only departures count"},
		{"a stop removed", regexp.MustCompile(`Anna,east,stop.*\n`).ReplaceAllString(original, ""), []int64{0, 1500}, "only departures count"},
		{"only a wait changed", replace("0:00:36,B", "0:20:00,B"), []int64{0, 1536}, "row 3: the arrival or the wait does not follow"},
	} {
		want := sampleSchedule()
		want.Jobs[0].Starts = test.anna
		got, notes, err := samplePlan(t).Timetable().Read(typed(test.file))
		if err != nil || !reflect.DeepEqual(got, want) || (test.note == "") != (len(notes) == 0) {
			t.Errorf("%s: got %v, notes %q, error %v", test.name, got, notes, err)
		}
		wantText(t, strings.Join(notes, "\n"), test.note)
	}
}

func TestBadTimetables(t *testing.T) {
	_, _, err := samplePlan(t).Timetable().Read(typed(`Ship,Event,Siding,Departure
Anna,entry,Aue,noon
Anna,stop,Aue,23:55
Anna,stop,Zoll,01:00
Anna,stop,Mühle,
Anna,exit,Zoll,01:00
Börte,stop,Mühle,00:30
Dora,entry,Kiel,01:15
,stop,Aue,01:15
`))
	wantError(t, err, `row 2: departure "noon"`, "row 3: row 2 already has", "row 4: the route of", "row 5: the departure is empty", `row 6: "Anna" exits at "Zoll"`,
		`row 7: "Börte" has no departure at "Zoll"`, `row 8: "Kiel" is not a siding`, "row 9: the name is empty")
}

func TestViolationsInClockTimes(t *testing.T) {
	p := samplePlan(t)
	least := string(sample(t, "timetable-typed.csv"))
	for want, change := range map[string][]string{
		`"Anna" leaves Aue at 2026-03-13 23:49:00, but is not ready to until 2026-03-13 23:50:00`: {"23:50", "23:49"},
		`"Anna" leaves Mühle at 2026-03-14 00:15:35, but the opposing "Börte" is on the section Mühle – Zoll until 2026-03-14 00:15:36, ` +
			"and groups 4 and 4 add up to more than its passage number 6": {"00:15:36", "00:15:35"},
		`too close behind "Anna", which leaves at 2026-03-13 23:50:00; to keep its following distance it must wait until 2026-03-13 23:53:30`:  {"23:53:30", "23:53:29"},
		`too close behind "=Cleo", which leaves at 2026-03-14 00:19:06; to keep its following distance it must wait until 2026-03-14 00:24:18`: {"00:15:36", "00:20:00"},

		"after a stop of 1:45:00, but --max-stop allows 1:30:00": {"01:15", "03:00"},
		"waited 3:45:00 in all, but --max-wait allows 3:00:00":   {"01:15", "05:00"},
		`"Dora" is in the ship list, but not in the timetable`:   {"Dora", "Zora"},
		`"Zora" is in the timetable, but not in the ship list`:   {"Dora", "Zora"},
	} {
		s, _, err := p.Timetable().Read(typed(strings.Replace(least, change[0], change[1], 1)))
		must(t, err)
		_, violations := model.Check(p.Instance, s)
		p.Explain(s, violations)
		wantText(t, fmt.Sprint(violations), want)
	}
}

// FuzzReadTimetable asks that whatever is accepted can be checked and explained.
func FuzzReadTimetable(f *testing.F) {
	for _, name := range []string{"timetable.csv", "timetable.txt", "timetable-typed.csv"} {
		f.Add(sample(f, name))
	}
	p := samplePlan(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _, err := p.Timetable().Read(saved(data))
		if err != nil {
			return
		}
		_, violations := model.Check(p.Instance, s)
		p.Explain(s, violations)
		if i := slices.IndexFunc(violations, func(v model.Violation) bool { return v.Rule == "leg-count" || v.Rule == "repeated-job" }); i >= 0 {
			t.Fatal(violations[i].Message)
		}
	})
}
