package planning

import (
	"io"

	"example.com/siding/model"
)

// WriteTimetableJSON writes a schedule's timetable for programs, with the kind of each column.
func (p *Problem) WriteTimetableJSON(w io.Writer, s *model.Schedule) error {
	return p.timetable().Marked(p.marksFor(s)).WriteJSON(w, s)
}
