package canal

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

func TestSamplesOpen(t *testing.T) {
	want, err := model.ReadInstance(bytes.NewReader(sample(t, "plain.json")))
	must(t, err)
	wantSchedule := func(tt *Timetable, name string) {
		s, notes, err := tt.Read(saved(sample(t, name)))
		must(t, err)
		if !reflect.DeepEqual(s, sampleSchedule()) || len(notes) > 0 {
			t.Errorf("%s: got %v with notes %q", name, s, notes)
		}
		if values, violations := model.Check(tt.in, s); values.Waiting != 222 {
			t.Errorf("%s: waiting is %d, with violations %v", name, values.Waiting, violations)
		}
	}
	wantSchedule(PlainTimetable(want), "plain-timetable.csv")
	for _, name := range []string{"timetable.csv", "timetable.xlsx", "timetable.txt", "timetable-typed.csv"} {
		wantSchedule(samplePlan(t).Timetable(), name)
	}
	for _, canalName := range []string{"canal.csv", "canal.xlsx", "canal-bare.csv"} {
		c, _, err := Read(saved(sample(t, canalName)))
		must(t, err)
		if canalName == "canal-bare.csv" {
			c.Name, c.MaxStop, c.MaxWait = "Mill Canal", new(int64(5400)), new(int64(10800))
		}
		for _, shipsName := range []string{"ships.csv", "ships.xlsx", "ships-german.csv"} {
			if got := planOf(t, c, string(sample(t, shipsName))).Instance; !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %s: got %+v, want %+v", shipsName, canalName, got, want)
			}
		}
	}
}

func TestWrittenPresetIsThePreset(t *testing.T) {
	rows, header, err := KielRows()
	must(t, err)
	var csv, xlsx bytes.Buffer
	must(t, table.WriteCSV(&csv, rows))
	must(t, table.WriteWorkbook(&xlsx, "Canal", rows, header))
	wantText(t, csv.String(), "not navigation data", "inferred by a model", "shipsched", "not the mooring length")
	for _, file := range []bytes.Buffer{csv, xlsx} {
		c, notes, err := Read(saved(file.Bytes()))
		must(t, err)
		if c.preset = true; !reflect.DeepEqual(c, kiel(t)) || len(notes) > 0 {
			t.Errorf("got %+v with notes %q", c, notes)
		}
	}
}

func TestBadCanalFiles(t *testing.T) {
	const header, good = "name,km from,km to,passage\n", "A,0,1,8\nB,2,3,\n"
	for file, want := range map[string]string{
		header + "A,0,1,8\n":                              "at least two sidings",
		header + "A,0,1,8\na,2,3,\n":                      `row 3: the siding "a" is also in row 2`,
		header + "A,0,2,8\nB,2,3,\n":                      `row 3: "B" does not begin after "A" ends`,
		header + "A,1,0,8\nB,2,3,\n":                      `row 2: "A" ends before it begins`,
		header + "A,0,,8\nB,2,3,\n":                       "row 2: km to is empty",
		header + "A,0,1,8.5\nB,2,3,\n":                    `row 2: passage number "8.5" is not a whole number`,
		"name,km from,passage\nA,0,8\n":                   `no column "km to"`,
		"Speed,0\n" + header + good:                       `row 1: speed: "0" is not between`,
		"Speed,12,5\n" + header + good:                    "needs one value",
		"Speed,12\nspeed: 15\n" + header + good:           "row 2: row 1 has already set the speed",
		"Max stop,0.0625\n" + header + good:               "fraction of a day",
		"Version,2\n" + header + good:                     "reads version 1",
		"Time zone,Kiel\n" + header + good:                "is not a time zone",
		"Directions,east,Ost\n" + header + good:           "two different words",
		"Following distance,1.000\n" + header + good:      "could be 1 or 1000 m",
		header + strings.Repeat("A,0,1,\n", maxSidings+1): "limit of 500 sidings",
	} {
		_, _, err := Read(typed(file))
		wantError(t, err, want)
	}
}

func TestUnknownSettingIsNoted(t *testing.T) {
	_, notes, err := Read(saved(append([]byte("Sped,15\n"), sample(t, "canal-bare.csv")...)))
	must(t, err)
	wantText(t, strings.Join(notes, "\n"), `row 1: ignored, because "Sped" is not one of the settings`)
}

func TestSettings(t *testing.T) {
	for _, value := range []string{"90", "90m", "90 min", "1.5h", "1,5 h", "1h30m", "1:30", "1:30:00", "5400s"} {
		if got := kiel(t, SettingMaxStop, value).MaxStop; *got != 5400 {
			t.Errorf("a cap of %q is %d s", value, *got)
		}
	}
	c := kiel(t, SettingMaxWait, "none", SettingSpeed, "8 kn", SettingFollowing, "500, 0.8km")
	if c.MaxWait != nil || c.Speed != 14_816_000 || c.Following != [groups]int64{500e3, 500e3, 500e3, 800e3, 800e3, 800e3} {
		t.Errorf("got %+v", c)
	}
	wantError(t, c.Set(SettingFollowing, "1,000"), "thousands separator")
	wantError(t, c.Set(SettingFollowing, "1,200"), "thousands separator")
	wantError(t, c.Set(SettingMaxStop, "-5"), "not between")
}

func TestSingleTrackLine(t *testing.T) {
	c, _, err := Read(typed("Directions;north;south\nSpeed (mph);50\nStation;km von;km bis\nA;0;0\nB;10,5;10,5\nC;20;20\n"))
	must(t, err)
	in := planOf(t, c, "Train,Direction,Arrival\n1,Nord,2026-01-05 08:00\n2,to A,2026-01-05 08:00\n").Instance
	if in.Segments[0].Transit != 470 || in.Segments[0].Passage != nil || in.Jobs[0].Direction != model.Right || in.Jobs[1].Direction != model.Left || in.Jobs[0].Headway != 45 {
		t.Errorf("got %+v", in)
	}
}
