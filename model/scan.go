package model

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// scanner reads JSON in one pass, straight into the model's types. Unlike encoding/json it knows the place of every
// error, notices repeated keys and keeps numbers exact; and reading would otherwise take longer than most solves.
//
// The first error sticks and moves the scanner to the end of the text, so callers need not check after each step.
type scanner struct {
	text string
	pos  int
	path path // of the value being read
	err  *fault
}

// fail records an error at an offset, unless there already is one.
func (s *scanner) fail(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = &fault{path: slices.Clone(s.path), offset: offset, cause: fmt.Sprintf(format, args...)}
	}
	s.pos = len(s.text)
}

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// take consumes c if it comes next.
func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

// literal consumes the given text if it comes next.
func (s *scanner) literal(text string) bool {
	if s.peek(); !strings.HasPrefix(s.text[s.pos:], text) {
		return false
	}
	s.pos += len(text)
	return true
}

// null consumes a null if it comes next.
func (s *scanner) null() bool {
	return s.peek() == 'n' && s.word() == "null" && s.literal("null")
}

// word returns the text up to the next delimiter, without consuming it.
func (s *scanner) word() string {
	rest := s.text[s.pos:]
	if end := strings.IndexAny(rest, ",:[]{}\" \t\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// expected fails at the next token, and says what stands there instead.
func (s *scanner) expected(what string) {
	c := s.peek()
	start, found := s.pos, quote(s.word())
	switch {
	case start+len(s.word()) == len(s.text) && (c == 0 || len(s.path) > 0):
		s.fail(start, "the file ends where %s should follow; is it cut off?", what)
		return
	case c == '{':
		found = "an object"
	case c == '[':
		found = "a list"
	case c == '"':
		found = "the string " + quote(s.string())
	case c == '/' || c == '#':
		found = "a comment, which JSON does not allow"
	case c == '\'' || strings.HasPrefix(s.word(), "“"):
		found += `; JSON needs straight double quotes (")`
	case s.word() == "":
		found = quote(string(c))
	case isScalar(s.word()):
		found = clip(s.word())
	}
	s.fail(start, "expected %s, found %s", what, found)
}

// string reads a string. Without escapes, it shares the text's memory.
func (s *scanner) string() string {
	if !s.take('"') {
		s.expected("a string in double quotes")
		return ""
	}
	rest := s.text[s.pos:]
	for i := 0; i < len(rest); i++ {
		if c := rest[i]; c == '"' {
			s.pos += i + 1
			return rest[:i]
		} else if c < ' ' || c == '\\' || c >= utf8.RuneSelf {
			break
		}
	}
	return s.unusualString()
}

// unusualString reads the rest of a string that holds an escape, more than ASCII, or an error.
func (s *scanner) unusualString() (value string) {
	open := s.pos - 1
	for escaped := false; s.pos < len(s.text); {
		r, size := utf8.DecodeRuneInString(s.text[s.pos:])
		switch {
		case r == utf8.RuneError && size == 1 && utf8.FullRuneInString(s.text[s.pos:]):
			s.fail(s.pos, "the byte 0x%X is not UTF-8; save the file as UTF-8", s.text[s.pos])
			return ""
		case r == '\n' || r == '\r':
			s.fail(open, "the string has no closing quote on its line")
			return ""
		case r < ' ':
			s.fail(s.pos, `a string holds the control character %U; write it as \u%04x`, r, r)
			return ""
		case r == '"' && !escaped:
			s.pos++
			if json.Unmarshal([]byte(s.text[open:s.pos]), &value) != nil {
				s.fail(open, `the string holds an invalid escape; write a backslash as \\`)
			}
			return value
		}
		escaped = r == '\\' && !escaped
		s.pos += size
	}
	s.fail(open, "the file ends inside a string; is it cut off?")
	return ""
}

// open enters a list or an object, and reports whether it has a first item.
func (s *scanner) open(opening, closing byte, what string) bool {
	if !s.take(opening) {
		s.expected(what)
		return false
	}
	if len(s.path) >= maxDepth {
		s.path = s.path[:1]
		s.fail(s.pos-1, "lists and objects are nested deeper than the limit of %d", maxDepth)
		return false
	}
	return !s.take(closing)
}

// more leaves an item of a list or an object, and reports whether another follows.
func (s *scanner) more(closing byte) bool {
	if s.err != nil {
		return false
	}
	s.path = s.path[:len(s.path)-1]
	if s.take(',') {
		if comma := s.pos - 1; s.peek() == closing {
			s.fail(comma, "JSON allows no comma before %q", string(closing))
		}
		return s.err == nil
	}
	if !s.take(closing) {
		s.expected(fmt.Sprintf(`"," or %q`, string(closing)))
	}
	return false
}

// list reads a list. item must read one value.
func (s *scanner) list(item func(index int)) {
	for i, ok := 0, s.open('[', ']', "a list"); ok; i, ok = i+1, s.more(']') {
		s.path = append(s.path, step{index: i})
		item(i)
	}
}

// members reads an object with any keys. member gets each key with its offset, and must read one value.
func (s *scanner) members(member func(key string, offset int)) {
	for ok := s.open('{', '}', "an object"); ok; ok = s.more('}') {
		if s.peek() != '"' {
			s.expected("a key in double quotes")
		}
		offset, key := s.pos, ""
		if key = s.string(); !s.take(':') {
			s.expected(`":"`)
		}
		s.path = append(s.path, step{key: key, index: noIndex})
		member(key, offset)
	}
}

// skip reads any value.
func (s *scanner) skip() {
	switch s.peek() {
	case '{':
		s.members(func(string, int) { s.skip() })
	case '[':
		s.list(func(int) { s.skip() })
	case '"':
		s.string()
	default:
		if word := s.word(); isScalar(word) {
			s.pos += len(word)
		} else {
			s.expected("a value")
		}
	}
}

func isScalar(word string) bool {
	_, isNumber := splitNumber(word)
	return isNumber || word == "true" || word == "false" || word == "null"
}

// shape describes a kind of object.
type shape struct {
	name     string
	keys     []string
	required int // this many of the first keys
	notNull  int // this many of the first keys: the required ones, and those whose default would hide a missing number
}

// object reads an object of a known shape. field must read the value of a key. A key that may be null counts as absent then.
func (s *scanner) object(shape *shape, field func(key string)) {
	s.peek()
	start, seen := s.pos, uint(0)
	s.members(func(key string, offset int) {
		switch k := slices.Index(shape.keys, key); {
		case k < 0:
			s.unknownKey(shape, key, offset)
		case seen&(1<<k) != 0:
			s.fail(offset, "the key %q is repeated", key)
		default:
			if seen |= 1 << k; k < shape.notNull || !s.null() {
				field(key)
			}
		}
	})
	for k, key := range shape.keys[:shape.required] {
		if seen&(1<<k) == 0 {
			s.fail(start, "%s needs the key %q", shape.name, key)
		}
	}
}

func (s *scanner) unknownKey(shape *shape, key string, offset int) {
	if s.err != nil {
		return
	}
	hint := suggestion(key, slices.Values(shape.keys))
	if hint == "" {
		hint = "; the keys of " + shape.name + " are " + strings.Join(shape.keys, ", ")
	}
	s.path = s.path[:len(s.path)-1]
	s.fail(offset, "unknown key %s%s", quote(key), hint)
}
