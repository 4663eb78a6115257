package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Report gathers what is wrong with a table, so that the user learns of all bad rows at once, and notes on what was
// passed over or assumed.
type Report struct {
	Notes    []string
	problems Problems
	settled  map[[2]int]bool // cells whose cause is known, so that what follows from it is not reported too
}

// Problem is what is wrong with a cell or a row.
type Problem struct {
	Row    int    // from 1, as a spreadsheet counts
	Column int    // from 1; 0 if it is about the whole row
	Cause  string // and its cure
}

func (p Problem) String() string {
	if p.Column == 0 {
		return fmt.Sprintf("row %d: %s", p.Row, p.Cause)
	}
	return fmt.Sprintf("row %d: %s (cell %s)", p.Row, p.Cause, cellName(p.Row, p.Column-1))
}

// cellName writes a place as a spreadsheet does, such as C5.
func cellName(row, index int) string {
	letters, _ := excelize.ColumnNumberToName(index + 1) // within MaxColumns there is no error
	return fmt.Sprint(letters, row)
}

// Problems is the error for a table with bad rows. They are in the order of their rows.
type Problems []Problem

func (ps Problems) Error() string {
	if len(ps) == 1 {
		return ps[0].String()
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d problems:", len(ps))
	for _, p := range ps {
		text.WriteString("\n  " + p.String())
	}
	return text.String()
}

// Problemf records a problem with a whole row.
func (r *Report) Problemf(row int, format string, args ...any) { r.ProblemAt(row, -1, format, args...) }

// ProblemAt records a problem with the cell that has an index in its row.
func (r *Report) ProblemAt(row, index int, format string, args ...any) {
	if !r.settled[[2]int{row, index}] {
		r.problems = append(r.problems, Problem{row, index + 1, fmt.Sprintf(format, args...)})
	}
}

// ProblemIn records a problem with a row's cell for a field, or with the row if there is no such column.
func (t *Table) ProblemIn(row int, field, format string, args ...any) {
	index := -1
	if c, ok := t.Columns[field]; ok {
		index = c.Index
	}
	t.ProblemAt(row, index, format, args...)
}

// settle records the one problem of a cell.
func (r *Report) settle(row, index int, cause string) {
	r.ProblemAt(row, index, "%s", cause)
	if r.settled == nil {
		r.settled = map[[2]int]bool{}
	}
	r.settled[[2]int{row, index}] = true
}

// Notef records a note.
func (r *Report) Notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// NoteRows records one note for many rows, if there are any.
func (r *Report) NoteRows(rows []int, format string, args ...any) {
	if len(rows) > 0 {
		r.Notef("%s: %s", RowList(rows), fmt.Sprintf(format, args...))
	}
}

// Err returns the Problems, or nil if there are none.
func (r *Report) Err() error {
	if len(r.problems) == 0 {
		return nil
	}
	slices.SortStableFunc(r.problems, func(a, b Problem) int { return a.Row - b.Row })
	return r.problems
}

const shownRows = 8

// RowList names rows in a message: the first few, and how many more there are.
func RowList(rows []int) string {
	if len(rows) == 1 {
		return fmt.Sprint("row ", rows[0])
	}
	list := "rows " + strings.ReplaceAll(strings.Trim(fmt.Sprint(rows[:min(len(rows), shownRows)]), "[]"), " ", ", ")
	if len(rows) > shownRows {
		list += fmt.Sprintf(" and %d more", len(rows)-shownRows)
	}
	return list
}

// Quote quotes a user's text for a message: shortened, and harmless on a terminal.
func Quote(s string) string {
	if short := fmt.Sprintf("%.60s", s); short != s {
		s = short + "…"
	}
	return fmt.Sprintf("%q", s)
}
