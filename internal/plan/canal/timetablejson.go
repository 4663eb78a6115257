package canal

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// The kinds of a column in JSON.
const (
	textKind    = "text"
	integerKind = "integer"
	timeKind    = "time"    // ISO 8601, with the offset if the canal has a zone
	secondsKind = "seconds" // a duration
)

type jsonColumn struct {
	Name   string `json:"name"`
	Kind   string `json:"kind"`
	Zone   string `json:"zone,omitempty"`
	Values []any  `json:"values"` // null for an empty cell
}

// WriteJSON writes the cells of Rows column by column, so that a program has nothing to guess.
func (tt *Timetable) WriteJSON(w io.Writer, s *model.Schedule) error {
	rows, err := tt.Rows(s)
	if err != nil {
		return err
	}
	columns := make([]jsonColumn, len(rows[0]))
	for i, heading := range rows[0] {
		cells := make([]table.Cell, len(rows)-1)
		for r := range cells {
			cells[r] = rows[r+1][i]
		}
		column := tt.jsonColumn(heading.Text, cells)
		for r, cell := range cells {
			if id, quoted := unquote(cell.Text); i == 0 && quoted {
				cell.Text = id
			}
			column.Values[r] = jsonValue(column.Kind, cell.Text)
		}
		columns[i] = column
	}
	return json.NewEncoder(w).Encode(map[string]any{"version": 1, "columns": columns})
}

func (tt *Timetable) jsonColumn(name string, cells []table.Cell) jsonColumn {
	column := jsonColumn{Name: name, Kind: textKind, Values: make([]any, len(cells))}
	list, isList := tt.notation.(canalNotation)
	isTime := name == "Arrival" || name == "Departure"
	isDuration := slices.Contains([]string{"Wait", "Total wait", colLate, colOver}, name)
	switch {
	case isList && isTime && list.Clock.dated:
		if column.Kind = timeKind; list.Clock.zoned {
			column.Zone = list.Clock.zone.String()
		}
	case isList && isDuration:
		column.Kind = secondsKind
	case !isList && (isTime || isDuration), name == colRoomTaken,
		len(cells) > 0 && !slices.ContainsFunc(cells, func(c table.Cell) bool { return c.Format != integerCell(0).Format }):
		column.Kind = integerKind
	}
	return column
}

func jsonValue(kind, text string) any {
	switch {
	case text == "":
		return nil
	case kind == integerKind:
		return json.Number(text)
	case kind == timeKind:
		return strings.Replace(text, " ", "T", 1)
	case kind == secondsKind:
		d, _ := time.ParseDuration(strings.Replace(strings.Replace(text, ":", "h", 1), ":", "m", 1) + "s") // as FormatDuration wrote it
		return int64(d / time.Second)
	}
	return text
}
