package task

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"example.com/siding"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// Result is what a run has found. A client hands it back to draw it, to download it, or to plan on from it.
type Result struct {
	Status    siding.Status      `json:"status"`
	Objective model.Objective    `json:"objective"`
	Value     *int64             `json:"value,omitempty"`
	Bound     *int64             `json:"bound,omitempty"`
	Method    string             `json:"method,omitempty"`
	Evidence  siding.Evidence    `json:"evidence,omitempty"`
	Stopped   siding.Stop        `json:"stopped,omitempty"`
	Seconds   float64            `json:"seconds"`
	Origin    int64              `json:"origin,omitempty"`
	Plan      *File              `json:"plan,omitempty"`
	Loosened  bool               `json:"loosened,omitempty"`
	Reasons   []planning.Section `json:"reasons,omitempty"`
	Report    []planning.Section `json:"report,omitempty"`
	Notes     []string           `json:"notes,omitempty"`
}

// solved is the part that most requests share.
type solved struct {
	Problem Problem `json:"problem"`
	Result  *Result `json:"result"`
}

func (s solved) plan() *File {
	if s.Result == nil {
		return nil
	}
	return s.Result.Plan
}

var errNoPlan = errors.New("there is no plan yet")

// outcome reads the result back, and insists that its plan is valid and has the value that it states.
func (s solved) outcome(p *planning.Problem) (*planning.Outcome, error) {
	r := s.Result
	if s.plan() == nil || r.Value == nil || r.Bound == nil {
		return nil, errNoPlan
	}
	given, err := p.ReadSchedule(r.Plan.input())
	if err != nil {
		return nil, err
	}
	if values, violations := p.Check(given.Schedule); len(violations) > 0 || values.Of(r.Objective) != *r.Value {
		return nil, fmt.Errorf("%w: the result is not one of this problem", errNoPlan)
	}
	return &planning.Outcome{Result: &siding.Result{Status: r.Status, Objective: r.Objective, Schedule: given.Schedule, Value: *r.Value, Bound: *r.Bound,
		Method: r.Method, Evidence: r.Evidence, Stopped: r.Stopped, Elapsed: time.Duration(r.Seconds * float64(time.Second)), Notes: r.Notes},
		Findings: planning.Findings{Origin: p.Origin()}}, nil
}

// resultOf leaves out the plan.
func resultOf(p *planning.Problem, r *siding.Result) *Result {
	result := &Result{Status: r.Status, Objective: r.Objective, Method: r.Method, Evidence: r.Evidence, Stopped: r.Stopped,
		Seconds: r.Elapsed.Round(time.Millisecond).Seconds(), Notes: r.Notes}
	if r.Schedule != nil {
		result.Value = &r.Value
	}
	if r.Status != siding.Infeasible {
		result.Bound = &r.Bound
	}
	if p.List != nil {
		result.Origin = p.List.Clock.At(0).Unix()
	}
	return result
}

// planOf writes a schedule so that it keeps its meaning when the problem is edited: a list's in clock times.
func planOf(p *planning.Problem, s *model.Schedule) (*File, error) {
	var text bytes.Buffer
	if p.List == nil {
		err := model.WriteSchedule(&text, s)
		return &File{Name: "plan.json", Text: text.String()}, err
	}
	err := p.WriteResult(&text, "json", &planning.Outcome{Result: &siding.Result{Schedule: s}, Findings: planning.Findings{Origin: p.Origin()}})
	return &File{Name: "plan.json", Text: text.String()}, err
}

func viewOf(p *planning.Problem, s *model.Schedule) (*diagram.View, error) {
	return diagram.NewView(p.Shown(), s, p.Diagram())
}

// addFindings sets apart what a planner must see from what they may look up.
func (r *Result) addFindings(p *planning.Problem, o *planning.Outcome) {
	r.Reasons = p.Report(&planning.Outcome{Result: o.Result, Findings: planning.Findings{Clash: o.Clash, Loosening: o.Loosening, Overruns: o.Overruns}})
	if len(o.Warnings) > 0 {
		r.Reasons = append(r.Reasons, planning.Section{Heading: "Take note:", Lines: o.Warnings})
	}
	r.Report = p.Report(&planning.Outcome{Result: o.Result, Findings: planning.Findings{Changes: o.Changes, Summary: o.Summary}})
	r.Loosened = o.Loosening != nil && o.Schedule != nil
}
