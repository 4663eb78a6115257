package canal

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestSpellingsGiveTheSameInstance(t *testing.T) {
	clean := string(sample(t, "ships.csv"))
	want := samplePlan(t).Instance
	for _, change := range [][]string{
		{"east", "E", "west", "W"}, {"east", "Eastbound", "west", "west-bound"}, {"east", "Ost", "west", "westwärts"},
		{"east", "right", "west", "LEFT"}, {"east", "nach Zoll", "west", "Aue"},
		{"Mühle", "MUEHLE"}, {"Mühle", "Muhle"}, {"ü", "u\u0308", "ö", "o\u0308"}, {"Dora,west", "Dora,"},
		{"Ship", "VESSEL NAME", "Arrival", "eta", "Length (m)", "LOA", "Beam (m)", "breadth_m", "Draught (m)", "Draft in m"},
		{"Group", "Traffic group", "From,To", "first siding,last_siding", "Speed (km/h)", "Speed km/h"},
		{"Draught (m)", "Tiefgang (dm)", ",7.2,", ",72,", ",5.9,", ",59,", ",2.9,", ",29,", ",3.6,", ",36,"},
		{"100.0", "100 m", "120.0", "120.000", ",4,", ",4.0,", "7.5", "7.5 km/h"}, {",4,", ",VG 4,"}, {"2.9,,,,,", "2.9,-,n/a,,,"},
		{"To\n", "To\n-,-,-,m,m,m,,km/h,,,\n"}, {",", " , "}, {"\n", ",,\n,,,\n"},
	} {
		p, _, err := mill(t).ReadShips(typed(strings.NewReplacer(change...).Replace(clean)), Dates{})
		if err != nil || !reflect.DeepEqual(p.Instance, want) {
			t.Errorf("with %q: another instance, or the error %v", change, err)
		}
	}
}

func arrivalList(times ...string) []byte {
	list := "name;direction;group;arrival\n"
	for i, at := range times {
		list += fmt.Sprintf("s%d;east;3;%s\n", i, at)
	}
	return []byte(list)
}

func TestWaysToWriteAnArrival(t *testing.T) {
	want := time.Date(2026, 3, 13, 21, 5, 0, 0, time.UTC)
	for _, text := range []string{
		"2026-03-13 22:05", "2026-03-13T22:05:00", "2026-03-13T21:05:00.000Z", "2026-03-13 22:05+01:00", "2026-03-13 16:05 -0500",
		"2026-03-13 21:05 UTC", "2026-03-13 22:05 MEZ", "2026-03-13 23:05 UTC+2", "2026/3/13 22:05", "20260313T220500", "2026-03-13 2205",
		"13.03.2026 22:05", "13.3.26 22:05:00", "Fr, 13.03.2026, 22.05 Uhr", "13. März 2026 22:05", "13-Mar-26 22:05", "13-03-2026 22:05",
		"13/03/2026 22:05", "3/13/2026 10:05 PM", "Friday, March 13, 2026 at 10:05\u202fp.m.", "46094.9201388889", "46094,9201388889",
		"2026-03-13 22:04:59.2",
	} {
		p, _, err := kiel(t).ReadShips(saved(arrivalList(text)), Dates{})
		if err != nil || !p.Clock.At(0).Equal(want) {
			t.Errorf("%q: another time, or the error %v", text, err)
		}
	}
	if p := planOf(t, kiel(t), "name,direction,group,ETA (UTC)\na,east,3,2026-03-13 21:05\n"); !p.Clock.At(0).Equal(want) {
		t.Errorf("the heading's zone gives %v", p.Clock.At(0))
	}
}

func TestTimeBetweenArrivals(t *testing.T) {
	march := time.Date(2026, 3, 29, 0, 0, 0, 0, time.UTC)
	for _, test := range []struct {
		zone, first, second string
		dates               Dates
		minutes             int64
	}{
		{"Europe/Berlin", "2026-03-29 01:30", "2026-03-29 03:30", Dates{}, 60},
		{"UTC", "2026-03-29 01:30", "2026-03-29 03:30", Dates{}, 120},
		{"Europe/Berlin", "2026-10-25 01:30", "2026-10-25 03:30", Dates{}, 180},
		{"Europe/Berlin", "2026-10-25 02:30 CEST", "2026-10-25 02:30+01:00", Dates{}, 60},
		{"none", "2026-03-29 01:30+01:00", "2026-03-29 03:30+02:00", Dates{}, 60},
		{"none", "2026-12-31 23:30", "2026-12-31 24:00", Dates{}, 30},
		{"none", "1/2/2026 12:05 AM", "1/2/2026 12:05 PM", Dates{Order: MonthFirst}, 720},
		{"none", "03/04/2026 10:00", "04/04/2026 10:00", Dates{Order: DayFirst}, 1440},
		{"none", "04/12/2026 10:00", "04/13/2026 10:00", Dates{}, 1440},
		{"Europe/Berlin", "06:00", "17:30", Dates{}, 690},
		{"Europe/Berlin", "00:15", "22:05", Dates{Day: march}, 1250},
	} {
		p, _, err := kiel(t, SettingZone, test.zone).ReadShips(saved(arrivalList(test.first, test.second)), test.dates)
		if err != nil || p.Instance.Jobs[1].Release != 60*test.minutes {
			t.Errorf("%+v: another time, or the error %v", test, err)
		}
	}
}

func TestAmbiguousAndWrongArrivals(t *testing.T) {
	for want, times := range map[string][]string{
		"row 2: arrival \"03/04/2026 10:00\" is ambiguous: it could be 3 April or 4 March; add --date-order": {"03/04/2026 10:00"},

		"other way round than in row 2":                  {"13/03/2026 10:00", "03/14/2026 10:00"},
		"row 2: the arrivals have no dates and may span": {"00:15", "22:05"},
		"has no date, but other rows have one":           {"22:05", "2026-03-13 23:10"},
		"does not exist in Europe/Berlin":                {"2026-03-29 02:30"},
		"02:30+02:00 for the first or 02:30+01:00":       {"2026-10-25 02:30"},
		"not in force on that day":                       {"2026-07-01 10:00 CET"},
		"not a day of the calendar":                      {"30.02.2026 10:00"},
		`"13.03.26" has no time of day`:                  {"13.03.26"},
		"no arrival has a time of day":                   {"46094", "46095"},
		"the arrival is empty":                           {""},
		`"0.30" is not a date and time`:                  {"0.30"},
		`48:00" is not a date and time`:                  {"2026-03-13 48:00"},
		`EST" is not a date and time`:                    {"2026-03-13 10:00 EST"},
	} {
		_, _, err := kiel(t).ReadShips(saved(arrivalList(times...)), Dates{})
		wantError(t, err, want)
	}
	_, _, err := kiel(t, SettingZone, "none").ReadShips(saved(arrivalList("2026-03-13 10:00Z", "2026-03-13 11:00")), Dates{})
	wantError(t, err, "row 3", "--timezone")
}

func TestAllBadRowsAreReportedAtOnce(t *testing.T) {
	_, _, err := kiel(t).ReadShips(typed(`Plan for Friday
name,direction,arrival,length,beam,draught,group,priority,from,to
Anna,east,2026-03-13 10:00,,,,3

ANNA,east,2026-03-13 10:00,,,,3
,north,soon,,,,7
Cleo,east,2026-03-13 10:00,100,16
Dora,east,2026-03-13 10:00,300,40,9
Edda,east,2026-03-13 10:00,-4,wide,9,,high
Fine,east,2026-03-13 10:00,,,,3,,Rendsburg
Gesa,east,2026-03-13 10:00,,,,3,,Schülp,Kudensee
Hela,east,2026-03-13 10:00,,,,3,,Holtenau
Inka,east,2026-03-13 10:00,99,5,16,4,5,8,1,2
Jule
`), Dates{})
	wantError(t, err, `row 5: the name "ANNA" is also in row 3`, "row 6: the ship has no name", `row 6: direction "north"`, `row 6: arrival "soon"`,
		`row 6: group "7"`, "row 7: the ship has no traffic group", "row 8: the ship is larger", `row 9: length "-4"`, `row 9: beam "wide"`,
		`row 9: priority "high"`, `row 10: "Rendsburg" under "from" is not a siding`, "row 11: the ship goes east", "row 12: the ship starts and ends",
		"row 13: has 11 cells", "row 14: the direction is empty")
}

func TestBadShipLists(t *testing.T) {
	for list, want := range map[string]string{
		"name,arrival,group\na,10:00,3\n":                                             `no column "direction"`,
		"name,direction,group\na,east,3\n":                                            `no column "arrival"`,
		"name,direction,eta,length\na,east,9:00\n":                                    `no column "group"`,
		"name,dir,eta,loa,beam,draft,group\na,e,9:00,99,16,5,5,\nb,e,9:00,99,16,5,\n": "row 2: has 8 cells",
		"name,direction,arrival,group\n":                                              "no ships",
		traffic(MaxShips+1, 1):                                                        "limit of 20000 ships",
	} {
		_, _, err := kiel(t).ReadShips(typed(list), Dates{})
		wantError(t, err, want)
	}
}

func TestNotes(t *testing.T) {
	p, notes, err := kiel(t).ReadShips(typed("ID,name,direction,arrival,length,beam,draught,group,speed,Agent\n"+
		"1,a,east,2026-03-13 10:00,180,27,9.8,3,15,x\n2,b,east,2062-03-13 10:00,,,,3,,y\n"), Dates{})
	must(t, err)
	wantText(t, strings.Join(notes, "\n"), `ignored columns: "ID", "Agent"`, "row 2: the speed is above the limit", "row 2: the stated group was used",
		"row 2: the draught is over", "between row 2 and row 3")
	if a := p.Instance.Jobs[0]; a.ID != "a" || *a.Group != 3 || a.Legs[0].Transit != nil {
		t.Errorf("got %+v", a)
	}
}

// FuzzReadShips asks that whatever is accepted is a valid instance whose timetable reads back.
func FuzzReadShips(f *testing.F) {
	for _, name := range []string{"ships.csv", "ships-german.csv", "ships.xlsx"} {
		f.Add(sample(f, name))
	}
	f.Add(arrivalList("22:05", "23:59:30+01:00"))
	f.Add(arrivalList("10/25/26 1:59 AM", "46320.5", "Fr, 13. März 2026, 22.05 Uhr MEZ"))
	c := mill(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _, err := c.ReadShips(saved(data), Dates{})
		if err != nil {
			return
		}
		must(t, p.Instance.Validate())
		var text bytes.Buffer
		want := randomSchedule(p.Instance, 1)
		must(t, p.Timetable().WriteText(&text, want))
		if got, _, err := p.Timetable().Read(saved(text.Bytes())); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v and the error %v from\n%s", got, err, &text)
		}
	})
}
