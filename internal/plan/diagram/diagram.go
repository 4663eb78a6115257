// Package diagram draws a schedule as a time-distance diagram: time runs to the right, and the path from top to bottom.
//
// One layout serves three formats. A scene holds what there is to draw, in the instance's own terms. A plot places it
// in pixels, as tracks and drawings, and a canvas turns those into SVG or a bitmap. The page holds the labels laid out
// for a series of widths, so its script zooms by stretching the plot and showing one of them, and lays out nothing.
//
// It is built on golang.org/x/image and not on gonum/plot, whose packages parse fonts and register types in init. That
// takes over a millisecond in every run of the program, drawing or not, and a whole solve can take five.
package diagram

import (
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

	// Sidings, if given, are one more than the segments, from left to right. The path is then drawn to scale, and
	// jobs are called ships.
	Sidings []Siding

	// Clock, if given, turns the instance's times, which must be seconds, into times of day.
	Clock func(t int64) time.Time

	// Summary is shown only if the schedule is valid and has the value that it states.
	Summary *Summary

	// Beside is a schedule whose diagram will stand next to this one. The time axis covers both.
	Beside *model.Schedule

	// BoundIsOptimum says that another schedule reaches the summary's bound.
	BoundIsOptimum bool

	// Width is that of an SVG or PNG picture in pixels, from 480 to 7,000. By default it grows with the jobs.
	Width int
}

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
	if len(o.Sidings) > 0 && len(o.Sidings) != len(in.Segments)+1 {
		return fmt.Errorf("a diagram of %d segments needs %d sidings, not %d", len(in.Segments), len(in.Segments)+1, len(o.Sidings))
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
