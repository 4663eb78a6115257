package compare

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"example.com/siding"
)

// Table is a part of the report in words, for the terminal and the page. Its texts are not escaped.
type Table struct {
	Title   string
	Notes   []string
	Columns []Column
	Rows    [][]string
}

// Column heads a column of a Table.
type Column struct {
	Name    string
	Numeric bool
}

const none = "-"

// Table returns the rows of an instance, under what is known of its optimum.
func (r *Result) Table() Table {
	t := Table{Title: r.Name + ": " + r.Reference.String(), Notes: r.Reference.Notes,
		Columns: []Column{{"method", false}, {"value", true}, {"gap", true}, {"seconds", true}, {"outcome", false}}}
	for _, row := range r.Rows {
		value, gap, seconds, outcome := none, none, none, strings.ReplaceAll(string(row.Status), "-", " ")
		if row.Status == Valid {
			value, gap = fmt.Sprint(row.Value), row.Gap.String()
		}
		if row.Timed {
			seconds = secondsText(row.Elapsed)
		}
		if row.Optimal {
			outcome = "optimal"
		} else if row.Reason != "" {
			outcome += ": " + row.Reason
		}
		t.Rows = append(t.Rows, []string{row.Method, value, gap, seconds, outcome})
	}
	return t
}

func (r *Reference) String() string {
	switch r.Status {
	case siding.Optimal:
		return fmt.Sprintf("optimum %d (evidence: %s)", r.Best, r.Evidence)
	case siding.Infeasible:
		return fmt.Sprintf("infeasible (evidence: %s)", r.Evidence)
	case siding.Feasible:
		return fmt.Sprintf("optimum not proved; bound %d, best value %d", r.Bound, r.Best)
	}
	return fmt.Sprintf("optimum not proved; bound %d, no schedule known", r.Bound)
}

// SummaryTable returns a row for each competitor.
func (r *Report) SummaryTable() Table {
	proved := 0
	for _, result := range r.Results {
		if result.Reference.settled() {
			proved++
		}
	}
	t := Table{Title: fmt.Sprintf("Summary for %s; references proved: %d of %d", r.Objective, proved, len(r.Results)),
		Notes: []string{"gap = (value - optimum) / value"}, Columns: []Column{{"method", false}}}
	for _, name := range []string{"valid", "optimal", "invalid", "failed", "n/a", "mean gap", "worst gap", "mean seconds"} {
		t.Columns = append(t.Columns, Column{name, true})
	}
	if proved < len(r.Results) {
		t.Notes[0] += "; a range runs from the best value known to the bound"
	}
	if r.Interrupted {
		t.Notes = append(t.Notes, "interrupted: only finished rows are counted")
	}
	for _, s := range r.Summaries {
		mean, worst, seconds := none, none, none
		if s.Valid > 0 {
			mean, worst = s.MeanGap.String(), s.WorstGap.String()
		}
		if s.TimedRows > 0 {
			seconds = secondsText(s.meanElapsed())
		}
		t.Rows = append(t.Rows, []string{s.Method, fmt.Sprintf("%d/%d", s.Valid, s.Rows-s.Skipped), strconv.Itoa(s.Optimal),
			strconv.Itoa(s.Invalid), strconv.Itoa(s.Failed), strconv.Itoa(s.Skipped), mean, worst, seconds})
	}
	return t
}

func (s *Summary) meanElapsed() time.Duration { return s.Elapsed / time.Duration(max(1, s.TimedRows)) }

func secondsText(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

// The records are the report as programs read it. What is unknown or infinite is null.
type (
	rowRecord struct {
		Instance string   `json:"instance"`
		Method   string   `json:"method"`
		Valid    bool     `json:"valid"`
		Value    *int64   `json:"value"`
		Bound    *int64   `json:"bound"`
		Gap      *float64 `json:"gap"`
		Seconds  float64  `json:"seconds"`
		Best     *int64   `json:"best"`
		LeastGap *float64 `json:"least_gap"`
		Proved   bool     `json:"proved"`
		Optimal  bool     `json:"optimal"`
		Status   Status   `json:"status"`
		Reason   string   `json:"reason,omitempty"`
	}
	referenceRecord struct {
		Instance string          `json:"instance"`
		Status   siding.Status   `json:"status"`
		Best     *int64          `json:"best"`
		Bound    *int64          `json:"bound"`
		Evidence siding.Evidence `json:"evidence"`
		Seconds  float64         `json:"seconds"`
		Notes    []string        `json:"notes,omitempty"`
	}
	summaryRecord struct {
		Method        string   `json:"method"`
		Rows          int      `json:"rows"`
		Valid         int      `json:"valid"`
		Optimal       int      `json:"optimal"`
		Invalid       int      `json:"invalid"`
		Failed        int      `json:"failed"`
		NotApplicable int      `json:"not_applicable"`
		MeanGap       *float64 `json:"mean_gap"`
		LeastMeanGap  *float64 `json:"least_mean_gap"`
		WorstGap      *float64 `json:"worst_gap"`
		LeastWorstGap *float64 `json:"least_worst_gap"`
		MeanSeconds   float64  `json:"mean_seconds"`
	}
)

func known[T any](is bool, value T) *T {
	if !is {
		return nil
	}
	return &value
}

func finite(is bool, gap float64) *float64 { return known(is && !math.IsInf(gap, 0), gap) }

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

func (r *Result) referenceRecord() referenceRecord {
	ref := &r.Reference
	return referenceRecord{r.Name, ref.Status, known(ref.Schedule != nil, ref.Best), known(ref.Status != siding.Infeasible, ref.Bound),
		ref.Evidence, seconds(ref.Elapsed), ref.Notes}
}

func (r *Report) rowRecords() []rowRecord {
	records := []rowRecord{}
	for _, result := range r.Results {
		ref := result.referenceRecord()
		for _, row := range result.Rows {
			valid := row.Status == Valid
			records = append(records, rowRecord{Instance: result.Name, Method: row.Method, Valid: valid, Value: known(valid, row.Value),
				Bound: ref.Bound, Gap: finite(valid, row.Gap.Most), Seconds: seconds(row.Elapsed), Best: ref.Best, LeastGap: finite(valid, row.Gap.Least),
				Proved: ref.Status == siding.Optimal, Optimal: row.Optimal, Status: row.Status, Reason: row.Reason})
		}
	}
	return records
}

// MarshalJSON writes the fields that docs/compare.md lists.
func (r *Report) MarshalJSON() ([]byte, error) {
	file := struct {
		Version    int               `json:"version"`
		Objective  string            `json:"objective"`
		Stopped    siding.Stop       `json:"stopped"`
		Rows       []rowRecord       `json:"rows"`
		References []referenceRecord `json:"references"`
		Summary    []summaryRecord   `json:"summary"`
	}{1, string(r.Objective), siding.Finished, r.rowRecords(), []referenceRecord{}, nil}
	if r.Interrupted {
		file.Stopped = siding.Interrupted
	}
	for _, result := range r.Results {
		file.References = append(file.References, result.referenceRecord())
	}
	for _, s := range r.Summaries {
		some := s.Valid > 0
		file.Summary = append(file.Summary, summaryRecord{s.Method, s.Rows, s.Valid, s.Optimal, s.Invalid, s.Failed, s.Skipped,
			finite(some, s.MeanGap.Most), finite(some, s.MeanGap.Least), finite(some, s.WorstGap.Most), finite(some, s.WorstGap.Least), seconds(s.meanElapsed())})
	}
	return json.Marshal(file)
}

// WriteCSV writes the rows, with the columns of their JSON.
func (r *Report) WriteCSV(w io.Writer) error {
	lines := [][]string{{"instance", "method", "valid", "value", "bound", "gap", "seconds", "best", "least_gap", "proved", "optimal", "status", "reason"}}
	for _, row := range r.rowRecords() {
		lines = append(lines, []string{textCell(row.Instance), textCell(row.Method), strconv.FormatBool(row.Valid), numberCell(row.Value),
			numberCell(row.Bound), numberCell(row.Gap), strconv.FormatFloat(row.Seconds, 'f', -1, 64), numberCell(row.Best), numberCell(row.LeastGap),
			strconv.FormatBool(row.Proved), strconv.FormatBool(row.Optimal), string(row.Status), textCell(row.Reason)})
	}
	return csv.NewWriter(w).WriteAll(lines)
}

func numberCell[T int64 | float64](n *T) string {
	if n == nil {
		return ""
	}
	return fmt.Sprint(*n)
}

// textCell puts an apostrophe before text that a spreadsheet would take for a formula.
func textCell(text string) string {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
		return "'" + text
	}
	return text
}
