// Package diagram draws a schedule as a time-distance diagram: time runs to the right, and the path from top to bottom.
// docs/diagram.md says how to read one.
package diagram

import (
	"io"

	"example.com/siding/internal/plan/diagram"
	"example.com/siding/model"
)

// Format is a kind of picture file, named by its extension.
type Format = diagram.Format

// The formats.
const (
	SVG  = diagram.SVG
	PNG  = diagram.PNG
	HTML = diagram.HTML // one interactive page that needs no other file
)

// Options add what the instance does not know. The zero value works, and a ship list gives its own.
//
//	Title    string                  // the instance's name by default
//	Words    Words                   // Ships by default if there are Sidings, and else Jobs
//	Sidings  []Siding                // one more than the segments; the path is then drawn to scale
//	Stations []int                   // numbers of segments; by default those with two or more shared tracks
//	Clock    func(t int64) time.Time // turns the instance's seconds into times of day
//	Now      *int64                  // marked with a line
//	From, To *int64                  // cut a picture to these times; a page opens on them
//	Summary  *Summary                // shown if the schedule is valid and has the value that it states
//	Width    int                     // of a picture in pixels, from 480 to 7,000; by default it grows with the jobs
type Options = diagram.Options

// Siding is a passing place, with its Name, and its extent from FromKm to ToKm.
type Siding = diagram.Siding

// Summary is what a solver said of the schedule: the Status, Objective, Evidence, Value and Bound of its result.
type Summary = diagram.Summary

// Words are what a diagram calls the jobs and the places.
type Words = diagram.Words

// The kinds of words.
const (
	Jobs   = diagram.Jobs   // job, siding and segment
	Ships  = diagram.Ships  // ship, siding and section
	Trains = diagram.Trains // train, station and section
)

// Write draws a schedule. The instance must be valid, or that is the error. The schedule need not be: what it breaks
// is marked. Without a schedule it draws the empty path.
func Write(w io.Writer, format Format, in *model.Instance, s *model.Schedule, o Options) error {
	if err := in.Validate(); err != nil {
		return err
	}
	return diagram.Write(w, format, in, s, o)
}
