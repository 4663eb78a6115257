package model

import (
	"strings"

	"example.com/siding/internal/jsonfile"
)

var (
	instanceShape   = jsonfile.NewShape("an instance", []string{"segments", "jobs", "separations", "version", "name", "unit", "$schema"}, 2, 2)
	segmentShape    = jsonfile.NewShape("a segment", []string{"transit", "siding", "name", "compatible", "passage", "tracks", "room", "closed"}, 0, 2)
	jobShape        = jsonfile.NewShape("a job", []string{"id", "direction", "release", "processing", "headway", "weight", "from", "to", "group", "max_wait", "max_stop", "legs", "length", "due"}, 2, 6)
	legShape        = jsonfile.NewShape("a leg", []string{"processing", "transit", "dwell", "earliest", "window"}, 0, 0)
	capacityShape   = jsonfile.NewShape("a limit for each direction", []string{"right", "left"}, 0, 0)
	separationShape = jsonfile.NewShape("a separation", []string{"segment", "jobs", "gaps"}, 3, 3)
)

func (d *decoder) instance(in *Instance) {
	d.Object(&instanceShape, func(key string) {
		switch key {
		case "version":
			d.version()
		case "name":
			in.Name = d.Quoted()
		case "unit":
			in.Unit = d.Quoted()
		case "$schema":
			d.Quoted()
		case "segments":
			in.Segments = decodeList(d, new(int), maxSegments, "segments", d.segment)
		case "jobs":
			in.Jobs = decodeList(d, new(int), maxJobs, "jobs", d.job)
		case "separations":
			in.Separations = d.separations()
		}
	})
	if d.Err != nil && !jsonfile.Has(d.Text, "segments") && (jsonfile.Has(d.Text, "status") || jsonfile.Has(d.Text, "jobs", 0, "starts")) {
		d.Err.Cause += " (this looks like a schedule, but an instance belongs here)"
	}
}

func (d *decoder) segment(s *Segment) {
	d.Object(&segmentShape, func(key string) {
		switch key {
		case "name":
			s.Name = d.Quoted()
		case "transit":
			s.Transit = d.Integer()
		case "siding":
			s.Siding = d.Integer()
		case "passage":
			s.Passage = new(d.Integer())
		case "compatible":
			d.compatible(s)
		case "tracks":
			d.capacity(&s.Tracks)
		case "room":
			d.capacity(&s.Room)
		case "closed":
			s.Closed = decodeList(d, &d.closures, maxClosures, "closures", func(times *[2]int64) {
				d.two("times, [from, to]", func(i int) { times[i] = d.Integer() })
			})
		}
	})
}

func (d *decoder) capacity(c *Capacity) {
	if d.Peek() != '{' {
		c.Shared = new(d.Integer())
		return
	}
	d.Object(&capacityShape, func(key string) {
		if key == "right" {
			c.Right = new(d.Integer())
		} else {
			c.Left = new(d.Integer())
		}
	})
}

func (d *decoder) compatible(s *Segment) {
	if d.Peek() == '[' {
		s.Compatible = decodeList(d, &d.pairs, maxPairs, "compatible pairs", d.twoIDs)
		return
	}
	start := d.Pos
	if s.AllCompatible = d.Peek() == '"' && d.Quoted() == "all"; !s.AllCompatible {
		d.Pos = start
		d.Expected(`"all" or a list of pairs of ids`)
	}
}

func (d *decoder) job(j *Job) {
	d.Object(&jobShape, func(key string) {
		switch key {
		case "id":
			j.ID = d.Quoted()
		case "direction":
			j.Direction = Direction(d.Quoted())
		case "release":
			j.Release = d.Integer()
		case "processing":
			j.Processing = d.Integer()
		case "from":
			j.From = d.segmentNumber()
		case "to":
			j.To = d.segmentNumber()
		case "headway":
			j.Headway = d.Integer()
		case "group":
			j.Group = new(d.Integer())
		case "weight":
			j.Weight = d.weight()
		case "max_wait":
			j.MaxWait = new(d.Integer())
		case "max_stop":
			j.MaxStop = new(d.Integer())
		case "length":
			j.Length = new(d.Integer())
		case "due":
			j.Due = new(d.Integer())
		case "legs":
			start := d.Pos
			if j.Legs = decodeList(d, &d.legs, maxLegs, "legs", d.leg); len(j.Legs) == 0 {
				d.Fail(start, "the list is empty; give one object for each segment of the route, or leave the key out")
			}
		}
	})
}

func (d *decoder) leg(l *LegOverride) {
	d.Object(&legShape, func(key string) {
		if key == "window" {
			d.window(&l.Window)
			return
		}
		switch value := new(d.Integer()); key {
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

func (d *decoder) window(w *Window) {
	ends := [2]**int64{&w.From, &w.To}
	d.two("times, [from, to]", func(i int) {
		if !d.Null() {
			*ends[i] = new(d.Integer())
		}
	})
}

// separations make up most of a large file, so the list is allocated once.
func (d *decoder) separations() []Separation {
	const shortest = len(`{"segment":1,"jobs":["a","b"],"gaps":[1,1]}`)
	rest := d.Text[d.Pos:]
	list := make([]Separation, 0, min(strings.Count(rest, "{"), len(rest)/shortest))
	if list = appendList(list, d, new(int), maxPairs, "separations", d.separation); len(list) == 0 {
		return nil
	}
	return list
}

// usualSeparation is a short cut for keys in their usual order. If it fails, it consumes nothing.
func (d *decoder) usualSeparation(s *Separation) bool {
	ahead := jsonfile.Scanner{Text: d.Text, Pos: d.Pos}
	if !ahead.Take('{') || !ahead.Literal(`"segment":`) {
		return false
	}
	n := ahead.Integer()
	if n < 1 || n > maxSegments || !ahead.Take(',') || !ahead.Literal(`"jobs":`) || !ahead.Take('[') {
		return false
	}
	s.Segment, s.Jobs[0] = int(n), ahead.Quoted()
	if !ahead.Take(',') {
		return false
	}
	if s.Jobs[1] = ahead.Quoted(); !ahead.Literal("],") || !ahead.Literal(`"gaps":`) || !ahead.Take('[') {
		return false
	}
	if s.Gaps[0] = ahead.Integer(); !ahead.Take(',') {
		return false
	}
	if s.Gaps[1] = ahead.Integer(); !ahead.Literal("]}") {
		return false
	}
	d.Pos = ahead.Pos
	return true
}

func (d *decoder) separation(s *Separation) {
	if d.usualSeparation(s) {
		return
	}
	d.Object(&separationShape, func(key string) {
		switch key {
		case "segment":
			s.Segment = d.segmentNumber()
		case "jobs":
			d.twoIDs(&s.Jobs)
		case "gaps":
			d.two("gaps", func(i int) { s.Gaps[i] = d.Integer() })
		}
	})
}

// weight refuses 0, which in a Job would stand for 1.
func (d *decoder) weight() int64 {
	d.Peek()
	start, weight := d.Pos, d.Integer()
	if weight < 1 {
		d.Fail(start, "%d is not positive", weight)
	}
	return weight
}

// segmentNumber refuses 0, which in a Job would stand for an end of the path.
func (d *decoder) segmentNumber() int {
	d.Peek()
	start, n := d.Pos, d.Integer()
	if n < 1 || n > maxSegments {
		d.Fail(start, "segment %d is off the path; segments are numbered from 1", n)
	}
	return int(n)
}

func (d *decoder) twoIDs(ids *[2]string) { d.two("ids", func(i int) { ids[i] = d.Quoted() }) }

// two reads a list of exactly two items.
func (d *decoder) two(what string, item func(index int)) {
	if d.Peek() != '[' {
		d.Expected("a list of two " + what)
	}
	start, count := d.Pos, 0
	d.List(func(i int) {
		if count++; i < 2 {
			item(i)
		} else {
			d.Skip()
		}
	})
	if count != 2 {
		d.Fail(start, "expected two %s, found %d", what, count)
	}
}
