package canal

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// roomRule says whether the sidings' room applies.
type roomRule int

const (
	roomUsual roomRule = iota // it does, and nobody has said so
	roomAsked
	roomNone
)

func (c *Canal) setRoom(value string) error {
	switch {
	case table.OneOf(value, unlimited):
		c.roomRule = roomNone
	case table.OneOf(value, "canal"):
		c.roomRule = roomAsked
	default:
		return errors.New(`give "none" for sidings that hold any number of ships, or "canal" for the column "Room (m)"`)
	}
	return nil
}

func readRoom(t *table.Table, row table.Row) *int64 {
	if cell := t.Optional(row, colRoom); cell == "" || table.OneOf(cell, "unlimited unbegrenzt any") {
		return nil
	}
	room, _, err := t.Measure(row, colRoom, table.Quantity{Dimension: table.Length, Unit: "m", Max: 100_000})
	if err != nil {
		t.ProblemIn(row.Number, colRoom, "room %v; leave it empty for no limit, or write 0 if no ship may stop there", err)
	}
	return &room
}

// statesRoom reports whether a siding in which ships can stop has a limit, in force or not.
func (c *Canal) statesRoom() bool {
	return slices.ContainsFunc(c.Sidings[1:len(c.Sidings)-1], func(s Siding) bool { return s.Room != nil })
}

// LimitsRoom reports whether some siding holds only so many ships.
func (c *Canal) LimitsRoom() bool { return c.roomRule != roomNone && c.statesRoom() }

// addRoom counts in whole metres: room is rounded down, and what a ship takes is rounded up.
func (p *Plan) addRoom(ships []ship, report *table.Report) {
	c := p.Canal
	if !c.LimitsRoom() {
		return
	}
	for i, s := range c.Sidings[1 : len(c.Sidings)-1] {
		if s.Room != nil {
			p.Instance.Segments[i].Room = model.Capacity{Right: new(*s.Room / metre), Left: new(*s.Room / metre)}
		}
	}
	var unmeasured, tooLong []int
	var places []string
	for j, s := range ships {
		takes := max(1, (s.length+c.RoomGap+metre-1)/metre)
		p.Instance.Jobs[j].Length = &takes
		if s.length == 0 {
			unmeasured = append(unmeasured, s.row)
		}
		for _, siding := range c.Sidings[min(s.first, s.last)+1 : max(s.first, s.last)] {
			if siding.Room != nil && *siding.Room > 0 && *siding.Room/metre < takes {
				if tooLong = append(tooLong, s.row); !slices.Contains(places, siding.Name) {
					places = append(places, siding.Name)
				}
			}
		}
	}
	report.NoteRows(unmeasured, "the %s has no length or group, so it takes only the gap of a siding's room", p.Nouns().Job)
	report.NoteRows(slices.Compact(tooLong), "the %s is too long to stop at %s, and passes without stopping", p.Nouns().Job, strings.Join(places, " or "))
}

// The first release had no room, and its files do not speak of it. Every later timetable and result of a canal that
// states room does: by this column, or by these words in a title or a note.
const (
	colRoomTaken = "Room taken (m)"
	roomWords    = "room in sidings"
)

// RoomRules says whether the sidings' room applies. It is empty for a canal that states none.
func (c *Canal) RoomRules() string {
	switch {
	case !c.statesRoom():
		return ""
	case c.roomRule == roomNone:
		return roomWords + " is unlimited (--room none)"
	case c.preset:
		return roomWords + " is limited to their extents, which are more than their mooring lengths"
	}
	return roomWords + " is limited"
}

// FirstRules returns the plan under the rules of the first release, in which the preset's sidings held any number of
// ships. It is nil if those are the plan's own rules, or if the planner has asked for room.
func (p *Plan) FirstRules() *Plan {
	if !p.Canal.preset || p.Canal.roomRule != roomUsual {
		return nil
	}
	first, c, in := *p, *p.Canal, *p.Instance
	first.Canal, first.Instance, c.roomRule = &c, &in, roomNone
	in.Segments, in.Jobs = withoutRoom(in.Segments), slices.Clone(in.Jobs)
	for j := range in.Jobs {
		in.Jobs[j].Length = nil
	}
	return &first
}

func withoutRoom(segments []model.Segment) []model.Segment {
	segments = slices.Clone(segments)
	for i := range segments {
		segments[i].Room = model.Capacity{}
	}
	return segments
}

// PredatesRoom reports whether the first release wrote a timetable or a result. One that was typed does not count.
func (p *Plan) PredatesRoom(src table.Source) bool {
	tt := p.Timetable()
	t, err := table.Read(src, tt.layout(newJobIndex(p.Instance)))
	if err != nil {
		text := string(src.Data)
		return strings.Contains(text, `"stopped"`) && !strings.Contains(text, roomWords)
	}
	return t.Has(colWaitsFor) && !t.Has(colRoomTaken) && (!t.Aligned || len(t.Above) > 0) && !strings.Contains(fmt.Sprint(t.Above), roomWords)
}
