package table

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Tidy removes what cannot be seen in a cell: white space at its ends, runs of white space, invisible marks, and the
// difference between composed and decomposed letters.
func Tidy(s string) string {
	s = strings.Map(func(r rune) rune {
		if r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u00ad' || r == '\u2060' {
			return -1
		}
		return r
	}, s)
	if strings.ContainsFunc(s, unicode.IsSpace) {
		s = strings.Join(strings.Fields(s), " ")
	}
	return norm.NFC.String(s)
}

// Key reduces a word to what stays the same however it is typed: its letters and digits in lower case and without
// accents. Schülp, Schuelp and SCHULP have one key, as have Groß Nordsee and Gross-Nordsee.
func Key(s string) string {
	key := make([]byte, 0, 64)
	for _, r := range norm.NFKD.String(s) {
		r = unicode.ToLower(r)
		switch {
		case r == 'ß':
			key = append(key, 's', 's')
		case r == 'ø':
			key = append(key, 'o')
		case r == 'æ':
			key = append(key, 'a')
		case r == 'e' && len(key) > 0 && strings.IndexByte("aou", key[len(key)-1]) >= 0:
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			key = utf8.AppendRune(key, r)
		}
	}
	return string(key)
}

// OneOf reports whether s has the key of one of the words, which are separated by spaces.
func OneOf(s, words string) bool {
	keys, known := keysOfWords.Load(words)
	if !known {
		set := map[string]bool{}
		for word := range strings.FieldsSeq(words) {
			set[Key(word)] = Key(word) != ""
		}
		keys, _ = keysOfWords.LoadOrStore(words, set)
	}
	return keys.(map[string]bool)[Key(s)]
}

// keysOfWords spares OneOf the keys of its lists, which are constants, for each cell of a long table.
var keysOfWords sync.Map

// Words splits a text at everything but letters and digits.
func Words(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Mentions reports whether any word of a text is one of the words, which are separated by spaces.
func Mentions(text, words string) bool {
	return slices.ContainsFunc(Words(text), func(word string) bool { return OneOf(word, words) })
}

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// Printable makes a user's text fit for one line of a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, Tidy(s))
}
