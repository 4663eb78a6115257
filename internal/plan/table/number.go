package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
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
func (d Dimension) size(unit string) float64 { return unitSizes()[Key(unit)][d] }

// Has reports whether a word is one of the dimension's units.
func (d Dimension) Has(unit string) bool { return d.size(unit) > 0 }

// unitSizes has the size of each unit's key in each dimension: m is a metre and a minute.
var unitSizes = sync.OnceValue(func() map[string][3]float64 {
	sizes := map[string][3]float64{}
	for _, u := range [...]struct {
		dimension Dimension
		size      float64
		names     string
	}{
		{Length, 1e3, "m metre metres meter meters metern mtr"},
		{Length, 1e6, "km kilometre kilometres kilometer kilometers kilometern"},
		{Length, 100, "dm decimetres decimeters dezimeter"},
		{Length, 10, "cm centimetres centimeters zentimeter"},
		{Length, 304.8, "ft feet foot fuß"},
		{Length, 1609344, "mi mile miles"},
		{Length, 1852e3, "nm nmi sm seemeilen"},
		{Speed, 1e6, "km/h kph km/std km/hr"},
		{Speed, 1852e3, "kn kt kts knot knots knoten sm/h nm/h"},
		{Speed, 1609344, "mph"},
		{Speed, 3600e3, "m/s"},
		{Duration, 1, "s sec secs sek second seconds sekunden"},
		{Duration, 60, "m min mins minute minutes minuten"},
		{Duration, 3600, "h hr hrs hour hours std stunden"},
	} {
		for name := range strings.FieldsSeq(u.names) {
			size := sizes[Key(name)]
			size[u.dimension] = u.size
			sizes[Key(name)] = size
		}
	}
	return sizes
})

// IsUnit reports whether a word can follow a heading as its unit or time zone.
func IsUnit(word string) bool {
	if len(word) > 40 || word == "" || unicode.IsDigit(rune(word[0])) {
		return false
	}
	word = strings.ToLower(strings.Trim(word, "()[] "))
	area, _, named := strings.Cut(word, "/")
	return unitSizes()[Key(word)] != [3]float64{} || named && OneOf(area, "europe america asia africa australia atlantic pacific") ||
		OneOf(strings.TrimRight(word, "+-−:0123456789 "), "utc gmt z zulu bst cet cest mez mesz cet/cest mez/mesz lt local localtime ortszeit hh:mm hh:mm:ss")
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
	s = ungroup(strings.Replace(s, "−", "-", 1))
	if i := strings.LastIndexAny(s, ".,"); i == 4+strings.IndexAny(s, ".,") && s[i] != s[i-4] {
		s = s[:i-4] + s[i-3:]
	}
	if strings.Trim(s, "0123456789.,+-eE") != "" || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return value, err == nil
}

// ungroup takes the spaces or apostrophes out of 1 000 and 1'000, if they stand between thousands.
func ungroup(s string) string {
	groups := strings.FieldsFunc(s, func(r rune) bool { return r == ' ' || r == '\'' || r == '’' })
	if len(groups) < 2 || len(strings.TrimLeft(groups[0], "+-")) > 3 || strings.ContainsAny(groups[0], ".,") {
		return s
	}
	for _, group := range groups[1:] {
		if digits := strings.IndexAny(group+".", ".,"); digits != 3 {
			return s
		}
	}
	return strings.Join(groups, "")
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
	case !ok || math.Abs(value-math.Round(value)) > 1e-9 || math.Abs(value) >= 1e15: // a formula may leave noise
		return 0, fmt.Errorf("%s is not a whole number", Quote(s))
	}
	return int64(math.Round(value)), nil
}
