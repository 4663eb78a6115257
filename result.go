package siding

import (
	"encoding/json"
	"math"
	"time"

	"example.com/siding/model"
)

// Status says what is known about an instance.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal" // the bound equals the value
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown" // no schedule was found, and none was ruled out
)

// Evidence says what backs a bound.
type Evidence string

// The kinds of evidence, from the strongest.
const (
	ByCertificate Evidence = "certificate" // a certificate that the checker accepted
	ByExact       Evidence = "exact"       // integer arithmetic
	ByGuarantee   Evidence = "guarantee"   // the PTAS's ratio
	ByHiGHS       Evidence = "highs"       // floating point
)

// Stop says why a run ended.
type Stop string

// The reasons to stop.
const (
	Finished    Stop = "finished"
	TimeLimit   Stop = "time-limit"
	GapReached  Stop = "gap"
	Interrupted Stop = "interrupted"
	MemoryLimit Stop = "memory-limit"
)

// Result is the outcome of Solve.
type Result struct {
	Status    Status
	Objective model.Objective
	Schedule  *model.Schedule // has passed model.Check; nil if the status is Infeasible or Unknown
	Value     int64           // meaningful with a Schedule
	Bound     int64           // no schedule has a lower value; meaningless if the status is Infeasible
	Method    string          // what found the schedule
	WarmStart string          // what found the schedule that HiGHS started from, if it ran
	Evidence  Evidence
	Stopped   Stop
	Elapsed   time.Duration

	// Uncertified is set if a certificate was asked for and proves less than the methods found.
	Uncertified *Claim

	// Notes tell of trouble that the run survived, such as the death of HiGHS's process.
	Notes []string
}

// Claim is a bound, or infeasibility, with what backs it.
type Claim struct {
	Bound      int64    `json:"bound"`
	Infeasible bool     `json:"infeasible,omitempty"`
	Evidence   Evidence `json:"evidence"`
}

// Gap returns (value − bound) / |value|: 0 for an optimal schedule, and +Inf without a schedule or for a value of 0.
func (r *Result) Gap() float64 {
	switch {
	case r.Schedule == nil:
		return math.Inf(1)
	case r.Value == r.Bound:
		return 0
	}
	return float64(r.Value-r.Bound) / math.Abs(float64(r.Value))
}

// MarshalJSON writes a result file, which is also a schedule file.
func (r Result) MarshalJSON() ([]byte, error) {
	file := struct {
		Version     int               `json:"version"`
		Status      Status            `json:"status"`
		Objective   model.Objective   `json:"objective"`
		Value       *int64            `json:"value,omitempty"`
		Bound       *int64            `json:"bound,omitempty"`
		Method      string            `json:"method,omitempty"`
		WarmStart   string            `json:"warm_start,omitempty"`
		Evidence    Evidence          `json:"evidence"`
		Uncertified *Claim            `json:"uncertified,omitempty"`
		Stopped     Stop              `json:"stopped"`
		Seconds     float64           `json:"seconds"`
		Notes       []string          `json:"notes,omitempty"`
		Jobs        []model.JobStarts `json:"jobs,omitzero"`
	}{Version: 1, Status: r.Status, Objective: r.Objective, Method: r.Method, WarmStart: r.WarmStart, Evidence: r.Evidence,
		Uncertified: r.Uncertified, Stopped: r.Stopped, Seconds: r.Elapsed.Round(time.Microsecond).Seconds(), Notes: r.Notes}
	if r.Status != Infeasible {
		file.Bound = &r.Bound
	}
	if r.Schedule != nil {
		file.Value, file.Jobs = &r.Value, append([]model.JobStarts{}, r.Schedule.Jobs...)
	}
	return json.Marshal(file)
}
