// Package jsonfile reads JSON files strictly, and says where they are wrong.
package jsonfile

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

const maxDepth = 64 // of nested lists and objects

// Scanner reads JSON in one pass, straight into the caller's types. Unlike encoding/json it knows the place of every
// error, notices repeated keys and keeps numbers exact; and reading would otherwise take longer than most solves.
//
// The first error sticks and moves the scanner to the end of the text, so callers need not check after each step.
type Scanner struct {
	Text string
	Pos  int
	Path Path // of the value being read
	Err  *Fault
}

// Fail records an error at an offset, unless there already is one.
func (s *Scanner) Fail(offset int, format string, args ...any) {
	if s.Err == nil {
		s.Err = &Fault{Path: slices.Clone(s.Path), Offset: offset, Cause: fmt.Sprintf(format, args...)}
	}
	s.Pos = len(s.Text)
}

// Peek skips white space and returns the next byte, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.Pos < len(s.Text); s.Pos++ {
		if c := s.Text[s.Pos]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// End fails unless the text ends here.
func (s *Scanner) End() {
	if s.Peek(); s.Pos < len(s.Text) {
		s.Expected("the end of the file")
	}
}

// Take consumes c if it comes next.
func (s *Scanner) Take(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.Pos++
	return true
}

// Literal consumes the given text if it comes next.
func (s *Scanner) Literal(text string) bool {
	if s.Peek(); !strings.HasPrefix(s.Text[s.Pos:], text) {
		return false
	}
	s.Pos += len(text)
	return true
}

// Null consumes a null if it comes next.
func (s *Scanner) Null() bool {
	return s.Peek() == 'n' && s.word() == "null" && s.Literal("null")
}

// word returns the text up to the next delimiter, without consuming it.
func (s *Scanner) word() string {
	rest := s.Text[s.Pos:]
	if end := strings.IndexAny(rest, ",:[]{}\" \t\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// Expected fails at the next token, and says what stands there instead.
func (s *Scanner) Expected(what string) {
	c := s.Peek()
	start, found := s.Pos, Quote(s.word())
	switch {
	case start+len(s.word()) == len(s.Text) && (c == 0 || len(s.Path) > 0):
		s.Fail(start, "the file ends where %s should follow; is it cut off?", what)
		return
	case c == '{':
		found = "an object"
	case c == '[':
		found = "a list"
	case c == '"':
		found = "the string " + Quote(s.Quoted())
	case c == '/' || c == '#':
		found = "a comment, which JSON does not allow"
	case c == '\'' || strings.HasPrefix(s.word(), "“"):
		found += `; JSON needs straight double quotes (")`
	case s.word() == "":
		found = Quote(string(c))
	case isScalar(s.word()):
		found = clip(s.word())
	}
	s.Fail(start, "expected %s, found %s", what, found)
}

// Quoted reads a string. Without escapes, it shares the text's memory.
func (s *Scanner) Quoted() string {
	if !s.Take('"') {
		s.Expected("a string in double quotes")
		return ""
	}
	rest := s.Text[s.Pos:]
	for i := 0; i < len(rest); i++ {
		if c := rest[i]; c == '"' {
			s.Pos += i + 1
			return rest[:i]
		} else if c < ' ' || c == '\\' || c >= utf8.RuneSelf {
			break
		}
	}
	return s.unusualString()
}

// unusualString reads the rest of a string that holds an escape, more than ASCII, or an error.
func (s *Scanner) unusualString() (value string) {
	open := s.Pos - 1
	for escaped := false; s.Pos < len(s.Text); {
		r, size := utf8.DecodeRuneInString(s.Text[s.Pos:])
		switch {
		case r == utf8.RuneError && size == 1 && utf8.FullRuneInString(s.Text[s.Pos:]):
			s.Fail(s.Pos, "the byte 0x%X is not UTF-8; save the file as UTF-8", s.Text[s.Pos])
			return ""
		case r == '\n' || r == '\r':
			s.Fail(open, "the string has no closing quote on its line")
			return ""
		case r < ' ':
			s.Fail(s.Pos, `a string holds the control character %U; write it as \u%04x`, r, r)
			return ""
		case r == '"' && !escaped:
			s.Pos++
			if json.Unmarshal([]byte(s.Text[open:s.Pos]), &value) != nil {
				s.Fail(open, `the string holds an invalid escape; write a backslash as \\`)
			}
			return value
		}
		escaped = r == '\\' && !escaped
		s.Pos += size
	}
	s.Fail(open, "the file ends inside a string; is it cut off?")
	return ""
}

// open enters a list or an object, and reports whether it has a first item.
func (s *Scanner) open(opening, closing byte, what string) bool {
	if !s.Take(opening) {
		s.Expected(what)
		return false
	}
	if len(s.Path) >= maxDepth {
		s.Path = s.Path[:1]
		s.Fail(s.Pos-1, "lists and objects are nested deeper than the limit of %d", maxDepth)
		return false
	}
	return !s.Take(closing)
}

// more leaves an item of a list or an object, and reports whether another follows.
func (s *Scanner) more(closing byte) bool {
	if s.Err != nil {
		return false
	}
	s.Path = s.Path[:len(s.Path)-1]
	if s.Take(',') {
		if comma := s.Pos - 1; s.Peek() == closing {
			s.Fail(comma, "JSON allows no comma before %q", string(closing))
		}
		return s.Err == nil
	}
	if !s.Take(closing) {
		s.Expected(fmt.Sprintf(`"," or %q`, string(closing)))
	}
	return false
}

// List reads a list. item must read one value.
func (s *Scanner) List(item func(index int)) {
	for i, ok := 0, s.open('[', ']', "a list"); ok; i, ok = i+1, s.more(']') {
		s.Path = append(s.Path, step{index: i})
		item(i)
	}
}

// Members reads an object with any keys. member gets each key with its offset, and must read one value.
func (s *Scanner) Members(member func(key string, offset int)) {
	for ok := s.open('{', '}', "an object"); ok; ok = s.more('}') {
		if s.Peek() != '"' {
			s.Expected("a key in double quotes")
		}
		offset, key := s.Pos, ""
		if key = s.Quoted(); !s.Take(':') {
			s.Expected(`":"`)
		}
		s.Path = append(s.Path, step{key: key, index: noIndex})
		member(key, offset)
	}
}

// Skip reads any value.
func (s *Scanner) Skip() {
	switch s.Peek() {
	case '{':
		s.Members(func(string, int) { s.Skip() })
	case '[':
		s.List(func(int) { s.Skip() })
	case '"':
		s.Quoted()
	default:
		if word := s.word(); isScalar(word) {
			s.Pos += len(word)
		} else {
			s.Expected("a value")
		}
	}
}

func isScalar(word string) bool {
	_, isNumber := splitNumber(word)
	return isNumber || word == "true" || word == "false" || word == "null"
}

// Shape describes a kind of object.
type Shape struct {
	name     string
	keys     []string
	required int // this many of the first keys
	notNull  int // this many of the first keys: the required ones, and those whose default would hide a missing number
}

// NewShape describes a kind of object for messages. The first keys are required, and the first keys must not be null.
func NewShape(name string, keys []string, required, notNull int) Shape {
	return Shape{name, keys, required, notNull}
}

// Object reads an object of a known shape. field must read the value of a key. A key that may be null counts as absent then.
func (s *Scanner) Object(shape *Shape, field func(key string)) {
	s.Peek()
	start, seen := s.Pos, uint(0)
	s.Members(func(key string, offset int) {
		switch k := slices.Index(shape.keys, key); {
		case k < 0:
			s.unknownKey(shape, key, offset)
		case seen&(1<<k) != 0:
			s.Fail(offset, "the key %q is repeated", key)
		default:
			if seen |= 1 << k; k < shape.notNull || !s.Null() {
				field(key)
			}
		}
	})
	for k, key := range shape.keys[:shape.required] {
		if seen&(1<<k) == 0 {
			s.Fail(start, "%s needs the key %q", shape.name, key)
		}
	}
}

func (s *Scanner) unknownKey(shape *Shape, key string, offset int) {
	if s.Err != nil {
		return
	}
	hint := Suggestion(key, slices.Values(shape.keys))
	if hint == "" {
		hint = "; the keys of " + shape.name + " are " + strings.Join(shape.keys, ", ")
	}
	s.Path = s.Path[:len(s.Path)-1]
	s.Fail(offset, "unknown key %s%s", Quote(key), hint)
}
