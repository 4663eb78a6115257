package canal

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"example.com/siding/model"
)

const branch = `Headway (min),2
Clearance (s),30
Station,Tracks,Section,Run Regional (min),Run Freight (min)
Aue,2,single,5,8
Halt,1,single,5,8
Mühle,2,double,4,6
Zoll,2,,,
`

const trainHeader = "Train,Class,From,To,Departure,Arrival,Stops,Priority\n"

func TestLineFilesSayTheSame(t *testing.T) {
	const list = trainHeader + "R 1,Regional,Aue,Zoll,08:00,08:20,all,\nF 2,freight,Zoll,Aue,08:00,,,\n"
	want, _ := notedPlan(t, canalOf(t, branch), list)
	for _, file := range []string{
		"Zugfolgezeit;120 s\nBahnhof;Gleise;Strecke;Fahrzeit Regional [min];Fahrzeit Freight [min]\nAue;2;eingleisig;5,0;8:00\nHalt;1;;5;480 s\nMühle;2;zweigleisig;0:04:00;6\nZoll;2\n",
		"Station,Tracks,Section,Regional (s),Freight (m:ss)\nAue,2\nHalt,1,1,300,8:00\nMühle,2,1,300,8:00\nZoll,2,2,240,6:00\nTotal,,,840,22:00\nHeadway: 2\n",
		",,,Running time (min),\nStation,Tracks,Section,Regional,Freight\nAue,2,single,5,8\nHalt,1,single,5,8\nMühle,2,double,4,6\nZoll,2\n",
		"Speed,60\nStation,km,Tracks,Section,Run Freight west\nAue,0,2,single,8\nHalt,5,1,single,8\nMühle,10,2,double,6\nZoll,14,2\n",
	} {
		if got, _ := notedPlan(t, canalOf(t, file), list); !reflect.DeepEqual(got.Instance, want.Instance) {
			t.Errorf("%sgives another instance", file)
		}
	}
}

func TestBothShapesOfATrainList(t *testing.T) {
	want, _ := notedPlan(t, canalOf(t, branch), trainHeader+"R 1,Regional,Aue,Zoll,23:50,00:12,Halt 23:56; Mühle (2 min),3\nF 2,Freight,Zoll,Aue,23:55,00:30,,\n")
	if legs := want.Instance.Jobs[0].Legs; *legs[3].Earliest != 6*60 || *legs[3].Dwell != 60 || *legs[5].Dwell != 120 || *want.Instance.Jobs[0].Due != 22*60 {
		t.Fatalf("got %+v", legs)
	}
	for _, list := range []string{
		"Train,Class,Station,Arrival,Departure,Min stop,Priority\nR 1,Regional,Aue,,23:50,,3\n,,Halt,23:55,23:56\n,,Mühle,,,2\n,,Zoll,00:12\nF 2,Freight,Zoll,,23:55\nF 2,,Aue,00:30\n",
		"Zug;Gattung;Bahnhof;an;ab;Haltezeit;Priorität\nF 2;Freight;Aue;00:30\nR 1;Regional;Aue;;23:50\nR 1;Regional;Halt;;23:56\nR 1;Regional;Mühle;;;2\nR 1;;Zoll;00:12;;;3\nF 2;Freight;Zoll;;23:55\n",
		"Zugnummer;Zugart;Von;Nach;Abfahrt;Ankunft;Halte;Prio\nR 1;Regional;Aue;Zoll;23.50;0.12;Aue, Halt 23:56, Mühle 2,0;3\nF 2;Freight;Zoll;Aue;23.55;0.30;keine\n",
	} {
		if got, _ := notedPlan(t, canalOf(t, branch), list); !reflect.DeepEqual(got.Instance, want.Instance) {
			t.Errorf("%sgives another instance", list)
		}
	}
}

func TestRulesOfALine(t *testing.T) {
	for name, test := range map[string]struct {
		rows     string
		lateness int64
	}{
		"no crossing at a halt":     {"a,Regional,Aue,Mühle,08:00,08:10\nb,Regional,Mühle,Aue,08:00,08:10\n", 630},
		"crossing at a loop":        {"a,Regional,Aue,Zoll,08:00,08:14\nb,Regional,Zoll,Aue,08:06,08:20\n", 30},
		"double track":              {"a,Regional,Mühle,Zoll,08:00,08:04\nb,Regional,Zoll,Mühle,08:00,08:04\n", 0},
		"following at the headway":  {"a,Regional,Aue,Zoll,08:00,08:14\nb,Regional,Aue,Zoll,08:01,08:15\n", 60},
		"starting beside a stop":    {"a,Regional,Aue,Mühle,08:00,08:10\nb,Regional,Mühle,Zoll,08:10,08:14\n", 0},
		"slack takes up the delay":  {"a,Regional,Aue,Mühle,08:00,08:10\nb,Regional,Mühle,Aue,08:00,08:30\n", 0},
		"a planned departure holds": {"a,Regional,Aue,Zoll,08:00,08:20,Mühle 08:17\n", 60},
	} {
		t.Run(name, func(t *testing.T) {
			p, _ := notedPlan(t, canalOf(t, branch), trainHeader+test.rows)
			wantLeast(t, p, test.lateness)
		})
	}
	p, notes := notedPlan(t, canalOf(t, branch), "Train,Class,From,To,Departure,Arrival,Departed\na,Freight,Aue,Halt,08:00,08:10,08:05\nb,Regional,Aue,Halt,08:06,08:11,08:06\n")
	wantText(t, notes, "to keep the headway", "both have departed")
	wantLeast(t, p, 180)
}

func TestViolationsOnALine(t *testing.T) {
	p, _ := notedPlan(t, canalOf(t, branch, SettingClosed, "Mühle..Zoll,09:00,10:00"), trainHeader+"a,Regional,Aue,Zoll,08:00,,Mühle 08:12\nb,Regional,Mühle,Aue,08:00\n")
	for rows, want := range map[string]string{
		"a,Aue,08:00\nb,Mühle,08:10:30\n":                             "",
		"a,Aue,08:00\nb,Mühle,08:10:29\n":                             `"b" leaves Mühle at 2026-05-19 08:10:29, but the opposing "a" is on the section Halt – Mühle until 2026-05-19 08:10:00, and the single track is not clear before 2026-05-19 08:10:30`,
		"a,Aue,08:00\na,Halt,08:07\nb,Mühle,08:01\nb,Halt,08:06:00\n": `tracks: "b" reaches Halt at 2026-05-19 08:06:00, but that station has only 1 track, taken by "a"`,
		"a,Aue,08:00\na,Mühle,08:11\nb,Mühle,08:11\n":                 `"a" leaves Mühle at 2026-05-19 08:11:00, before its planned departure at 2026-05-19 08:12:00`,
		"a,Aue,08:50\nb,Mühle,08:00\n":                                "on the section Mühle – Zoll until 2026-05-19 09:05:00, but that is closed",
		"a,Aue,08:00\n":                                               `"b" is in the train list`,
	} {
		if got := broken(t, p, rows); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%sgot %q, want %q", rows, got, want)
		}
	}
}

func TestTimetablesOfALineReadBack(t *testing.T) {
	p, _ := notedPlan(t, canalOf(t, branch), trainHeader+"a,Regional,Aue,Zoll,08:00,08:15,Halt; Mühle 08:15\nb,Freight,Zoll,Halt,08:00\n")
	want := &model.Schedule{Jobs: []model.JobStarts{{ID: "a", Starts: []int64{7, 7, 307, 367, 667, 900, 1140}}, {ID: "b", Starts: []int64{0, 0, 360, 697, 1177}}}}
	csv, xlsx, text := written(t, p.Timetable(), want)
	wantText(t, string(csv), "Train,Direction,Event,Station", "a,east,stop,Halt,2026-05-19T08:05:07,2026-05-19T08:06:07,0:00:00", "a,east,exit,Zoll,2026-05-19T08:19:00,,,,0:00:00,0:04:00")
	for _, file := range [][]byte{csv, xlsx, text} {
		if got, notes, err := p.Timetable().Read(saved(file)); err != nil || len(notes) > 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, notes %q, error %v from\n%s", got, notes, err, text)
		}
	}
}

func TestBadLinesAndTrains(t *testing.T) {
	for change, want := range map[[2]string]string{
		{"Halt,1,", "Halt,,"}:                `row 5: tracks "" is not a whole number`,
		{"double", "triple"}:                 `row 6: section "triple" is not known`,
		{"Zoll,2,,,", "Zoll,2,,3,"}:          "one section fewer than stations",
		{"double,4", "double,0:04"}:          "could be hours and minutes",
		{"double,4", "double,0"}:             "is 0",
		{"(min),2", "(min),0"}:               "at least 1 s",
		{"Run Freight", "Fahrzeit Regional"}: "another column already gives",
		{"Clearance (s)", "Max stop"}:        "does not apply to a line",
	} {
		_, _, err := Read(typed(strings.Replace(branch, change[0], change[1], 1)))
		wantError(t, err, want)
	}
	const calls = "Train,Class,Station,Arrival,Departure\na,Regional,Aue,,08:00\n"
	for list, want := range map[string]string{
		trainHeader + "a,Express,Aue,Zoll,08:00\n":                                         `class "Express" has no running times in the line file; use one of Regional, Freight (cell B2)`,
		trainHeader + "a,Regional,Aue,Kiel,08:00\n":                                        "is not a station",
		trainHeader + "a,Regional,Aue,Mühle,08:00,,Zoll\n":                                 "is not between the train's first and last station",
		trainHeader + "a,Regional,Aue,Zoll,08:00,,Kiel\n":                                  "is not at a station",
		trainHeader + "a,Regional,Aue,Zoll,08:00,07:50\nb,Regional,Aue,Zoll,09:00,09:30\n": `row 2: arrival "07:50" is before the departure "08:00"`,
		calls:                             "has only this call",
		calls + "a,Freight,Zoll,08:30,\n": `row 3: class "Freight" differs from row 2`,
		calls + "a,,Halt,08:09,08:07\na,,Zoll,08:30,\n":           `row 3: departure "08:07" is before the arrival`,
		calls + "a,,Halt,08:09,08:10\na,,Aue,08:30,\n":            "row 4: the train also calls here in row 2",
		"Train,Station,Arrival,Departure,Waits for\na,Aue,,08:00": "this is a timetable",
	} {
		_, _, err := canalOf(t, branch).ReadShips(typed(list), tuesday())
		wantError(t, err, want)
	}
	_, _, err := canalOf(t, short).ReadShips(typed(trainHeader+"a,,Aue,Zoll,08:00,,Mühle\n"), tuesday())
	wantError(t, err, `the column "Stops" needs a line file`)
}

// FuzzReadLine asks that whatever is accepted is a valid instance, whose schedules can be written and explained.
func FuzzReadLine(f *testing.F) {
	for _, name := range []string{"trains.csv", "calls.csv"} {
		f.Add(string(sample(f, "line.csv")), string(sample(f, name)))
	}
	f.Add("Closed,Aue..Halt,8:00,9:00\n"+branch, "Train,From,To,Departure,Departed\nRegional 1,Aue,Zoll,08:00,08:01\nFreight 2,Halt,Aue,,08:02\n")
	f.Fuzz(func(t *testing.T, line, list string) {
		c, _, err := Read(typed(line))
		if err != nil {
			return
		}
		p, _, err := c.ReadShips(typed(list), Dates{})
		if err != nil {
			return
		}
		must(t, p.Instance.Validate())
		s := randomSchedule(p.Instance, 1)
		p.Check(s)
		must(t, p.Timetable().WriteText(io.Discard, s))
	})
}
