package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Dimension is a kind of quantity.
type Dimension int

// The dimensions, and the whole units in which their quantities are returned.
const (
	Length   Dimension = iota // millimetres
	Speed                     // millimetres an hour
	Duration                  // seconds
)

// size returns how many of the dimension's whole units make the named unit, or 0.
func (d Dimension) size(unit string) float64 {
	for _, u := range [...]struct {
		dimension Dimension
		size      float64
		names     string
	}{
		{Length, 1e3, "m metre metres meter meters mtr"},
		{Length, 1e6, "km kilometre kilometres kilometer kilometers"},
		{Length, 100, "dm"},
		{Length, 10, "cm"},
		{Length, 304.8, "ft feet foot fuß"},
		{Length, 1609344, "mi mile miles"},
		{Length, 1852e3, "nm nmi sm"},
		{Speed, 1e6, "km/h kph"},
		{Speed, 1852e3, "kn kt kts knot knots knoten"},
		{Speed, 1609344, "mph"},
		{Speed, 3600e3, "m/s"},
		{Duration, 1, "s sec second seconds sekunden"},
		{Duration, 60, "m min minute minutes minuten"},
		{Duration, 3600, "h hour hours std stunden"},
	} {
		if u.dimension == d && OneOf(unit, u.names) {
			return u.size
		}
	}
	return 0
}

// isUnit reports whether a word can follow a heading as its unit or time zone.
func isUnit(word string) bool {
	return Length.size(word)+Speed.size(word)+Duration.size(word) > 0 || OneOf(word, "utc gmt cet cest mez mesz lt local localtime ortszeit")
}

// Quantity says how to read one kind of measurement.
type Quantity struct {
	Dimension Dimension
	Unit      string  // if neither the cell nor the heading has one
	Min, Max  float64 // in Unit
}

// Parse reads a number with a decimal point or comma. A unit after the number wins over the heading's, which may be "".
func (q Quantity) Parse(cell, headingUnit string) (int64, error) {
	digits := strings.TrimRightFunc(cell, func(r rune) bool { return !unicode.IsDigit(r) })
	unit := strings.TrimSpace(cell[len(digits):])
	value, ok := Number(digits)
	if !ok {
		return 0, fmt.Errorf("%s is not a number", Quote(cell))
	}
	if unit == "" {
		unit = headingUnit
	}
	if unit == "" {
		unit = q.Unit
	}
	size, usual := q.Dimension.size(unit), q.Dimension.size(q.Unit)
	switch {
	case size == 0:
		return 0, fmt.Errorf("%s has the unknown unit %s; use %s", Quote(cell), Quote(unit), q.Unit)
	case size < 1e6 && mayBeThousands(digits) && value*1000*size <= q.Max*usual: // kilometres often have three decimals
		return 0, fmt.Errorf("%s could be %v or %.0f %s; write it without a thousands separator or with fewer decimals", Quote(cell), value, value*1000, unit)
	}
	whole := math.Round(value * size)
	if whole < math.Round(q.Min*usual) || whole > q.Max*usual {
		return 0, fmt.Errorf("%s is not between %s and %s %s", Quote(cell), Decimal(q.Min), Decimal(q.Max), q.Unit)
	}
	return int64(whole), nil
}

// Decimal writes a number with as few digits as read back the same.
func Decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// mayBeThousands reports whether a number looks like 1,000 or 12.500.
func mayBeThousands(s string) bool {
	i := strings.IndexAny(s, ".,")
	return i >= 1 && i <= 3 && s[0] != '0' && len(s) == i+4 && !strings.ContainsAny(s[i+1:], ".,eE")
}

// Number reads a decimal number. A single point or comma is the decimal mark; of both, the last is.
func Number(s string) (float64, bool) {
	s = strings.Replace(s, "−", "-", 1)
	if i := strings.LastIndexAny(s, ".,"); i == 4+strings.IndexAny(s, ".,") && s[i] != s[i-4] {
		s = s[:i-4] + s[i-3:]
	}
	if strings.Trim(s, "0123456789.,+-eE") != "" || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return value, err == nil
}

// Integer reads a whole number, also if a spreadsheet has given it decimals that are zero.
func Integer(s string) (int64, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return n, nil
	}
	value, ok := Number(s)
	switch {
	case ok && mayBeThousands(strings.TrimLeft(s, "+-−")):
		return 0, fmt.Errorf("%s could have decimals or a thousands separator; write digits only", Quote(s))
	case !ok || value != math.Trunc(value) || math.Abs(value) >= 1e15:
		return 0, fmt.Errorf("%s is not a whole number", Quote(s))
	}
	return int64(value), nil
}
