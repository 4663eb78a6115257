package canal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/plan/table"
)

// DateOrder says how to read a date such as 03/04/2026.
type DateOrder int

// The date orders. Without one, a list's other dates must settle it.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

// Dates holds what a list's times may leave open.
type Dates struct {
	Order DateOrder
	Day   time.Time // of times without a date, and near dates without a year; zero if not known
}

// ParseDay reads a date whose day and month cannot be mistaken.
func ParseDay(text string) (time.Time, error) {
	s, err := parseStamp(table.Tidy(text), cellStyle{})
	if err != nil || !s.hasDate || s.hasTime || s.eitherOrder || s.noYear {
		return time.Time{}, fmt.Errorf("%s is not a date such as 2026-03-13", table.Quote(text))
	}
	return s.midnight(), nil
}

// moment is a time of a list on its way from a cell to a point in time.
type moment struct {
	stamp
	row         int
	field, text string
	heads       bool    // its day holds for the rows below it, whatever --date says
	merged      bool    // its date is merged with that of the row above
	direction   string  // the key of its row's cell
	after       *moment // an earlier time of the same passage, from which it takes a day that it lacks; nil for a start
	instant     int64
	bad         bool
}

// moments settles the times of a list together, because one row can tell how to read another.
type moments struct {
	*timeCells
	starts, later []*moment   // those without a problem so far; later ones come after those that they follow
	banners       []table.Row // asides not yet passed, of which some give a day to the rows below
}

func newMoments(t *table.Table) *moments {
	ms := &moments{timeCells: newTimeCells(t), banners: t.Asides}
	if len(t.Above) > 0 {
		if s, isDay := dayIn(t, t.Above[len(t.Above)-1]); isDay && (!s.hasDate || s.noYear || s.eitherOrder) { // titleDay finds the others
			ms.banners = slices.Concat(t.Above[len(t.Above)-1:], t.Asides)
		}
	}
	return ms
}

// start reads when a passage starts: from the field, and from columns of dates, times and weekdays beside it.
func (ms *moments) start(row table.Row, field string) *moment {
	m := ms.read(row, field, field, colDate, colTime, colWeekday)
	m.merged, m.direction = ms.t.Merged(row, colDate), table.Key(ms.t.Cell(row, colDirection))
	var banner stamp
	for ; len(ms.banners) > 0 && ms.banners[0].Number < row.Number; ms.banners = ms.banners[1:] {
		if s, isDay := dayIn(ms.t, ms.banners[0]); isDay {
			banner = s
		} else if s, found := dayInTitle(ms.banners[0]); found {
			banner = s
		}
	}
	if !m.hasDate && m.weekday == 0 && (banner.hasDate || banner.weekday > 0) {
		m.complete(banner, true)
		m.heads = true
	}
	if !m.bad {
		ms.starts = append(ms.starts, m)
	}
	return m
}

// next reads a time that follows another of the same passage. It returns nil for an empty cell.
func (ms *moments) next(row table.Row, field string, after *moment) *moment {
	if ms.t.Optional(row, field) == "" {
		return nil
	}
	m := ms.read(row, field, field)
	m.after = after
	if m.bad {
		return m
	}
	if (m.hasOffset || m.local) != (after.hasOffset || after.local) && ms.column(field).zone.stated() != ms.column(after.field).zone.stated() &&
		(ms.column(field).zone.given || ms.column(after.field).zone.given) {
		ms.refuse(m, fmt.Errorf("may not be in the same time zone as the %s; name the zone in both headings", after.field))
		return m
	}
	ms.later = append(ms.later, m)
	return m
}

// within reads a time that is part of a cell, and follows another of the same passage.
func (ms *moments) within(row table.Row, field, text string, after *moment) (m *moment, err error) {
	m = &moment{row: row.Number, field: field, text: text, after: after}
	if m.stamp, err = parseStamp(text, cellStyle{}); err != nil {
		return nil, err
	}
	ms.addZone(&m.stamp, row, field, after.field)
	ms.later = append(ms.later, m)
	return m, nil
}

// read puts a time together from the cells of some fields.
func (ms *moments) read(row table.Row, field string, fields ...string) *moment {
	m := &moment{row: row.Number, field: field}
	for _, part := range fields {
		cell := ms.t.Optional(row, part)
		if cell == "" || m.hasDate && m.hasTime && (!m.isMidnight() || part != colTime) {
			continue
		}
		s, err := ms.timeCells.read(row, part)
		if err != nil && part == colWeekday {
			err = errors.New("is not a day of the week")
		}
		if err != nil {
			ms.t.ProblemIn(row.Number, part, "%s %v", describe(field, cell), err)
			m.bad = true
			return m
		}
		m.text = strings.TrimSpace(m.text + " " + cell)
		m.complete(s, part == colDate)
	}
	ms.addZone(&m.stamp, row, fields...)
	if m.text == "" {
		ms.t.ProblemIn(row.Number, ms.cellOf(m), "the %s is empty; write it as 2026-03-13 22:05", field)
		m.bad = true
	} else if !m.hasTime {
		ms.refuse(m, errors.New("has no time of day; write it as 2026-03-13 22:05"))
	}
	return m
}

// cellOf returns the field whose cell a problem with the moment is shown in.
func (ms *moments) cellOf(m *moment) string {
	fields := []string{m.field, colTime, colDate}
	return fields[max(0, slices.IndexFunc(fields, ms.t.Has))]
}

func (ms *moments) refuse(m *moment, cause error) {
	ms.t.ProblemIn(m.row, ms.cellOf(m), "%s %v", describe(m.field, m.text), cause)
	m.bad = true
}

// keep reports and drops the moments for which check fails.
func (ms *moments) keep(list *[]*moment, check func(*moment) error) {
	*list = slices.DeleteFunc(*list, func(m *moment) bool {
		if err := check(m); err != nil {
			ms.refuse(m, err)
		}
		return m.bad
	})
}

// settle gives each moment its instant, and returns the list's clock. The zone may be nil.
func (ms *moments) settle(dates Dates, zone *time.Location) Clock {
	if len(ms.starts) > 1 && !slices.ContainsFunc(ms.starts, func(m *moment) bool { return !m.wholeDay }) {
		ms.t.Problemf(ms.starts[0].row, "no %s has a time of day; write them as 2026-03-13 22:05", ms.starts[0].field)
	}
	order := ms.settleOrder(cmp.Or(dates.Order, ms.order()))
	undated := slices.DeleteFunc(slices.Clone(ms.starts), func(m *moment) bool { return m.field != colDeparted || m.hasDate || m.weekday > 0 || m.nthDay > 0 })
	clock := Clock{zone: time.UTC, dated: ms.settleDays(dates.Day, order)}
	if zone != nil && clock.dated {
		clock.zone, clock.zoned = zone, true
	} else {
		ms.refuseMixedOffsets(clock.dated)
	}
	ms.keep(&ms.starts, func(m *moment) (err error) {
		m.instant, err = m.stamp.instant(clock.zone)
		return err
	})
	if len(ms.starts) == 0 {
		return clock
	}
	sorted := slices.SortedStableFunc(slices.Values(ms.starts), func(a, b *moment) int { return cmp.Compare(a.instant, b.instant) })
	first := sorted[0]
	if clock.origin = first.instant; !clock.zoned && first.hasOffset && (clock.dated || first.offset.zone == nil) {
		clock.zone, clock.zoned = first.offset.location(), true
	}
	ms.notePause(sorted)
	for _, m := range undated {
		if lead := first.instant + day - m.instant; !m.bad && lead >= 0 && lead < departureSlack {
			ms.refuse(m, fmt.Errorf("has no date, and may be on the evening before row %d; add it", first.row))
		}
	}
	ms.keep(&ms.later, func(m *moment) error { return m.follow(clock) })
	ms.addNotes(colArrival, colTime, colDeparture)
	return clock
}

// follow settles a later time of a passage. Without a day, it lies in the 24 hours that begin a little before the time
// that it follows, so that one which is slightly too early shows as that.
func (m *moment) follow(clock Clock) error {
	if m.bad = m.after.bad; m.bad {
		return nil
	}
	const early = 4 * 3600
	t, err := clock.time(m.stamp, m.after.instant-clock.origin+day/2-early)
	m.instant = clock.origin + t
	return err
}

// settleOrder reads all dates such as 03/04/2026 in the order given, or else in that of the first which has only one.
func (ms *moments) settleOrder(order DateOrder) DateOrder {
	source := "--date-order or the heading says"
	for _, m := range slices.Concat(ms.starts, ms.later) {
		if order == UnknownOrder && m.eitherOrder && m.exists() != m.swapped().exists() {
			order, source = MonthFirst, fmt.Sprintf("in row %d", m.row)
			if m.exists() {
				order = DayFirst
			}
		}
	}
	settle := func(m *moment) error {
		switch {
		case !m.eitherOrder || m.day == m.month:
			return nil
		case order == UnknownOrder:
			return fmt.Errorf("is ambiguous: it could be %s or %s; add --date-order dmy or --date-order mdy, or write dates as 2026-03-13",
				m.midnight().Format("2 January"), m.swapped().midnight().Format("2 January"))
		case order == MonthFirst:
			m.stamp = m.swapped()
		}
		if m.eitherOrder = false; !m.exists() {
			return fmt.Errorf("has day and month the other way round than %s; write all dates alike", source)
		}
		return nil
	}
	ms.keep(&ms.starts, settle)
	ms.keep(&ms.later, settle)
	return order
}

// refuseMixedOffsets is for a list without a zone, where a time with an offset cannot be compared to one without.
// Without dates, the same goes for a zone by name, whose offset is not known.
func (ms *moments) refuseMixedOffsets(dated bool) {
	i := slices.IndexFunc(ms.starts, func(m *moment) bool { return m.hasOffset })
	if i < 0 {
		return
	}
	other := ms.starts[i]
	ms.keep(&ms.starts, func(m *moment) error {
		switch {
		case !m.hasOffset:
			return fmt.Errorf("has no offset from UTC, but row %d has; add it, or give dates and --timezone", other.row)
		case !dated && m.offset.zone.String() != other.offset.zone.String():
			return fmt.Errorf("is in another time zone than row %d; give dates, or --date", other.row)
		}
		return nil
	})
}

// notePause points out a date that is far from the others.
func (ms *moments) notePause(sorted []*moment) {
	var pause int64
	var before, after *moment
	for i, m := range sorted[1:] {
		if gap := m.instant - sorted[i].instant; gap > pause {
			pause, before, after = gap, sorted[i], m
		}
	}
	if pause > 27*day {
		ms.t.Notef("nothing starts in the %d days between row %d and row %d; check their dates", pause/day, before.row, after.row)
	}
}
