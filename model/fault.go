package model

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"
)

// fault is an error in an instance or a schedule.
type fault struct {
	path         path
	job          string // the id of the job that the path leads into, if known
	cause        string
	offset       int // in the text, if there is one
	line, column int // from 1; 0 without a text
}

func (f *fault) Error() string {
	var place []string
	if f.line > 0 {
		place = append(place, fmt.Sprintf("line %d, column %d", f.line, f.column))
	}
	switch i, inSegment := f.path.item("segments"); {
	case f.job != "":
		place = append(place, fmt.Sprintf("%s (job %s)", f.path, quote(f.job)))
	case inSegment:
		place = append(place, fmt.Sprintf("%s (segment %d)", f.path, i+1))
	case len(f.path) > 0:
		place = append(place, f.path.String())
	}
	return strings.Join(append(place, f.cause), ": ")
}

// placedIn adds the line, the column and the job's id, from the text in which the fault was found.
func (f *fault) placedIn(text string) *fault {
	before := text[:f.offset]
	f.line = 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	f.column = 1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
	if j, inJob := f.path.item("jobs"); inJob {
		if s, found := seek(text, pathOf("jobs", j, "id")); found {
			f.job = s.string()
		}
	}
	return f
}

// path leads from the top of a file to a value.
type path []step

// step is an index into a list or, with noIndex, a key of an object.
type step struct {
	key   string
	index int
}

const noIndex = -1

// pathOf builds a path from keys and indexes.
func pathOf(steps ...any) path {
	p := make(path, len(steps))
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

// item returns the index of the item that the path leads into, if it goes through the given top-level list.
func (p path) item(list string) (index int, ok bool) {
	if len(p) < 2 || p[0].key != list {
		return 0, false
	}
	return p[1].index, p[1].index != noIndex
}

// String spells the path as jq and JavaScript do, with indexes from 0.
func (p path) String() string {
	var text string
	for _, s := range p {
		if s.index != noIndex {
			text += fmt.Sprintf("[%d]", s.index)
		} else {
			text += "." + strings.Trim(quote(s.key), `"`)
		}
	}
	return strings.TrimPrefix(text, ".")
}

// seek returns a scanner at the value that the path leads to or, if there is none, at the last value on the way.
// Only errors need places, so they are looked up afterwards and not recorded while reading.
func seek(text string, p path) (s *scanner, found bool) {
	start := 0
	for _, next := range p {
		s, found = &scanner{text: text, pos: start}, false
		visit := func(here step) {
			if here == next && s.err == nil {
				start, found = s.pos, true
				s.fail(start, "found") // ends the scan
			}
			s.skip()
		}
		if next.index == noIndex {
			s.members(func(key string, _ int) { visit(step{key, noIndex}) })
		} else {
			s.list(func(i int) { visit(step{index: i}) })
		}
		if !found {
			break
		}
	}
	s = &scanner{text: text, pos: start}
	s.peek()
	return s, found
}

// clip shortens a user's text for a message.
func clip(text string) string {
	const longest = 100
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

// quote makes a user's text safe to print.
func quote(text string) string { return strconv.Quote(clip(text)) }

// suggestion returns a remark that names the candidate nearest to a mistyped word, or "" if none is near.
func suggestion(word string, candidates iter.Seq[string]) string {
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
	return "; did you mean " + quote(best) + "?"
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
