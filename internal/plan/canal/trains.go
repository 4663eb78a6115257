package canal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// The columns that only a list for a line file has.
const (
	colClass   = "class"
	colStops   = "stops"
	colStation = "station"
)

const (
	stopsHeadings   = "stopsat callsat calls callingat callingpoints stoppingpattern intermediatestops halte zwischenhalte unterwegshalte"
	stationHeadings = "bahnhof betriebsstelle haltestelle"
)

func trainFields() []table.Field {
	more := map[string][2]string{ // headings, and vague ones
		colName:    {"", "number nummer nr service"},
		colArrival: {"", "an ank sta arrivalatdestination ankunftziel ankunftamziel"}, colDeparture: {"", "ab std departurefromorigin abfahrtstart"},
		colFirst: {"origin fromstation startbahnhof abgangsbahnhof"}, colLast: {"destination tostation zielbahnhof endbahnhof"},
	}
	fields := slices.DeleteFunc(listFields(), func(f table.Field) bool { return f.Name == colGroup || f.Topics == sizeWords })
	for i, f := range fields {
		fields[i].Headings, fields[i].Vague = f.Headings+" "+more[f.Name][0], strings.TrimSuffix(f.Vague, " ab")+" "+more[f.Name][1]
	}
	return append(fields,
		table.Field{Name: colClass, Headings: "trainclass traintype gattung zuggattung zugart klasse", Vague: "type category typ art"},
		table.Field{Name: colStops, Headings: stopsHeadings},
		table.Field{Name: colStation, Headings: stationHeadings, Vague: "location place ort"},
		table.Field{Name: colStop, Headings: stopHeadings, Vague: "stop halt"})
}

// call is a planned stop of a train, between its ends.
type call struct {
	stop               int64   // the least that it lasts
	stated             bool    // by the list, and not the usual one
	arrival, departure *moment // as planned; either may be nil
}

// least shortens the usual stop to the planned one.
func (c call) least() int64 {
	if !c.stated && c.arrival != nil && c.departure != nil {
		return min(c.stop, c.departure.instant-c.arrival.instant)
	}
	return c.stop
}

// usualStop returns how long a stop at a station lasts unless the list says.
func (c *Canal) usualStop(station int) int64 {
	if stop := c.Sidings[station].Stop; stop != nil {
		return *stop
	}
	return c.line.stop
}

// runs sets the time that a train takes for each section of its route.
func (r *shipReader) runs(row table.Row, s *ship) {
	c, cell := r.canal, r.t.Optional(row, colClass)
	name, known := c.line.className(cell, s.name)
	if !known && cell != "" && len(c.line.names()) > 0 {
		r.otherClass = append(r.otherClass, row.Number)
	}
	if s.direction == "" || s.first == s.last {
		return
	}
	s.runs = make([]int64, len(c.Sidings)-1)
	for section := min(s.first, s.last); section < max(s.first, s.last); section++ {
		if s.runs[section] = c.run(section, name, s); s.runs[section] > 0 {
			continue
		}
		switch names := strings.Join(c.line.names(), ", "); {
		case known:
			r.t.ProblemIn(row.Number, colClass, "the line file has no running time for the class %s on %s; add it there", table.Quote(name), c.SegmentName(2*section+2))
		case names == "":
			r.t.ProblemIn(row.Number, colSpeed, "the train has no running time on %s; give the line file one, or a speed", c.SegmentName(2*section+2))
		default:
			r.t.ProblemIn(row.Number, colClass, "class %s has no running times in the line file; use one of %s", table.Quote(cell), names)
		}
		return
	}
}

func (l *line) names() (names []string) {
	for _, c := range l.classes {
		if c.name != "" && !slices.Contains(names, c.name) {
			names = append(names, c.name)
		}
	}
	return names
}

// className finds a train's class. Without one, it is that which the train's name begins with, or the only one.
func (l *line) className(cell, train string) (string, bool) {
	names := l.names()
	if cell == "" && len(names) == 1 && len(l.classes) == 1 {
		return names[0], true
	}
	if cell == "" {
		cell = strings.TrimRight(train, "0123456789 -")
	}
	if i := slices.IndexFunc(names, func(name string) bool { return table.Key(name) == table.Key(cell) }); i >= 0 {
		return names[i], true
	}
	return "", false
}

// run returns the time for a section, counted from 0: from the column that fits the train best, or else from the
// kilometres and its speed. It is 0 if there is none.
func (c *Canal) run(section int, name string, s *ship) int64 {
	for _, wanted := range []class{{name: name, direction: s.direction}, {name: name}, {direction: s.direction}, {}} {
		for _, class := range c.line.classes {
			if class.name == wanted.name && class.direction == wanted.direction && class.runs[section] > 0 {
				return class.runs[section]
			}
		}
	}
	if a, b := c.Sidings[section], c.Sidings[section+1]; c.line.placed && (c.hasSpeed || s.speed < c.Speed) {
		return seconds((b.From+b.To-a.From-a.To)/2, s.speed)
	}
	return 0
}

// stops reads a cell such as "Mühle; Zoll 2 min; Berg 08:40", or "all".
func (r *shipReader) stops(row table.Row, s *ship) {
	cell := r.t.Optional(row, colStops)
	if cell == "" || s.direction == "" || table.OneOf(cell, "none keine nonstop") {
		return
	}
	s.calls = map[int]call{}
	if table.OneOf(cell, "all allstations alle überall") {
		for station := min(s.first, s.last) + 1; station < max(s.first, s.last); station++ {
			s.calls[station] = call{stop: r.stopAt(row, station)}
		}
		return
	}
	for _, item := range splitStops(r.t.Raw(row, colStops)) {
		if err := r.stop(row, s, item); err != nil {
			r.t.ProblemIn(row.Number, colStops, "stop %s %v", table.Quote(item), err)
		}
	}
}

// splitStops parts a list at semicolons, line breaks and commas, but for a decimal comma.
func splitStops(cell string) (items []string) {
	marked := []byte(cell)
	for i, b := range marked {
		if b == ',' && (i == 0 || i+1 == len(cell) || strings.Trim(cell[i-1:i+2], "0123456789") != ",") {
			marked[i] = ';'
		}
	}
	for item := range strings.FieldsFuncSeq(string(marked), func(r rune) bool { return r == ';' || r == '|' || r == '\n' }) {
		if item = table.Tidy(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (r *shipReader) stop(row table.Row, s *ship, item string) (err error) {
	station, rest, known := r.stationAtStart(item)
	if _, _, more := r.stationAtStart(withoutJoint(rest)); known && more { // as in "Aue / Mühle"
		return cmp.Or(r.stop(row, s, r.canal.Sidings[station].Name), r.stop(row, s, withoutJoint(rest)))
	}
	switch _, twice := s.calls[station]; {
	case !known:
		return fmt.Errorf("is not at a station; use one of %s", r.canal.sidingNames())
	case rest == "" && (station == s.first || station == s.last):
		return nil
	case station <= min(s.first, s.last) || station >= max(s.first, s.last):
		return errors.New("is not between the train's first and last station")
	case twice:
		return errors.New("is there twice")
	}
	planned := call{stop: r.stopAt(row, station)}
	if strings.Count(rest, ":") == 1 {
		planned.departure, err = r.moments.within(row, colStops, rest, s.ready)
	} else if rest != "" {
		planned.stop, err = parseMinutes(rest, r.t.Columns[colStops].Unit)
	}
	s.calls[station] = planned
	return err
}

func withoutJoint(text string) string {
	if joint, rest, _ := strings.Cut(text, " "); table.Key(joint) == "" || table.OneOf(joint, "and und") {
		return rest
	}
	return text
}

// stationAtStart finds the longest name of a station that a text begins with.
func (r *shipReader) stationAtStart(text string) (station int, rest string, known bool) {
	for end := len(text); end > 0; end = strings.LastIndexAny(text[:end], " (=") {
		if station, known = r.sidings.find(text[:end]); known {
			return station, strings.Trim(text[end:], " ()=:"), true
		}
	}
	return 0, "", false
}

// stopAt returns the least stop that a row gives, or else the usual one.
func (r *shipReader) stopAt(row table.Row, station int) int64 {
	if r.t.Optional(row, colStop) != "" {
		return readMinutes(r.t, row, colStop)
	}
	return r.canal.usualStop(station)
}

// stations returns the stations of a route in travel order.
func (s *ship) stations() (stations []int) {
	for i := min(s.first, s.last); i <= max(s.first, s.last); i++ {
		stations = append(stations, i)
	}
	if s.direction == model.Left {
		slices.Reverse(stations)
	}
	return stations
}
