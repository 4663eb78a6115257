package canal

import (
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
)

const (
	yesWords = "x y yes j ja true wahr"
	noWords  = "n no nein false falsch"
)

// adopt takes the first spare column that fits for a field, unless the table has one.
func adopt(t *table.Table, field string, fits func(table.Column) bool) {
	spare := t.Spare()
	if i := slices.IndexFunc(spare, fits); i >= 0 && !t.Has(field) {
		t.Columns[field] = spare[i]
	}
}

// disown leaves a field's column unread if all its cells show that it is about something else.
func disown(t *table.Table, field string, other func(cell string) bool) {
	if t.Has(field) && t.Holds(t.Columns[field], other) {
		delete(t.Columns, field)
	}
}

func hasNoDigit(cell string) bool { return !strings.ContainsAny(cell, "0123456789") }

// guessListColumns tells a column by its cells, where its heading is missing, unknown or misleading.
func (c *Canal) guessListColumns(t *table.Table) {
	reads := func(test func(stamp) bool) func(string) bool {
		return func(cell string) bool {
			s, err := parseStamp(cell, cellStyle{})
			return err == nil && test(s)
		}
	}
	adopt(t, colZone, func(c table.Column) bool {
		return t.Holds(c, func(cell string) bool {
			zone, _ := zoneIn(cell)
			return zone.stated() && table.IsUnit(cell) && (len(cell) > 2 || c.Heading == "") // LT may be a flag
		})
	})
	adopt(t, colDate, func(c table.Column) bool {
		return c.Heading == "" && t.Holds(c, func(cell string) bool {
			_, isNumber := table.Number(cell)
			return !isNumber && reads(func(s stamp) bool { return s.hasDate && !s.hasTime })(cell)
		})
	})
	adopt(t, colWeekday, func(c table.Column) bool {
		return !t.Has(colDate) && (c.Heading == "" || table.Mentions(c.Heading, "day dow wd tag wt")) &&
			t.Holds(c, reads(func(s stamp) bool { return s.weekday > 0 && !s.hasDate && !s.hasTime }))
	})
	guessSpeed(t)
	disown(t, colDeparted, func(cell string) bool {
		return hasNoDigit(cell) && !table.OneOf(cell, yesWords+" "+noWords) && !strings.ContainsAny(cell, "#=")
	}) // a port
	disown(t, colDue, func(cell string) bool { // a fee, or the day for paying it
		_, isNumber := table.Number(cell)
		s, err := parseStamp(cell, cellStyle{workbook: t.Workbook, dotted: true})
		return err == nil && !s.hasTime || err != nil && (isNumber || hasNoDigit(cell) && !strings.ContainsAny(cell, "#="))
	})
	if arrival, departure := t.Columns[colArrival], t.Columns[colDeparture]; t.Has(colArrival) && arrival.Index < departure.Index && c.hasGroups() && !namesTrains(t) {
		noteIgnoredDeparture(t) // from a port, or from the canal's far end
		delete(t.Columns, colDeparture)
	}
	refuseLoneZone(t)
	for _, c := range t.Spare() {
		if (c.Heading == "" || table.OneOf(c.Heading, "am/pm meridiem")) && t.Holds(c, func(cell string) bool { return table.OneOf(cell, "am pm") }) {
			t.ProblemAt(t.Header.Number, c.Index, "AM and PM have a column of their own; write them with the time, as 1:20 pm or 13:20")
		}
	}
}

// guessSpeed finds the columns "Knots" and "v (kn)".
func guessSpeed(t *table.Table) {
	for _, c := range t.Unknown() {
		name, unit := table.SplitUnit(c.Heading)
		if table.Speed.Has(c.Heading) {
			name, unit = "v", c.Heading
		}
		if c.Unit = unit; !t.Has(colSpeed) && table.Speed.Has(unit) && table.OneOf(name, "v fahrt") {
			t.Columns[colSpeed] = c
		}
	}
}

// refuseLoneZone refuses a zone in the first row alone, which may be written once for all.
func refuseLoneZone(t *table.Table) {
	if len(t.Rows) < 2 || slices.ContainsFunc(t.Rows[1:], func(row table.Row) bool { return t.Cell(row, colZone) != "" }) {
		return
	}
	cell := t.Cell(t.Rows[0], colZone)
	if zone, _ := zoneIn(cell); zone.given {
		t.ProblemIn(t.Rows[1].Number, colZone, "the time zone is empty, and may be the %s of the row above; fill it in, or write local", table.Quote(cell))
	}
}

// guessCanalColumns is guessListColumns for a canal file or a line file.
func guessCanalColumns(t *table.Table) {
	if isLine(t) {
		adopt(t, colSection, func(c table.Column) bool {
			return t.Holds(c, func(cell string) bool { return table.OneOf(cell, singleWords+" "+doubleWords) })
		})
		return
	}
	if table.Mentions(t.Columns[colRoom].Heading, "ships vessels schiffe") && t.Columns[colRoom].Unit == "" {
		t.ProblemIn(t.Header.Number, colRoom, `room is a length, and not a number of ships; give it as "Room (m)"`)
	}
	for _, c := range t.Unknown() {
		if words := table.Words(c.Heading); len(words) > 1 && table.OneOf(words[0], "room") && !t.Has(colRoom) && !t.Holds(c, hasNoDigit) {
			t.ProblemAt(t.Header.Number, c.Index, `the column %s cannot be read; give one column "Room (m)", which holds for each direction`, table.Quote(c.Heading))
		}
	}
}
