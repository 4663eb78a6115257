// Package canal reads a planner's list of ships or trains as an instance, and writes and reads its timetables.
// docs/canal.md and docs/railways.md describe the files, which may be CSV, TSV or .xlsx.
package canal

import (
	"io"
	"time"

	"example.com/siding/diagram"
	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Problems is the error for a file with bad rows, and holds all of them. Find it with errors.As.
type Problems = table.Problems

// Problem is what is wrong in one place: its Row and Column, which count from 1, and its Cause. Column is 0 if it is
// about the whole row.
type Problem = table.Problem

// Canal is a canal or a railway line, with the rules for its traffic.
type Canal struct {
	Notes []string // what reading its file passed over or assumed

	canal *canal.Canal
}

// Kiel returns a planning model of the Kiel Canal. It is not navigation data.
func Kiel() *Canal { return &Canal{canal: canal.Kiel()} }

// Read reads a canal file or a line file.
func Read(r io.Reader) (*Canal, error) {
	src, err := table.SourceOf(r)
	if err != nil {
		return nil, err
	}
	c, notes, err := canal.Read(src)
	if err != nil {
		return nil, err
	}
	return &Canal{notes, c}, nil
}

// Set does what the command's flag of that name does, as in Set("max-stop", "45") or Set("speed", "8 kn"). Lists that
// were read before keep the old rules.
func (c *Canal) Set(name, value string) error {
	changed := *c.canal
	if err := changed.Set(name, value); err != nil {
		return err
	}
	c.canal = &changed
	return nil
}

// Options say what a list may leave open. The zero value works.
type Options struct {
	Sheet     string    // of a workbook; by default the one that fits, or the active one of several
	Day       time.Time // of times without a date
	DateOrder DateOrder
}

// DateOrder says how to read a date such as 03/04/2026. With the zero value, the list's other dates must show it.
type DateOrder = canal.DateOrder

// The date orders.
const (
	DayFirst   = canal.DayFirst
	MonthFirst = canal.MonthFirst
)

// List is a list of ships or trains on a Canal.
type List struct {
	Instance  *model.Instance // in seconds after the first arrival
	Objective model.Objective // lateness if the list has planned arrivals, and else waiting
	Notes     []string        // what reading it passed over or assumed; show them to the planner

	plan *canal.Plan
}

// ReadList reads a list of ships or trains.
func (c *Canal) ReadList(r io.Reader, o Options) (*List, error) {
	src, err := table.SourceOf(r)
	if err != nil {
		return nil, err
	}
	src.Sheet = o.Sheet
	year, month, day := o.Day.Date()
	plan, notes, err := c.canal.ReadShips(src, canal.Dates{Order: o.DateOrder, Day: time.Date(year, month, day, 0, 0, 0, 0, time.UTC)})
	if err != nil {
		return nil, err
	}
	return &List{plan.Instance, plan.Objective(), notes, plan}, nil
}

// Time returns what the clock shows at one of the instance's times. For a list without dates its year is 1.
func (l *List) Time(t int64) time.Time { return l.plan.Clock.At(t) }

// Diagram returns the options with which diagram.Write draws the list's places and clock times.
func (l *List) Diagram() diagram.Options { return l.plan.Diagram() }

// Check is model.Check, with its messages in clock times and the names of places.
func (l *List) Check(s *model.Schedule) (model.Values, []model.Violation) { return l.plan.Check(s) }

// Format is a kind of timetable file, named by its extension.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	XLSX Format = "xlsx"
	Text Format = "txt" // aligned columns
)

// WriteTimetable writes a schedule of the list's instance.
func (l *List) WriteTimetable(w io.Writer, format Format, s *model.Schedule) error {
	return l.plan.Timetable().Write(w, string(format), s)
}

// ReadTimetable reads a timetable of any format, which may have been edited. It does not check the rules.
func (l *List) ReadTimetable(r io.Reader) (s *model.Schedule, notes []string, err error) {
	src, err := table.SourceOf(r)
	if err != nil {
		return nil, nil, err
	}
	return l.plan.Timetable().Read(src)
}
