package canal

import (
	"slices"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// acceptDepartures counts a ship's waiting from its departure if that has broken a rule: the past cannot be refused.
func (r *shipReader) acceptDepartures(ships []ship) {
	var early, late []int
	for j := range ships {
		s := &ships[j]
		if s.departed == nil {
			continue
		}
		switch wait := s.departed.instant - s.ready.instant; {
		case wait < 0:
			s.ready, early = s.departed, append(early, s.row)
		case wait > r.canal.longestDelay(0):
			s.ready, late = s.departed, append(late, s.row)
		}
	}
	r.t.NoteRows(early, "the %s has departed before its %s, and counts from when it did", r.noun(), r.readyField)
	r.t.NoteRows(late, "the %s has waited longer than the caps allow before it departed; its waiting counts from then", r.noun())
}

// fixDepartures fixes the first move of each ship that has departed. Where those moves already break a rule, between
// two of them or with a closure, it lifts the rule and says so.
func (p *Plan) fixDepartures(ships []ship, report *table.Report) {
	past, moves := p.pastOf(ships)
	for len(past.Jobs) > 0 {
		_, violations := model.Check(past, moves)
		violations = slices.DeleteFunc(violations, func(v model.Violation) bool {
			return !slices.Contains([]string{"same-direction", "opposing", "separation", "closed"}, v.Rule)
		})
		if len(violations) == 0 {
			return
		}
		told := &Plan{Canal: p.Canal, Instance: past, Clock: p.Clock, Trains: p.Trains}
		told.Explain(moves, violations)
		e := told.explainer(moves)
		for _, v := range violations {
			if v.Rule == "closed" {
				d := e.departure(v.Jobs[0], v.Segment)
				report.Notef("warning: %s; it is under way, so the closure begins when it has left", v.Message)
				postpone(&past.Segments[v.Segment-1], d.start, d.end())
				continue
			}
			if !p.Canal.IsStation(v.Segment) {
				report.Notef("warning: %s; both have departed, so the plan accepts that", v.Message)
			}
			lift(past, v.Segment, [2]string(v.Jobs))
			lift(p.Instance, v.Segment, [2]string(v.Jobs))
		}
	}
}

// pastOf sets the windows of the ships that have departed, and returns their first sections as an instance of its own,
// which shares the segments, with its one schedule.
func (p *Plan) pastOf(ships []ship) (*model.Instance, *model.Schedule) {
	past, moves := &model.Instance{Segments: p.Instance.Segments}, &model.Schedule{}
	on := map[string][2]int{} // the lowest and the highest segment
	for j, s := range ships {
		if s.departed == nil {
			continue
		}
		job, route := p.Instance.Jobs[j], p.Instance.Route(j)
		starts := []int64{s.departed.instant - p.Clock.origin}
		if p.Canal.line != nil { // its first station, its first section, and the station where that ends
			starts = append(starts, starts[0], starts[0]+route[1].Transit)
		}
		for k := range starts[:min(len(starts), 2)] {
			job.Legs[k].Window = model.Window{From: new(starts[k]), To: new(starts[k])}
		}
		job.From, job.To, job.Legs = route[0].Segment, route[len(starts)-1].Segment, job.Legs[:len(starts)]
		on[job.ID] = [2]int{min(job.From, job.To), max(job.From, job.To)}
		past.Jobs, moves.Jobs = append(past.Jobs, job), append(moves.Jobs, model.JobStarts{ID: job.ID, Starts: starts})
	}
	for _, s := range p.Instance.Separations {
		a, b := on[s.Jobs[0]], on[s.Jobs[1]]
		if max(a[0], b[0]) <= s.Segment && s.Segment <= min(a[1], b[1]) {
			past.Separations = append(past.Separations, s)
		}
	}
	return past, moves
}

// anyGap is a separation that all starts keep, and so lifts the rules between two jobs on a segment.
var anyGap = [2]int64{0, 1}

func lift(in *model.Instance, segment int, jobs [2]string) {
	in.Separations = slices.DeleteFunc(in.Separations, func(s model.Separation) bool {
		return s.Segment == segment && (s.Jobs == jobs || s.Jobs == [2]string{jobs[1], jobs[0]})
	})
	in.Separations = append(in.Separations, model.Separation{Segment: segment, Jobs: jobs, Gaps: anyGap})
}

// postpone begins the closures that overlap a passage at its end.
func postpone(segment *model.Segment, start, end int64) {
	for i, closed := range segment.Closed {
		if closed[0] < end && closed[1] > start {
			segment.Closed[i][0] = end
		}
	}
	segment.Closed = slices.DeleteFunc(segment.Closed, func(closed [2]int64) bool { return closed[0] >= closed[1] })
}
