package canal

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Departure is the start of a leg, by the indices of its job and of the leg in that job's route.
type Departure struct{ Job, Leg int }

// Mark is what a timetable says of a departure beside its time. A departure that has one, even an empty one, gets a row.
// The exit counts as the leg after the last.
type Mark struct {
	Fixed bool  // later plans hold it
	Over  int64 // by how much the stop, or at the exit the total wait, exceeds its cap
}

const (
	colFixed = "Fixed"
	colOver  = "Over the cap"
)

// Marked returns the timetable with marks.
func (tt Timetable) Marked(marks map[Departure]Mark) *Timetable {
	tt.marks = marks
	return &tt
}

// markColumns returns the headings of the marks in use. A table to edit always has the one for fixing a departure.
func (tt *Timetable) markColumns(toEdit bool) (headings []string) {
	marks := slices.Collect(maps.Values(tt.marks))
	if slices.ContainsFunc(marks, func(m Mark) bool { return m.Over > 0 }) {
		headings = append(headings, colOver)
	}
	if toEdit || slices.ContainsFunc(marks, func(m Mark) bool { return m.Fixed }) {
		headings = append(headings, colFixed)
	}
	return headings
}

func (tt *Timetable) markCells(headings []string, m Mark) []table.Cell {
	cells := make([]table.Cell, len(headings))
	for i, heading := range headings {
		if heading == colOver && m.Over > 0 {
			cells[i] = tt.notation.duration(m.Over)
		} else if heading == colFixed && m.Fixed {
			cells[i].Text = "x"
		}
	}
	return cells
}

// isFixed reads a row's mark.
func (r *timetableReader) isFixed(row table.Row) bool {
	cell := r.t.Optional(row, colFixed)
	if cell == "" || table.OneOf(cell, "no n nein false falsch 0") || cell == "☐" {
		return false
	}
	if !table.OneOf(cell, "x yes y ja j true wahr 1 fixed fix fest hold held") && strings.Trim(cell, "✓✔☑☒✗✘×*!\ufe0f") != "" {
		r.t.ProblemIn(row.Number, colFixed, "%s is no mark; write x to hold the departure, or leave it empty", table.Quote(cell))
	}
	return true
}

// FindJob returns the index of the job that a name stands for.
func (tt *Timetable) FindJob(name string) (int, error) {
	j, known := newJobIndex(tt.in).find(name)
	if noun, _ := tt.notation.nouns(); !known {
		return 0, fmt.Errorf("there is no %s %s", strings.ToLower(noun), table.Quote(name))
	}
	return j, nil
}

// FindDeparture returns a job's departure from a place, both named as in a row.
func (tt *Timetable) FindDeparture(name, place string) (d Departure, err error) {
	if d.Job, err = tt.FindJob(name); err != nil {
		return d, err
	}
	segment, err := tt.notation.segment(place, tt.in.Jobs[d.Job].Direction)
	if err != nil {
		return d, fmt.Errorf("%s %w", table.Quote(place), err)
	}
	if d.Leg = slices.IndexFunc(tt.in.Route(d.Job), func(leg model.Leg) bool { return leg.Segment == segment }); d.Leg < 0 {
		return d, fmt.Errorf("the route of %s does not go on from %s", table.Quote(name), table.Quote(place))
	}
	return d, nil
}

// Place names where a job of a direction waits for a segment, as a row does.
func (tt *Timetable) Place(segment int, d model.Direction) string {
	return tt.notation.place(segment, d).Text
}

// Direction returns the word for a direction.
func (tt *Timetable) Direction(d model.Direction) string { return tt.notation.direction(d) }

// TimeCell returns a time for a table.
func (tt *Timetable) TimeCell(t int64) table.Cell { return tt.notation.time(t) }

// DurationCell returns a length of time for a table.
func (tt *Timetable) DurationCell(d int64) table.Cell { return tt.notation.duration(d) }
