package model

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"strings"
)

// WriteInstance writes an instance file with one segment, job or separation on each line. It does not validate.
func WriteInstance(w io.Writer, in *Instance) error {
	_, err := w.Write(instanceText(in))
	return err
}

// WriteSchedule writes a schedule file with one job on each line.
func WriteSchedule(w io.Writer, s *Schedule) error {
	_, err := w.Write(scheduleText(s))
	return err
}

// MarshalJSON makes encoding/json write an instance file.
func (in Instance) MarshalJSON() ([]byte, error) { return instanceText(&in), nil }

// MarshalJSON makes encoding/json write a schedule file.
func (s Schedule) MarshalJSON() ([]byte, error) { return scheduleText(&s), nil }

func instanceText(in *Instance) []byte {
	p := newPrinter()
	p.label("name", in.Name)
	p.label("unit", in.Unit)
	printLines(p, "segments", in.Segments, p.segment)
	printLines(p, "jobs", in.Jobs, p.job)
	if len(in.Separations) > 0 {
		printLines(p, "separations", in.Separations, p.separation)
	}
	return append(p.out, "\n}\n"...)
}

func scheduleText(s *Schedule) []byte {
	p := newPrinter()
	printLines(p, "jobs", s.Jobs, func(job JobStarts) {
		p.key("id").quoted(job.ID)
		printList(p.key("starts"), job.Starts, p.integer)
	})
	return append(p.out, "\n}\n"...)
}

// printer appends JSON text.
type printer struct{ out []byte }

func newPrinter() *printer {
	p := &printer{}
	p.raw("{\n \"version\": ").integer(version)
	return p
}

func (p *printer) segment(s Segment) {
	if s.Name != "" {
		p.key("name").quoted(s.Name)
	}
	p.key("transit").integer(s.Transit)
	p.unlessZero("siding", s.Siding)
	p.unlessNil("passage", s.Passage)
	if s.AllCompatible {
		p.key("compatible").quoted("all")
	} else if len(s.Compatible) > 0 {
		printList(p.key("compatible"), s.Compatible, func(ids [2]string) { printList(p, ids[:], p.quoted) })
	}
	p.capacity("tracks", s.Tracks)
	p.capacity("room", s.Room)
	if len(s.Closed) > 0 {
		printList(p.key("closed"), s.Closed, func(times [2]int64) { printList(p, times[:], p.integer) })
	}
}

func (p *printer) capacity(key string, c Capacity) {
	if c.Shared != nil {
		p.key(key).integer(*c.Shared)
	} else if c != (Capacity{}) {
		p.key(key).raw("{")
		p.unlessNil("right", c.Right)
		p.unlessNil("left", c.Left)
		p.raw("}")
	}
}

func (p *printer) job(j Job) {
	p.key("id").quoted(j.ID)
	p.key("direction").quoted(string(j.Direction))
	p.key("release").integer(j.Release)
	p.unlessZero("processing", j.Processing)
	p.unlessZero("from", int64(j.From))
	p.unlessZero("to", int64(j.To))
	p.unlessZero("headway", j.Headway)
	p.unlessNil("group", j.Group)
	p.unlessZero("weight", j.Weight)
	p.unlessNil("length", j.Length)
	p.unlessNil("due", j.Due)
	p.unlessNil("max_wait", j.MaxWait)
	p.unlessNil("max_stop", j.MaxStop)
	if len(j.Legs) > 0 {
		printList(p.key("legs"), j.Legs, p.leg)
	}
}

func (p *printer) leg(l LegOverride) {
	p.raw("{")
	p.unlessNil("processing", l.Processing)
	p.unlessNil("transit", l.Transit)
	p.unlessNil("dwell", l.Dwell)
	p.unlessNil("earliest", l.Earliest)
	if l.Window != (Window{}) {
		printList(p.key("window"), []*int64{l.Window.From, l.Window.To}, func(end *int64) {
			if end == nil {
				p.raw("null")
			} else {
				p.integer(*end)
			}
		})
	}
	p.raw("}")
}

func (p *printer) separation(s Separation) {
	p.key("segment").integer(int64(s.Segment))
	printList(p.key("jobs"), s.Jobs[:], p.quoted)
	printList(p.key("gaps"), s.Gaps[:], p.integer)
}

// label writes a top-level text, unless it is empty.
func (p *printer) label(key, value string) {
	if value != "" {
		p.raw(",\n \"" + key + "\": ").quoted(value)
	}
}

// printLines writes a top-level list of objects, one on each line.
func printLines[T any](p *printer, key string, items []T, fields func(T)) {
	p.raw(",\n \"" + key + "\": [")
	for i, item := range items {
		p.raw("\n  {")
		fields(item)
		if i < len(items)-1 {
			p.raw("},")
		} else {
			p.raw("}\n ")
		}
	}
	p.raw("]")
}

func printList[T any](p *printer, items []T, each func(T)) {
	p.raw("[")
	for i, item := range items {
		if i > 0 {
			p.raw(", ")
		}
		each(item)
	}
	p.raw("]")
}

func (p *printer) key(name string) *printer {
	if p.out[len(p.out)-1] != '{' {
		p.raw(", ")
	}
	return p.raw(`"`).raw(name).raw(`": `)
}

func (p *printer) unlessZero(key string, value int64) {
	if value != 0 {
		p.key(key).integer(value)
	}
}

func (p *printer) unlessNil(key string, value *int64) {
	if value != nil {
		p.key(key).integer(*value)
	}
}

func (p *printer) raw(text string) *printer {
	p.out = append(p.out, text...)
	return p
}

func (p *printer) integer(value int64) { p.out = strconv.AppendInt(p.out, value, 10) }

func (p *printer) quoted(text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		p.raw(`"`).raw(text).raw(`"`)
		return
	}
	var escaped bytes.Buffer
	encoder := json.NewEncoder(&escaped)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes, and a buffer takes every write
	p.out = append(p.out, bytes.TrimSpace(escaped.Bytes())...)
}
