package canal

import (
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Limits on a ship list.
const (
	MaxShips    = 20_000
	maxLegs     = 1_000_000 // ships times sections
	maxName     = 200       // bytes
	maxPriority = 10_000
)

// ship is a passage of a list: a ship's or a train's.
type ship struct {
	name        string
	row         int
	direction   model.Direction
	first, last int     // sidings
	ready       *moment // to leave the first
	departed    *moment // nil unless it has left the first
	due         *moment // at the last; may be nil
	group       int64   // 0 if it has none, on a route where that does not matter
	length      int64
	speed       int64
	priority    int64 // 0 if it has none

	// A train on a line has these.
	runs  []int64      // by section, from 0
	calls map[int]call // by station
}

// ReadShips reads a list of ships or trains. Where its error is about rows, it is a table.Problems with all of them.
// The notes say what it passed over or assumed.
func (c *Canal) ReadShips(src table.Source, dates Dates) (p *Plan, notes []string, err error) {
	t, trains, err := c.readList(src)
	if err != nil {
		return nil, nil, err
	}
	r := &shipReader{canal: c, t: t, trains: trains, sidings: c.index()}
	ships, clock, err := r.readRows(dates)
	if err != nil {
		return nil, nil, err
	}
	r.acceptDepartures(ships)
	r.addNotes()
	p = &Plan{Canal: c, Trains: trains, Clock: clock}
	if err := p.build(ships, &t.Report); err != nil {
		return nil, nil, err
	}
	return p, t.Notes, nil
}

func (r *shipReader) readRows(dates Dates) (ships []ship, clock Clock, err error) {
	t := r.t
	r.dropCancelled()
	switch most := min(MaxShips, maxLegs/(len(r.canal.Sidings)-1)); {
	case len(t.Rows) == 0 && t.Err() == nil:
		return nil, clock, fmt.Errorf("the list has a header but no %ss", r.noun())
	case len(t.Rows) > most && !t.Has(colStation):
		return nil, clock, fmt.Errorf("the list has %d rows, more than the limit of %d %ss here; split it", len(t.Rows), most, r.noun())
	}
	r.moments = newMoments(t)
	ships = r.readAll()
	clock = r.moments.settle(dates, r.canal.Zone)
	r.checkTimes()
	r.nameRepeats(ships)
	return ships, clock, t.Err()
}

// needsGroup reports whether any ships may meet on a section between two sidings.
func (c *Canal) needsGroup(a, b int) bool {
	for _, s := range c.Sidings[min(a, b):max(a, b)] {
		if s.Passage > 0 {
			return true
		}
	}
	return false
}

type shipReader struct {
	canal   *Canal
	t       *table.Table
	trains  bool
	sidings sidingIndex
	moments *moments

	readyField, dueField string // dueField may be ""

	tooFast, tooDeep, lowGroup, otherClass []int // rows
	bareSpeeds                             []int64
}

func (r *shipReader) noun() string { return nounsFor(r.trains).Job }

func (r *shipReader) readAll() []ship {
	if r.t.Has(colStation) {
		return r.readCalls()
	}
	r.chooseTimes()
	ships := make([]ship, len(r.t.Rows))
	for i, row := range r.t.Rows {
		ships[i] = r.read(row)
	}
	return ships
}

// read reports all problems of a row to the table. The ship is of use only if there are none.
func (r *shipReader) read(row table.Row) ship {
	s := ship{name: r.name(row), row: row.Number, speed: r.canal.Speed}
	r.times(row, &s)
	r.route(row, &s)
	if r.canal.line == nil {
		r.size(row, &s)
	}
	r.speed(row, &s)
	r.priority(row, &s)
	if r.canal.line != nil {
		r.runs(row, &s)
		r.stops(row, &s)
	}
	return s
}

func (r *shipReader) speed(row table.Row, s *ship) {
	speed, stated, _ := r.measure(row, colSpeed, speedQuantity())
	if speed > s.speed {
		r.tooFast = append(r.tooFast, row.Number)
	} else if speed > 0 {
		s.speed = speed
	}
	if speed > 0 && !stated {
		r.bareSpeeds = append(r.bareSpeeds, speed)
	}
}

func (r *shipReader) priority(row table.Row, s *ship) {
	if cell := r.t.Optional(row, colPriority); cell != "" {
		var err error
		if s.priority, err = wholeNumber(cell, 1, maxPriority); err != nil {
			r.t.ProblemIn(row.Number, colPriority, "priority %v; 1 is normal, and with 2 the %s's waiting counts twice", err, r.noun())
		}
	}
}

func (r *shipReader) name(row table.Row) string {
	name := table.Printable(r.t.Raw(row, colName))
	switch {
	case name == "":
		r.t.ProblemIn(row.Number, colName, "the %s has no name; add one, or remove the row", r.noun())
	case len(name) > maxName:
		r.t.ProblemIn(row.Number, colName, "the name %s is longer than the limit of %d bytes; shorten it", table.Quote(name), maxName)
	}
	return name
}

// measure returns 0 for an empty cell, whether a unit is stated, and false for a wrong cell.
func (r *shipReader) measure(row table.Row, field string, q table.Quantity) (value int64, stated, ok bool) {
	if r.t.Optional(row, field) == "" {
		return 0, false, true
	}
	value, stated, err := r.t.Measure(row, field, q)
	if err != nil {
		r.t.ProblemIn(row.Number, field, "%s %v", field, err)
	}
	return value, stated, err == nil
}

// size sets the ship's group and length. Without a length it is as long as its group allows.
func (r *shipReader) size(row table.Row, s *ship) {
	readable := true
	metres := func(field string, most float64) int64 {
		value, _, ok := r.measure(row, field, table.Quantity{Dimension: table.Length, Unit: "m", Min: 0.1, Max: most})
		readable = readable && ok
		return value
	}
	h := hull{metres(colLength, 5000), metres(colBeam, 100), metres(colDraught, 30)}
	switch cell := r.t.Optional(row, colGroup); {
	case cell != "":
		var err error
		if s.group, err = wholeNumber(strings.TrimLeft(cell, "VGvg "), 1, groups); err != nil {
			r.t.ProblemIn(row.Number, colGroup, "group %v", err)
		} else if fits := h.group(); fits == 0 || fits > s.group {
			r.lowGroup = append(r.lowGroup, row.Number)
		}
	case h.complete() && h.group() > 0:
		s.group = h.group()
	case !readable || !r.canal.needsGroup(s.first, s.last):
	case h.complete():
		r.t.ProblemIn(row.Number, colLength, "the ship is larger than traffic group 6 (235 m by 32.5 m); correct its length and beam, or state its group")
	default:
		r.t.ProblemIn(row.Number, colGroup, "the ship has no traffic group; state it, or all of length, beam and draught")
	}
	if h.draught > deepest {
		r.tooDeep = append(r.tooDeep, row.Number)
	}
	if s.length = h.length; s.length == 0 && s.group > 0 {
		s.length = groupLimits[s.group-1].long
	}
}

func (r *shipReader) addNotes() {
	t := r.t
	t.NoteUnknownColumns()
	var skipped []int
	for _, row := range t.Above {
		if len(row.Filled()) > 2 {
			skipped = append(skipped, row.Number)
		}
	}
	t.NoteRows(skipped, "ignored, because the header is below, in row %d", t.Header.Number)
	t.NoteRows(r.tooFast, "the speed is above the limit, so %s km/h was used; --speed sets the limit", table.Decimal(float64(r.canal.Speed)/kilometre))
	t.NoteRows(r.lowGroup, "the stated group was used, although the dimensions give a higher one")
	t.NoteRows(r.tooDeep, "the draught is over 9.5 m, the most that a traffic group names")
	t.NoteRows(r.otherClass, "the class has no column in the line file, so the times for all trains were used")
	if len(r.bareSpeeds) > 0 && !r.trains && mayBeKnots(slices.Max(r.bareSpeeds)) {
		t.Notef("the speeds have no unit, and were read as km/h; if they are knots, head the column \"Speed (kn)\"")
	}
}

// mayBeKnots reports whether a speed that was read as km/h is slow for that, but usual on a canal as knots.
func mayBeKnots(speed int64) bool { return speed <= 9*kilometre }
