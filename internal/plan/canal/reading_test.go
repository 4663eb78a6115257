package canal

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"example.com/siding/internal/plan/table"
)

func tuesday() Dates { return Dates{Day: time.Date(2026, 5, 19, 0, 0, 0, 0, time.UTC)} }

// starts writes when each job is ready, as day of the month and time in the canal's zone.
func starts(p *Plan) string {
	var times []string
	for _, job := range p.Instance.Jobs {
		times = append(times, p.Clock.At(job.Release).Format("2 15:04"))
	}
	return strings.Join(times, ", ")
}

// listOf puts a ship before each row. Rows that start with "!" are kept as they are.
func listOf(header string, rows ...string) string {
	list := "Ship;Direction;Group;" + header + "\n"
	for i, row := range rows {
		if bare, ok := strings.CutPrefix(row, "!"); ok {
			list += bare + "\n"
		} else {
			list += fmt.Sprintf("s%d;east;3;%s\n", i, row)
		}
	}
	return list
}

func TestDaysAndTimes(t *testing.T) {
	const morning, night = "19 08:00, 19 08:20, 19 09:05", "19 23:00, 19 23:20, 20 00:05"
	for _, test := range []struct {
		list  string
		dates Dates
		want  string
	}{
		{listOf("ETA", "0800", "820", "0905 LT"), tuesday(), morning},
		{listOf("ETA", "08.00", "8.20", "9.05 Uhr"), tuesday(), morning},
		{listOf("ETA", "8 Uhr", "8h20", "0705Z"), tuesday(), morning},
		{listOf("ETA", "8am", "8.20 a.m.", "0905 hrs"), tuesday(), morning},
		{listOf("ETA", "19.05. 08:00", "19.5. 0820", "19.05. 09.05"), tuesday(), morning},
		{listOf("ETA", "19 May 08:00", "May 19 0820", "19/05 09:05"), tuesday(), morning},
		{listOf("ETA", "Di, 19. Mai 8:00", "19.05 08:20", "19.05.2026 (Di) 09:05"), tuesday(), morning},
		{listOf("ETA", "202605190800", "2026-05-19 08:20:00.000003", "2026-05-19 09:04:59.999997"), Dates{}, morning},
		{listOf("Datum;Uhrzeit", "19.05;08.00", `"""";08.20`, "dito;09.05"), tuesday(), morning},
		{listOf("Date;Time", "2026-05-19 00:00:00;08:00", ";08:20", ";09:05"), Dates{}, morning},
		{listOf("ETA;Time", "2026-05-19 00:00;08:00", "2026-05-19;08:20", "2026-05-19 09:05;"), Dates{}, morning},
		{"Schiffsliste vom 19.05.2026\n" + listOf("ETA", "08:00", "08:20", "09:05"), Dates{}, morning},
		{"Printed 18 May 2026\n" + listOf("ETA", "08:00", "08:20", "09:05"), Dates{}, "1 08:00, 1 08:20, 1 09:05"},
		{listOf("ETA (mm/dd/yyyy)", "05/04/2026 08:00"), Dates{}, "4 08:00"},

		{listOf("ETA", "23:00", "23:20", "24:05"), tuesday(), night},
		{listOf("ETA", "23:00", "23:20", "00:05"), tuesday(), night},
		{listOf("ETA", "23.00", "23.20", "0.05"), tuesday(), night},
		{listOf("ETA", "2300", "2320", "2405"), tuesday(), night},
		{listOf("ETA", "23:00", "23:20", "00:05 +1"), tuesday(), night},
		{listOf("ETA", "19.05.2026 23:00", "23:20", "00:05"), Dates{}, night},
		{listOf("ETA", "19.05.2026 23:00", "23:20", "19.05.2026 24:05"), Dates{}, night},
		{listOf("ETA", "Tue 23:00", "23:20", "Wed 00:05"), tuesday(), night},
		{listOf("ETA", "day 1 23:00", "day 1 23:20", "Tag 2 00:05"), tuesday(), night},
		{listOf("Tag;Zeit", "Di;23:00", ";23:20", "Mi.;00:05"), tuesday(), night},
		{listOf("ETA", "!Dienstag, 19.05.2026", "23:00", "23:20", "!Mittwoch, 20.05.2026", "00:05"), Dates{}, night},
		{"Tuesday 19 May 2026\n" + listOf("ETA", "23:00", "23:20", "!Wednesday;20 May", "00:05"), Dates{}, night},
		{"Liste vom 19.05.2026\n" + listOf("ETA", "23:00", "23:20", "!Liste vom 20.05.2026", "23:30"), Dates{}, "19 23:00, 19 23:20, 20 23:30"},
		{listOf("ETA", "23:00:00", "0 days 23:20:00", "1 day, 0:05:00"), tuesday(), night},
		{"Name;Meier;Date;19.05.2026;Time;14:00\n" + listOf("ETA;ATD", "2026-05-19 08:00;2026-05-17 12:00"), Dates{}, "19 08:00"},
		{listOf("ETA", "23:00", "23:20", "00:05"), Dates{}, "1 23:00, 1 23:20, 2 00:05"},
		{listOf("ETA", "06:00", "14:00", "23:00", "05:00"), tuesday(), "19 06:00, 19 14:00, 19 23:00, 20 05:00"},
		{listOf("ETA", "06:00", "14:00", "22:00", "05:00", "13:00", "21:00"), tuesday(), "19 06:00, 19 14:00, 19 22:00, 19 05:00, 19 13:00, 19 21:00"},
		{listOf("ETA", "2026-05-18 23:00", "08:00"), tuesday(), "18 23:00, 19 08:00"},
		{listOf("Date;Time", "19.05.2026;08:00", "20.05.2026;08:00", ";09:00"), tuesday(), "19 08:00, 20 08:00, 20 09:00"},
		{listOf("Weekday;ETA", "Wed;08:00", "Mon;09:00", "Tue;10:00"), tuesday(), "20 08:00, 18 09:00, 19 10:00"},
		{listOf("Day;ETA", "Tue;08:00", "Fri;09:00", "Sun;10:00", "Tue;11:00"), tuesday(), "19 08:00, 22 09:00, 24 10:00, 26 11:00"},
		{listOf("Day;ETA", "Sun;23:00", "Mon;09:00"), Dates{}, "1 23:00, 2 09:00"},
		{listOf("ETA", "31.12. 23:00", "01.01. 01:00"), Dates{Day: time.Date(2026, 12, 31, 0, 0, 0, 0, time.UTC)}, "31 23:00, 1 01:00"},
	} {
		p, _, err := kiel(t).ReadShips(typed(test.list), test.dates)
		if err != nil {
			t.Errorf("%s%v", test.list, err)
		} else if got := starts(p); got != test.want || p.Clock.At(0).Sub(test.dates.Day).Hours() > 48 && !test.dates.Day.IsZero() {
			t.Errorf("%sgot %s from %v, want %s", test.list, got, p.Clock.At(0), test.want)
		}
	}
}

func TestZonesStatedElsewhere(t *testing.T) {
	const row = "2026-05-19 08:00"
	titled := func(title string) string { return title + "\n" + listOf("ETA", row) }
	for want, lists := range map[string][]string{
		"19 10:00": {titled("All times UTC"), titled("Alle Zeiten in GMT"), titled("Time zone;UTC"), titled(";;;UTC"), titled("# ship list (UTC)"),
			listOf("ETA", row, "!", "!All times are UTC"), listOf("ETA;Zeitzone", row+";UTC"), listOf("ETA;TZ", row+";Z"), listOf("ETA UTC", row),
			listOf("eta_utc", row), listOf("ETA", "!;;;UTC", row), listOf("Date;Time (UTC)", "2026-05-19;08:00"), listOf("ETA (times in UTC)", row)},
		"19 09:00": {titled("Times: Europe/London"), titled("All times UK time"), titled("Zeiten UTC+1"), listOf("ETA (Europe/London)", row),
			listOf("ETA (BST)", row), listOf("ETA [London time]", row), listOf("ETA UTC+01:00", row), listOf("ETA;UTC offset", row+";1"), listOf("ETA", row+" Europe/London")},
		"19 08:00": {titled("Alle Zeiten MEZ"), titled("Local time"), titled("SOLL und IST"), titled("Printed 2026-05-18 14:00 UTC"), titled("WEST and EAST, by arrival time"),
			"All times UTC\n" + listOf("ETA (local)", row), listOf("ETA (MEZ/MESZ)", row), listOf("ETA (Holtenau)", row), listOf("ETA;Zone", row+";B")},
	} {
		for _, list := range lists {
			if p, _, err := kiel(t).ReadShips(typed(list), Dates{}); err != nil || starts(p) != want {
				t.Errorf("%sis not %s, or has the error %v", list, want, err)
			}
		}
	}
}

func TestUnitsStatedElsewhere(t *testing.T) {
	const at = "2026-05-19 08:00;"
	want := planOf(t, kiel(t), listOf("ETA;Speed (kn);Length (ft);Priority", at+"6;400;1000")).Instance
	for _, list := range []string{
		";;;;knots;[ft]\n" + listOf("ETA;Speed;Length;Priority", at+"6;400;1 000"),
		"Speeds in knots, dimensions in feet\n" + listOf("ETA;Speed;Length;Priority", at+"6;400;1'000"),
		listOf("ETA;Geschw.;Länge ü.a.;Prio", at+"6;400;1\u202f000", "!Hinweis: Geschwindigkeit in Knoten und Länge in Fuß"),
		listOf("ETA;Speed;Unit;Length o.a.;Einheit;Priority", at+"6;kn;400;ft;1000"),
		listOf("ETA;Max. Speed / kn;Länge / Length (LOA, ft);Priority", at+"6;400;1000"),
		"Ship;Direction;Group;Arrival;;Speed;Dimensions (ft);Priority\n;;;Date;Time;kn;L;\ns0;east;3;2026-05-19;08:00;6;400;1000\n",
	} {
		if p, _, err := kiel(t).ReadShips(typed(list), Dates{}); err != nil || !reflect.DeepEqual(p.Instance, want) {
			t.Errorf("%sgives another instance, or the error %v", list, err)
		}
	}
	_, notes, err := kiel(t).ReadShips(typed("Speed limit 8 kn\n"+listOf("ETA;Speed", at+"6")), Dates{})
	must(t, err)
	wantText(t, strings.Join(notes, "\n"), "if they are knots")
}

func TestRowsThatAreNoShips(t *testing.T) {
	for _, row := range []string{"Total;;;5", "Summe;;12", "Gesamt: 2 Schiffe", "2 ships", "Total;east;;1", ";;6", "\nPrinted 18 May 2026 - page 1 of 1", "Seite 1 von 1",
		"Stand: 18.05.2026 14:00", "Erstellt von:;Meier", "-----;-----", "* subject to the lock", "\nHarbour Office", "Westbound", "SHIP;DIRECTION;GROUP;ETA;STATUS",
		"Sum of lengths;;;750", "\nTraffic office;;;Page 1", "\nChecked by;Meier\n18.05.2026 14:32", "VG = Verkehrsgruppe", ";;;;ok",
		"Gone;east;3;2026-05-19 09:00;storniert"} {
		p, _, err := kiel(t).ReadShips(typed(listOf("ETA;Status", "2026-05-19 08:00", "!Total;west;3;2026-05-19 08:20;ok", "!"+row)), Dates{})
		if err != nil || starts(p) != "19 08:00, 19 08:20" {
			t.Errorf("%q: other ships, or the error %v", row, err)
		}
	}
}

func TestWhatCannotBeKnownIsRefused(t *testing.T) {
	const at = "2026-05-19 08:00"
	for _, test := range []struct {
		list        string
		row, column int
		cause       string
	}{
		{listOf("ETA", at, "!Zander"), 3, 4, "the arrival is empty"},
		{listOf("ETA", at, "!Total Energy;;3;"+at), 3, 2, "the direction is empty"},
		{listOf("ETA", at, "!Zander,east,3,"+at), 3, 4, "the arrival is empty"},
		{listOf("ETA", at, "!#N/A;east;3;"+at), 3, 1, "the spreadsheet's error"},
		{listOf("ETA", "23:20", "00:05", "23:00", "00:30"), 3, 4, "may span midnight"},
		{listOf("ETA", "08.25", "08.75"), 3, 4, "not hours and minutes"},
		{listOf("ETA", "8,5"), 2, 4, "not a date and time"},
		{listOf("ETA", "190800"), 2, 4, "not a date and time"},
		{listOf("ETA", "08:00", "2026-05-21 09:00", "10:00"), 4, 4, "could be on that of row 3"},
		{listOf("Day;ETA", "Fri;08:00"), 2, 5, "does not fit the list's day"},
		{listOf("ETA (EST)", at), 1, 4, "time zone"},
		{listOf("ETA (Europe/Kiel)", at), 1, 4, "not a time zone"},
		{listOf("ETA;Time zone", at+";Kiel"), 2, 5, "is not known"},
		{"Times are local or UTC\n" + listOf("ETA", at), 1, 1, "time zone"},
		{listOf("ETA (UTC);Departed", at+";"+at), 2, 5, "same time zone"},
		{listOf("ETA;Departed", at+";2026-05-17 12:00"), 2, 5, "is before the arrival"},
		{listOf("Departure;Arrival", "08:00;15:30"), 1, 4, "remove the Departure column"},
		{listOf("ETA", at, "!s0;west;3;2026-05-19 09:00"), 3, 1, "cannot be over"},
		{listOf("ETA", at, "!s0;east;3;2026-05-19 19:00"), 3, 1, "same direction"},
		{listOf("ETA;;Ship;Direction;ETA", at+";;b;west;"+at), 1, 6, "a second table"},
		{listOf("ETA;;;;", at+";;Schiff;Richtung;Ankunft", at+";;b;west;"+at), 2, 6, "a second table"},
		{listOf("ETA;;;;", at+";;b;west;"+at), 2, 6, "a second table"},
		{listOf("ETA", at, "!Ship;ETA;Group;Direction"), 3, 1, "a second table"},
		{"Ship;Direction;ETA\na;west;" + at + "\n" + listOf("ETA", at), 1, 1, "a second table"},
	} {
		_, _, err := kiel(t).ReadShips(typed(test.list), tuesday())
		var problems table.Problems
		if !errors.As(err, &problems) || problems[0].Row != test.row || problems[0].Column != test.column || !strings.Contains(problems[0].Cause, test.cause) {
			t.Errorf("%sgot %v, want %q in row %d, column %d", test.list, err, test.cause, test.row, test.column)
		}
	}
	_, _, err := kiel(t).ReadShips(saved(arrivalList("28.03. 23:00")), Dates{})
	wantError(t, err, "has no year")
}

func TestOutAndBack(t *testing.T) {
	in := planOf(t, kiel(t), "Ship,Direction,ETA,Group\nAlk,west,2026-05-19 22:00,5\nAlk,east,2026-05-19 08:00,5\nAlk (2),east,2026-05-19 09:00,5\n").Instance
	if got := []string{in.Jobs[0].ID, in.Jobs[1].ID, in.Jobs[2].ID}; !reflect.DeepEqual(got, []string{"Alk (3)", "Alk", "Alk (2)"}) {
		t.Errorf("got the names %q", got)
	}
}

func TestTrainsStartAtTheirDeparture(t *testing.T) {
	c, _, err := Read(typed("Speed (km/h),60\nName,km from,km to\nAue,0,0.5\nZoll,14.5,15\n"))
	must(t, err)
	p := planOf(t, c, "Train,Direction,Departure,Arrival\nR 1,east,23:30,23:55\nR 2,west,23:50,00:20\n")
	if job := p.Instance.Jobs[1]; job.Release != 20*60 || *job.Due != 50*60 || p.Objective() != "lateness" {
		t.Errorf("got %+v", job)
	}
}

func TestSettingsStatedElsewhere(t *testing.T) {
	const sidings = "Name;from;to\nAue;0;500\nZoll;14500;15000\n"
	want, _, err := Read(typed("Speed (kn);8\nMax stop;90\nName;from (m);to (m)\nAue;0;500\nZoll;14500;15000\n"))
	must(t, err)
	for _, file := range []string{
		"Distances in metres, speeds in knots\nSpeed;8\nMax stop;1:30 h\n" + sidings + "Total;14500;15500\n",
		"Höchstgeschwindigkeit;8;kn\n;m;m\n" + strings.ReplaceAll(sidings, "000\n", " 000\n") + "\nMax stop: 1 h 30 min\nStand: Mai 2026\n",
	} {
		if c, _, err := Read(typed(file)); err != nil || !reflect.DeepEqual(c, want) {
			t.Errorf("%sgot %+v and the error %v", file, c, err)
		}
	}
}

func TestTimetablesAreReadLikeLists(t *testing.T) {
	const rows = "Anna;Aue;2250\nAnna;Muehle;23:15:36\nBörte;Zoll;13.03. 23:00\n=Cleo;Aue;22:53:30\n=Cleo;Muehle;23:19:06\nDora;Muehle;24:15\nTotal;;\n\nPage 1 of 1\n"
	for _, header := range []string{"All times UTC\nShip;Siding;Departure\n", "Schiff;Weiche;Abfahrt (UTC)\n"} {
		if got, _, err := samplePlan(t).Timetable().Read(typed(header + rows)); err != nil || !reflect.DeepEqual(got, sampleSchedule()) {
			t.Errorf("%sgot %v and the error %v", header, got, err)
		}
	}
}

func TestCellsReadLikeTheirFile(t *testing.T) {
	for _, name := range []string{"ships.xlsx", "ships-german.csv"} {
		editor, err := mill(t).Edit(saved(sample(t, name)), Dates{})
		must(t, err)
		grid := editor.Cells()
		if p, _, err := mill(t).ReadShips(table.Source{Grid: grid}, Dates{}); err != nil || !reflect.DeepEqual(p.Instance, samplePlan(t).Instance) {
			t.Errorf("%q gives another instance, or the error %v", grid, err)
		}
	}
}
