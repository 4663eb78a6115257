package model

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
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
	legs, pairs int // so far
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

var (
	instanceShape   = shape{"an instance", []string{"segments", "jobs", "separations", "version", "name", "unit", "$schema"}, 2}
	segmentShape    = shape{"a segment", []string{"name", "transit", "siding", "compatible", "passage"}, 0}
	jobShape        = shape{"a job", []string{"id", "direction", "release", "processing", "from", "to", "headway", "group", "weight", "max_wait", "max_stop", "legs"}, 2}
	legShape        = shape{"a leg", []string{"processing", "transit", "dwell", "earliest"}, 0}
	separationShape = shape{"a separation", []string{"segment", "jobs", "gaps"}, 3}
	startsShape     = shape{"a job in a schedule", []string{"id", "starts"}, 2}
)

func (d *decoder) instance(in *Instance) {
	d.object(&instanceShape, func(key string) {
		switch key {
		case "version":
			d.version()
		case "name":
			in.Name = d.string()
		case "unit":
			in.Unit = d.string()
		case "$schema":
			d.string()
		case "segments":
			in.Segments = decodeList(d, new(int), maxSegments, "segments", d.segment)
		case "jobs":
			in.Jobs = decodeList(d, new(int), maxJobs, "jobs", d.job)
		case "separations":
			in.Separations = decodeList(d, new(int), maxPairs, "separations", d.separation)
		}
	})
	if d.err != nil && !d.has("segments") && (d.has("status") || d.has("jobs", 0, "starts")) {
		d.err.cause += " (this looks like a schedule, but an instance belongs here)"
	}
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

func (d *decoder) segment(s *Segment) {
	d.object(&segmentShape, func(key string) {
		switch key {
		case "name":
			s.Name = d.string()
		case "transit":
			s.Transit = d.integer()
		case "siding":
			s.Siding = d.integer()
		case "passage":
			s.Passage = new(d.integer())
		case "compatible":
			d.compatible(s)
		}
	})
}

func (d *decoder) compatible(s *Segment) {
	if d.peek() == '[' {
		s.Compatible = decodeList(d, &d.pairs, maxPairs, "compatible pairs", d.twoIDs)
		return
	}
	start := d.pos
	if s.AllCompatible = d.peek() == '"' && d.string() == "all"; !s.AllCompatible {
		d.pos = start
		d.expected(`"all" or a list of pairs of ids`)
	}
}

func (d *decoder) job(j *Job) {
	d.object(&jobShape, func(key string) {
		switch key {
		case "id":
			j.ID = d.string()
		case "direction":
			j.Direction = Direction(d.string())
		case "release":
			j.Release = d.integer()
		case "processing":
			j.Processing = d.integer()
		case "from":
			j.From = d.segmentNumber()
		case "to":
			j.To = d.segmentNumber()
		case "headway":
			j.Headway = d.integer()
		case "group":
			j.Group = new(d.integer())
		case "weight":
			j.Weight = d.weight()
		case "max_wait":
			j.MaxWait = new(d.integer())
		case "max_stop":
			j.MaxStop = new(d.integer())
		case "legs":
			start := d.pos
			if j.Legs = decodeList(d, &d.legs, maxLegs, "legs", d.leg); len(j.Legs) == 0 {
				d.fail(start, "the list is empty; give one object for each segment of the route, or leave the key out")
			}
		}
	})
}

func (d *decoder) leg(l *LegOverride) {
	d.object(&legShape, func(key string) {
		switch value := new(d.integer()); key {
		case "processing":
			l.Processing = value
		case "transit":
			l.Transit = value
		case "dwell":
			l.Dwell = value
		case "earliest":
			l.Earliest = value
		}
	})
}

func (d *decoder) separation(s *Separation) {
	d.object(&separationShape, func(key string) {
		switch key {
		case "segment":
			s.Segment = d.segmentNumber()
		case "jobs":
			d.twoIDs(&s.Jobs)
		case "gaps":
			d.two("gaps", func(i int) { s.Gaps[i] = d.integer() })
		}
	})
}

// weight refuses 0, which in a Job would stand for 1.
func (d *decoder) weight() int64 {
	d.peek()
	start, weight := d.pos, d.integer()
	if weight < 1 {
		d.fail(start, "%d is not positive", weight)
	}
	return weight
}

// segmentNumber refuses 0, which in a Job would stand for an end of the path.
func (d *decoder) segmentNumber() int {
	d.peek()
	start, n := d.pos, d.integer()
	if n < 1 || n > maxSegments {
		d.fail(start, "segment %d is off the path; segments are numbered from 1", n)
	}
	return int(n)
}

func (d *decoder) twoIDs(ids *[2]string) { d.two("ids", func(i int) { ids[i] = d.string() }) }

// two reads a list of exactly two items.
func (d *decoder) two(what string, item func(index int)) {
	if d.peek() != '[' {
		d.expected("a list of two " + what)
	}
	start, count := d.pos, 0
	d.list(func(i int) {
		if count++; i < 2 {
			item(i)
		} else {
			d.skip()
		}
	})
	if count != 2 {
		d.fail(start, "expected two %s, found %d", what, count)
	}
}

// decodeList reads a list whose items count towards a limit.
func decodeList[T any](d *decoder, count *int, limit int, what string, item func(*T)) (items []T) {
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

// schedule reads a schedule or a result. It skips other top-level keys, because results may gain fields.
func (d *decoder) schedule(s *Schedule) {
	start, seen, hasJobs, hint := d.pos, map[string]bool{}, false, ""
	d.members(func(key string, offset int) {
		switch {
		case seen[key]:
			d.fail(offset, "the key %s is repeated", quote(key))
		case len(seen) == maxTopKeys:
			d.fail(offset, "there are more top-level keys than the limit of %d", maxTopKeys)
		case d.null():
		case key == "version":
			d.version()
		case key == "jobs":
			s.Jobs, hasJobs = decodeList(d, new(int), maxJobs, "jobs", d.jobStarts), true
		default:
			if strings.HasPrefix(strings.ToLower(key), "job") {
				hint = ", not " + quote(key)
			}
			d.skip()
		}
		seen[key] = true
	})
	if !hasJobs {
		if status, found := seek(d.text, pathOf("status")); found && hint == "" {
			d.fail(start, `this result holds no schedule: its status is %s, and it has no "jobs"`, quote(status.string()))
		}
		d.fail(start, `a schedule needs the key "jobs"%s`, hint)
	}
	if d.err != nil && d.has("jobs", 0, "direction") && d.has("segments") {
		d.err.cause += " (this looks like an instance, but a schedule belongs here)"
	}
}

func (d *decoder) jobStarts(j *JobStarts) {
	d.object(&startsShape, func(key string) {
		if key == "id" {
			j.ID = d.string()
		} else {
			j.Starts = decodeList(d, &d.legs, maxLegs, "starts", func(start *int64) { *start = d.integer() })
		}
	})
}

// has reports whether the file holds a value at a path.
func (d *decoder) has(steps ...any) bool {
	_, found := seek(d.text, pathOf(steps...))
	return found
}
