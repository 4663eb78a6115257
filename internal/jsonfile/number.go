package jsonfile

import (
	"strconv"
	"strings"
)

// Integer reads a number whose value is whole, in any spelling: 5000, 5000.0 or 5e3.
func (s *Scanner) Integer() int64 {
	s.Peek()
	rest := s.Text[s.Pos:]
	var value int64
	n := 0
	for ; n < len(rest) && n < 18 && isDigit(rest[n]); n++ {
		value = 10*value + int64(rest[n]-'0')
	}
	if n == 0 || n == len(rest) || n > 1 && rest[0] == '0' || rest[n] != ',' && rest[n] != ']' && rest[n] != '}' {
		return s.unusualInteger()
	}
	s.Pos += n
	return value
}

// unusualInteger works on the digits, because float64 would round 9007199254740993 and 5.0000000000000001.
func (s *Scanner) unusualInteger() int64 {
	word := s.word()
	n, ok := splitNumber(word)
	if !ok {
		s.Expected("a whole number")
		return 0
	}
	var value int64
	if n.digits != "" {
		if n.exponent < 0 {
			s.Fail(s.Pos, "%s is not a whole number; to state fractions of a time, use a smaller unit throughout", clip(word))
			return 0
		}
		var err error
		if value, err = strconv.ParseInt(n.sign+n.digits+strings.Repeat("0", int(min(n.exponent, 20))), 10, 64); err != nil {
			s.Fail(s.Pos, "%s is too large", clip(word))
			return 0
		}
	}
	s.Pos += len(word)
	return value
}

// decimal is sign digits × 10^exponent. The digits neither begin nor end with 0, so zero has none.
type decimal struct {
	sign, digits string
	exponent     int64
}

// splitNumber reports whether word is a JSON number, and takes it apart.
func splitNumber(word string) (n decimal, ok bool) {
	if rest, negative := strings.CutPrefix(word, "-"); negative {
		n.sign, word = "-", rest
	}
	if e := strings.IndexAny(word, "eE"); e >= 0 {
		power := word[e+1:]
		if unsigned := strings.TrimLeft(power, "+-"); !allDigits(unsigned) || len(power) > len(unsigned)+1 {
			return n, false
		}
		// A power out of range comes back as the nearest in range, which is beyond the length of any file.
		n.exponent, _ = strconv.ParseInt(power, 10, 32)
		word = word[:e]
	}
	whole, fraction, pointed := strings.Cut(word, ".")
	if !allDigits(whole) || len(whole) > 1 && whole[0] == '0' || pointed && !allDigits(fraction) {
		return n, false
	}
	digits := strings.TrimLeft(whole+fraction, "0")
	n.digits = strings.TrimRight(digits, "0")
	n.exponent += int64(len(digits) - len(n.digits) - len(fraction))
	return n, true
}

func isDigit(c byte) bool { return c-'0' < 10 }

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
