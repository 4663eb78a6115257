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

// Dates holds what a ship list's times may leave open.
type Dates struct {
	Order DateOrder
	Day   time.Time // of times without a date; zero if not known
}

// ParseDay reads a date whose day and month cannot be mistaken.
func ParseDay(text string) (time.Time, error) {
	s, err := parseStamp(table.Tidy(text), &table.Table{})
	if err != nil || !s.hasDate || s.hasTime || s.eitherOrder {
		return time.Time{}, fmt.Errorf("%s is not a date such as 2026-03-13", table.Quote(text))
	}
	return s.midnight(), nil
}

// arrival is a ship's arrival on its way from a cell to a point in time.
type arrival struct {
	stamp
	row     int
	text    string
	instant int64
}

// arrivals settles the arrivals of a list together, because one row can tell how to read another.
type arrivals struct {
	t    *table.Table
	list []*arrival // those without a problem so far
}

// add reads a row's arrival from one cell, or from a date and a time in two.
func (as *arrivals) add(row table.Row) *arrival {
	a := &arrival{row: row.Number}
	for _, field := range []string{colArrival, colDate, colTime} {
		cell := as.t.Optional(row, field)
		if cell == "" || a.hasDate && a.hasTime && (!a.wholeDay || field == colDate) {
			continue
		}
		a.text = strings.TrimSpace(a.text + " " + cell)
		s, err := parseStamp(cell, as.t)
		if err == nil {
			err = s.takeHeading(as.t.Columns[field].Unit)
		}
		if err == nil && s.nthDay > 0 {
			err = errNotATime
		}
		if err != nil {
			as.t.Problemf(row.Number, "arrival %s %v", table.Quote(cell), err)
			return a
		}
		a.complete(s, field != colDate)
	}
	switch {
	case a.text == "":
		as.t.Problemf(row.Number, "the arrival is empty; write it as 2026-03-13 22:05")
	case !a.hasTime:
		as.t.Problemf(row.Number, "arrival %s has no time of day; write it as 2026-03-13 22:05", table.Quote(a.text))
	default:
		as.list = append(as.list, a)
	}
	return a
}

// takeHeading applies the zone that a column's heading names, as in "ETA (UTC)".
func (s *stamp) takeHeading(unit string) error {
	if s.hasOffset || unit == "" {
		return nil
	}
	unit = strings.ToLower(unit)
	if s.offset, s.hasOffset = parseOffset(unit); !s.hasOffset && (strings.Contains(unit, "utc") || strings.Contains(unit, "gmt")) {
		return errors.New("is under a heading whose time zone is not clear; write it as (UTC) or (UTC+01:00)")
	}
	return nil
}

// complete fills in the parts that the stamp lacks from another.
func (s *stamp) complete(other stamp, mayBeMidnight bool) {
	if other.hasDate && !s.hasDate {
		s.year, s.month, s.day, s.hasDate, s.eitherOrder = other.year, other.month, other.day, true, other.eitherOrder
	}
	if other.hasTime && (!s.hasTime || s.wholeDay) && (mayBeMidnight || !other.wholeDay) {
		s.second, s.hasTime, s.wholeDay = other.second, true, other.wholeDay
	}
	if other.hasOffset && !s.hasOffset {
		s.offset, s.hasOffset = other.offset, true
	}
}

// settle gives each arrival its instant, and returns the list's clock. The zone may be nil.
func (as *arrivals) settle(dates Dates, zone *time.Location) Clock {
	if len(as.list) > 1 && !slices.ContainsFunc(as.list, func(a *arrival) bool { return !a.wholeDay }) {
		as.t.Problemf(as.list[0].row, "no arrival has a time of day; write them as 2026-03-13 22:05")
	}
	as.settleOrder(dates.Order)
	clock := Clock{zone: time.UTC, dated: as.settleDays(dates.Day)}
	if zone != nil && clock.dated {
		clock.zone, clock.zoned = zone, true
	} else {
		as.refuseMixedOffsets()
	}
	as.keep(func(a *arrival) (err error) {
		a.instant, err = a.stamp.instant(clock.zone)
		return err
	})
	if len(as.list) == 0 {
		return clock
	}
	sorted := slices.SortedStableFunc(slices.Values(as.list), func(a, b *arrival) int { return cmp.Compare(a.instant, b.instant) })
	first := sorted[0]
	if clock.origin = first.instant; !clock.zoned && first.hasOffset {
		clock.zone, clock.zoned = fixedZone(first.offset.seconds), true
	}
	as.checkSpan(sorted, clock.dated)
	return clock
}

// keep reports and drops the arrivals for which check fails.
func (as *arrivals) keep(check func(*arrival) error) {
	as.list = slices.DeleteFunc(as.list, func(a *arrival) bool {
		err := check(a)
		if err != nil {
			as.t.Problemf(a.row, "arrival %s %v", table.Quote(a.text), err)
		}
		return err != nil
	})
}

// settleOrder reads all dates such as 03/04/2026 in the order given, or else in that of the first which has only one.
func (as *arrivals) settleOrder(order DateOrder) {
	source := "--date-order says"
	for _, a := range as.list {
		if order == UnknownOrder && a.eitherOrder && a.exists() != a.swapped().exists() {
			order, source = MonthFirst, fmt.Sprintf("in row %d", a.row)
			if a.exists() {
				order = DayFirst
			}
		}
	}
	as.keep(func(a *arrival) error {
		switch {
		case !a.eitherOrder || a.day == a.month:
			return nil
		case order == UnknownOrder:
			return fmt.Errorf("is ambiguous: it could be %s or %s; add --date-order dmy or --date-order mdy, or write dates as 2026-03-13",
				a.midnight().Format("2 January"), a.swapped().midnight().Format("2 January"))
		case order == MonthFirst:
			a.stamp = a.swapped()
		}
		if !a.exists() {
			return fmt.Errorf("has day and month the other way round than %s; write all dates alike", source)
		}
		return nil
	})
}

// settleDays gives a date to the times that have none, and reports whether the list's dates are real.
func (as *arrivals) settleDays(given time.Time) (dated bool) {
	someDated := slices.ContainsFunc(as.list, func(a *arrival) bool { return a.hasDate })
	as.keep(func(a *arrival) error {
		if !a.hasDate && someDated && given.IsZero() {
			return errors.New("has no date, but other rows have one; add it")
		}
		if !a.hasDate {
			a.setDate(given)
		}
		return nil
	})
	return someDated || !given.IsZero()
}

// refuseMixedOffsets is for a list without a zone, where a time with an offset cannot be compared to one without.
func (as *arrivals) refuseMixedOffsets() {
	i := slices.IndexFunc(as.list, func(a *arrival) bool { return a.hasOffset })
	if i < 0 {
		return
	}
	row := as.list[i].row
	as.keep(func(a *arrival) error {
		if !a.hasOffset {
			return fmt.Errorf("has no offset from UTC, but row %d has; add it, or give dates and --timezone", row)
		}
		return nil
	})
}

// checkSpan points out a date that is far from the others, and refuses times without dates that may span midnight.
// Those are taken as one day if they lie within 12 hours, or are listed in order with the night as their longest pause.
func (as *arrivals) checkSpan(sorted []*arrival, dated bool) {
	var pause int64
	first, last, beforePause, afterPause := sorted[0], sorted[len(sorted)-1], sorted[0], sorted[0]
	for i, a := range sorted[1:] {
		if gap := a.instant - sorted[i].instant; gap > pause {
			pause, beforePause, afterPause = gap, sorted[i], a
		}
	}
	switch span := last.instant - first.instant; {
	case dated && pause > 27*day:
		as.t.Notef("no ship arrives in the %d days between row %d and row %d; check their dates", pause/day, beforePause.row, afterPause.row)
	case dated:
	case span <= day/2 || slices.Equal(sorted, as.list) && day-span >= pause:
		as.t.Notef("the arrivals have no dates, and were read as one day; --date names it")
	default:
		as.t.Problemf(first.row, "the arrivals have no dates and may span midnight: %s could be before %s in row %d or on the day after; add the dates, or --date if all are on one day",
			table.Quote(first.clockText()), table.Quote(last.clockText()), last.row)
	}
}

func (a *arrival) clockText() string { return fmt.Sprintf("%02d:%02d", a.second/3600, a.second/60%60) }
