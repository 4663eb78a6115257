package canal

import (
	"fmt"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// build states the ships' passages in whole seconds after the clock's origin, each time rounded up.
func (p *Plan) build(ships []ship, report *table.Report) error {
	p.Instance = &model.Instance{Name: p.Canal.Name, Unit: "s", Jobs: make([]model.Job, len(ships))}
	if p.Canal.line == nil {
		p.buildCanal(ships, report)
	} else if err := p.buildLine(ships, report); err != nil {
		return err
	}
	if err := p.addClosures(report); err != nil {
		return err
	}
	if err := p.Instance.Validate(); err != nil {
		return fmt.Errorf("the list is too large to solve; split it, or lower its priorities: %w", err)
	}
	p.fixDepartures(ships, report)
	return nil
}

func (p *Plan) buildCanal(ships []ship, report *table.Report) {
	c, in := p.Canal, p.Instance
	in.Segments = make([]model.Segment, len(c.Sidings)-1)
	for i := range in.Segments {
		segment := &in.Segments[i]
		segment.Name, segment.Transit = c.SegmentName(i+1), c.transit(i+1, c.Speed)
		if i+1 < len(in.Segments) {
			segment.Siding = c.dwell(i+1, c.Speed)
		}
		if passage := c.Sidings[i].Passage; passage > 0 {
			segment.Passage = &passage
		}
	}
	for j := range ships {
		in.Jobs[j] = p.job(&ships[j])
	}
	p.addRoom(ships, report)
	if !p.addDistances(ships) {
		report.Notef(LongestDistances)
	}
}

func (c *Canal) transit(section int, speed int64) int64 {
	return seconds(c.Sidings[section].From-c.Sidings[section-1].To, speed)
}

func (c *Canal) dwell(siding int, speed int64) int64 {
	return seconds(c.Sidings[siding].To-c.Sidings[siding].From, speed)
}

// bareJob returns what ships and trains have in common.
func (p *Plan) bareJob(s *ship) model.Job {
	job := model.Job{ID: s.name, Direction: s.direction, Release: s.ready.instant - p.Clock.origin, Weight: s.priority, MaxStop: p.Canal.MaxStop, MaxWait: p.Canal.MaxWait}
	if s.due != nil {
		job.Due = new(s.due.instant - p.Clock.origin)
	}
	return job
}

func (p *Plan) job(s *ship) model.Job {
	c, job := p.Canal, p.bareJob(s)
	job.Processing = max(seconds(s.length, s.speed), 1) // with 0 a job could take no room, and overtake anywhere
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
			leg.Dwell = new(max(0, c.dwell(c.sidingBefore(section, s.direction), s.speed)-job.Processing))
		}
		job.Legs = append(job.Legs, leg)
	}
	return job
}
