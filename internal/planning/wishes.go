package planning

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/stops"
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// A wish is a row of three cells in CSV: a job, the place that it leaves, and a time or another job.

// HoldAt returns the entry of Request.Holds that fixes the start of a job's leg. Both are given by their index. On a
// line, a station's leg stands for the departure that decides it.
func (p *Problem) HoldAt(job, leg int, t int64) string {
	return p.wish(job, p.shown.Route(job)[leg].Segment, p.FormatTime(t))
}

// OtherOrder returns the entry of Request.Firsts that lets a job that stops go before the first that it waits for.
// There is none if it waits for no job that uses the same segment.
func (p *Problem) OtherOrder(stop stops.Stop) (wish string, ok bool) {
	segment := stop.Segment
	if stop.Cause == stops.Traffic && !p.isStation(stop.At) {
		segment = stop.At
	}
	if route := p.shown.Route(stop.Job); p.isStation(segment) && stop.Leg+1 < len(route) {
		segment = route[stop.Leg+1].Segment
	}
	for _, other := range stop.WaitsFor {
		if legOn(p.shown.Route(other), segment) >= 0 {
			return p.wish(stop.Job, segment, p.shown.Jobs[other].ID), true
		}
	}
	return "", false
}

func (p *Problem) wish(j, segment int, last string) string {
	var text strings.Builder
	job := &p.shown.Jobs[j]
	_ = csv.NewWriter(&text).WriteAll([][]string{{job.ID, p.timetable().Place(segment, job.Direction), last}}) // a Builder does not fail
	return strings.TrimSuffix(text.String(), "\n")
}

func (p *Problem) readWish(text, example string) (d canal.Departure, last string, err error) {
	r := csv.NewReader(strings.NewReader(text))
	r.FieldsPerRecord, r.TrimLeadingSpace, r.LazyQuotes = 3, true, true
	cells, err := r.Read()
	if err != nil {
		return d, "", fmt.Errorf("give three parts, as in %q; put a name that has a comma in double quotes", example)
	}
	d, err = p.timetable().FindDeparture(cells[0], cells[1])
	return d, cells[2], err
}

// hold fixes the departures that the plans mark, and then those that the request names.
func (p *Problem) hold() error {
	for _, plan := range []*Given{p.kept, p.start} {
		if len(plan.marks()) == 0 {
			continue
		}
		starts := startsByID(plan.Schedule)
		for _, d := range plan.fixed {
			p.holdAt(d, starts[p.shown.Jobs[d.Job].ID][d.Leg])
		}
	}
	for _, text := range p.request.Holds {
		d, t, err := p.readHold(text)
		if err != nil {
			return &InputError{Setting: "hold", Value: text, Err: err}
		}
		p.holdAt(d, t)
	}
	return nil
}

func (p *Problem) readHold(text string) (d canal.Departure, t int64, err error) {
	example := "A,2,300"
	if p.List != nil {
		example = "Anna,Aue,2026-03-13 08:30"
	}
	d, when, err := p.readWish(text, example)
	switch {
	case err != nil:
	case p.List != nil:
		t, err = p.List.Clock.Parse(when, p.shown.Route(d.Job)[d.Leg].Alone)
	default:
		t, err = p.ParseTime(when)
	}
	return d, t, err
}

func (p *Problem) holdAt(d canal.Departure, t int64) {
	job, route := &p.shown.Jobs[d.Job], p.shown.Route(d.Job)
	if w := job.Legs[d.Leg].Window; !p.marks[d].Fixed && (t < atLeast(t, w.From) || w.To != nil && t > *w.To) {
		p.warnf("that %s cannot be held, since %s gives that move another time", p.move(job, route[d.Leg].Segment, t), p.Name)
		return
	}
	job.Legs[d.Leg].Window, p.marks[d] = at(t), canal.Mark{Fixed: true}
	if d.Leg == 1 && p.isStation(route[0].Segment) { // it takes a track at its first station only as it leaves
		job.Legs[0].Window = at(t)
	}
}

// order says that a leg starts before another job's on the same segment.
type order struct {
	canal.Departure
	before int
}

// putFirst makes the request's orders into separations. The gap of the other order is longer than any schedule, and a
// window rules it out.
func (p *Problem) putFirst(made [][]int64) error {
	if len(p.request.Firsts) == 0 {
		return nil
	}
	in := p.Instance
	f := form.New(in, model.Waiting)
	earliest, latest := horizon(in)
	for _, text := range p.request.Firsts {
		o, err := p.readOrder(text, made)
		if err != nil {
			return &InputError{Setting: "first", Value: text, Err: err}
		}
		u := f.Jobs[o.Job].First + o.Leg
		v, _ := f.LegOn(o.before, f.Legs[u].Segment)
		gap, _, apart := f.Gaps(u, v)
		if !apart {
			gap = 0
		}
		separate(in, model.Separation{Segment: f.Legs[u].Segment + 1, Jobs: [2]string{in.Jobs[o.Job].ID, in.Jobs[o.before].ID},
			Gaps: [2]int64{gap, latest - earliest + 1}})
		if w := &in.Jobs[o.Job].Legs[o.Leg].Window; w.To == nil || *w.To > latest {
			w.To = &latest
		}
		p.orders = append(p.orders, o)
	}
	return nil
}

func (p *Problem) readOrder(text string, made [][]int64) (o order, err error) {
	var other string
	if o.Departure, other, err = p.readWish(text, "Anna,Aue,Berta"); err != nil {
		return o, err
	}
	if o.before, err = p.timetable().FindJob(other); err != nil {
		return o, err
	}
	segment := p.shown.Route(o.Job)[o.Leg].Segment
	k := legOn(p.shown.Route(o.before), segment)
	switch {
	case o.before == o.Job:
		return o, fmt.Errorf("a %s cannot go before itself", p.Noun())
	case k < 0:
		return o, fmt.Errorf("%q does not pass %s", other, p.segmentName(segment))
	case slices.ContainsFunc(p.orders, func(x order) bool {
		return x.Job == o.before && x.before == o.Job && x.Leg == k
	}):
		return o, errors.New("the other order is asked for too; give one of them")
	case made != nil && k < len(made[o.before]) && (o.Leg >= len(made[o.Job]) || made[o.Job][o.Leg] > made[o.before][k]):
		return o, fmt.Errorf("it is too late: %s", p.move(&p.shown.Jobs[o.before], segment, made[o.before][k]))
	}
	return o, nil
}

// horizon returns times between which all starts lie if each is as early as some orders allow. Certificates depend on
// its value, so it is not the form's, which may be tightened.
func horizon(in *model.Instance) (earliest, latest int64) {
	var span int64
	earliest, latest = longestTime, -longestTime
	for j := range in.Jobs {
		for k, leg := range in.Route(j) {
			earliest, latest = min(earliest, leg.Alone), max(latest, atLeast(leg.Alone, in.Jobs[j].Legs[k].Window.From))
			span += leg.Dwell + leg.Processing + leg.Transit + in.Jobs[j].Headway + 1
		}
	}
	for _, segment := range in.Segments {
		for _, closed := range segment.Closed {
			latest = max(latest, closed[1])
		}
	}
	longest := map[[2]any]int64{} // by segment and job, the longest gap behind it
	for _, s := range in.Separations {
		for side, id := range s.Jobs {
			key := [2]any{s.Segment, id}
			span += max(0, s.Gaps[side]-longest[key])
			longest[key] = max(longest[key], s.Gaps[side])
		}
	}
	return earliest, latest + span
}
