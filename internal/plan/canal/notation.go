package canal

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// canalNotation writes sidings and clock times.
type canalNotation struct {
	*Plan
	sidings sidingIndex
}

func (n canalNotation) nouns() (job, place string) {
	if n.Trains {
		return "Train", "Station"
	}
	return "Ship", "Siding"
}

func (n canalNotation) isStation(segment int) bool { return n.Canal.IsStation(segment) }

func (n canalNotation) reason(stop stops.Stop) string {
	if stop.Cause == stops.Earliest {
		return ""
	}
	if stop.Cause == stops.Room && n.Canal.line != nil { // the room that keeps trains off the open line
		stop.Cause, stop.At = stops.Traffic, stop.Segment
	}
	return stop.Reason(n.Instance, n.Canal.SegmentName, func(segment int) string { return n.Canal.Place(segment, model.Left) })
}

func (n canalNotation) direction(d model.Direction) string { return n.Canal.directionName(d) }

func (n canalNotation) place(segment int, d model.Direction) table.Cell {
	return table.Cell{Text: n.Canal.Place(segment, d)}
}

func (n canalNotation) end(segment int, d model.Direction) table.Cell {
	return table.Cell{Text: n.Canal.Sidings[n.Canal.sidingAfter(segment, d)].Name}
}

func (n canalNotation) position(segment int, d model.Direction) int {
	return n.Canal.sidingBefore(segment, d)
}

func (n canalNotation) time(t int64) table.Cell { return n.Clock.cell(t) }

func (canalNotation) duration(d int64) table.Cell {
	if d < 0 { // spreadsheets show no negative times
		return table.Cell{Text: FormatDuration(d)}
	}
	return table.Cell{Text: FormatDuration(d), Number: float64(d) / day, Format: "[h]:mm:ss"}
}

func (n canalNotation) shown(t int64, since *int64) string {
	if since != nil && t >= *since && t-*since < day/4 {
		return n.Clock.timeOfDay(t)
	}
	return n.Clock.Format(t)
}

func (n canalNotation) segment(cell string, d model.Direction) (int, error) {
	i, ok := n.sidings.find(cell)
	switch {
	case !ok:
		return 0, fmt.Errorf("is not a %s; use one of %s", n.Nouns().Place, n.Canal.sidingNames())
	case d == model.Left:
		return n.Canal.segmentOf(i), nil
	}
	return n.Canal.segmentOf(i + 1), nil
}

func (n canalNotation) parseTime(times *timeCells, row table.Row, field string, near int64) (span, error) {
	s, err := times.read(row, field)
	if err != nil {
		return span{}, err
	}
	if !s.hasTime {
		return span{}, errNoTimeOfDay
	}
	times.addZone(&s, row, field)
	first, err := n.Clock.time(s, near)
	if s.hasSeconds {
		return span{first, first}, err
	}
	return span{first, first + 59}, err
}

func (canalNotation) parseDuration(cell string) (span, bool) {
	if days, ok := table.Number(cell); ok && math.Abs(days) < 1e6 {
		d := int64(math.Round(days * day))
		return span{d, d}, true
	}
	d, ok := parseDuration(cell)
	if len(cell) <= len("00:00") {
		return span{d, d + 59}, ok
	}
	return span{d, d}, ok
}

// plainNotation writes segments and integers.
type plainNotation struct {
	in     *model.Instance
	names  []string       // by segment; "" if the name would not tell the segment, so that its number is written
	byName map[string]int // by the key of a name that only one segment has
}

func newPlainNotation(in *model.Instance) plainNotation {
	n := plainNotation{in, make([]string, len(in.Segments)), map[string]int{}}
	uses := map[string]int{}
	for _, segment := range in.Segments {
		uses[table.Key(segment.Name)]++
	}
	for i, segment := range in.Segments {
		name := table.Printable(segment.Name)
		key := table.Key(name)
		if _, numeric := table.Number(name); key != "" && uses[key] == 1 && !numeric {
			n.names[i], n.byName[key] = name, i+1
		}
	}
	return n
}

func (plainNotation) nouns() (job, place string) { return "Job", "Segment" }

func (plainNotation) isStation(int) bool { return false }

func (n plainNotation) reason(stop stops.Stop) string {
	segment := func(number int) string { return cmp.Or(n.names[number-1], fmt.Sprint("segment ", number)) }
	return stop.Reason(n.in, segment, func(number int) string { return "the end of " + segment(number) })
}

func (plainNotation) direction(d model.Direction) string { return string(d) }

func (n plainNotation) place(segment int, _ model.Direction) table.Cell {
	if name := n.names[segment-1]; name != "" {
		return table.Cell{Text: name}
	}
	return integerCell(int64(segment))
}

func (n plainNotation) end(segment int, d model.Direction) table.Cell { return n.place(segment, d) }

func (plainNotation) position(segment int, _ model.Direction) int { return segment }

func (plainNotation) time(t int64) table.Cell { return integerCell(t) }

func (plainNotation) duration(d int64) table.Cell { return integerCell(d) }

func (plainNotation) shown(t int64, _ *int64) string { return strconv.FormatInt(t, 10) }

func (n plainNotation) segment(cell string, _ model.Direction) (int, error) {
	if number, err := wholeNumber(cell, 1, int64(len(n.names))); err == nil {
		return int(number), nil
	}
	if number, ok := n.byName[table.Key(cell)]; ok {
		return number, nil
	}
	return 0, fmt.Errorf("is not a segment; give its number, from 1 to %d, or a name that only it has", len(n.names))
}

func (plainNotation) parseTime(times *timeCells, row table.Row, field string, _ int64) (span, error) {
	t, err := table.Integer(times.t.Cell(row, field))
	if err != nil {
		return span{}, errors.New("is not a whole number in plain digits; clock times need the ship list and --canal")
	}
	return span{t, t}, nil
}

func (plainNotation) parseDuration(cell string) (span, bool) {
	d, err := table.Integer(cell)
	return span{d, d}, err == nil
}

// integerCell is text if a spreadsheet, which keeps 15 digits, would round the number.
func integerCell(n int64) table.Cell {
	cell := table.Cell{Text: strconv.FormatInt(n, 10)}
	if -1e15 < n && n < 1e15 {
		cell.Number, cell.Format = float64(n), "0"
	}
	return cell
}
