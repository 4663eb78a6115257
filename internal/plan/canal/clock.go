package canal

import (
	"errors"
	"fmt"
	"time"

	"example.com/siding/internal/plan/table"
)

// Clock ties an instance's times, which are seconds after the first arrival, to a planner's clock.
type Clock struct {
	origin int64          // Unix time of the instance's time 0
	zone   *time.Location // UTC if none is known
	zoned  bool
	dated  bool // if not, the first day is that of the zero time.Time
}

// At returns the time that the clock shows at the instance's time t. For a ship list without dates its year is 1.
func (c Clock) At(t int64) time.Time { return time.Unix(c.origin+t, 0).In(c.zone) }

// Format writes a time for people, with its offset only in the hour that a change of clocks repeats.
func (c Clock) Format(t int64) string {
	at := c.At(t)
	if !c.dated {
		return fmt.Sprintf("day %d %s", (wallOf(at)-time.Time{}.Unix())/day+1, c.timeOfDay(t))
	}
	return at.Format("2006-01-02 ") + c.timeOfDay(t)
}

func (c Clock) timeOfDay(t int64) string {
	if c.repeats(t) {
		return c.At(t).Format("15:04:05-07:00")
	}
	return c.At(t).Format(time.TimeOnly)
}

// repeats reports whether the clock shows the time of t twice.
func (c Clock) repeats(t int64) bool {
	_, err := localInstant(wallOf(c.At(t)), c.zone)
	return err != nil
}

// cell returns a time for a file. As text it has an offset or a T, so that a spreadsheet leaves it alone: one that
// takes it for a date saves it without the seconds.
func (c Clock) cell(t int64) table.Cell {
	if !c.dated {
		return table.Cell{Text: c.Format(t)}
	}
	at := c.At(t)
	cell := table.Cell{Text: at.Format("2006-01-02T15:04:05")}
	if c.zoned {
		cell.Text = at.Format("2006-01-02 15:04:05-07:00")
	}
	const serialOf1970 = 25569
	if serial := serialOf1970 + float64(wallOf(at))/day; !c.repeats(t) && serial >= table.FirstSerial && serial < table.LastSerial {
		cell.Number, cell.Format = serial, "yyyy-mm-dd hh:mm:ss"
	}
	return cell
}

// time returns the instance's time for a stamp. What the stamp leaves open, its day, its year or the order of day and
// month, is chosen to come closest to the time near.
func (c Clock) time(s stamp, near int64) (int64, error) {
	wall := wallOf(c.At(near))
	if s.hasOffset && c.dated {
		wall = wallOf(c.At(near).In(s.offset.location()))
	}
	switch {
	case s.nthDay > 0 && c.dated:
		s.setDate(c.At(0).AddDate(0, 0, s.nthDay-1))
	case s.nthDay > 0:
		s.setDate(time.Time{}.AddDate(0, 0, s.nthDay-1))
	case s.hasDate && !c.dated:
		return 0, errors.New("has a date, but the list has none; give the list's day with --date")
	case s.weekday > 0 && !s.hasDate && c.dated:
		s.setDate(nearestWeekday(c.At(near), s.weekday))
	}
	other := s.swapped()
	s.moveNear(wall)
	if other.eitherOrder && other.exists() {
		if other.moveNear(wall); !s.exists() || distance(other.wall(), wall) < distance(s.wall(), wall) {
			s = other
		}
	}
	instant, err := s.instant(c.zone)
	return instant - c.origin, err
}

// Parse reads a clock time, as a flag gives it. A time without a day is taken on the day nearest to the time near.
func (c Clock) Parse(text string, near int64) (int64, error) {
	s, err := parseClockTime(text)
	if err != nil {
		return 0, err
	}
	t, err := c.time(s, near)
	if err != nil {
		return 0, fmt.Errorf("%s %w", table.Quote(text), err)
	}
	return t, nil
}

func parseClockTime(text string) (stamp, error) {
	s, err := parseStamp(table.Tidy(text), cellStyle{dotted: true})
	if err == nil && !s.hasTime {
		err = errNoTimeOfDay
	}
	if err != nil {
		return s, fmt.Errorf("%s %w", table.Quote(text), err)
	}
	return s, nil
}

var errNoTimeOfDay = errors.New("has no time of day; add it, also if it is 00:00")

// wallOf returns what a clock shows, counted like Unix time.
func wallOf(t time.Time) int64 {
	_, offset := t.Zone()
	return t.Unix() + int64(offset)
}

func offsetAt(instant int64, zone *time.Location) int {
	_, offset := time.Unix(instant, 0).In(zone).Zone()
	return offset
}

// localInstant returns the one Unix time at which the zone's clocks show wall. time.Date would guess.
func localInstant(wall int64, zone *time.Location) (int64, error) {
	before, after := offsetAt(wall-day, zone), offsetAt(wall+day, zone)
	holds := func(offset int) bool { return offsetAt(wall-int64(offset), zone) == offset }
	written := func(offset int) string {
		return time.Unix(wall-int64(offset), 0).In(time.FixedZone("", offset)).Format("15:04-07:00")
	}
	switch {
	case before != after && holds(before) && holds(after):
		return 0, fmt.Errorf("happens twice in %s, where the clocks go back; write %s for the first or %s for the second", zone, written(before), written(after))
	case holds(before):
		return wall - int64(before), nil
	case holds(after):
		return wall - int64(after), nil
	}
	return 0, fmt.Errorf("does not exist in %s, where the clocks go forward; correct it, add its offset, or set another --timezone", zone)
}

// FormatDuration writes seconds as h:mm:ss.
func FormatDuration(seconds int64) string {
	sign := ""
	if seconds < 0 {
		sign, seconds = "-", -seconds
	}
	return fmt.Sprintf("%s%d:%02d:%02d", sign, seconds/3600, seconds/60%60, seconds%60)
}
