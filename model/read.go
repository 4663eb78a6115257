package model

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"example.com/siding/internal/jsonfile"
)

// ReadInstance reads and validates an instance file, in UTF-8, UTF-16 or UTF-32, plain or gzipped. An error in the file is
// reported with its line, column and path; the caller knows the file's name.
func ReadInstance(r io.Reader) (*Instance, error) {
	in := &Instance{}
	text, err := decode(r, func(d *decoder) { d.instance(in) })
	if err != nil {
		return nil, err
	}
	if f := validate(in); f != nil {
		s, _ := jsonfile.Seek(text, f.Path)
		f.Offset = s.Pos
		return nil, placed(f, text)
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
	jsonfile.Scanner
	legs, pairs, closures int // so far
}

// decode has top read the one value in a file, and returns the file's text.
func decode(r io.Reader, top func(*decoder)) (string, error) {
	text, err := jsonfile.ReadText(r)
	if err != nil {
		return "", err
	}
	d := &decoder{Scanner: jsonfile.Scanner{Text: text}}
	top(d)
	d.End()
	if d.Err == nil {
		return text, nil
	}
	// A later version explains any other error, wherever in the file it is stated.
	if s, found := jsonfile.Seek(text, jsonfile.PathOf("version")); found {
		if start := s.Pos; s.Integer() > version {
			d = &decoder{Scanner: jsonfile.Scanner{Text: text, Pos: start, Path: jsonfile.PathOf("version")}}
			d.version()
		}
	}
	return "", placed(d.Err, text)
}

// placed adds to a fault its line, its column and its job or segment.
func placed(f *jsonfile.Fault, text string) *jsonfile.Fault {
	var id string
	if j, inJob := f.Path.Item("jobs"); inJob {
		if s, found := jsonfile.Seek(text, jsonfile.PathOf("jobs", j, "id")); found {
			id = s.Quoted()
		}
	}
	return named(f, id).PlacedIn(text)
}

// named gives a fault its subject: the job with an id, unless that is empty, or the segment that its path leads into.
func named(f *jsonfile.Fault, id string) *jsonfile.Fault {
	if i, inSegment := f.Path.Item("segments"); inSegment {
		f.Subject = fmt.Sprintf("segment %d", i+1)
	} else if id != "" {
		f.Subject = "job " + jsonfile.Quote(id)
	}
	return f
}

func (d *decoder) version() {
	d.Peek()
	switch start, v := d.Pos, d.Integer(); {
	case v > version:
		d.Fail(start, "the file has format version %d, but this release reads up to version %d; upgrade Siding", v, version)
	case v < 1:
		d.Fail(start, "there is no format version %d; the first is 1", v)
	}
}

// decodeList reads a list whose items count towards a limit.
func decodeList[T any](d *decoder, count *int, limit int, what string, item func(*T)) []T {
	return appendList(nil, d, count, limit, what, item)
}

// appendList is decodeList into an empty slice with room to spare.
func appendList[T any](items []T, d *decoder, count *int, limit int, what string, item func(*T)) []T {
	d.List(func(i int) {
		if *count++; *count > limit {
			d.Peek()
			d.Fail(d.Pos, "there are more %s than the limit of %d", what, limit)
		}
		if i == cap(items) {
			items = slices.Grow(items, 2*i+4) // append grows long slices in small steps, and copying then dominates
		}
		items = items[:i+1]
		item(&items[i])
	})
	return slices.Clip(items)
}
