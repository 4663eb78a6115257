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
}

// nouns are what messages call things.
type nouns struct{ job, place string }

func nounsFor(trains bool) nouns {
	if trains {
		return nouns{"train", "station"}
	}
	return nouns{"ship", "siding"}
}

// Title says which canal, speed and clock the plan is for.
func (p *Plan) Title() string {
	title := fmt.Sprintf("%s at %s km/h", p.Canal.Title(), table.Decimal(float64(p.Canal.Speed)/kilometre))
	if p.Clock.zoned {
		title += fmt.Sprintf(", times in %s", p.Clock.zone)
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
	options := diagram.Options{Title: p.Canal.Title(), Clock: p.Clock.At, Words: diagram.Words(nounsFor(p.Trains).job)}
	for _, s := range p.Canal.Sidings {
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

// PlainValues returns the values of a valid schedule as if no ship had a priority.
func (p *Plan) PlainValues(s *model.Schedule) model.Values {
	plain := *p.Instance
	plain.Jobs = slices.Clone(plain.Jobs)
	for j := range plain.Jobs {
		plain.Jobs[j].Weight = 1
	}
	values, _ := model.Check(&plain, s)
	return values
}
