package canal

import (
	"reflect"
	"strings"
	"testing"
)

func TestColumnsAreToldByTheirCells(t *testing.T) {
	const at = "2026-05-19 08:00"
	one, utc := listOf("ETA", at), listOf("ETA (UTC)", at)
	twoDays := listOf("ETA", at, "2026-05-20 09:00")
	for list, twin := range map[string]string{
		// The first release read these rightly.
		listOf("ETA;Pilot", at+";cancelled"):                                  one,
		listOf("ETA;ETD", at+";2026-05-18 20:00"):                             one,
		listOf("ETD;ETA", "2026-05-16 20:00;"+at):                             one,
		listOf("Departure (last port);ETA", "2026-05-18 20:00;"+at):           one,
		listOf("ETA;ATD", at+";2026-05-19 16:30"):                             one,
		listOf("ETA;Departed;Due", at+";Rotterdam;120.50"):                    one,
		listOf("ETA;Flag", at+";LT"):                                          one,
		listOf("ETA;ETD;Due", at+";#N/A;2026-06-30"):                          one,
		listOf("ETA;Pilot on board (UTC)", at):                                one,
		"MV EST Trader is expected\n" + one:                                   one,
		"GMT Shipping Ltd\n" + one:                                            one,
		"Last update 17:00 UTC\n" + one:                                       one,
		"All times local, not UTC\n" + one:                                    one,
		"Times are local (UTC+1 in winter, UTC+2 in summer)\n" + one:          one,
		listOf("ETA", "10:00", "21:00", "!a;west;3;05:00", "!b;west;3;09:00"): listOf("ETA", "19.05. 10:00", "19.05. 21:00", "!a;west;3;19.05. 05:00", "!b;west;3;19.05. 09:00"),

		listOf("ETA;", at+";UTC"):                              utc,
		listOf("ETA;Offset", at+";UTC"):                        utc,
		listOf("ETA;;All times UTC", at):                       utc,
		listOf("ETA;;", at+";;All times UTC"):                  utc,
		listOf("ETA;DoW", "08:00;Tue", "09:00;Wed"):            twoDays,
		listOf("ETA;", "08:00;19.05.2026", "09:00;20.05.2026"): twoDays,
		listOf("ETA;Knots;Wind (kn)", at+";6;20"):              listOf("ETA;Speed (kn)", at+";6"),
		listOf("ETA;v [kn]", at+";6"):                          listOf("ETA;Speed (kn)", at+";6"),
		listOf("ETA;Voyage status", at, at+";cancelled"):       one,
		listOf("ETA;ATD", at+";08:20"):                         listOf("ETA;Departed", at+";08:20"),
	} {
		want, _, err := kiel(t).ReadShips(typed(twin), tuesday())
		must(t, err)
		if p, _, err := kiel(t).ReadShips(typed(list), tuesday()); err != nil || starts(p) != starts(want) || !reflect.DeepEqual(p.Instance, want.Instance) {
			t.Errorf("%sgives another instance than its twin, or the error %v", list, err)
		}
	}
	for list, cause := range map[string]string{
		listOf("ETA;AM/PM", "1:20;PM"):                       "write them with the time",
		listOf("ETA;Time zone", at+";UTC", at):               "time zone is empty",
		listOf("ETA;Departed", at+";yes"):                    "not a date and time",
		listOf("ETA;Departed", "2026-05-19 00:15", ";23:50"): "the evening before",
	} {
		_, _, err := kiel(t).ReadShips(typed(list), tuesday())
		wantError(t, err, cause)
	}
}

func TestCanalsAndLinesReadLikeTheirTwins(t *testing.T) {
	const (
		sidings  = "Name;km from;km to\nAue;0;0.5\nMühle;6;7\nZoll;14;15\n"
		tracked  = "Name;km from;km to;Tracks\nAue;0;0.5;2\nMühle;6;7;2\nZoll;14;15;2\n"
		stations = "Station;Tracks;Section;Run A;Run B\nAue;2;single;4;6\nMühle;2;double;5;7\nZoll;2\n"
		list     = "Train;Class;Direction;Departure\n1;A;east;2026-05-19 08:00\n2;B;west;2026-05-19 08:00\n"
		closed   = "Time zone;Europe/Berlin\nClosed;Aue..Zoll;2026-05-19 10:00;12:00\n"
	)
	for _, test := range []struct{ file, room, twin string }{
		{"Max stop;1 Std. 30 Min.\n" + sidings, "", "Max stop;90\n" + sidings},
		{"Time zone;Europe/Berlin\nClosed (UTC);Aue..Zoll;2026-05-19 08:00;10:00\n" + sidings, "", closed + sidings},
		{strings.Replace(closed, "Closed", "Closure 1", 1) + sidings, "", closed + sidings},
		{"Clearance;40 m\nClosed;Sundays\n" + sidings, "", sidings},
		{"Following distance;800\n" + tracked, "", "Following distance;800\n" + sidings},
		{"Max stop;20\n" + tracked, "none", "Max stop;20\n" + sidings},
		{strings.NewReplacer("Tracks", "Room", ";2\n", ";yes\n").Replace(tracked), "", sidings},
		{stations, "none", stations},
		{strings.Replace(stations, "Section", "Track type", 1), "", stations},
		{strings.NewReplacer("Section", "Double track", "single", "no", "double", "yes").Replace(stations), "", stations},
		{"Running times in seconds\n" + strings.NewReplacer("4;6", "240;360", "5;7", "300;420").Replace(stations), "", stations},
	} {
		want, _, err := Read(typed(test.twin))
		must(t, err)
		if c, _, err := ReadFor(typed(test.file), test.room); err != nil || !reflect.DeepEqual(planOf(t, c, list).Instance, planOf(t, want, list).Instance) {
			t.Errorf("%sgives another instance than its twin, or the error %v", test.file, err)
		}
	}
	for heading, cause := range map[string]string{"Room (ships)": "not a number of ships", "Room east (m)": "holds for each direction"} {
		_, _, err := Read(typed(strings.Replace(tracked, "Tracks", heading, 1)))
		wantError(t, err, cause)
	}
}

func TestClassesUnderAMergedHeading(t *testing.T) {
	b := newBook(t)
	b.fill("Line", []any{"Station", "Tracks", "Running time (s)"}, []any{"", "", "A", "B"}, []any{"Aue", 2, 240, 360}, []any{"Zoll", 2})
	for _, area := range [][2]string{{"A1", "A2"}, {"B1", "B2"}, {"C1", "D1"}} {
		must(t, b.MergeCell("Line", area[0], area[1]))
	}
	c, _, err := Read(b.source("Line"))
	must(t, err)
	if want := []class{{name: "A", runs: []int64{240}}, {name: "B", runs: []int64{360}}}; !reflect.DeepEqual(c.line.classes, want) {
		t.Errorf("got the classes %v", c.line.classes)
	}
}

func TestStopsAndCancelledCalls(t *testing.T) {
	c, _, err := Read(typed("Station,Tracks,Run\nAue,2,4\nBerg,2,4\nMühle,2,5\nZoll,2\n"))
	must(t, err)
	const list = "Train,Direction,Departure,Stops\n1,east,08:00,"
	for _, stops := range []string{"Berg / Mühle", "Berg and Mühle", "Berg - Mühle"} {
		if !reflect.DeepEqual(planOf(t, c, list+stops).Instance, planOf(t, c, list+"all").Instance) {
			t.Errorf("%s are not all stops", stops)
		}
	}
	_, _, err = c.ReadShips(typed("Train,Station,Arrival,Departure,Status\n1,Aue,,08:00,cancelled\n,Berg,08:05,08:06,\n,Zoll,08:20,,\n"), Dates{})
	wantError(t, err, "mark all its rows")
}
