package compare

import (
	"fmt"
	"math"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// Report is the outcome of Run.
type Report struct {
	Objective   model.Objective
	Results     []*Result // in the order of the cases
	Summaries   []Summary // in the order of the competitors
	Interrupted bool
}

// Result holds the rows of one case.
type Result struct {
	*Case
	Reference Reference
	Rows      []Row
}

// Status says how a competitor did on an instance.
type Status string

// The statuses. The last two are nobody's fault.
const (
	Valid         Status = "valid"
	Invalid       Status = "invalid"     // its schedule breaks a rule
	Failed        Status = "failed"      // it crashed, ran out of time or wrote something else
	NoSchedule    Status = "no-schedule" // a method found none
	NotApplicable Status = "not-applicable"
	Infeasible    Status = "infeasible" // a method found none, and there is none
)

// Row is one competitor's outcome on one instance. Value, Gap and Optimal hold only if its status is Valid.
type Row struct {
	Method  string
	Status  Status
	Reason  string
	Value   int64
	Gap     Gap
	Optimal bool // proved so
	Elapsed time.Duration
	Timed   bool // false for a given schedule

	schedule *model.Schedule
}

// Gap holds the least and the most that (value − optimum) / |value| can be. It is infinite only for a value of 0.
type Gap struct{ Least, Most float64 }

func (r *Row) measure(ref *Reference) {
	switch {
	case r.Status == Valid:
		r.Gap, r.Optimal = Gap{share(r.Value, ref.Best, r.Value), share(r.Value, ref.Bound, r.Value)}, r.Value == ref.Bound
	case r.Status == NoSchedule && ref.Status == siding.Infeasible:
		r.Status = Infeasible
	}
}

// share returns (high − low) / |of|, and 0 if they are equal. Their difference may pass 2^63, but not 2^64.
func share(high, low, of int64) float64 {
	if high == low {
		return 0
	}
	return float64(uint64(high)-uint64(low)) / math.Abs(float64(of))
}

func (g Gap) String() string {
	if g.Least == g.Most {
		return percent(g.Most)
	}
	return percent(g.Least) + " to " + percent(g.Most)
}

// percent writes 0% for nothing but 0.
func percent(share float64) string {
	switch {
	case share == 0:
		return "0%"
	case math.IsInf(share, 0):
		return "infinite"
	case share < 0.00005:
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// Summary sums up one competitor's rows. Its gaps are of the valid ones, and its time is of those that apply.
type Summary struct {
	Method                                                    string
	Rows, Valid, Optimal, Invalid, Failed, Skipped, TimedRows int // Failed includes NoSchedule; Skipped rows are nobody's fault
	MeanGap, WorstGap                                         Gap
	Elapsed                                                   time.Duration // in all

	worst, firstInvalid exhibit
}

// exhibit is a row worth a picture.
type exhibit struct {
	*Result
	row *Row
}

func summarise(competitors []Competitor, results []*Result) []Summary {
	summaries := make([]Summary, len(competitors))
	for i, c := range competitors {
		s := &summaries[i]
		s.Method = c.name
		for _, result := range results {
			if row := result.rowOf(c.name); row != nil {
				s.add(exhibit{result, row})
			}
		}
		if s.Valid > 0 {
			s.MeanGap = Gap{s.MeanGap.Least / float64(s.Valid), s.MeanGap.Most / float64(s.Valid)}
		}
	}
	return summaries
}

func (r *Result) rowOf(method string) *Row {
	for i := range r.Rows {
		if r.Rows[i].Method == method {
			return &r.Rows[i]
		}
	}
	return nil
}

func (s *Summary) add(e exhibit) {
	s.Rows++
	if e.row.Timed && e.row.Status != NotApplicable {
		s.TimedRows, s.Elapsed = s.TimedRows+1, s.Elapsed+e.row.Elapsed
	}
	switch e.row.Status {
	case Valid:
		s.addValid(e)
	case Invalid:
		s.Invalid++
		if s.firstInvalid.row == nil && e.row.schedule != nil {
			s.firstInvalid = e
		}
	case NotApplicable, Infeasible:
		s.Skipped++
	default:
		s.Failed++
	}
}

func (s *Summary) addValid(e exhibit) {
	gap := e.row.Gap
	if s.Valid++; e.row.Optimal {
		s.Optimal++
	}
	// The worst case is the one that is surely worst: a weak bound says nothing about the competitor.
	if w := s.worst.row; w == nil || gap.Least > w.Gap.Least || gap.Least == w.Gap.Least && gap.Most > w.Gap.Most {
		s.worst = e
	}
	s.MeanGap = Gap{s.MeanGap.Least + gap.Least, s.MeanGap.Most + gap.Most}
	s.WorstGap = Gap{max(s.WorstGap.Least, gap.Least), max(s.WorstGap.Most, gap.Most)}
}

// HasFault reports whether any row counts against its competitor.
func (r *Report) HasFault() bool {
	for _, s := range r.Summaries {
		if s.Invalid+s.Failed > 0 {
			return true
		}
	}
	return false
}
