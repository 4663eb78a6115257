package jsonfile

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Fault is an error in a file.
type Fault struct {
	Path         Path
	Subject      string // what the path leads into, in the user's terms, if known
	Cause        string
	Offset       int // in the text, if there is one
	line, column int // from 1; 0 without a text
}

func (f *Fault) Error() string {
	var place []string
	if f.line > 0 {
		place = append(place, fmt.Sprintf("line %d, column %d", f.line, f.column))
	}
	switch {
	case f.Subject != "":
		place = append(place, fmt.Sprintf("%s (%s)", f.Path, f.Subject))
	case len(f.Path) > 0:
		place = append(place, f.Path.String())
	}
	return strings.Join(append(place, f.Cause), ": ")
}

// PlacedIn adds the line and the column, from the text in which the fault was found.
func (f *Fault) PlacedIn(text string) *Fault {
	before := text[:f.Offset]
	f.line = 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	f.column = 1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
	return f
}

// Path leads from the top of a file to a value.
type Path []step

// step is an index into a list or, with noIndex, a key of an object.
type step struct {
	key   string
	index int
}

const noIndex = -1

// PathOf builds a path from keys and indexes.
func PathOf(steps ...any) Path {
	p := make(Path, len(steps))
	for i, s := range steps {
		switch s := s.(type) {
		case string:
			p[i] = step{key: s, index: noIndex}
		case int:
			p[i] = step{index: s}
		}
	}
	return p
}

// Item returns the index of the item that the path leads into, if it goes through the given top-level list.
func (p Path) Item(list string) (index int, ok bool) {
	if len(p) < 2 || p[0].key != list {
		return 0, false
	}
	return p[1].index, p[1].index != noIndex
}

// String spells the path as jq and JavaScript do, with indexes from 0.
func (p Path) String() string {
	var text string
	for _, s := range p {
		if s.index != noIndex {
			text += fmt.Sprintf("[%d]", s.index)
		} else {
			text += "." + strings.Trim(Quote(s.key), `"`)
		}
	}
	return strings.TrimPrefix(text, ".")
}

// Seek returns a scanner at the value that the path leads to or, if there is none, at the last value on the way.
// Only errors need places, so they are looked up afterwards and not recorded while reading.
func Seek(text string, p Path) (s *Scanner, found bool) {
	start := 0
	for _, next := range p {
		s, found = &Scanner{Text: text, Pos: start}, false
		visit := func(here step) {
			if here == next && s.Err == nil {
				start, found = s.Pos, true
				s.Fail(start, "found") // ends the scan
			}
			s.Skip()
		}
		if next.index == noIndex {
			s.Members(func(key string, _ int) { visit(step{key, noIndex}) })
		} else {
			s.List(func(i int) { visit(step{index: i}) })
		}
		if !found {
			break
		}
	}
	s = &Scanner{Text: text, Pos: start}
	s.Peek()
	return s, found
}

// Has reports whether the text holds a value at a path of keys and indexes.
func Has(text string, steps ...any) bool {
	_, found := Seek(text, PathOf(steps...))
	return found
}

// clip shortens a user's text for a message.
func clip(text string) string {
	const longest = 100
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

// Quote makes a user's text safe to print.
func Quote(text string) string { return strconv.Quote(clip(text)) }

// Suggestion returns a remark that names the candidate nearest to a mistyped word, or "" if none is near.
func Suggestion(word string, candidates iter.Seq[string]) string {
	word = strings.ToLower(strings.TrimSpace(clip(word)))
	best, least := "", 2+len(word)/5
	for candidate := range candidates {
		lower := strings.ToLower(clip(candidate))
		distance := least
		if max(len(word), len(lower))-min(len(word), len(lower)) < least {
			distance = editDistance(word, lower)
		}
		if min(len(word), len(lower)) >= 4 && (strings.HasPrefix(word, lower) || strings.HasPrefix(lower, word)) {
			distance = min(distance, 1)
		}
		if distance < least && distance < len(word) {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for k := range row {
		row[k] = k
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for k := range len(b) {
			row[k+1] = 1 + min(old[k], old[k+1], row[k])
			if a[i] == b[k] {
				row[k+1] = old[k]
			} else if i > 0 && k > 0 && a[i] == b[k-1] && a[i-1] == b[k] {
				row[k+1] = min(row[k+1], older[k-1]+1)
			}
		}
	}
	return row[len(b)]
}
