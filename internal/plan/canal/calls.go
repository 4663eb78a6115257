package canal

import (
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// callRow is a row of a list that has one for each call of a train.
type callRow struct {
	table.Row
	station int
}

// readCalls reads such a list. A train's rows may be in any order, and its name may be written only in the first.
func (r *shipReader) readCalls() []ship {
	r.readyField, r.dueField = colDeparture, ""
	var ships []ship
	trains := r.groupCalls()
	for _, rows := range trains {
		r.orderCalls(rows)
	}
	if most := min(MaxShips, maxLegs/(2*len(r.canal.Sidings))); len(trains) > most {
		r.t.Problemf(trains[most][0].Number, "the list has more than the limit of %d trains on this line; split it", most)
		return nil
	}
	slices.SortStableFunc(trains, func(a, b []callRow) int { return a[0].Number - b[0].Number })
	for _, rows := range trains {
		if len(rows) == 1 {
			r.t.ProblemIn(rows[0].Number, colName, "the train has only this call; it needs a row for its first station and one for its last")
			continue
		}
		ships = append(ships, r.readTrain(rows))
	}
	return ships
}

// groupCalls begins a further passage of a train where it departs from a station that it has been at.
func (r *shipReader) groupCalls() (trains [][]callRow) {
	latest, name := map[string]int{}, ""
	for _, row := range r.t.Rows {
		if own := r.t.Cell(row, colName); own != "" || name == "" {
			name = strings.ToLower(r.name(row))
		}
		station, known := r.siding(row, colStation)
		if known && station < 0 {
			r.t.ProblemIn(row.Number, colStation, "the station is empty; every row needs one")
		}
		if station < 0 {
			continue
		}
		i, seen := latest[name]
		if seen {
			again := slices.IndexFunc(trains[i], func(other callRow) bool { return other.station == station })
			if seen = again < 0; !seen && r.t.Optional(row, colArrival) != "" {
				r.t.ProblemIn(row.Number, colStation, "the train also calls here in row %d; remove one, or begin its next run with a row that has only a departure", trains[i][again].Number)
				continue
			}
		}
		if !seen {
			i, latest[name], trains = len(trains), len(trains), append(trains, nil)
		}
		trains[i] = append(trains[i], callRow{row, station})
	}
	return trains
}

// orderCalls sorts a train's rows into travel order. It starts at the end where it does not arrive, or else at the one
// that is listed first.
func (r *shipReader) orderCalls(rows []callRow) {
	slices.SortFunc(rows, func(a, b callRow) int { return a.station - b.station })
	startsHere := func(row callRow) (signs int) {
		if r.t.Optional(row.Row, colArrival) == "" {
			signs++
		}
		if r.t.Optional(row.Row, colDeparture) != "" {
			signs++
		}
		return signs
	}
	low, high := rows[0], rows[len(rows)-1]
	if startsHere(high) > startsHere(low) || startsHere(high) == startsHere(low) && high.Number < low.Number {
		slices.Reverse(rows)
	}
}

func (r *shipReader) readTrain(rows []callRow) ship {
	first, last := rows[0], rows[len(rows)-1]
	named := r.stating(rows, colName)
	s := ship{name: table.Printable(r.t.Raw(named, colName)), row: first.Number, speed: r.canal.Speed, first: first.station, last: last.station,
		direction: model.Right, calls: map[int]call{}}
	if s.last < s.first {
		s.direction = model.Left
	}
	if row := r.stating(rows, colDirection); r.t.Optional(row, colDirection) != "" && r.canal.parseDirection(r.t.Cell(row, colDirection)) == opposite(s.direction) {
		r.t.ProblemIn(row.Number, colDirection, "the train's calls go %s; correct its direction, or their order", r.canal.directionName(s.direction))
	}
	r.times(first.Row, &s)
	r.speed(r.stating(rows, colSpeed), &s)
	r.priority(r.stating(rows, colPriority), &s)
	r.runs(r.stating(rows, colClass), &s)
	previous := s.ready
	next := func(row callRow, field string) *moment {
		if table.OneOf(r.t.Cell(row.Row, field), passWords) || r.t.Cell(row.Row, field) == "|" {
			return nil
		}
		m := r.moments.next(row.Row, field, previous)
		if m != nil {
			previous = m
		}
		return m
	}
	for _, row := range rows[1:] {
		if r.t.Optional(row.Row, colDeparted) != "" {
			r.t.ProblemIn(row.Number, colDeparted, "only a train's first departure can be fixed; begin its rows at the last station that it has left")
		}
		planned := call{stop: r.stopAt(row.Row, row.station), stated: r.t.Optional(row.Row, colStop) != "", arrival: next(row, colArrival)}
		if r.t.Optional(row.Row, colArrival) != "" && planned.arrival == nil {
			planned.stop = 0
		}
		if row.station != s.last || planned.arrival == nil {
			planned.departure = next(row, colDeparture)
		}
		if row.station != s.last {
			s.calls[row.station] = planned
		} else if s.due = planned.arrival; s.due == nil {
			s.due = planned.departure
		}
	}
	return s
}

// passWords stand in a timetable where a train does not stop.
const passWords = "pass passes durchfahrt df"

// stating returns the first of a train's rows that has a cell for a field, and reports those that differ from it.
func (r *shipReader) stating(rows []callRow, field string) table.Row {
	found := rows[0].Row
	for _, row := range rows[1:] {
		switch cell, stated := r.t.Optional(row.Row, field), r.t.Optional(found, field); {
		case stated == "" && cell != "":
			found = row.Row
		case cell != "" && table.Key(cell) != table.Key(stated):
			r.t.ProblemIn(row.Number, field, "%s differs from row %d; a train has the same at all its calls", describe(field, cell), found.Number)
		}
	}
	return found
}
