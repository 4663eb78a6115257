package canal

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// line is what a railway has beyond its row of stations. Times are in seconds.
type line struct {
	classes                  []class
	headway, clearance, stop int64
	placed                   bool // its stations have kilometres
}

// class is a column of running times.
type class struct {
	name      string          // "" for all trains
	direction model.Direction // "" for both
	runs      []int64         // by section, from 0; 0 where the column is empty
}

// The columns of a line file, beside a canal file's.
const (
	colTracks  = "tracks"
	colSection = "section"
	colStop    = "stop time"
	colRun     = "running time" // followed by the column's heading
)

const (
	stopHeadings = "dwell dwelltime minstop minimumstop mindwell haltezeit mindesthaltezeit"
	singleWords  = "single singletrack eingleisig 1gleisig einspur"
	doubleWords  = "double doubletrack zweigleisig 2gleisig doppelspur"
	runWords     = "run runs running runtime runningtime travel fahrzeit fahrzeiten fahrtzeit laufzeit"
)

func lineFields() []table.Field {
	return []table.Field{
		{Name: colTracks, Headings: "stationtracks numberoftracks gleise bahnhofsgleise gleiszahl gleisanzahl anzahlgleise", Vague: "track platforms"},
		{Name: colSection, Headings: "nextsection sectiontonext sectiontracks linetracks trackstonext singleordouble singledouble streckengleise abschnitt doubletrack zweigleisig", Vague: "line strecke"},
		{Name: colStop, Headings: stopHeadings, Vague: "stop halt"},
	}
}

// isLine tells a line file from a canal file, which may be a railway too, but has only kilometres and a speed.
func isLine(t *table.Table) bool {
	return !t.Has(colPassage) && !t.Has(colRoom) && (t.Has(colTracks) || hasSetting(t, SettingHeadway) || slices.ContainsFunc(t.Header.Cells, isRunHeading)) &&
		(!t.Has(colKmTo) || !hasSetting(t, SettingFollowing))
}

func hasSetting(t *table.Table, name string) bool {
	return slices.ContainsFunc(t.Above, func(row table.Row) bool { setting, _, _ := settingIn(row); return setting == name })
}

func isRunHeading(heading string) bool { return table.Mentions(heading, runWords) }

// findRunColumns gives a field to each column of running times: those that say so, stand under a heading that does, or
// have a unit of time.
func findRunColumns(t *table.Table) {
	for _, column := range t.Unknown() {
		name, unit := table.SplitUnit(column.Heading)
		group := t.GroupOver(column.Index)
		if _, groupUnit := table.SplitUnit(group); unit == "" && isRunHeading(group) {
			unit = groupUnit
		}
		switch setting, _ := settingVocabulary().Find(name); {
		case setting == SettingHeadway || setting == SettingSpeed:
			t.ProblemAt(t.Header.Number, column.Index, "the %s is the same for the whole line; state it in a row above the header", setting)
		case isRunHeading(name) || isRunHeading(group) || table.OneOf(unit, "min minutes minuten s sec m:ss mm:ss h:mm"):
			column.Unit = unit
			t.Columns[colRun+" "+table.Quote(column.Heading)] = column
		}
	}
}

// readLine reads what a line file has beyond the names of its stations.
func (c *Canal) readLine(t *table.Table) {
	for i, row := range t.Rows {
		c.Sidings[i].Tracks = readTracks(t, row, i == 0 || i == len(t.Rows)-1)
		if t.Optional(row, colStop) != "" {
			c.Sidings[i].Stop = new(readMinutes(t, row, colStop))
		}
	}
	for i, row := range sectionRows(t, colSection) {
		switch cell, asks := t.Optional(row, colSection), table.OneOf(t.Columns[colSection].Heading, doubleWords); {
		case asks && table.OneOf(cell, yesWords), table.OneOf(cell, doubleWords+" 2"):
			c.Sidings[i].Double = true
		case asks && table.OneOf(cell, noWords):
		case cell != "" && !table.OneOf(cell, singleWords+" 1"):
			t.ProblemIn(row.Number, colSection, "section %s is not known; write single or double", table.Quote(cell))
		}
	}
	stated := sync.OnceValue(func() string { return t.StatedUnit(colRun, table.Duration) })
	for _, field := range t.Fields() {
		if column := t.Columns[field]; strings.HasPrefix(field, colRun) {
			if t.Unit(field, table.Duration) == "" {
				column.Unit = stated()
				t.Columns[field] = column
			}
			c.readClass(t, field)
		}
	}
	if len(c.line.classes) == 0 && !c.line.placed {
		t.Lacks(`running times; add a column such as "Run Regional (min)" for each class of train, or a column "km" and a speed`)
	}
	if !t.Has(colTracks) {
		t.Notef("there is no column %q, so each station holds any number of trains", colTracks)
	}
}

func readTracks(t *table.Table, row table.Row, atEnd bool) int64 {
	cell := t.Optional(row, colTracks)
	if !t.Has(colTracks) || cell == "" && atEnd || table.OneOf(cell, "any unlimited unbegrenzt") {
		return 0
	}
	tracks, err := wholeNumber(cell, 1, 99)
	if err != nil {
		t.ProblemIn(row.Number, colTracks, `tracks %v; a halt has 1, a passing loop 2, and "any" is no limit`, err)
	}
	return tracks
}

// sectionRows returns the row that speaks of each section in a column: that of the station before it, or, if only the
// first row is empty, that of the station after it.
func sectionRows(t *table.Table, field string) []table.Row {
	empty := func(row table.Row) bool { return strings.Trim(t.Optional(row, field), "0:.,") == "" }
	switch last := t.Rows[len(t.Rows)-1]; {
	case empty(last):
	case empty(t.Rows[0]):
		return t.Rows[1:]
	case field != colSection || slices.ContainsFunc(t.Rows, func(row table.Row) bool { return t.Cell(row, field) != t.Cell(last, field) }):
		t.ProblemIn(last.Number, field, "%s is filled in every row, but there is one section fewer than stations; give each in the row of the station before it", field)
	}
	return t.Rows[:len(t.Rows)-1]
}

func (c *Canal) readClass(t *table.Table, field string) {
	name, _ := table.SplitUnit(t.Columns[field].Heading)
	words := slices.DeleteFunc(strings.Fields(strings.NewReplacer("_", " ", ":", " ").Replace(name)), func(word string) bool {
		return table.OneOf(word, runWords) || table.OneOf(word, "time times for für")
	})
	var own class
	if last := len(words) - 1; last >= 0 && len(words[last]) > 1 && c.parseDirection(words[last]) != "" {
		own.direction, words = c.parseDirection(words[last]), words[:last]
	}
	own.name = table.Printable(strings.Join(words, " "))
	if slices.ContainsFunc(c.line.classes, func(other class) bool {
		return table.Key(other.name) == table.Key(own.name) && other.direction == own.direction
	}) {
		t.ProblemIn(t.Header.Number, field, "another column already gives the %s; rename or remove one", field)
	}
	for _, row := range sectionRows(t, field) {
		var run int64
		if t.Optional(row, field) != "" {
			run = readMinutes(t, row, field)
		}
		if _, err := table.Integer(t.Cell(row, field)); err == nil && run == 0 {
			t.ProblemIn(row.Number, field, "%s is 0; leave it empty if the class does not run there", field)
		}
		own.runs = append(own.runs, run)
	}
	c.line.classes = append(c.line.classes, own)
}

func readMinutes(t *table.Table, row table.Row, field string) int64 {
	seconds, err := parseMinutes(t.Cell(row, field), t.Unit(field, table.Duration))
	if err != nil {
		t.ProblemIn(row.Number, field, "%s %v", field, err)
	}
	return seconds
}

// parseMinutes reads a railway's short times: "4.5", "270 s" or "0:04:30". Whether "4:30" has hours, the unit must say.
func parseMinutes(text, unit string) (int64, error) {
	seconds, isClock := parseDuration(text)
	inHours, inMinutes := table.OneOf(unit, "h h:mm hh:mm"), table.OneOf(unit, "m:ss mm:ss min:s min:sec")
	switch parts := strings.Count(text, ":") + 1; {
	case !isClock && (inMinutes || strings.Contains(unit, ":")):
		return parseMinutes(text, "")
	case !isClock:
		return table.Quantity{Dimension: table.Duration, Unit: "min", Max: 24 * 60}.Parse(text, unit)
	case parts == 2 && (inMinutes || seconds >= 3600 && table.OneOf(unit, "min minutes minuten")):
		return seconds / 60, nil
	case inHours || parts == 3 && (seconds < 3600 || seconds%60 != 0): // a spreadsheet makes 4:30:00 of 4:30
		return seconds, nil
	}
	return 0, fmt.Errorf("%s could be hours and minutes, or minutes and seconds; write it as 4.5 min or 0:04:30", table.Quote(text))
}

var errOnlyLines = errors.New(`applies only to a line file, which has a column "Tracks" or running times`)

// setTime changes one of a line's times.
func (c *Canal) setTime(setting, value, unit string) error {
	if c.line == nil {
		return errOnlyLines
	}
	seconds, err := parseMinutes(value, unit)
	changed := *c.line // which lists that were read before still use
	switch c.line = &changed; {
	case err != nil:
	case setting == settingStop:
		changed.stop = seconds
	case seconds == 0: // trains could then pass through each other
		return errors.New("must be at least 1 s")
	case setting == SettingHeadway:
		changed.headway = seconds
	default:
		changed.clearance = seconds
	}
	return err
}
