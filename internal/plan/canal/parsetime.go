package canal

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"example.com/siding/internal/plan/table"
)

// cellStyle is what a cell's file and column say about how to read it.
type cellStyle struct {
	workbook, from1904 bool
	dates              bool // 19.05 is a day in May
	dotted             bool // 8.20 is twenty past eight
}

const day = 24 * 60 * 60

var errNotATime = errors.New("is not a date and time; write it as 2026-03-13 22:05 or 13.03.2026 22:05")

type patterns struct {
	weekday, yearFirst, compact, numeric, dayFirst, monthFirst, nthDay, daysLater *regexp.Regexp
	shortNumeric, shortDayFirst, shortMonthFirst                                  *regexp.Regexp
	joint, clock, digits, hour, nextDay, duration                                 *regexp.Regexp
}

var pattern = sync.OnceValue(func() *patterns {
	const word = ` ?(?:uhr|hrs|h)? ?(.*)$`
	return &patterns{
		weekday: regexp.MustCompile(`^[ ,(]*((?:mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(?:day)?|mo|di|mi|do|fr|sa|so|tu|we|th|su|` +
			`(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|sonnabend)(?:[.,) ]+(?:den )?|$)`),
		yearFirst:       regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)`),
		compact:         regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)`),
		numeric:         regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)`),
		dayFirst:        regexp.MustCompile(`^(\d\d?)(?:\.|st|nd|rd|th)?[-/ ]?([a-zä]{3,})\.?[-/, ]*(\d{4}|\d\d)`),
		monthFirst:      regexp.MustCompile(`^([a-zä]{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})`),
		nthDay:          regexp.MustCompile(`^(?:day|tag) ([1-9]\d{0,4})`),
		daysLater:       regexp.MustCompile(`^(\d{1,3}) (?:days?|tage?)\b`),
		shortNumeric:    regexp.MustCompile(`^(\d\d?)([./]) ?(\d\d?)\.?`),
		shortDayFirst:   regexp.MustCompile(`^(\d\d?)(?:\.|st|nd|rd|th)?[-/ ]?([a-zä]{3,})\.?`),
		shortMonthFirst: regexp.MustCompile(`^([a-zä]{3,})\.?[- ](\d\d?)(?:st|nd|rd|th)?`),
		joint:           regexp.MustCompile(`^(?:t|_|,? (?:at |um |- |/ )?|,|/)`),
		clock:           regexp.MustCompile(`^(\d{1,3})[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)?` + word),
		digits:          regexp.MustCompile(`^(\d\d?)(\d\d)(\d\d)?()()` + word),
		hour:            regexp.MustCompile(`^(\d\d?)()()() ?(?:([ap])\.?m\.?|uhr|h) ?(\D*)$`),
		nextDay:         regexp.MustCompile(`^\(?\+1 ?(?:d|day|tag)?\)?$`),
		duration:        regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$`),
	}
})

// parseStamp reads a tidied cell of a table.
func parseStamp(cell string, style cellStyle) (stamp, error) {
	text := strings.ToLower(strings.TrimPrefix(cell, "'"))
	if value, ok := table.Number(text); ok && !strings.Contains(text, " ") {
		if s, isNumber, err := numberStamp(text, value, style); isNumber {
			return s, err
		}
	}
	var bare stamp
	text = bare.takeWeekday(text)
	if text == "" && bare.weekday > 0 {
		return bare, nil
	}
	failure := errNotATime
	for _, takeDate := range []func(*stamp, string) (string, bool){(*stamp).takeDate, (*stamp).takeDayAndMonth} {
		s := bare
		rest, found := takeDate(&s, text)
		switch {
		case !found || s.noYear && rest == "" && !style.dates && dottedTime().MatchString(text) || !s.takeRest(rest, strings.HasSuffix(text, "."+rest)):
		case !s.hasDate || s.exists() || s.eitherOrder && s.swapped().exists():
			s.wholeDay = style.workbook && s.hasSeconds && s.second == 0
			return s, nil
		case !s.noYear:
			failure = errors.New("is not a day of the calendar between 1970 and 2199")
		}
	}
	if failure == errNotATime && bare.takeTime(text, false) {
		return bare, nil
	}
	return stamp{}, failure
}

// numberStamp reads a cell that is a number, unless its digits spell a date or a time, as in 20260313, 0800 and 08.20.
func numberStamp(text string, value float64, style cellStyle) (s stamp, isNumber bool, err error) {
	whole, fraction, _ := strings.Cut(text, ".")
	plain := strings.Trim(whole+fraction, "0123456789") == ""
	s = stamp{hasTime: true, hasSeconds: true}
	switch {
	case plain && fraction == "" && (len(whole) == 3 || len(whole) == 4 || len(whole) >= 8):
		return s, false, nil
	case plain && style.dotted && len(whole) <= 2 && len(fraction) <= 2 && (style.workbook || len(fraction) == 2): // a workbook makes 8.2 of 8.20
		s = stamp{}
		if !s.takeTime(whole+":"+(fraction + "00")[:2], false) {
			err = errors.New("is not hours and minutes, as the others in its column seem to be; write times as 22:05")
		}
	case plain && len(fraction) == 2 && len(whole) <= 2 && (style.dates || len(whole) == 2 && whole[0] == '0'):
		return s, false, nil
	case value >= table.FirstSerial && value < table.LastSerial && text[0] != '0':
		at := table.SerialTime(value, style.from1904)
		s.setDate(at)
		s.second = int(at.Unix() % day)
		s.wholeDay = s.second == 0
	case value >= 0 && (value < 1 && style.workbook || value < 2 && len(text) >= len("0.0000")): // in text, 0.30 may be half past midnight
		s.second = int(math.Round(value * day))
	default:
		err = errNotATime
	}
	return s, true, err
}

func (s *stamp) takeWeekday(text string) (rest string) {
	m := pattern().weekday.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	for i, starts := range [...]string{"mo", "tu di", "we mi", "th do", "fr", "sa", "su so"} {
		if strings.Contains(starts, m[1][:2]) {
			s.weekday = i + 1
		}
	}
	if m[1] == "sonnabend" {
		s.weekday = 6
	}
	return text[len(m[0]):]
}

// takeRest reads what follows a date. joined says that a time may follow at once.
func (s *stamp) takeRest(text string, joined bool) bool {
	if rest := s.takeWeekday(text); rest != text {
		text, joined = rest, true
	}
	joint := pattern().joint.FindString(text)
	return text == "" || (joint != "" || joined || len(text) == 4 && strings.Trim(text, "0123456789") == "") && s.takeTime(text[len(joint):], true)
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
	case matches(p.daysLater): // a duration, as programs write it
		s.nthDay = digits(m[1]) + 1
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

// takeDayAndMonth is takeDate for a date without a year.
func (s *stamp) takeDayAndMonth(text string) (rest string, found bool) {
	p := pattern()
	var m []string
	if m = p.shortNumeric.FindStringSubmatch(text); m != nil {
		s.month, s.day, s.eitherOrder = digits(m[3]), digits(m[1]), m[2] != "."
	} else if m = p.shortDayFirst.FindStringSubmatch(text); m != nil {
		s.month, s.day = monthNumber(m[2]), digits(m[1])
	} else if m = p.shortMonthFirst.FindStringSubmatch(text); m != nil {
		s.month, s.day = monthNumber(m[1]), digits(m[2])
	} else {
		return text, false
	}
	s.year, s.hasDate, s.noYear = 2000, true, true
	return text[len(m[0]):], true
}

// takeTime reads a time of day and its offset. A fraction of a second rounds up, so that nothing starts too early;
// less than a hundredth is the noise of floating point.
func (s *stamp) takeTime(text string, afterDate bool) bool {
	p := pattern()
	m, hours := p.clock.FindStringSubmatch(text), 48
	if m != nil && !afterDate && text[len(m[1])] == ':' {
		hours = 1000 // a spreadsheet's duration
	}
	if m == nil {
		if m = p.digits.FindStringSubmatch(text); m != nil && m[3] != "" && (!afterDate || len(m[1]) == 1) {
			return false // 190800 may be the 19th at eight
		}
	}
	if m == nil {
		if m = p.hour.FindStringSubmatch(text); m == nil {
			return false
		}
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
	if strings.Trim((m[4] + "00")[:2], "0") != "" {
		s.second++
	}
	return hour < hours && minute < 60 && second < 60 && s.takeZone(m[6], afterDate)
}

// takeZone reads what follows a time of day.
func (s *stamp) takeZone(text string, afterDate bool) bool {
	switch {
	case text == "":
		return true
	case !afterDate && pattern().nextDay.MatchString(text):
		s.second += day
		return true
	case table.OneOf(text, "lt local localtime ortszeit"):
		s.local = true
		return true
	case table.OneOf(text, "bst") || zonePattern().named.FindString(text) == strings.Trim(text, "()[]"):
		s.offset.zone, _ = namedZoneIn(text)
		s.hasOffset = s.offset.zone != nil
	default:
		s.offset, s.hasOffset = parseOffset(text)
	}
	return s.hasOffset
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
