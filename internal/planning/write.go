package planning

import (
	"encoding/json"
	"io"

	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// WriteResult writes an outcome as "json", or its schedule as a timetable: "csv", "xlsx" or "txt". For DISPLIB the JSON
// is a solution. All but a JSON result need a schedule.
func (p *Problem) WriteResult(w io.Writer, format string, o *Outcome) error {
	switch {
	case format != "json":
		return p.WriteTimetable(w, format, o.Schedule)
	case p.displib == nil:
		return json.NewEncoder(w).Encode(o)
	}
	solution, err := p.displib.Solution(o.Schedule)
	if err != nil {
		return err
	}
	return solution.Write(w)
}

// DISPLIBFile returns the file of a DISPLIB problem, or nil for any other and if the request has added rules.
func (p *Problem) DISPLIBFile() []byte {
	if p.displib == nil || p.isAdjusted() {
		return nil
	}
	text, _ := p.request.Instance.json() // it has been read once
	return []byte(text)
}

// WriteTimetable writes a schedule as "csv", "xlsx" or "txt". A list's workbook has the sheets of WriteSidings too.
func (p *Problem) WriteTimetable(w io.Writer, format string, s *model.Schedule) error {
	tt := p.timetable().Marked(p.marksFor(s))
	if format != "xlsx" || p.List == nil {
		return tt.Write(w, format, s)
	}
	rows, err := tt.Rows(s)
	if err != nil {
		return err
	}
	more, err := p.sidingSheets(s)
	if err != nil {
		return err
	}
	return table.WriteSheets(w, append([]table.Sheet{{Name: "Timetable", Rows: rows}}, more...)...)
}

// Diagram returns what a diagram can show beyond the instance.
func (p *Problem) Diagram() (options diagram.Options) {
	if p.displib != nil {
		options.Words = diagram.Trains
	} else if p.List != nil {
		options = p.List.Diagram()
	}
	options.Now = p.Now
	return options
}

// Draw draws an outcome that has a schedule. The options are those of Diagram, with any changes.
func (p *Problem) Draw(w io.Writer, format diagram.Format, options diagram.Options, o *Outcome) error {
	options.Summary = &diagram.Summary{Status: string(o.Status), Objective: string(o.Objective), Evidence: string(o.Evidence), Value: o.Value, Bound: o.Bound}
	return diagram.Write(w, format, p.shown, o.Schedule, options)
}
