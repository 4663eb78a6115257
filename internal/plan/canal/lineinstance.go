package canal

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// buildLine makes a segment of each station and each section. A train takes no time to pass a station, and waits there
// on its track. Between a section and the station at its end there is no room, so it never waits on the open line.
func (p *Plan) buildLine(trains []ship, report *table.Report) error {
	c, in := p.Canal, p.Instance
	for i, s := range c.Sidings {
		station := model.Segment{Name: s.Name, AllCompatible: true}
		if s.Tracks > 0 {
			station.Tracks.Shared = new(s.Tracks)
		}
		if i == len(c.Sidings)-1 {
			in.Segments = append(in.Segments, station)
			break
		}
		station.Room.Left = new(int64(0))
		in.Segments = append(in.Segments, station, model.Segment{Name: c.SegmentName(2*i + 2), AllCompatible: s.Double, Room: model.Capacity{Right: new(int64(0))}})
	}
	var late []int
	for j := range trains {
		in.Jobs[j] = p.train(&trains[j])
		for _, leg := range in.Route(j) {
			if section := &in.Segments[leg.Segment-1]; section.Transit == 0 || leg.Transit < section.Transit {
				section.Transit = leg.Transit // only to draw it to scale
			}
			if due := in.Jobs[j].Due; due != nil && leg.Segment == in.Jobs[j].To && leg.Alone > *due {
				late = append(late, trains[j].row)
			}
		}
	}
	report.NoteRows(late, "the train is late even alone, since its running times and stops take longer than is planned")
	return p.separateTrains()
}

func (p *Plan) train(s *ship) model.Job {
	job := p.bareJob(s)
	job.From, job.To, job.Headway = 2*s.first+1, 2*s.last+1, p.Canal.line.headway
	stations := s.stations()
	for i, station := range stations[:len(stations)-1] {
		section := model.LegOverride{Transit: new(s.runs[min(station, stations[i+1])])}
		if planned, calls := s.calls[station]; calls {
			section.Dwell = new(planned.least())
			if planned.departure != nil {
				section.Earliest = new(planned.departure.instant - p.Clock.origin)
			}
		}
		job.Legs = append(job.Legs, model.LegOverride{}, section)
	}
	job.Legs = append(job.Legs, model.LegOverride{})
	return job
}

// farApart is how far two trains' times alone must differ for the model's own rules to do between them. Those lack only
// the clearance.
const farApart = 12 * 3600

// separateTrains keeps opposing trains the clearance apart on single track; without it, two could change places in an
// instant at a station that is full. It also lifts the headway between a train that starts at a station and one that
// arrives there, since the first does not come by the section.
func (p *Plan) separateTrains() error {
	type visit struct {
		model.Leg
		job    *model.Job
		starts bool
	}
	in := p.Instance
	visits := make([][]visit, len(in.Segments))
	for j := range in.Jobs {
		for k, leg := range in.Route(j) {
			visits[leg.Segment-1] = append(visits[leg.Segment-1], visit{leg, &in.Jobs[j], k == 0})
		}
	}
	for i, on := range visits {
		slices.SortStableFunc(on, func(a, b visit) int { return cmp.Compare(a.Alone, b.Alone) })
		for k, a := range on {
			for _, b := range on[k+1:] {
				gaps := anyGap
				if b.Alone-a.Alone > farApart {
					break
				}
				if same := a.job.Direction == b.job.Direction; !same && !in.Segments[i].AllCompatible {
					gaps = [2]int64{a.Transit + p.Canal.line.clearance, b.Transit + p.Canal.line.clearance}
				} else if !same || a.starts == b.starts {
					continue
				}
				if len(in.Separations) == maxSeparations {
					return fmt.Errorf("more than the limit of %d pairs of trains could meet on a section; split the list", maxSeparations)
				}
				in.Separations = append(in.Separations, model.Separation{Segment: i + 1, Jobs: [2]string{a.job.ID, b.job.ID}, Gaps: gaps})
			}
		}
	}
	return nil
}
