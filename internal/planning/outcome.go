package planning

import (
	"encoding/json"

	"example.com/siding"
)

// Outcome is a result, with what a planner needs to know beside it.
type Outcome struct {
	*siding.Result
	Findings
}

// Findings are the fields that an outcome adds to a result file.
type Findings struct {
	Origin   string   `json:"origin,omitempty"` // the clock time of a list's time 0
	Now      *int64   `json:"now,omitempty"`
	Warnings []string `json:"warnings,omitempty"` // as the problem's

	Repairs []Change `json:"repairs,omitzero"` // what it took to make the start valid; nil if it was
	Changes []Change `json:"changes,omitzero"` // since the kept plan, or else since a start that is a timetable

	// Clash says why there is no schedule within the caps.
	Clash *Clash `json:"clash,omitempty"`

	// Loosening comes with a Clash. With a Schedule it has been applied: the status is then never Optimal, and the bound
	// holds for the loosened caps.
	Loosening *Loosening `json:"loosening,omitempty"`

	Overruns []Overrun `json:"overruns,omitempty"` // of the schedule
	Summary  *Summary  `json:"summary,omitempty"`  // of a list's schedule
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
