package canal

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"example.com/siding/internal/plan/table"
)

// stamp is what a cell says about a point in time. Any of date, time of day and offset may be missing.
type stamp struct {
	year, month, day int
	hasDate          bool
	eitherOrder      bool // day and month may be swapped, as in 03/04/2026
	nthDay           int  // from 1, as in "day 2 06:10"; 0 if it does not say

	second     int // of the day
	hasTime    bool
	hasSeconds bool
	wholeDay   bool // a spreadsheet's number without a fraction: midnight, or a date alone

	offset    offset
	hasOffset bool
}

// offset is how far a clock is ahead of UTC.
type offset struct {
	seconds int
	central bool // it was written as CET or the like, which people also do when they mean summer time
}

const day = 24 * 60 * 60

// A number is taken for a spreadsheet's date if that falls between 1982 and 2173.
const firstSerial, lastSerial = 30_000, 100_000

var errNotATime = errors.New("is not a date and time; write it as 2026-03-13 22:05 or 13.03.2026 22:05")

type patterns struct {
	weekday, yearFirst, compact, numeric, dayFirst, monthFirst, nthDay, joint, clock, digits, offset, duration *regexp.Regexp
}

var pattern = sync.OnceValue(func() *patterns {
	return &patterns{
		weekday:    regexp.MustCompile(`^(?:(?:mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(?:day)?|mo|di|mi|do|fr|sa|so|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch)[., ]+`),
		yearFirst:  regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)`),
		compact:    regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)`),
		numeric:    regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)`),
		dayFirst:   regexp.MustCompile(`^(\d\d?)(?:\.|st|nd|rd|th)?[-/ ]?([a-zä]{3,})\.?[-/, ]*(\d{4}|\d\d)`),
		monthFirst: regexp.MustCompile(`^([a-zä]{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})`),
		nthDay:     regexp.MustCompile(`^day ([1-9]\d{0,4})`),
		joint:      regexp.MustCompile(`^(?:t|_|,? (?:at |um |- |/ )?|,)`),
		clock:      regexp.MustCompile(`^(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?|uhr|h|lt)? ?(.*)$`),
		digits:     regexp.MustCompile(`^(\d\d)(\d\d)(\d\d)?()() ?(?:uhr|h|lt)? ?(.*)$`),
		offset:     regexp.MustCompile(`^(?:utc|gmt)? ?([-+])(\d\d?)(?::?([0-5]\d))?$`),
		duration:   regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$`),
	}
})

// parseStamp reads a tidied cell of a table.
func parseStamp(cell string, t *table.Table) (stamp, error) {
	if value, ok := table.Number(cell); ok && (value < 19_000_000 || value > 22_000_000) { // not 20260313
		// In text, 0.30 may be half past midnight.
		if value < 1 && !t.Workbook && len(cell) < len("0.0000") {
			return stamp{}, errNotATime
		}
		return serialStamp(value, t.Date1904)
	}
	var s stamp
	rest := strings.ToLower(strings.TrimPrefix(cell, "'"))
	rest = rest[len(pattern().weekday.FindString(rest)):]
	rest, dated := s.takeDate(rest)
	if dated && rest != "" {
		joint := pattern().joint.FindString(rest)
		if joint == "" {
			return stamp{}, errNotATime
		}
		rest = rest[len(joint):]
	}
	if (!dated || rest != "") && !s.takeTime(rest, dated) {
		return stamp{}, errNotATime
	}
	if s.hasDate && !s.exists() && (!s.eitherOrder || !s.swapped().exists()) {
		return stamp{}, errors.New("is not a day of the calendar between 1970 and 2199")
	}
	return s, nil
}

// serialStamp reads a spreadsheet's count of days, to the nearest second.
func serialStamp(value float64, from1904 bool) (stamp, error) {
	s := stamp{hasTime: true, hasSeconds: true}
	total := int64(math.Round(value * day))
	switch {
	case value >= 0 && value < 1:
		s.second = int(total)
	case value >= firstSerial && value < lastSerial:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		s.setDate(epoch.AddDate(0, 0, int(total/day)))
		s.second, s.wholeDay = int(total%day), total%day == 0
	default:
		return stamp{}, errNotATime
	}
	return s, nil
}

func (s *stamp) setDate(t time.Time) {
	s.year, s.month, s.day, s.hasDate, s.eitherOrder = t.Year(), int(t.Month()), t.Day(), true, false
}

// takeDate reads the date at the start of the text, if there is one, and returns the rest.
func (s *stamp) takeDate(text string) (rest string, found bool) {
	p := pattern()
	var m []string
	matches := func(re *regexp.Regexp) bool {
		m = re.FindStringSubmatch(text)
		return m != nil
	}
	switch {
	case matches(p.yearFirst) || matches(p.compact):
		s.year, s.month, s.day = digits(m[1]), digits(m[2]), digits(m[3])
	case matches(p.numeric):
		s.year, s.month, s.day, s.eitherOrder = fullYear(m[4]), digits(m[3]), digits(m[1]), m[2] != "."
	case matches(p.dayFirst):
		s.year, s.month, s.day = fullYear(m[3]), monthNumber(m[2]), digits(m[1])
	case matches(p.monthFirst):
		s.year, s.month, s.day = digits(m[3]), monthNumber(m[1]), digits(m[2])
	case matches(p.nthDay):
		s.nthDay = digits(m[1])
	default:
		return text, false
	}
	s.hasDate = s.nthDay == 0
	return text[len(m[0]):], true
}

// takeTime reads a time of day and its offset. A fraction of a second rounds up, so that nothing starts too early.
func (s *stamp) takeTime(text string, afterDate bool) bool {
	m := pattern().clock.FindStringSubmatch(text)
	if m == nil && afterDate {
		m = pattern().digits.FindStringSubmatch(text)
	}
	// 22.05 alone may be a day in May.
	if m == nil || !afterDate && !strings.ContainsAny(text, ":h") {
		return false
	}
	hour, minute, second := digits(m[1]), digits(m[2]), digits(m[3])
	if half := m[5]; half != "" {
		if hour > 12 || hour == 0 && half == "p" {
			return false
		}
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	s.second, s.hasTime, s.hasSeconds = hour*3600+minute*60+second, true, m[3] != ""
	if minute > 59 || second > 59 || s.second > day {
		return false
	}
	if strings.Trim(m[4], "0") != "" {
		s.second++
	}
	if m[6] != "" {
		s.offset, s.hasOffset = parseOffset(m[6])
	}
	return m[6] == "" || s.hasOffset
}

// parseOffset reads an offset or a zone's short name, in lower case.
func parseOffset(text string) (offset, bool) {
	switch text = strings.Trim(text, "()"); text {
	case "z", "utc", "gmt":
		return offset{}, true
	case "cet", "mez":
		return offset{3600, true}, true
	case "cest", "mesz":
		return offset{7200, true}, true
	}
	m := pattern().offset.FindStringSubmatch(text)
	if m == nil || digits(m[2]) > 14 {
		return offset{}, false
	}
	seconds := digits(m[2])*3600 + digits(m[3])*60
	if m[1] == "-" {
		seconds = -seconds
	}
	return offset{seconds: seconds}, true
}

// parseDuration reads h:mm or h:mm:ss.
func parseDuration(text string) (int64, bool) {
	m := pattern().duration.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	return int64(digits(m[1]))*3600 + int64(digits(m[2])*60+digits(m[3])), true
}

// digits returns the value of a few digits that a pattern has matched, or 0 for none.
func digits(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func fullYear(text string) int {
	if len(text) == 2 {
		return 2000 + digits(text)
	}
	return digits(text)
}

// monthNumber reads an English or German month or its beginning, and returns 0 for any other word.
func monthNumber(word string) int {
	for i, names := range [...]string{"january januar jänner", "february februar", "march märz maerz mrz", "april", "may mai", "june juni",
		"july juli", "august", "september", "october oktober", "november", "december dezember"} {
		if strings.Contains(" "+names, " "+word) {
			return i + 1
		}
	}
	return 0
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

// instant returns the Unix time of a stamp with a date. The zone applies if the stamp has no offset.
func (s stamp) instant(zone *time.Location) (int64, error) {
	wall := s.midnight().Unix() + int64(s.second)
	if !s.hasOffset {
		return localInstant(wall, zone)
	}
	instant := wall - int64(s.offset.seconds)
	if s.offset.central && s.year > 1 {
		if central, err := centralEurope(); err != nil || offsetAt(instant, central) != s.offset.seconds {
			return 0, errors.New("names a Central European time that is not in force on that day; remove the name to mean local time, or write an offset such as +01:00")
		}
	}
	return instant, nil
}

var centralEurope = sync.OnceValues(func() (*time.Location, error) { return time.LoadLocation("Europe/Berlin") })
