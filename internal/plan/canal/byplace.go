package canal

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// StopsByPlace returns a table for each place where a job waits or calls, in their order along the path. Its rows are the
// stops there in order of arrival, below a header. For text, times are written as WriteText does.
func (tt *Timetable) StopsByPlace(s *model.Schedule, forText bool) ([]table.Sheet, error) {
	events, err := tt.events(s)
	if err != nil {
		return nil, err
	}
	events = slices.DeleteFunc(events, func(e event) bool { return e.kind == exitEvent || e.arrival == e.departure })
	slices.SortStableFunc(events, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.position, b.position), cmp.Compare(a.arrival, b.arrival))
	})
	n := tt.notation
	var sheets []table.Sheet
	for i, e := range events {
		if i == 0 || e.position != events[i-1].position {
			sheets = append(sheets, table.Sheet{Name: e.place.Text, Rows: [][]table.Cell{tt.StopsHeader()}})
		}
		arrival, departure := n.time(e.arrival), n.time(e.departure)
		if forText {
			arrival.Text, departure.Text = n.shown(e.arrival, nil), n.shown(e.departure, &e.arrival)
		}
		last := &sheets[len(sheets)-1]
		last.Rows = append(last.Rows, append(table.Texts(writtenID(e.job.ID), n.direction(e.job.Direction)),
			arrival, departure, n.duration(e.wait), table.Cell{Text: e.waitsFor}))
	}
	return sheets, nil
}

// StopsHeader returns the first row of each table of StopsByPlace.
func (tt *Timetable) StopsHeader() []table.Cell {
	job, _ := tt.notation.nouns()
	return table.Texts(job, "Direction", "Arrival", "Departure", "Wait", "Waits for")
}
