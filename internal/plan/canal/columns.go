package canal

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/table"
)

// The columns of a list.
const (
	colName      = "name"
	colDirection = "direction"
	colArrival   = "arrival"
	colDeparture = "departure"
	colDeparted  = "departed"
	colDue       = "due"
	colDate      = "date"
	colTime      = "time"
	colWeekday   = "weekday"
	colGroup     = "group"
	colLength    = "length"
	colBeam      = "beam"
	colDraught   = "draught"
	colSpeed     = "speed"
	colPriority  = "priority"
	colFirst     = "first siding"
	colLast      = "last siding"
)

const (
	trainHeadings     = "train trainname zug zugname"
	trainNumbers      = "trainnumber trainno trainid zugnummer zugnr"
	shipHeadings      = "ship shipname ship'sname nameofship vessel vesselname schiff schiffsname schiffname fahrzeug " + trainHeadings
	departureHeadings = "departs dep departuretime etd abfahrt abfahrtszeit abfahrtzeit abf"
	sizeWords         = "dimensions measurements sizes maße abmessungen"
)

func listFields() []table.Field {
	return []table.Field{
		{Name: colName, Headings: shipHeadings, Vague: "id shipid job " + trainNumbers, Required: true},
		{Name: colDirection, Headings: "dir richtung fahrtrichtung traveldirection", Vague: "bound heading course kurs"},
		{Name: colArrival, Headings: "eta arrivaltime arrives arr arrivaldatetime timeofarrival estimatedarrival estimatedtimeofarrival expectedarrival etatime " +
			"ankunft ankunftszeit ankunftzeit ankunftuhrzeit voraussichtlicheankunft", Vague: "datetime dateandtime datumuhrzeit datumzeit release ready entry entrytime einfahrt zeitpunkt " +
			"etalock etaschleuse etacanal etakanal etanok ankunftschleuse ankunftkanal arrivalatlock arrivalatcanal"},
		{Name: colDeparture, Headings: departureHeadings},
		{Name: colDeparted, Headings: "atd actualdeparture departedat departedtime timedeparted leftat abgefahren abgelegt istabfahrt abfahrtist"},
		{Name: colDue, Headings: "duetime plannedexit plannedend sollausfahrt"},
		{Name: colDate, Headings: "datum arrivaldate etadate ankunftsdatum ankunftdatum ankunftstag", Vague: "day tag dat etaday arrivalday traveldate servicedate reisetag verkehrstag betriebstag departuredate abfahrtsdatum"},
		{Name: colTime, Headings: "uhrzeit zeit"},
		{Name: colWeekday, Headings: "dayofweek wochentag"},
		zoneField(),
		{Name: colGroup, Headings: "trafficgroup gruppe verkehrsgruppe vg tg grp", Vague: "vgr verkgr verkgruppe"},
		{Name: colLength, Headings: "loa lengthoverall shiplength len länge lüa längeüberalles schiffslänge", Vague: "l gesamtlänge totallength trainlength zuglänge", Topics: sizeWords},
		{Name: colBeam, Headings: "breadth width boa breite büa schiffsbreite", Vague: "b gesamtbreite", Topics: sizeWords},
		{Name: colDraught, Headings: "draft maxdraught maxdraft tiefgang", Vague: "t d tiefg", Topics: sizeWords},
		{Name: colSpeed, Headings: "maxspeed geschwindigkeit geschw tempo höchstgeschwindigkeit", Vague: "vmax transitspeed servicespeed fahrgeschwindigkeit"},
		{Name: colPriority, Headings: "prio priorität vorrang"},
		{Name: colFirst, Headings: "fromsiding startsiding entrysiding ersteweiche vonweiche startweiche", Vague: "from first start von ab"},
		{Name: colLast, Headings: "tosiding endsiding exitsiding letzteweiche bisweiche nachweiche zielweiche", Vague: "to last end nach bis ziel"},
	}
}

// readList finds the table of a list, and whether it is one of trains. If its header is wrong, it comes with the error.
func (c *Canal) readList(src table.Source) (t *table.Table, trains bool, err error) {
	if c.line != nil {
		t, err = table.Read(src, table.Layout{Kind: "train list", Example: "Train,Class,From,To,Departure,Arrival", Fields: trainFields(),
			Check: c.checkHeader, Guess: c.guessListColumns, Sort: c.rowSorter()})
		return t, true, err
	}
	t, err = table.Read(src, table.Layout{Kind: "ship list", Example: "Ship,Direction,Arrival,Length,Beam,Draught", Fields: listFields(),
		Check: c.checkHeader, Guess: c.guessListColumns, Sort: c.rowSorter()})
	return t, t != nil && namesTrains(t), err
}

func namesTrains(t *table.Table) bool {
	name, _ := table.SplitUnit(t.Columns[colName].Heading)
	return table.OneOf(name, trainHeadings+" "+trainNumbers)
}

// checkHeader refuses a table of which every row would be wrong for one reason.
func (c *Canal) checkHeader(t *table.Table) {
	for _, column := range t.Unknown() {
		if table.OneOf(column.Heading, "waitsfor") {
			t.ProblemAt(t.Header.Number, column.Index, "with the column %s, this is a timetable and not a list", table.Quote(column.Heading))
			return
		}
		calls := table.OneOf(column.Heading, "station "+stationHeadings) && !t.Has(colDirection) && !t.Has(colFirst)
		if c.line == nil && namesTrains(t) && (calls || table.OneOf(column.Heading, "stops "+stopsHeadings)) {
			t.ProblemAt(t.Header.Number, column.Index, `the column %s needs a line file; give the file of stations a column "Tracks"`, table.Quote(column.Heading))
			return
		}
	}
	if t.Has(colStation) {
		if !t.Has(colDeparture) {
			t.Lacks(`column "departure", which a list with a row for each call needs`)
		}
		for _, field := range []string{colFirst, colLast, colStops, colDue, colTime} { // the calls say all that
			delete(t.Columns, field)
		}
		return
	}
	if !t.Has(colDirection) && (!t.Has(colFirst) || !t.Has(colLast)) {
		t.Lacks(`column "direction"; add it, or the columns "from" and "to"`)
	}
	if !slices.ContainsFunc([]string{colArrival, colTime, colDate, colDeparture, colDeparted}, t.Has) {
		t.Lacks(`column "arrival"; add it, or give that heading to the column of times`)
	}
	if c.hasGroups() && !t.Has(colGroup) && (!t.Has(colLength) || !t.Has(colBeam) || !t.Has(colDraught)) {
		t.Lacks(`column "group"; add it, or all of "length", "beam" and "draught"`)
	}
}

// rowSorter takes a row with a direction or a first siding for data, whatever its name, unless it is a sum of such rows.
func (c *Canal) rowSorter() func(*table.Table, table.Row) table.RowKind {
	sidings := c.index()
	return func(t *table.Table, row table.Row) table.RowKind {
		cells := row.Filled()
		if _, isDay := dayIn(t, row); isDay || len(cells) == 1 && c.parseDirection(cells[0]) != "" {
			return table.Aside
		}
		_, starts := sidings.find(cmp.Or(t.Cell(row, colStation), t.Cell(row, colFirst)))
		if (starts || c.parseDirection(t.Cell(row, colDirection)) != "") && (!table.IsTotal(cells[0]) || hasTime(t, row)) {
			return table.Data
		}
		return table.Unsure
	}
}

func hasTime(t *table.Table, row table.Row) bool {
	return slices.ContainsFunc([]string{colArrival, colTime, colDeparture, colDeparted}, func(field string) bool {
		s, err := parseStamp(t.Cell(row, field), cellStyle{workbook: t.Workbook})
		return err == nil && s.hasTime
	})
}
