package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Report gathers what is wrong with a table, so that the user learns of all bad rows at once, and notes on what was
// passed over or assumed.
type Report struct {
	Notes    []string
	problems []problem
}

type problem struct {
	row  int
	text string
}

// Problemf records a problem with a row.
func (r *Report) Problemf(row int, format string, args ...any) {
	r.problems = append(r.problems, problem{row, fmt.Sprintf(format, args...)})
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

// Err returns the problems, one a line and in the order of their rows, or nil if there are none.
func (r *Report) Err() error {
	if len(r.problems) == 0 {
		return nil
	}
	slices.SortStableFunc(r.problems, func(a, b problem) int { return a.row - b.row })
	lines := make([]string, len(r.problems))
	for i, p := range r.problems {
		lines[i] = fmt.Sprintf("row %d: %s", p.row, p.text)
	}
	if len(lines) == 1 {
		return errors.New(lines[0])
	}
	return fmt.Errorf("%d problems:\n  %s", len(lines), strings.Join(lines, "\n  "))
}

// RowList names rows in a message: the first few, and how many more there are.
func RowList(rows []int) string {
	const shown = 8
	if len(rows) == 1 {
		return fmt.Sprint("row ", rows[0])
	}
	list := "rows " + strings.ReplaceAll(strings.Trim(fmt.Sprint(rows[:min(len(rows), shown)]), "[]"), " ", ", ")
	if len(rows) > shown {
		list += fmt.Sprintf(" and %d more", len(rows)-shown)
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
