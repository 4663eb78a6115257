package planning

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// mostSheets is the most places that get a sheet each.
const mostSheets = 100

// WriteSidings writes, for each siding or station, who stops there, when and for whom. The format "csv" is one table;
// "xlsx" and "txt" have one for each place, and the summary.
func (p *Problem) WriteSidings(w io.Writer, format string, s *model.Schedule) error {
	if format == "xlsx" {
		sheets, err := p.sidingSheets(s)
		if err != nil {
			return err
		}
		return table.WriteSheets(w, sheets...)
	}
	places, err := p.timetable().StopsByPlace(s, format == "txt")
	if err != nil {
		return err
	}
	if format != "txt" {
		return table.Write(w, format, "", p.inOneTable(places), 0)
	}
	for _, place := range places {
		if _, err := fmt.Fprintln(w, table.Printable(place.Name)); err != nil {
			return err
		}
		if err := table.WriteAligned(w, append(place.Rows, nil)); err != nil {
			return err
		}
	}
	return WriteSections(w, p.Summarise(s).sections())
}

func (p *Problem) placeHeading() string {
	if p.List == nil {
		return "Segment"
	}
	return capital(p.List.Nouns().Place)
}

func capital(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

func (p *Problem) inOneTable(places []table.Sheet) [][]table.Cell {
	rows := [][]table.Cell{slices.Concat(table.Texts(p.placeHeading()), p.timetable().StopsHeader())}
	for _, place := range places {
		for _, row := range place.Rows[1:] {
			rows = append(rows, slices.Concat(table.Texts(place.Name), row))
		}
	}
	return rows
}

func (p *Problem) sidingSheets(s *model.Schedule) ([]table.Sheet, error) {
	places, err := p.timetable().StopsByPlace(s, false)
	if err != nil {
		return nil, err
	}
	if len(places) > mostSheets {
		places = []table.Sheet{{Name: "Stops", Rows: p.inOneTable(places)}}
	}
	return append(p.summarySheets(p.Summarise(s)), places...), nil
}

func (p *Problem) summarySheets(summary *Summary) []table.Sheet {
	tt, jobs := p.timetable(), capital(p.Noun())+"s"
	number := func(n int64) table.Cell {
		return table.Cell{Text: strconv.FormatInt(n, 10), Number: float64(n), Format: "0"}
	}
	waiting := [][]table.Cell{table.Texts("Who", jobs, "Total wait", "Average", "Longest")}
	for _, w := range summary.Waiting {
		waiting = append(waiting, []table.Cell{{Text: w.label()}, number(int64(w.Jobs)), tt.DurationCell(w.Total), tt.DurationCell(w.mean()), tt.DurationCell(w.Longest)})
	}
	limit := []string{"Room", "Taken"}
	if p.isStation(1) {
		limit = []string{"Tracks", "Taken"}
	} else if p.List != nil {
		limit = []string{"Room (m)", "Taken (m)"}
	}
	full := [][]table.Cell{table.Texts(append([]string{"Place", "Direction", "Fullest at", jobs}, limit...)...)}
	for _, f := range summary.Places {
		row := append(table.Texts(f.Place, f.Direction), tt.TimeCell(f.At), number(int64(f.Jobs)))
		if f.Limit != nil {
			row = append(row, number(*f.Limit), number(f.Taken))
		}
		full = append(full, row)
	}
	return []table.Sheet{{Name: "Waiting", Rows: waiting}, {Name: "Fullest", Rows: full}}
}
