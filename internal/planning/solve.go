package planning

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"example.com/siding"
)

// Outcome is a result, with what a planner needs to know beside it.
type Outcome struct {
	*siding.Result
	Findings
}

// Findings are the fields that an outcome adds to a result file.
type Findings struct {
	// Origin is the clock time of a list's time 0.
	Origin string `json:"origin,omitempty"`
}

// MarshalJSON writes a result file with the outcome's further fields.
func (o Outcome) MarshalJSON() ([]byte, error) {
	result, err := json.Marshal(o.Result)
	if err != nil {
		return nil, err
	}
	more, err := json.Marshal(o.Findings)
	if err != nil || string(more) == "{}" {
		return result, err
	}
	return append(append(result[:len(result)-1], ','), more[1:]...), nil
}

// Solve is siding.Solve for a problem. An empty objective is the problem's own.
func (p *Problem) Solve(ctx context.Context, options siding.Options) (*Outcome, error) {
	options.Objective = cmp.Or(options.Objective, p.Objective)
	result, err := siding.Solve(ctx, p.Instance, options)
	if errors.Is(err, siding.ErrNotApplicable) {
		return nil, p.request.Instance.blame(err)
	} else if result == nil {
		return nil, err
	}
	o := &Outcome{Result: result}
	if p.List != nil {
		o.Origin = p.List.Clock.At(0).UTC().Format(time.RFC3339)
	}
	if rules := p.Rules(); rules != "" {
		o.Notes = append(o.Notes, rules)
	}
	return o, err
}
