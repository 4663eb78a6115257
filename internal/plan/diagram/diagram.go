// Package diagram draws a schedule as a time-distance diagram: time runs to the right, and the path from top to bottom.
//
// A scene holds what there is to draw, in the instance's own terms. A plot places it, as tracks and drawings. For a
// picture, a figure adds the labels and a canvas turns it all into SVG or a bitmap. For the page, a View hands the same
// tracks and drawings to the script in web, which paints the part that is in sight.
//
// It is built on golang.org/x/image and not on gonum/plot, whose packages parse fonts and register types in init. That
// takes over a millisecond in every run of the program, drawing or not, and a whole solve can take five.
package diagram

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"example.com/siding/model"
)

// Format is a kind of picture file, named by its extension.
type Format string

// The formats.
const (
	SVG  Format = "svg"
	PNG  Format = "png"
	HTML Format = "html" // one page that needs no other file
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case SVG, PNG, HTML:
		return format, nil
	case "htm":
		return HTML, nil
	}
	return "", fmt.Errorf("%s: the name of a diagram must end in .svg, .png or .html", path)
}

// Options add what the instance does not know. The zero value works.
type Options struct {
	Title string // the instance's name by default

	// Words default to Ships if there are Sidings, and else to Jobs.
	Words Words

	// Sidings, if given, are one more than the segments, from left to right. The path is then drawn to scale.
	Sidings []Siding

	// Stations are the numbers of the segments to draw as stations. By default they are those with two or more shared
	// tracks.
	Stations []int

	// Clock, if given, turns the instance's times, which must be seconds, into times of day. The year 1 stands for a
	// plan without dates.
	Clock func(t int64) time.Time

	// Now, if given, is marked with a line.
	Now *int64

	// From and To, if given, cut a picture to those times. A page opens on them.
	From, To *int64

	// Summary is shown only if the schedule is valid and has the value that it states.
	Summary *Summary

	// Width is that of an SVG or PNG picture in pixels, from 480 to 7,000. By default it grows with the jobs.
	Width int

	beside         *model.Schedule
	boundIsOptimum bool
}

// Beside returns the options for a diagram that will stand next to another schedule's: its time axis covers both.
// boundIsOptimum says that some schedule reaches the summary's bound.
func Beside(o Options, other *model.Schedule, boundIsOptimum bool) Options {
	o.beside, o.boundIsOptimum = other, boundIsOptimum
	return o
}

// Words are what a diagram calls the jobs and the places.
type Words string

// The kinds of words.
const (
	Jobs   Words = "job"   // job, siding and segment
	Ships  Words = "ship"  // ship, siding and section
	Trains Words = "train" // train, station and section
)

// Siding is a passing place.
type Siding struct {
	Name         string
	FromKm, ToKm float64
}

// Summary is what a solver said of the schedule, in the words of a result file.
type Summary struct {
	Status, Objective, Evidence string
	Value, Bound                int64
}

// Write draws a schedule. The instance must be valid. The schedule need not be: what it breaks is marked. Without a
// schedule it draws the empty path.
func Write(w io.Writer, format Format, in *model.Instance, s *model.Schedule, o Options) error {
	if err := Check(in, o); err != nil {
		return err
	}
	switch scene := newScene(in, s, o); format {
	case SVG:
		return writeSVG(w, newFigure(scene))
	case PNG:
		return writePNG(w, newFigure(scene))
	case HTML:
		return writePage(w, scene)
	}
	return fmt.Errorf("there is no diagram format %q", format)
}

// Check returns the error that Write would for options that do not suit the instance.
func Check(in *model.Instance, o Options) error {
	if len(o.Sidings) > 0 && len(o.Sidings) != len(in.Segments)+1 {
		return fmt.Errorf("a diagram of %d segments needs %d sidings, not %d", len(in.Segments), len(in.Segments)+1, len(o.Sidings))
	}
	for _, n := range o.Stations {
		if n < 1 || n > len(in.Segments) {
			return fmt.Errorf("station %d is not one of the %d segments", n, len(in.Segments))
		}
	}
	for _, t := range []*int64{o.Now, o.From, o.To} {
		if t != nil && (*t < -timeLimit || *t > timeLimit) {
			return fmt.Errorf("the time %d is out of range", *t)
		}
	}
	if o.From != nil && o.To != nil && *o.From >= *o.To {
		return errors.New("a diagram must begin before it ends")
	}
	return nil
}
