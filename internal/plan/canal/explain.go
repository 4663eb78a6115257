package canal

import (
	"fmt"
	"strings"

	"example.com/siding/model"
)

// CapAdvice tells a planner who has got no schedule which settings to change. It is empty if there are no caps.
func (p *Plan) CapAdvice() string {
	var caps, flags []string
	if limit := p.Canal.MaxStop; limit != nil {
		caps, flags = append(caps, FormatDuration(*limit)+" at one stop"), append(flags, "--max-stop")
	}
	if limit := p.Canal.MaxWait; limit != nil {
		caps, flags = append(caps, FormatDuration(*limit)+" in all"), append(flags, "--max-wait")
	}
	if len(caps) == 0 {
		return ""
	}
	return fmt.Sprintf("a ship may wait at most %s; allow more minutes with %s. With %s none there is always a schedule",
		strings.Join(caps, " and "), strings.Join(flags, " or "), strings.Join(flags, " none "))
}

// Explain rewrites the messages of a schedule's violations in clock times and the sidings' names.
func (p *Plan) Explain(s *model.Schedule, violations []model.Violation) {
	e := explainer{Plan: p, jobs: map[string]int{}, starts: map[string][]int64{}, gaps: map[pairOn][2]int64{}}
	for j := range p.Instance.Jobs {
		e.jobs[p.Instance.Jobs[j].ID] = j
	}
	for _, entry := range s.Jobs {
		if _, repeated := e.starts[entry.ID]; !repeated {
			e.starts[entry.ID] = entry.Starts
		}
	}
	for _, separation := range p.Instance.Separations {
		e.gaps[pairOn{separation.Segment, separation.Jobs}] = separation.Gaps
	}
	for i := range violations {
		violations[i].Message = e.message(&violations[i])
	}
}

type explainer struct {
	*Plan
	jobs   map[string]int
	starts map[string][]int64
	gaps   map[pairOn][2]int64
}

type pairOn struct {
	segment int
	jobs    [2]string
}

// departure is a ship's start on the section of a violation.
type departure struct {
	model.Leg
	job          *model.Job
	ready, start int64
}

func (e *explainer) departure(id string, segment int) departure {
	j := e.jobs[id]
	d := departure{job: &e.Instance.Jobs[j]}
	end := d.job.Release
	for k, leg := range e.Instance.Route(j) {
		d.Leg, d.ready, d.start = leg, end+leg.Dwell, e.starts[id][k]
		if end = d.start + leg.Processing + leg.Transit; leg.Segment == segment {
			break
		}
	}
	return d
}

func (e *explainer) leaves(d departure) string {
	return fmt.Sprintf("%q leaves %s at %s", d.job.ID, e.Canal.Sidings[sidingBefore(d.Segment, d.job.Direction)].Name, e.Clock.Format(d.start))
}

func (e *explainer) message(v *model.Violation) string {
	switch v.Rule {
	case "missing-job":
		return fmt.Sprintf("%q is in the ship list, but not in the timetable", v.Jobs[0])
	case "unknown-job":
		return fmt.Sprintf("%q is in the timetable, but not in the ship list", v.Jobs[0])
	case "too-early", "max-stop", "max-wait":
		return e.aboutOne(v.Rule, e.departure(v.Jobs[0], v.Segment))
	case "opposing":
		return e.meeting(e.departure(v.Jobs[0], v.Segment), e.departure(v.Jobs[1], v.Segment))
	case "same-direction":
		ahead, behind := e.departure(v.Jobs[0], v.Segment), e.departure(v.Jobs[1], v.Segment)
		return e.tooClose(ahead, behind, ahead.Processing+ahead.job.Headway+max(0, ahead.Transit-behind.Transit))
	case "separation":
		a, b := e.departure(v.Jobs[0], v.Segment), e.departure(v.Jobs[1], v.Segment)
		gaps := e.gaps[pairOn{v.Segment, [2]string(v.Jobs)}]
		if b.start < a.start {
			return e.tooClose(b, a, gaps[1])
		}
		return e.tooClose(a, b, gaps[0])
	}
	return v.Message
}

func (e *explainer) aboutOne(rule string, d departure) string {
	switch rule {
	case "max-stop":
		return fmt.Sprintf("%s after a stop of %s, but --max-stop allows %s", e.leaves(d), FormatDuration(d.start-d.ready), FormatDuration(*d.job.MaxStop))
	case "max-wait":
		return fmt.Sprintf("%s and has then waited %s in all, but --max-wait allows %s", e.leaves(d), FormatDuration(d.start-d.Alone), FormatDuration(*d.job.MaxWait))
	}
	return fmt.Sprintf("%s, but is not ready to until %s", e.leaves(d), e.Clock.Format(d.ready))
}

func (e *explainer) meeting(first, second departure) string {
	reason := "no ships may meet there"
	if passage := e.Instance.Segments[first.Segment-1].Passage; passage != nil {
		reason = fmt.Sprintf("groups %d and %d add up to more than its passage number %d", *second.job.Group, *first.job.Group, *passage)
	}
	return fmt.Sprintf("%s, but the opposing %q is on the section %s until %s, and %s",
		e.leaves(second), first.job.ID, e.Canal.sectionName(first.Segment), e.Clock.Format(first.start+first.Processing+first.Transit), reason)
}

func (e *explainer) tooClose(ahead, behind departure, gap int64) string {
	return fmt.Sprintf("%s, too close behind %q, which leaves at %s; to keep its following distance it must wait until %s",
		e.leaves(behind), ahead.job.ID, e.Clock.Format(ahead.start), e.Clock.Format(ahead.start+gap))
}
