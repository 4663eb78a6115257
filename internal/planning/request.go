// Package planning is the workflow that the command and the planning page share. A request goes down once and comes
// back once: Read makes a Problem of it, Solve an Outcome of that, and the Problem checks and writes schedules in the
// terms in which it was given. The package opens no file and prints nothing.
package planning

import (
	"fmt"
	"slices"
)

// Request is all that defines a problem. Every value is text, as the user gave it.
type Request struct {
	Instance *File     // a JSON instance, a DISPLIB problem, or a list of ships or trains
	Canal    *File     // for a list: Kiel, a canal file or a line file
	Sheet    string    // of a workbook
	Settings []Setting // for a list

	Now    string   // no move that is still open starts before this time
	Keep   *File    // a plan whose moves before Now have been made
	Start  *File    // a plan to start from
	Holds  []string // departures to fix: see Problem.HoldAt
	Firsts []string // orders to keep: see Problem.OtherOrder

	Repair   bool // only make Start, or else Keep, valid; look for nothing better
	SoftCaps bool // if the caps allow no schedule, overrun them as little as possible
	Replan   bool // Start is treated as a timetable is, whatever its format

	// Terse spares a plain instance the search for why it is infeasible, which takes far longer than the proof that it is.
	// Lists and live plans are explained all the same.
	Terse bool

	// Note, if set, hears what reading a file has passed over or assumed.
	Note func(Note)
}

// startsFromPlan reports whether Start is what people work to: it is then repaired unasked, and changes are kept few and listed.
func (r *Request) startsFromPlan() bool { return r.Replan || !r.Start.IsJSON() }

// Setting is one of ListSettings with its value. Only "close" may be repeated.
type Setting struct{ Name, Value string }

// ListSettings returns the names of the settings of a list.
func ListSettings() []string {
	return slices.Concat([]string{dateSetting, orderSetting}, canalSettings())
}

// Note is a remark on a file.
type Note struct{ File, Text string }

func (r *Request) note(file string, texts ...string) {
	for _, text := range texts {
		if r.Note != nil {
			r.Note(Note{file, text})
		}
	}
}

// InputError blames a file or a setting of a request.
type InputError struct {
	File    string
	Setting string // if File is empty
	Value   string // which one, of a setting that may be repeated
	Err     error
}

func (e *InputError) Error() string {
	switch {
	case e.Setting == "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Value == "":
		return fmt.Sprintf("--%s: %v", e.Setting, e.Err)
	}
	return fmt.Sprintf("--%s %q: %v", e.Setting, e.Value, e.Err)
}

func (e *InputError) Unwrap() error { return e.Err }

// blame keeps nil.
func (f *File) blame(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{File: f.Name, Err: err}
}
