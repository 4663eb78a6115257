package canal

import (
	"cmp"
	"errors"
	"time"
)

// stamp is what a cell says about a point in time. Any of date, time of day and offset may be missing.
type stamp struct {
	year, month, day int
	hasDate          bool
	noYear           bool // as in 19.05.; year is then a leap year
	eitherOrder      bool // day and month may be swapped, as in 03/04/2026
	nthDay           int  // from 1, as in "day 2 06:10"; 0 if it does not say
	weekday          int  // from 1 for Monday; 0 if it does not say

	second     int // since midnight; 24:05 is on the next day
	hasTime    bool
	hasSeconds bool
	wholeDay   bool // a spreadsheet's date without a fraction: midnight, or a date alone

	offset    offset
	hasOffset bool
	local     bool // it says that it is the canal's own time
}

func (s *stamp) setDate(t time.Time) {
	s.year, s.month, s.day = t.Year(), int(t.Month()), t.Day()
	s.hasDate, s.eitherOrder, s.noYear = true, false, false
}

func (s stamp) midnight() time.Time {
	return time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC)
}

func (s stamp) exists() bool {
	t := s.midnight()
	return s.year >= 1970 && s.year < 2200 && int(t.Month()) == s.month && t.Day() == s.day
}

func (s stamp) swapped() stamp {
	s.month, s.day = s.day, s.month
	return s
}

// wall returns what the clock shows, counted like Unix time.
func (s stamp) wall() int64 { return s.midnight().Unix() + int64(s.second) }

// moveNear gives a stamp the day, or the year, that it lacks, so that it comes closest to a time on its clock.
func (s *stamp) moveNear(wall int64) {
	switch {
	case !s.hasDate:
		s.setDate(time.Unix(wall-int64(s.second)+day/2, 0).UTC())
	case s.noYear:
		best := *s
		for year := -1; year <= 1; year++ {
			other := *s
			other.year, other.noYear = time.Unix(wall, 0).UTC().Year()+year, false
			if other.exists() && (best.noYear || distance(other.wall(), wall) < distance(best.wall(), wall)) {
				best = other
			}
		}
		*s = best
	}
}

func distance(a, b int64) int64 { return max(a-b, b-a) }

// instant returns the Unix time of a stamp with a date. The zone applies if the stamp has no offset.
func (s stamp) instant(zone *time.Location) (int64, error) {
	switch {
	case s.noYear:
		return 0, errors.New("is not a day of that year")
	case s.hasOffset && s.offset.zone != nil && s.year == 1: // without a date the zone's offset is not known
		return localInstant(s.wall(), zone)
	case s.hasOffset && s.offset.zone != nil:
		return localInstant(s.wall(), s.offset.zone)
	case !s.hasOffset:
		return localInstant(s.wall(), zone)
	}
	instant := s.wall() - int64(s.offset.seconds)
	if s.offset.central && s.year > 1 {
		if central, err := centralEurope(); err != nil || offsetAt(instant, central) != s.offset.seconds {
			return 0, errors.New("names a Central European time that is not in force on that day; remove the name to mean local time, or write an offset such as +01:00")
		}
	}
	return instant, nil
}

// complete fills in the parts that the stamp lacks from another. Beside a column of times, midnight is a date alone.
func (s *stamp) complete(other stamp, isDate bool) {
	if other.hasDate && !s.hasDate {
		s.year, s.month, s.day = other.year, other.month, other.day
		s.hasDate, s.eitherOrder, s.noYear = true, other.eitherOrder, other.noYear
	}
	if other.hasTime && (!s.hasTime || s.isMidnight() && !isDate) && (!isDate || !other.wholeDay) {
		s.second, s.hasTime, s.hasSeconds, s.wholeDay = other.second, true, other.hasSeconds, other.wholeDay
	}
	if other.hasOffset && !s.hasOffset {
		s.offset, s.hasOffset = other.offset, true
	}
	s.weekday, s.nthDay, s.local = cmp.Or(s.weekday, other.weekday), cmp.Or(s.nthDay, other.nthDay), s.local || other.local
}

func (s stamp) isMidnight() bool { return s.hasDate && s.hasTime && s.second == 0 }

// weekdayOf counts from 1 for Monday.
func weekdayOf(t time.Time) int { return (int(t.Weekday())+6)%7 + 1 }
