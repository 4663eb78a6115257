package model

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// ReadInstance reads and validates an instance file, in UTF-8, UTF-16 or UTF-32. An error in the file is reported with
// its line, column and path; the caller knows the file's name.
func ReadInstance(r io.Reader) (*Instance, error) {
	in := &Instance{}
	text, err := decode(r, func(d *decoder) { d.instance(in) })
	if err != nil {
		return nil, err
	}
	if f := validate(in); f != nil {
		s, _ := seek(text, f.path)
		f.offset = s.pos
		return nil, f.placedIn(text)
	}
	return in, nil
}

// ReadSchedule reads a schedule file, or the schedule in a result. Whether it fits an instance is for Check to say.
func ReadSchedule(r io.Reader) (*Schedule, error) {
	s := &Schedule{}
	if _, err := decode(r, func(d *decoder) { d.schedule(s) }); err != nil {
		return nil, err
	}
	return s, nil
}

// UnmarshalJSON makes encoding/json read an instance file as ReadInstance does.
func (in *Instance) UnmarshalJSON(data []byte) error { return unmarshal(in, data, ReadInstance) }

// UnmarshalJSON makes encoding/json read a schedule file as ReadSchedule does.
func (s *Schedule) UnmarshalJSON(data []byte) error { return unmarshal(s, data, ReadSchedule) }

func unmarshal[T any](into *T, data []byte, read func(io.Reader) (*T, error)) error {
	if string(data) == "null" { // leaves the value alone, by the convention of encoding/json
		return nil
	}
	value, err := read(bytes.NewReader(data))
	if err == nil {
		*into = *value
	}
	return err
}

// decoder knows the formats. It refuses what the model's types cannot hold, and leaves the rest to validate.
type decoder struct {
	scanner
	legs, pairs, closures int // so far
}

// decode has top read the one value in a file, and returns the file's text.
func decode(r io.Reader, top func(*decoder)) (string, error) {
	text, err := readText(r, maxFileBytes)
	if err != nil {
		return "", err
	}
	d := &decoder{scanner: scanner{text: text}}
	if d.peek(); d.pos == len(text) {
		return "", errors.New("the file is empty")
	}
	top(d)
	if d.peek(); d.pos < len(text) {
		d.expected("the end of the file")
	}
	if d.err == nil {
		return text, nil
	}
	// A later version explains any other error, wherever in the file it is stated.
	if s, found := seek(text, pathOf("version")); found {
		if start := s.pos; s.integer() > version {
			d = &decoder{scanner: scanner{text: text, pos: start, path: pathOf("version")}}
			d.version()
		}
	}
	return "", d.err.placedIn(text)
}

func (d *decoder) version() {
	d.peek()
	switch start, v := d.pos, d.integer(); {
	case v > version:
		d.fail(start, "the file has format version %d, but this release reads up to version %d; upgrade Siding", v, version)
	case v < 1:
		d.fail(start, "there is no format version %d; the first is 1", v)
	}
}

// decodeList reads a list whose items count towards a limit.
func decodeList[T any](d *decoder, count *int, limit int, what string, item func(*T)) []T {
	return appendList(nil, d, count, limit, what, item)
}

// appendList is decodeList into an empty slice with room to spare.
func appendList[T any](items []T, d *decoder, count *int, limit int, what string, item func(*T)) []T {
	d.list(func(i int) {
		if *count++; *count > limit {
			d.peek()
			d.fail(d.pos, "there are more %s than the limit of %d", what, limit)
		}
		if i == cap(items) {
			items = slices.Grow(items, 2*i+4) // append grows long slices in small steps, and copying then dominates
		}
		items = items[:i+1]
		item(&items[i])
	})
	return slices.Clip(items)
}

// has reports whether the file holds a value at a path.
func (d *decoder) has(steps ...any) bool {
	_, found := seek(d.text, pathOf(steps...))
	return found
}
