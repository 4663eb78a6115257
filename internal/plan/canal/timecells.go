package canal

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.com/siding/internal/plan/table"
)

const colZone = "time zone"

func zoneField() table.Field {
	return table.Field{Name: colZone, Headings: "tz zeitzone utcoffset", Vague: "zone"}
}

// printWords mark a date or time that is about the paper, not about the traffic.
const printWords = "printed print created generated exported update updated prepared issued revised version as stand erstellt erzeugt gedruckt druck druckdatum ausdruck exportiert aktualisiert"

const firmWords = "ltd gmbh inc llc plc kg"

// timeCells reads the times of a table, with what its other cells say about them.
type timeCells struct {
	t       *table.Table
	columns map[string]timeColumn
	zones   map[string]statedZone // by the text in a column of zones

	title    *statedZone // nil until it is needed
	titleRow int
}

type timeColumn struct {
	style cellStyle
	zone  statedZone
}

func newTimeCells(t *table.Table) *timeCells {
	return &timeCells{t: t, columns: map[string]timeColumn{}, zones: map[string]statedZone{}}
}

// read returns what one cell says, without any zone that is stated elsewhere.
func (tc *timeCells) read(row table.Row, field string) (stamp, error) {
	return parseStamp(tc.t.Cell(row, field), tc.column(field).style)
}

func (tc *timeCells) column(field string) timeColumn {
	c, known := tc.columns[field]
	if known {
		return c
	}
	t := tc.t
	c.style = cellStyle{workbook: t.Workbook, from1904: t.Date1904, dates: field == colDate || field == colArrival && t.Has(colTime) && !t.Has(colDate)}
	c.style.dotted = !c.style.dates && (tc.isDotted(field) || tc.isDotted(colDeparture))
	for _, text := range []string{t.Columns[field].Unit, t.Over(field)} {
		if !c.zone.stated() && text != "" {
			var err error
			if c.zone, err = zoneIn(text); err != nil {
				t.ProblemIn(t.Header.Number, field, "the heading %s %v", table.Quote(text), err)
			}
		}
	}
	tc.columns[field] = c
	return c
}

var dottedTime = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:[1-9]|\d\d)\.[0-5]\d$`) })

// isDotted reports whether a column has times such as 08.20. In a workbook 8.25 alone may be a quarter past eight.
func (tc *timeCells) isDotted(field string) bool {
	return slices.ContainsFunc(tc.t.Rows, func(row table.Row) bool {
		cell := tc.t.Cell(row, field)
		return len(cell) <= len("00.00") && dottedTime().MatchString(cell) && (!tc.t.Workbook || !strings.HasSuffix(cell, ".25") || cell[0] == '0')
	})
}

// addZone gives a stamp without an offset the nearest zone that is stated: in its row, in the heading of one of the
// fields that it comes from, or in a title or footer.
func (tc *timeCells) addZone(s *stamp, row table.Row, fields ...string) {
	if s.hasOffset || s.local {
		return
	}
	zone := tc.rowZone(row)
	for _, field := range fields {
		if !zone.stated() && tc.t.Has(field) {
			zone = tc.column(field).zone
		}
	}
	if !zone.stated() {
		zone = tc.titleZone()
	}
	s.offset, s.hasOffset, s.local = zone.offset, zone.given, zone.local
}

func (tc *timeCells) rowZone(row table.Row) statedZone {
	cell := tc.t.Optional(row, colZone)
	zone, known := tc.zones[cell]
	if known || cell == "" {
		return zone
	}
	heading, text := tc.t.Columns[colZone].Heading, cell
	if _, isNumber := table.Number(cell); isNumber && table.Mentions(heading, "utc") && !strings.ContainsAny(cell, "+-−") {
		text = "+" + cell
	}
	zone, err := zoneIn(text)
	if (err != nil || !zone.stated()) && !table.OneOf(heading, "zone") { // which may be about something else
		tc.t.ProblemIn(row.Number, colZone, "time zone %s is not known; write UTC, an offset such as +01:00, a name such as Europe/London, or local", table.Quote(cell))
		return statedZone{}
	}
	tc.zones[cell] = zone
	return zone
}

func (tc *timeCells) titleZone() statedZone {
	if tc.title != nil {
		return *tc.title
	}
	tc.title = &statedZone{}
	for _, row := range tc.t.Statements() {
		text := strings.Join(row.Filled(), " ")
		zone, err := zoneIn(text)
		isName := table.Mentions(text, firmWords) || err != nil && zonePattern().foreign.MatchString(text) && len(table.Words(text)) > 2
		if isName && !table.Mentions(text, "time times zone zeit zeiten zeitzone bordzeit eta etas") && !strings.Contains(text, "(") { // GMT Shipping Ltd, MV EST Trader
			continue
		}
		if zone.given && zonePattern().afterClock.MatchString(text) && !table.Mentions(text, "times zeiten uhrzeiten") {
			if table.Mentions(text, printWords) {
				continue
			}
			if zone.zone == nil {
				err = errZoneUnclear
			}
		}
		if zone.central {
			zone.zone, err = centralEurope()
		}
		switch {
		case err != nil:
			tc.t.ProblemAt(row.Number, row.First(), "%s %v", table.Quote(text), err)
		case !zone.stated(), zone.local && !table.Mentions(text, "time times lt zeit zeiten ortszeit lokalzeit"):
		case !tc.title.stated():
			*tc.title, tc.titleRow = zone, row.Number
		case zone.given && tc.title.given && zone.location().String() != tc.title.location().String(),
			zone.given != tc.title.given && zone.zone == nil && tc.title.zone == nil:
			tc.t.ProblemAt(row.Number, row.First(), "%s with row %d %v", table.Quote(text), tc.titleRow, errZoneUnclear)
		}
	}
	return *tc.title
}

// addNotes says how times were read where the cells alone do not show it.
func (tc *timeCells) addNotes(fields ...string) {
	if tc.title != nil && tc.title.given {
		tc.t.Notef("row %d: read the times in %s, as it says", tc.titleRow, tc.title.location())
	}
	if slices.ContainsFunc(fields, func(field string) bool { return tc.columns[field].style.dotted }) {
		tc.t.Notef("read times such as 8.20 as hours and minutes")
	}
}

// order returns the order of day and month that a heading such as "ETA (mm/dd/yyyy)" gives.
func (tc *timeCells) order() DateOrder {
	for _, field := range []string{colArrival, colDate, colDeparture} {
		switch hint := table.Key(tc.t.Columns[field].Unit); {
		case strings.HasPrefix(hint, "ddmm") || strings.HasPrefix(hint, "ttmm"):
			return DayFirst
		case strings.HasPrefix(hint, "mmdd"):
			return MonthFirst
		}
	}
	return UnknownOrder
}

// dayIn reads a row that holds nothing but a day, such as "Dienstag, 19.05.2026", as lists have between their rows.
func dayIn(t *table.Table, row table.Row) (stamp, bool) {
	cells := row.Filled()
	if len(cells) > 2 {
		return stamp{}, false
	}
	text := strings.Trim(strings.Join(cells, " "), "-=*#: ")
	if label, rest, _ := strings.Cut(text, " "); table.OneOf(label, "date datum day tag") {
		text = rest
	}
	s, err := parseStamp(text, cellStyle{workbook: t.Workbook, from1904: t.Date1904, dates: true})
	return s, err == nil && (s.hasDate || s.weekday > 0) && (!s.hasTime || s.wholeDay) && (!s.noYear || !dottedTime().MatchString(text))
}

var dateInText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:^|[^-–/.\d ] |\()(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?(?:\.|th|st|nd|rd)? [a-zä]{3,9}\.? \d{4}|[a-z]{3,9} \d\d?, \d{4})`)
})

// titleDay returns the first day that the rows above the header name, and its row, which is 0 if there is none.
func (tc *timeCells) titleDay() (stamp, int) {
	for _, row := range slices.Backward(tc.t.Above) {
		if s, found := dayInTitle(row); found {
			return s, row.Number
		}
	}
	return stamp{}, 0
}

// dayInTitle finds the day in a row such as "Schiffsliste vom 19.05.2026".
func dayInTitle(row table.Row) (stamp, bool) {
	text := strings.Join(row.Filled(), " ")
	m := dateInText().FindStringSubmatch(text)
	if m == nil || table.Mentions(text, printWords+" page seite") {
		return stamp{}, false
	}
	s, err := parseStamp(m[1], cellStyle{})
	return s, err == nil
}

// describe names a cell in a message.
func describe(field, cell string) string { return fmt.Sprintf("%s %s", field, table.Quote(cell)) }
