package canal

import (
	"errors"
	"fmt"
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

// The columns of a ship list.
const (
	colName      = "name"
	colDirection = "direction"
	colArrival   = "arrival"
	colDate      = "date"
	colTime      = "time"
	colGroup     = "group"
	colLength    = "length"
	colBeam      = "beam"
	colDraught   = "draught"
	colSpeed     = "speed"
	colPriority  = "priority"
	colFirst     = "first siding"
	colLast      = "last siding"
)

const shipHeadings = "ship shipname ship'sname nameofship vessel vesselname schiff schiffsname schiffname fahrzeug train trainname zug"

func shipLayout() table.Layout {
	return table.Layout{Kind: "ship list", Example: "Ship,Direction,Arrival,Length,Beam,Draught", Fields: []table.Field{
		{Name: colName, Headings: shipHeadings, Vague: "id shipid job trainnumber zugnummer", Required: true},
		{Name: colDirection, Headings: "dir richtung fahrtrichtung traveldirection", Vague: "bound heading course kurs"},
		{Name: colArrival, Headings: "eta arrivaltime arrives arr arrivaldatetime timeofarrival estimatedarrival estimatedtimeofarrival expectedarrival etatime " +
			"ankunft ankunftszeit ankunftzeit voraussichtlicheankunft", Vague: "datetime dateandtime datumuhrzeit datumzeit release ready entry entrytime einfahrt zeitpunkt"},
		{Name: colDate, Headings: "datum arrivaldate etadate ankunftsdatum ankunftstag", Vague: "day tag"},
		{Name: colTime, Headings: "uhrzeit zeit"},
		{Name: colGroup, Headings: "trafficgroup gruppe verkehrsgruppe vg tg grp"},
		{Name: colLength, Headings: "loa lengthoverall shiplength len länge lüa längeüberalles schiffslänge", Vague: "l"},
		{Name: colBeam, Headings: "breadth width boa breite büa schiffsbreite", Vague: "b"},
		{Name: colDraught, Headings: "draft maxdraught maxdraft tiefgang", Vague: "t d"},
		{Name: colSpeed, Headings: "maxspeed geschwindigkeit geschw tempo höchstgeschwindigkeit"},
		{Name: colPriority, Headings: "prio priorität vorrang"},
		{Name: colFirst, Headings: "fromsiding startsiding entrysiding ersteweiche vonweiche startweiche", Vague: "from first start von ab"},
		{Name: colLast, Headings: "tosiding endsiding exitsiding letzteweiche bisweiche nachweiche zielweiche", Vague: "to last end nach bis ziel"},
	}}
}

// ship is a row of a ship list.
type ship struct {
	name        string
	direction   model.Direction
	first, last int // sidings
	arrival     *arrival
	group       int64 // 0 if it has none, on a route where that does not matter
	length      int64
	speed       int64
	priority    int64 // 0 if it has none
}

// Plan is a ship list on a canal, as an instance.
type Plan struct {
	Canal    *Canal
	Instance *model.Instance
	Clock    Clock
}

// ReadShips reads a ship list. Its error lists every bad row; the notes say what it passed over or assumed.
func (c *Canal) ReadShips(data []byte, dates Dates) (p *Plan, notes []string, err error) {
	t, err := table.Read(data, shipLayout())
	if err != nil {
		return nil, nil, err
	}
	if err := c.checkShipTable(t); err != nil {
		return nil, nil, err
	}
	r := shipReader{canal: c, t: t, sidings: c.index(), arrivals: arrivals{t: t}, rowOf: map[string]int{}}
	ships := make([]ship, len(t.Rows))
	for i, row := range t.Rows {
		ships[i] = r.read(row)
	}
	clock := r.arrivals.settle(dates, c.Zone)
	if err := t.Err(); err != nil {
		return nil, nil, err
	}
	r.addNotes()
	in, exact := c.instance(ships, clock.origin)
	if err := in.Validate(); err != nil {
		return nil, nil, fmt.Errorf("the list is too large to solve; split it, or lower its priorities: %w", err)
	}
	if !exact {
		t.Notef("too many ships could meet for each pair to get its own following distance, so all keep the longest; a shorter list or a lower --max-wait avoids this")
	}
	return &Plan{c, in, clock}, t.Notes, nil
}

// checkShipTable refuses a table of which every row would be wrong for one reason.
func (c *Canal) checkShipTable(t *table.Table) error {
	var header table.Report
	lacks := func(what string) { header.Problemf(t.Header.Number, "the header has no %s", what) }
	if !t.Has(colDirection) && (!t.Has(colFirst) || !t.Has(colLast)) {
		lacks(`column "direction"; add it, or the columns "first siding" and "last siding"`)
	}
	if !t.Has(colArrival) && !t.Has(colTime) && !t.Has(colDate) {
		lacks(`column "arrival"; add it, or give that heading to the column of times`)
	}
	if c.needsGroup(0, len(c.Sidings)-1) && !t.Has(colGroup) && (!t.Has(colLength) || !t.Has(colBeam) || !t.Has(colDraught)) {
		lacks(`column "group"; add it, or all of "length", "beam" and "draught"`)
	}
	switch most := min(MaxShips, maxLegs/(len(c.Sidings)-1)); {
	case header.Err() != nil:
		return header.Err()
	case len(t.Rows) == 0 && t.Err() == nil:
		return errors.New("the list has a header but no ships")
	case len(t.Rows) > most:
		return fmt.Errorf("the list has %d rows, more than the limit of %d ships on this canal; split it", len(t.Rows), most)
	}
	return nil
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
	canal    *Canal
	t        *table.Table
	sidings  sidingIndex
	arrivals arrivals
	rowOf    map[string]int // by name in lower case

	tooFast, tooDeep, lowGroup []int // rows
}

// read reports all problems of a row to the table. The ship is of use only if there are none.
func (r *shipReader) read(row table.Row) ship {
	s := ship{name: r.name(row), arrival: r.arrivals.add(row), speed: r.canal.Speed}
	r.route(row, &s)
	r.size(row, &s)
	if speed, _ := r.measure(row, colSpeed, speedQuantity()); speed > s.speed {
		r.tooFast = append(r.tooFast, row.Number)
	} else if speed > 0 {
		s.speed = speed
	}
	if cell := r.t.Optional(row, colPriority); cell != "" {
		var err error
		if s.priority, err = wholeNumber(cell, 1, maxPriority); err != nil {
			r.t.Problemf(row.Number, "priority %v; 1 is normal, and with 2 the ship's waiting counts twice", err)
		}
	}
	return s
}

func (r *shipReader) name(row table.Row) string {
	name := table.Printable(r.t.Cell(row, colName))
	switch key := strings.ToLower(name); {
	case name == "":
		r.t.Problemf(row.Number, "the ship has no name; add one, or remove the row")
	case len(name) > maxName:
		r.t.Problemf(row.Number, "the name %s is longer than the limit of %d bytes; shorten it", table.Quote(name), maxName)
	case r.rowOf[key] != 0:
		r.t.Problemf(row.Number, "the name %s is also in row %d; remove one, or give each passage its own name, such as %s", table.Quote(name), r.rowOf[key], table.Quote(name+" 2"))
	default:
		r.rowOf[key] = row.Number
	}
	return name
}

// measure returns 0 for an empty cell, and false for a wrong one.
func (r *shipReader) measure(row table.Row, field string, q table.Quantity) (int64, bool) {
	cell := r.t.Optional(row, field)
	if cell == "" {
		return 0, true
	}
	value, err := q.Parse(cell, r.t.Columns[field].Unit)
	if err != nil {
		r.t.Problemf(row.Number, "%s %v", field, err)
	}
	return value, err == nil
}

// size sets the ship's group and length. Without a length it is as long as its group allows.
func (r *shipReader) size(row table.Row, s *ship) {
	readable := true
	metres := func(field string, most float64) int64 {
		value, ok := r.measure(row, field, table.Quantity{Dimension: table.Length, Unit: "m", Min: 0.1, Max: most})
		readable = readable && ok
		return value
	}
	h := hull{metres(colLength, 5000), metres(colBeam, 100), metres(colDraught, 30)}
	switch cell := r.t.Optional(row, colGroup); {
	case cell != "":
		var err error
		if s.group, err = wholeNumber(strings.TrimLeft(cell, "VGvg "), 1, groups); err != nil {
			r.t.Problemf(row.Number, "group %v", err)
		} else if fits := h.group(); fits == 0 || fits > s.group {
			r.lowGroup = append(r.lowGroup, row.Number)
		}
	case h.complete() && h.group() > 0:
		s.group = h.group()
	case !readable || !r.canal.needsGroup(s.first, s.last):
	case h.complete():
		r.t.Problemf(row.Number, "the ship is larger than traffic group 6 (235 m by 32.5 m); correct its length and beam, or state its group")
	default:
		r.t.Problemf(row.Number, "the ship has no traffic group; state it, or all of length, beam and draught")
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
}
