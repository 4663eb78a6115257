package canal

import (
	"fmt"
	"slices"

	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Plan is a list of ships on a canal, or of trains on a line, as an instance.
type Plan struct {
	Canal    *Canal
	Instance *model.Instance
	Clock    Clock
	Trains   bool

	followers map[string]follower // by name; nil if headways alone keep all distances
}

// Nouns are what messages call things: ship and siding, or train and station.
type Nouns struct{ Job, Place string }

func nounsFor(trains bool) Nouns {
	if trains {
		return Nouns{"train", "station"}
	}
	return Nouns{"ship", "siding"}
}

// Nouns returns the plan's own.
func (p *Plan) Nouns() Nouns { return nounsFor(p.Trains) }

// Title says which canal, rules and clock the plan is for.
func (p *Plan) Title() string {
	c := p.Canal
	title := fmt.Sprintf("%s at %s km/h", c.Title(), table.Decimal(float64(c.Speed)/kilometre))
	if c.line != nil {
		title = fmt.Sprintf("%s with a headway of %s", c.Title(), FormatDuration(c.line.headway))
	}
	if p.Clock.zoned {
		title += fmt.Sprintf(", times in %s", p.Clock.zone)
	}
	if c.LimitsRoom() {
		title += ", " + roomWords + " limited"
	} else if c.statesRoom() {
		title += ", " + roomWords + " unlimited"
	}
	return title
}

// Objective returns what to minimise unless the planner says otherwise: lateness, if the list has planned arrivals.
func (p *Plan) Objective() model.Objective {
	if slices.ContainsFunc(p.Instance.Jobs, func(job model.Job) bool { return job.Due != nil }) {
		return model.Lateness
	}
	return model.Waiting
}

// ParseTime reads a clock time, as a flag gives it. A time without a day is taken near the middle of the traffic.
func (p *Plan) ParseTime(text string) (int64, error) {
	var end int64
	for j := range p.Instance.Jobs {
		route := p.Instance.Route(j)
		end = max(end, route[len(route)-1].Alone)
	}
	return p.Clock.Parse(text, min(end/2, day/2))
}

// Diagram returns what a diagram can show beyond the instance.
func (p *Plan) Diagram() diagram.Options {
	options := diagram.Options{Title: p.Canal.Title(), Clock: p.Clock.At, Words: diagram.Words(p.Nouns().Job)}
	for i, s := range p.Canal.Sidings {
		if p.Canal.line != nil {
			options.Stations = append(options.Stations, 2*i+1)
			continue
		}
		options.Sidings = append(options.Sidings, diagram.Siding{Name: s.Name, FromKm: float64(s.From) / kilometre, ToKm: float64(s.To) / kilometre})
	}
	return options
}

// Check is model.Check, with its messages in clock times and the names of places.
func (p *Plan) Check(s *model.Schedule) (model.Values, []model.Violation) {
	values, violations := model.Check(p.Instance, s)
	if len(violations) > 0 {
		p.Explain(s, violations)
	}
	return values, violations
}
