package canal

import (
	"fmt"
	"slices"
	"strconv"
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
	advice := fmt.Sprintf("a %s may wait at most %s; allow more minutes with %s", p.Nouns().Job, strings.Join(caps, " and "), strings.Join(flags, " or "))
	if slices.ContainsFunc(p.Instance.Jobs, func(job model.Job) bool { return job.Legs[0].Window.To != nil }) {
		return advice
	}
	return fmt.Sprintf("%s. With %s none there is always a schedule", advice, strings.Join(flags, " none "))
}

// Explain rewrites the messages of a schedule's violations in clock times and the names of places.
func (p *Plan) Explain(s *model.Schedule, violations []model.Violation) {
	e := p.explainer(s)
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

func (p *Plan) explainer(s *model.Schedule) *explainer {
	e := &explainer{Plan: p, jobs: map[string]int{}, starts: map[string][]int64{}, gaps: map[pairOn][2]int64{}}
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
	return e
}

// departure is a ship's start on the segment of a violation.
type departure struct {
	model.Leg
	job          *model.Job
	index        int // of the leg
	ready, start int64
}

func (d departure) end() int64 { return d.start + d.Processing + d.Transit }

func (e *explainer) departure(id string, segment int) departure {
	j := e.jobs[id]
	d := departure{job: &e.Instance.Jobs[j]}
	end := d.job.Release
	for k, leg := range e.Instance.Route(j) {
		d.Leg, d.index, d.ready, d.start = leg, k, end+leg.Dwell, e.starts[id][k]
		if end = d.end(); leg.Segment == segment {
			break
		}
	}
	return d
}

func (e *explainer) verb(d departure) string {
	if e.Canal.IsStation(d.Segment) && d.index > 0 {
		return "reaches"
	}
	return "leaves"
}

func (e *explainer) leaves(d departure) string {
	return fmt.Sprintf("%q %s %s at %s", d.job.ID, e.verb(d), e.Canal.Place(d.Segment, d.job.Direction), e.Clock.Format(d.start))
}

func (e *explainer) message(v *model.Violation) string {
	switch v.Rule {
	case "missing-job":
		return fmt.Sprintf("%q is in the %s list, but not in the timetable", v.Jobs[0], e.Nouns().Job)
	case "unknown-job":
		return fmt.Sprintf("%q is in the timetable, but not in the %s list", v.Jobs[0], e.Nouns().Job)
	case "too-early", "max-stop", "max-wait", "window", "closed":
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
			a, b, gaps[0] = b, a, gaps[1]
		}
		if a.job.Direction != b.job.Direction {
			return e.meeting(a, b)
		}
		return e.tooClose(a, b, gaps[0])
	case "room":
		return e.noRoom(v)
	case "tracks":
		return e.noTrack(v)
	}
	return v.Message
}

func (e *explainer) aboutOne(rule string, d departure) string {
	own := d.job.Legs[d.index]
	switch {
	case rule == "max-stop":
		return fmt.Sprintf("%s after a stop of %s, but --max-stop allows %s", e.leaves(d), FormatDuration(d.start-d.ready), FormatDuration(*d.job.MaxStop))
	case rule == "max-wait":
		return fmt.Sprintf("%s and has then waited %s in all, but --max-wait allows %s", e.leaves(d), FormatDuration(d.start-d.Alone), FormatDuration(*d.job.MaxWait))
	case rule == "closed":
		closures := e.Instance.Segments[d.Segment-1].Closed
		closed := closures[max(0, slices.IndexFunc(closures, func(c [2]int64) bool { return c[0] < d.end() && c[1] > d.start }))]
		return fmt.Sprintf("%s and is on the section %s until %s, but that is closed from %s to %s",
			e.leaves(d), e.Canal.SegmentName(d.Segment), e.Clock.Format(d.end()), e.Clock.Format(closed[0]), e.Clock.Format(closed[1]))
	case rule == "window":
		return fmt.Sprintf("%s, but %s", e.leaves(d), e.window(own.Window, d.start))
	case own.Earliest != nil && *own.Earliest > d.ready:
		return fmt.Sprintf("%s, before its planned departure at %s", e.leaves(d), e.Clock.Format(*own.Earliest))
	}
	return fmt.Sprintf("%s, but is not ready to until %s", e.leaves(d), e.Clock.Format(d.ready))
}

func (e *explainer) window(w model.Window, start int64) string {
	switch {
	case w.From != nil && w.To != nil && *w.From == *w.To:
		return "that departure is fixed at " + e.Clock.Format(*w.From)
	case w.From != nil && start < *w.From:
		return "may not before " + e.Clock.Format(*w.From)
	}
	return "must by " + e.Clock.Format(*w.To)
}

func (e *explainer) meeting(first, second departure) string {
	reason := fmt.Sprintf("no %ss may meet there", e.Nouns().Job)
	if passage := e.Instance.Segments[first.Segment-1].Passage; passage != nil {
		reason = fmt.Sprintf("groups %d and %d add up to more than its passage number %d", *second.job.Group, *first.job.Group, *passage)
	} else if e.Canal.line != nil {
		reason = "the single track is not clear before " + e.Clock.Format(first.end()+e.Canal.line.clearance)
	}
	return fmt.Sprintf("%s, but the opposing %q is on the section %s until %s, and %s",
		e.leaves(second), first.job.ID, e.Canal.SegmentName(first.Segment), e.Clock.Format(first.end()), reason)
}

func (e *explainer) tooClose(ahead, behind departure, gap int64) string {
	rule := "its following distance"
	if e.Canal.line != nil {
		rule = "the headway"
	}
	return fmt.Sprintf("%s, too close behind %q, which %s at %s; to keep %s it must wait until %s",
		e.leaves(behind), ahead.job.ID, strings.Replace(e.verb(ahead), "reaches", "arrives", 1), e.Clock.Format(ahead.start), rule, e.Clock.Format(ahead.start+gap))
}

// noRoom is about the siding at the right end of the violation's segment.
func (e *explainer) noRoom(v *model.Violation) string {
	next := v.Segment
	direction := e.Instance.Jobs[e.jobs[v.Jobs[0]]].Direction
	if direction == model.Right {
		next++
	}
	d := e.departure(v.Jobs[0], next)
	place, from, to := e.Canal.Place(next, direction), e.Clock.Format(d.ready), e.Clock.Format(d.start)
	if e.Canal.line != nil {
		return fmt.Sprintf("%q stands on the open line before %s from %s to %s, but trains wait only in stations", d.job.ID, place, from, to)
	}
	var taken int64
	for _, id := range v.Jobs {
		taken += *e.Instance.Jobs[e.jobs[id]].Length
	}
	who := "it takes"
	if len(v.Jobs) > 1 {
		who = "with " + quoted(v.Jobs[1:]) + " it takes"
	}
	return fmt.Sprintf("%q stops at %s from %s to %s; %s %d m, gaps included, but the siding has room for %d m each way",
		d.job.ID, place, from, to, who, taken, *e.Instance.Segments[v.Segment-1].Room.For(direction))
}

func (e *explainer) noTrack(v *model.Violation) string {
	tracks := "only 1 track"
	if n := *e.Instance.Segments[v.Segment-1].Tracks.Shared; n > 1 {
		tracks = fmt.Sprintf("only %d tracks", n)
	}
	message := fmt.Sprintf("%s, but that station has %s", e.leaves(e.departure(v.Jobs[0], v.Segment)), tracks)
	if len(v.Jobs) > 1 {
		message += ", taken by " + quoted(v.Jobs[1:])
	}
	return message
}

func quoted(names []string) string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = strconv.Quote(name)
	}
	return strings.Join(list, ", ")
}
