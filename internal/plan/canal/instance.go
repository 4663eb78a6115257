package canal

import (
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// build states the ships' passages in whole seconds after the clock's origin, each time rounded up.
func (p *Plan) build(ships []ship, report *table.Report) {
	c := p.Canal
	in := &model.Instance{Name: c.Name, Unit: "s", Segments: make([]model.Segment, len(c.Sidings)-1), Jobs: make([]model.Job, len(ships))}
	p.Instance = in
	for i := range in.Segments {
		segment := &in.Segments[i]
		segment.Name, segment.Transit = c.sectionName(i+1), c.transit(i+1, c.Speed)
		if i+1 < len(in.Segments) {
			segment.Siding = c.dwell(i+1, c.Speed)
		}
		if passage := c.Sidings[i].Passage; passage > 0 {
			segment.Passage = &passage
		}
	}
	for j := range ships {
		in.Jobs[j] = c.job(&ships[j], p.Clock.origin)
	}
	if !c.keepDistances(in, ships) {
		report.Notef("too many ships could meet for each pair to get its own following distance, so all keep the longest; a shorter list or a lower --max-wait avoids this")
	}
}

func (c *Canal) transit(section int, speed int64) int64 {
	return seconds(c.Sidings[section].From-c.Sidings[section-1].To, speed)
}

func (c *Canal) dwell(siding int, speed int64) int64 {
	return seconds(c.Sidings[siding].To-c.Sidings[siding].From, speed)
}

func (c *Canal) job(s *ship, origin int64) model.Job {
	job := model.Job{
		ID: s.name, Direction: s.direction, Release: s.ready.instant - origin, Weight: s.priority,
		Processing: max(seconds(s.length, s.speed), 1), // with 0 a job could take no room, and overtake anywhere
		MaxStop:    c.MaxStop, MaxWait: c.MaxWait,
	}
	if s.due != nil {
		job.Due = new(s.due.instant - origin)
	}
	if s.group > 0 {
		job.Group = &s.group
	}
	from, to, step := s.first+1, s.last, 1
	if s.direction == model.Left {
		from, to, step = s.first, s.last+1, -1
	}
	if sections := (to-from)*step + 1; sections < len(c.Sidings)-1 {
		job.From, job.To = from, to
	}
	for section := from; section != to+step; section += step {
		var leg model.LegOverride
		if s.speed != c.Speed {
			leg.Transit = new(c.transit(section, s.speed))
		}
		// When the stern leaves a section, the bow is a ship's length into the siding. Counting that twice would
		// slow long ships down, and make shorter ones behind them stop at every siding.
		if section != from {
			leg.Dwell = new(max(0, c.dwell(sidingBefore(section, s.direction), s.speed)-job.Processing))
		}
		job.Legs = append(job.Legs, leg)
	}
	return job
}

// sidingBefore returns the index of the siding from which a ship enters a section.
func sidingBefore(section int, d model.Direction) int {
	if d == model.Left {
		return section
	}
	return section - 1
}

// sidingAfter returns the index of the siding in which a ship leaves a section.
func sidingAfter(section int, d model.Direction) int { return 2*section - 1 - sidingBefore(section, d) }
