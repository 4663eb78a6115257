package canal

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/siding/internal/plan/table"
)

// Delay makes a ship ready that many seconds later.
func (e *Editor) Delay(name string, by int64) ([]byte, error) {
	return e.change(name, func(cells *grid, ships []ship, i int) []ship {
		ready := *ships[i].ready
		ready.instant += by
		ships[i].ready = &ready
		e.writeTime(cells, &ready, false)
		return ships
	})
}

// Cancel takes a ship's rows out.
func (e *Editor) Cancel(name string) ([]byte, error) {
	return e.change(name, func(cells *grid, ships []ship, i int) []ship {
		for _, row := range slices.Backward(e.rowsOf(&ships[i])) {
			*cells = slices.Delete(*cells, row-1, row)
		}
		return slices.Delete(ships, i, i+1)
	})
}

// SetPriority adds the column for it, if there is none.
func (e *Editor) SetPriority(name string, priority int64) ([]byte, error) {
	return e.change(name, func(cells *grid, ships []ship, i int) []ship {
		column, exists := e.t.Columns[colPriority]
		if !exists {
			for _, row := range (*cells)[e.Header()-1:] {
				column.Index = max(column.Index, len(row))
			}
			cells.set(e.Header(), column.Index, "Priority")
			for _, row := range e.t.Rows {
				cells.set(row.Number, column.Index, "")
			}
		}
		for _, row := range e.rowsOf(&ships[i]) {
			cells.set(row, column.Index, strconv.FormatInt(priority, 10))
		}
		ships[i].priority = priority
		return ships
	})
}

// Add puts a row below the last ship, and returns the name in it too.
func (e *Editor) Add(row []string) (data []byte, name string, err error) {
	cells, err := e.faithfulCells()
	if err = errors.Join(e.err, err); err != nil {
		return nil, "", err
	}
	last := e.t.Rows[len(e.t.Rows)-1].Number
	data, added, err := e.save(slices.Insert(cells, last, row))
	switch {
	case err != nil:
		return nil, "", err
	case added.err != nil:
		return nil, "", added.err
	case len(added.ships) != len(e.ships)+1:
		return nil, "", fmt.Errorf("that is not a new %s; give it at least a name, a direction and a time", e.noun())
	case !sameShips(e.ships, added.ships[:len(e.ships)]):
		return nil, "", errNotEditable
	}
	return data, added.ships[len(e.ships)].name, nil
}

// change applies an edit to the cells and to the ships, and insists that the new cells are read as the new ships. Rows
// may lean on each other, for their dates or by ditto marks; if that gets in the way, all are first spelled out.
func (e *Editor) change(name string, edit func(cells *grid, ships []ship, i int) []ship) ([]byte, error) {
	i := slices.IndexFunc(e.ships, func(s ship) bool { return s.name == name })
	if e.err != nil {
		return nil, e.err
	} else if i < 0 {
		return nil, fmt.Errorf("the list has no %s %s", e.noun(), table.Quote(name))
	}
	var refusal error
	for _, cells := range []func() grid{func() grid { return e.Cells() }, e.spelledOut} {
		edited := cells()
		wanted := edit(&edited, slices.Clone(e.ships), i)
		data, saved, err := e.save(edited)
		switch {
		case err != nil:
			return nil, err
		case saved.err != nil:
			refusal = saved.err
		case sameShips(wanted, saved.ships):
			return data, nil
		default:
			refusal = errNotEditable
		}
	}
	return nil, refusal
}

func (e *Editor) spelledOut() grid {
	cells := grid(e.Cells())
	for _, row := range e.t.Rows {
		cells[row.Number-1] = slices.Clone(row.Cells)
	}
	for _, s := range e.ships {
		e.writeTime(&cells, s.ready, true)
	}
	return cells
}

// writeTime writes a start into the columns that moments.start reads it from.
func (e *Editor) writeTime(cells *grid, m *moment, nameFirstDay bool) {
	t := m.instant - e.clock.origin
	at := e.clock.At(t)
	date, ofDay := at.Format(time.DateOnly), strings.TrimSuffix(at.Format(time.TimeOnly), ":00")
	if e.clock.repeats(t) || m.hasOffset && e.clock.zoned {
		ofDay += at.Format("-07:00")
	}
	if !e.clock.dated {
		if date = ""; at.YearDay() != 1 || nameFirstDay {
			ofDay = fmt.Sprintf("day %d %s", at.YearDay(), ofDay)
		}
	}
	texts := map[string]string{m.field: strings.TrimSpace(date + " " + ofDay), colDate: date, colTime: ofDay}
	switch has := e.t.Has; {
	case has(m.field) && has(colDate) && !has(colTime):
		texts[m.field] = ofDay
	case has(m.field) && has(colTime) && !has(colDate):
		texts[m.field] = date
	case !has(m.field) && has(colDate) != has(colTime):
		texts[colDate], texts[colTime] = texts[m.field], texts[m.field]
	}
	if e.clock.dated {
		texts[colWeekday] = at.Weekday().String()
	}
	for field, text := range texts {
		if column, exists := e.t.Columns[field]; exists {
			cells.set(m.row, column.Index, text)
		}
	}
}

// rowsOf returns a ship's rows in rising order. A train may have one for each call.
func (e *Editor) rowsOf(s *ship) []int {
	if !e.t.Has(colStation) {
		return []int{s.row}
	}
	for _, calls := range e.groupCalls() {
		rows := make([]int, len(calls))
		for i, call := range calls {
			rows[i] = call.Number
		}
		if slices.Contains(rows, s.row) {
			return rows
		}
	}
	return nil
}
