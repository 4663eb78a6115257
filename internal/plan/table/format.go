package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/nfp"
)

// A number is taken for a spreadsheet's date if that falls between 1982 and 2173.
const FirstSerial, LastSerial = 30_000, 100_000

const day = 24 * 60 * 60

// SerialTime returns what a spreadsheet's count of days stands for, to the nearest second.
func SerialTime(days float64, from1904 bool) time.Time {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(epoch.Unix()+int64(math.Round(days*day)), 0).UTC()
}

// cellStyle is the part of a cell's look that changes its meaning.
type cellStyle struct {
	date, clock, seconds bool   // what it shows of a time
	elapsed              bool   // hours go on past 24
	digits               string // its zeros and its decimal point, such as 0000
	unit                 string // or time zone
	struck               bool
}

func (w *workbook) style(id int) cellStyle {
	s, known := w.styles[id]
	if known {
		return s
	}
	if style, err := w.GetStyle(id); err == nil {
		code := builtInFormat(style.NumFmt)
		if style.CustomNumFmt != nil {
			code = *style.CustomNumFmt
		}
		s = parseFormat(code)
		s.struck = style.Font != nil && style.Font.Strike
	}
	w.styles[id] = s
	return s
}

// builtInFormat returns a code of the same kind as the format with a number from the standard.
func builtInFormat(id int) string {
	switch id {
	case 2:
		return "0.00"
	case 14, 15, 16, 17:
		return "yyyy-mm-dd"
	case 18, 20:
		return "h:mm"
	case 19, 21, 45, 47:
		return "h:mm:ss"
	case 22:
		return "yyyy-mm-dd h:mm"
	case 46:
		return "[h]:mm:ss"
	}
	return ""
}

func parseFormat(code string) (s cellStyle) {
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return s
	}
	var literal strings.Builder
	for _, token := range sections[0].Items {
		switch part := strings.ToLower(token.TValue); token.TType {
		case nfp.TokenTypeElapsedDateTimes:
			s.clock, s.elapsed, s.seconds = true, true, s.seconds || !strings.Contains(part, "h")
		case nfp.TokenTypeDateTimes:
			s.date = s.date || strings.ContainsAny(part, "dy")
			s.clock = s.clock || strings.ContainsAny(part, "hs")
			s.seconds = s.seconds || strings.Contains(part, "s")
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeDecimalPoint:
			s.digits += part
		case nfp.TokenTypeLiteral:
			literal.WriteString(token.TValue)
		case nfp.TokenTypeCurrencyLanguage: // [$kn]
			symbol, _, _ := strings.Cut(strings.Trim(token.TValue, "[$]"), "-")
			literal.WriteString(symbol)
		}
	}
	unit := strings.TrimRight(strings.TrimLeft(Tidy(literal.String()), "-/.,:T([ "), ".)] ") // the T between a date and a time
	if IsUnit(unit) && (!s.clock && !s.date || Duration.size(unit) == 0) {
		s.unit = unit
	}
	return s
}

// show writes a stored number as text that means what the cell shows, and loses none of its digits.
func (s cellStyle) show(stored string, from1904 bool) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(value >= 0 && value < LastSerial) {
		return stored
	}
	text, whole, seconds := stored, value == math.Trunc(value), int64(math.Round(value*day))
	switch isTime := s.date || s.clock; {
	case isTime && value >= FirstSerial && whole && !s.clock:
		return SerialTime(value, from1904).Format(time.DateOnly)
	case isTime && value >= FirstSerial:
		text = SerialTime(value, from1904).Format(time.DateTime)
	case isTime && whole && value > 1 && (!s.elapsed || value > 7): // a plain number, typed into a cell that once held a time
	case isTime && (s.seconds || seconds%60 != 0):
		text = fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case isTime:
		text = fmt.Sprintf("%d:%02d", seconds/3600, seconds/60%60)
	case s.digits == "0000" && whole: // 0005 is five past midnight
		text = fmt.Sprintf("%04.0f", value)
	case strings.HasSuffix(s.digits, ".00") && math.Abs(value*100-math.Round(value*100)) < 1e-9: // 8.20 may be a time
		text = fmt.Sprintf("%.2f", value)
	}
	return strings.TrimSpace(text + " " + s.unit)
}
