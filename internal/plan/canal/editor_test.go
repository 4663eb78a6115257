package canal

import (
	"os"
	"reflect"
	"testing"

	"example.com/siding/internal/plan/table"
)

// startsOf returns each job's release as a clock time, with its weight.
func startsOf(t *testing.T, c *Canal, data []byte) map[string][2]int64 {
	t.Helper()
	p, starts := planOf(t, c, string(data)), map[string][2]int64{}
	for _, job := range p.Instance.Jobs {
		starts[job.ID] = [2]int64{p.Clock.At(job.Release).Unix(), max(job.Weight, 1)}
	}
	return starts
}

func TestEditsChangeOneShipAndNoOther(t *testing.T) {
	lineFile, err := os.ReadFile("../../../examples/line.csv")
	must(t, err)
	line, _, err := Read(saved(lineFile))
	must(t, err)
	for name, list := range map[string]struct {
		canal *Canal
		text  string
	}{
		"workbook":            {mill(t), string(sample(t, "ships.xlsx"))},
		"German":              {mill(t), string(sample(t, "ships-german.csv"))},
		"date and time apart": {Kiel(), "Ship,Direction,Date,Time,Weekday,Group\nAnna,east,2026-03-13,23:40,Fri,3\nBo,west,2026-03-13,23:50,Fri,3\n"},
		"a date for all":      {Kiel(), "Ship,Direction,Date,Time,Group\nAnna,east,2026-03-13,23:40,3\nBo,west,,23:50,3\n"},
		"ditto marks":         {Kiel(), "Ship;Direction;Arrival;Group\nAnna;east;2026-03-13 23:40;3\nBo;ditto;ditto;ditto\n"},
		"no dates":            {Kiel(), "Ship,Direction,Arrival,Group\nAnna,east,23:40,3\nBo,west,23:50,3\n"},
		"UTC":                 {Kiel(), "Ship,Direction,ETA (UTC),Group\nAnna,east,2026-03-13 22:40,3\nBo,west,2026-03-13 22:50,3\n"},
		"one tells the order": {Kiel(), "Ship,Direction,Arrival,Group\nAnna,east,13/03/2026 23:40,3\nBo,west,12/03/2026 23:50,3\n"},
		"the clocks go back":  {Kiel(), "Ship,Direction,Arrival,Group\nAnna,east,2026-10-25 01:40,3\nBo,west,2026-10-25 01:50,3\n"},
		"a row for each call": {line, "Train,Class,Station,Arrival,Departure\nAnna,Regional,Aue,,2026-05-11 06:00\n,,Zoll,07:36,\nBo,Express,Zoll,,2026-05-11 06:00\n,,Aue,07:36,\n"},
	} {
		t.Run(name, func(t *testing.T) {
			editor, err := list.canal.Edit(typed(list.text), Dates{})
			must(t, err)
			check := func(data []byte, err error, change func(map[string][2]int64)) {
				t.Helper()
				must(t, err)
				want := startsOf(t, list.canal, []byte(list.text))
				if change(want); !reflect.DeepEqual(startsOf(t, list.canal, data), want) {
					t.Errorf("got %v, want %v", startsOf(t, list.canal, data), want)
				}
			}
			data, err := editor.Delay("Anna", 2730)
			check(data, err, func(want map[string][2]int64) { want["Anna"] = [2]int64{want["Anna"][0] + 2730, 1} })
			data, err = editor.SetPriority("Anna", 3)
			check(data, err, func(want map[string][2]int64) { want["Anna"] = [2]int64{want["Anna"][0], 3} })
			data, err = editor.Cancel("Anna")
			check(data, err, func(want map[string][2]int64) { delete(want, "Anna") })
		})
	}
}

func TestBadRowsAreCorrectedAndNotAdded(t *testing.T) {
	editor, err := Kiel().Edit(typed("Ship,Direction,Arrival,Group\n=Anna,up,2026-03-13 23:40,3\n\nTotal,,,\n"), Dates{})
	must(t, err)
	_, err = editor.Delay("=Anna", 60)
	wantError(t, err, `"up"`)
	data, err := editor.SetCell(2, 2, "east")
	must(t, err)
	wantText(t, string(data), "\n'=Anna,east,")

	editor, err = Kiel().Edit(table.Source{Data: data}, Dates{})
	must(t, err)
	_, _, err = editor.Add([]string{"Bo", "west", "soon", "3"})
	wantError(t, err, `"soon"`)
	_, _, err = editor.Add([]string{"", "", "", ""})
	wantError(t, err, "not a new ship")
	data, name, err := editor.Add([]string{"Bo", "west", "2026-03-14 01:00", "3"})
	must(t, err)
	if starts := startsOf(t, Kiel(), data); name != "Bo" || starts["Bo"][0]-starts["=Anna"][0] != 80*60 {
		t.Errorf("added %q, and got %v", name, starts)
	}
}
