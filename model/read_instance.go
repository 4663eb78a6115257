package model

import "strings"

var (
	instanceShape   = shape{"an instance", []string{"segments", "jobs", "separations", "version", "name", "unit", "$schema"}, 2, 2}
	segmentShape    = shape{"a segment", []string{"transit", "siding", "name", "compatible", "passage", "tracks", "room", "closed"}, 0, 2}
	jobShape        = shape{"a job", []string{"id", "direction", "release", "processing", "headway", "weight", "from", "to", "group", "max_wait", "max_stop", "legs", "length", "due"}, 2, 6}
	legShape        = shape{"a leg", []string{"processing", "transit", "dwell", "earliest", "window"}, 0, 0}
	capacityShape   = shape{"a limit for each direction", []string{"right", "left"}, 0, 0}
	separationShape = shape{"a separation", []string{"segment", "jobs", "gaps"}, 3, 3}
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
			in.Separations = d.separations()
		}
	})
	if d.err != nil && !d.has("segments") && (d.has("status") || d.has("jobs", 0, "starts")) {
		d.err.cause += " (this looks like a schedule, but an instance belongs here)"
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
		case "tracks":
			d.capacity(&s.Tracks)
		case "room":
			d.capacity(&s.Room)
		case "closed":
			s.Closed = decodeList(d, &d.closures, maxClosures, "closures", func(times *[2]int64) {
				d.two("times, [from, to]", func(i int) { times[i] = d.integer() })
			})
		}
	})
}

func (d *decoder) capacity(c *Capacity) {
	if d.peek() != '{' {
		c.Shared = new(d.integer())
		return
	}
	d.object(&capacityShape, func(key string) {
		if key == "right" {
			c.Right = new(d.integer())
		} else {
			c.Left = new(d.integer())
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
		case "length":
			j.Length = new(d.integer())
		case "due":
			j.Due = new(d.integer())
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
		if key == "window" {
			d.window(&l.Window)
			return
		}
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

func (d *decoder) window(w *Window) {
	ends := [2]**int64{&w.From, &w.To}
	d.two("times, [from, to]", func(i int) {
		if !d.null() {
			*ends[i] = new(d.integer())
		}
	})
}

// separations make up most of a large file, so the list is allocated once.
func (d *decoder) separations() []Separation {
	const shortest = len(`{"segment":1,"jobs":["a","b"],"gaps":[1,1]}`)
	rest := d.text[d.pos:]
	list := make([]Separation, 0, min(strings.Count(rest, "{"), len(rest)/shortest))
	if list = appendList(list, d, new(int), maxPairs, "separations", d.separation); len(list) == 0 {
		return nil
	}
	return list
}

// usualSeparation is a short cut for keys in their usual order. If it fails, it consumes nothing.
func (d *decoder) usualSeparation(s *Separation) bool {
	ahead := scanner{text: d.text, pos: d.pos}
	if !ahead.take('{') || !ahead.literal(`"segment":`) {
		return false
	}
	n := ahead.integer()
	if n < 1 || n > maxSegments || !ahead.take(',') || !ahead.literal(`"jobs":`) || !ahead.take('[') {
		return false
	}
	s.Segment, s.Jobs[0] = int(n), ahead.string()
	if !ahead.take(',') {
		return false
	}
	if s.Jobs[1] = ahead.string(); !ahead.literal("],") || !ahead.literal(`"gaps":`) || !ahead.take('[') {
		return false
	}
	if s.Gaps[0] = ahead.integer(); !ahead.take(',') {
		return false
	}
	if s.Gaps[1] = ahead.integer(); !ahead.literal("]}") {
		return false
	}
	d.pos = ahead.pos
	return true
}

func (d *decoder) separation(s *Separation) {
	if d.usualSeparation(s) {
		return
	}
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
