// Package canal turns a planner's ship list into an instance, and a schedule into a timetable and back.
// docs/canal.md describes its three file formats and how the rules of a canal become whole seconds.
//
// Lengths are whole millimetres and speeds whole millimetres an hour, so that rounding a time up is exact.
package canal

import (
	"time"

	"example.com/siding/internal/plan/table"
)

const (
	metre     = 1000
	kilometre = 1000 * metre
)

// Canal is a row of sidings with a single-lane section between each two, and the rules for its traffic.
type Canal struct {
	Name, Note string
	Sidings    []Siding  // in order of rising kilometres; section n lies between Sidings[n-1] and Sidings[n]
	Directions [2]string // the words for travel towards the last siding, and towards the first

	Speed            int64          // the limit, and the speed of a ship that states none
	Following        [groups]int64  // the distance that a ship of each group keeps from the one ahead
	MaxStop, MaxWait *int64         // caps in seconds
	Zone             *time.Location // of times without an offset; nil for a clock that never changes
	RoomGap          int64          // what a ship that stops takes of a siding's room, beside its length

	roomRule roomRule
	closures []closure
	line     *line // nil unless it was read from a line file
	preset   bool
	hasSpeed bool // it was stated; a line has no usual one
}

// Siding is a place where any ships may pass each other, or a station.
type Siding struct {
	Name     string
	From, To int64
	Passage  int64  // of the section after it; 0 if no ships may meet there
	Room     *int64 // for the ships of each direction; nil for no limit

	// A station of a line has these.
	Tracks int64  // 0 for no limit
	Double bool   // the section after it has a track for each direction
	Stop   *int64 // seconds that a stop lasts, if not the line's usual time
}

// newCanal returns the settings of a canal file that states none: today's Kiel rules, without caps or a time zone.
func newCanal() *Canal {
	return &Canal{
		Directions: [2]string{"east", "west"},
		Speed:      12 * kilometre,
		RoomGap:    50 * metre,
		Following:  [groups]int64{600 * metre, 600 * metre, 600 * metre, 1000 * metre, 1000 * metre, 1000 * metre},
	}
}

// Kiel returns a planning model of the Kiel Canal.
func Kiel() *Canal {
	c, _, err := Read(table.Source{Data: []byte(kielFile)})
	if err != nil {
		panic(err) // the file is part of the program
	}
	c.preset = true
	return c
}

// Title returns the canal's name, or else its two ends, with its note.
func (c *Canal) Title() string {
	title := c.Name
	if title == "" {
		title = c.Sidings[0].Name + " to " + c.Sidings[len(c.Sidings)-1].Name
	}
	if c.Note != "" {
		title += " (" + c.Note + ")"
	}
	return title
}

// sidingIndex finds sidings by the keys of their names.
type sidingIndex map[string]int

func (c *Canal) index() sidingIndex {
	index := make(sidingIndex, len(c.Sidings))
	for i, s := range c.Sidings {
		index[table.Key(s.Name)] = i
	}
	return index
}

func (x sidingIndex) find(name string) (int, bool) {
	i, ok := x[table.Key(name)]
	return i, ok
}

// seconds returns the time to cover a distance, rounded up.
func seconds(distance, speed int64) int64 { return (distance*3600 + speed - 1) / speed }
