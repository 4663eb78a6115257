package canal

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Timetable writes and reads the schedules of one instance as tables. Each job has a row for its entry, one for each
// later stop and one for its exit. The departures alone fix the schedule: between them a job does not stop.
type Timetable struct {
	in         *model.Instance
	notation   notation
	title      string // above the text; may be empty
	room, late bool   // it has the columns for room and for lateness
	marks      map[Departure]Mark
}

// notation is how a timetable names places and times: by sidings and a clock, or by segments and integers.
type notation interface {
	nouns() (job, place string)
	direction(model.Direction) string
	// isStation reports whether a segment has no rows of its own, because the job's departure from it says all.
	isStation(segment int) bool
	reason(stops.Stop) string
	// place names where a job waits for a segment, and end where it leaves its last.
	place(segment int, d model.Direction) table.Cell
	end(segment int, d model.Direction) table.Cell
	// position numbers the places along the path.
	position(segment int, d model.Direction) int
	time(t int64) table.Cell
	duration(d int64) table.Cell
	// shown writes a time for the text timetable. It may be short if it follows soon after the time since.
	shown(t int64, since *int64) string

	// segment is the inverse of place.
	segment(cell string, d model.Direction) (int, error)
	// parseTime returns the times that a cell may stand for. What it leaves open is taken from the time near.
	parseTime(times *timeCells, row table.Row, field string, near int64) (span, error)
	parseDuration(cell string) (span, bool)
}

// span is a time as exactly as it was written: a clock time without seconds stands for a whole minute.
type span struct{ first, last int64 }

func (s span) holds(t int64) bool { return s.first <= t && t <= s.last }

// PlainTimetable returns the timetable of a valid instance that has no canal, in its own integer times.
func PlainTimetable(in *model.Instance) *Timetable {
	return &Timetable{in: in, notation: newPlainNotation(in)}
}

// Timetable returns the plan's timetable, in clock times and the sidings' names.
func (p *Plan) Timetable() *Timetable {
	return &Timetable{p.Instance, canalNotation{p, p.Canal.index()}, p.Title(), p.Canal.statesRoom(), p.Objective() == model.Lateness, nil}
}

// The events of a timetable.
const (
	entryEvent = "entry"
	stopEvent  = "stop"
	exitEvent  = "exit"
)

// event is a row of a timetable.
type event struct {
	kind               string
	job                *model.Job
	place              table.Cell
	arrival, departure int64 // an exit has no departure
	wait               int64 // beyond a planned stop; for an exit, the job's total
	waitsFor           string
	position           int // of the place
	mark               Mark
}

// halt is a job at the place before one of its legs.
type halt struct {
	arrival int64
	free    int64 // when it would go on if nothing held it
	planned bool
}

// haltBefore returns the halt before a job's leg, if its previous leg ends at a time.
func (tt *Timetable) haltBefore(job *model.Job, route []model.Leg, k int, end int64) halt {
	h := halt{arrival: end + route[k].Dwell, free: end + route[k].Dwell}
	if k > 0 && tt.notation.isStation(route[k-1].Segment) {
		if k == 1 {
			return halt{arrival: job.Release, free: job.Release}
		}
		h.arrival, h.planned = end, job.Legs[k].Dwell != nil
	}
	if len(job.Legs) > 0 && job.Legs[k].Earliest != nil && *job.Legs[k].Earliest > h.free {
		h.free, h.planned = *job.Legs[k].Earliest, true
	}
	return h
}

// events lists the rows for a schedule, job by job.
func (tt *Timetable) events(s *model.Schedule) ([]event, error) {
	if s == nil {
		return nil, errors.New("there is no schedule to write")
	}
	starts := make(map[string][]int64, len(s.Jobs))
	for _, entry := range s.Jobs {
		starts[entry.ID] = entry.Starts
	}
	waitsFor := map[[2]int]string{}
	for _, stop := range stops.Of(tt.in, s) {
		if tt.notation.isStation(stop.Segment) {
			stop.Leg++
		}
		key := [2]int{stop.Job, stop.Leg}
		waitsFor[key] = cmp.Or(tt.notation.reason(stop), waitsFor[key])
	}
	var events []event
	for j := range tt.in.Jobs {
		job, route := &tt.in.Jobs[j], tt.in.Route(j)
		own := starts[job.ID]
		if len(own) != len(route) {
			return nil, fmt.Errorf("the schedule has %d starts for job %q, but its route has %d segments", len(own), job.ID, len(route))
		}
		kind, end := entryEvent, job.Release
		for k, leg := range route {
			mark, marked := tt.marks[Departure{j, k}]
			if h := tt.haltBefore(job, route, k, end); !tt.notation.isStation(leg.Segment) && (kind == entryEvent || own[k] != h.free || h.planned || marked) {
				events = append(events, event{kind, job, tt.notation.place(leg.Segment, job.Direction), h.arrival, own[k], own[k] - h.free, waitsFor[[2]int{j, k}],
					tt.notation.position(leg.Segment, job.Direction), mark})
				kind = stopEvent
			}
			end = own[k] + leg.Processing + leg.Transit
		}
		last := len(route) - 1
		events = append(events, event{kind: exitEvent, job: job, place: tt.notation.end(route[last].Segment, job.Direction), arrival: end, wait: own[last] - route[last].Alone,
			mark: tt.marks[Departure{j, last + 1}]})
	}
	return events, nil
}

func (tt *Timetable) header(more ...string) []table.Cell {
	job, place := tt.notation.nouns()
	return table.Texts(append([]string{job, "Direction", "Event", place, "Arrival", "Departure", "Wait", "Waits for"}, more...)...)
}

// lateness returns how late an exit is. Without a planned arrival, that is the job's waiting.
func (e event) lateness() int64 {
	if e.job.Due == nil {
		return e.wait
	}
	return max(0, e.arrival-*e.job.Due)
}

// Write writes a schedule in the format "csv", "xlsx" or "txt".
func (tt *Timetable) Write(w io.Writer, format string, s *model.Schedule) error {
	if format == "txt" {
		return tt.WriteText(w, s)
	}
	rows, err := tt.Rows(s)
	if err != nil {
		return err
	}
	return table.Write(w, format, "Timetable", rows, 0)
}

// Rows returns a schedule as the rows of a .csv or .xlsx file, the header first.
func (tt *Timetable) Rows(s *model.Schedule) ([][]table.Cell, error) {
	events, err := tt.events(s)
	if err != nil {
		return nil, err
	}
	n := tt.notation
	rows := [][]table.Cell{tt.header("Total wait")}
	if tt.late {
		rows[0] = append(rows[0], table.Cell{Text: colLate})
	}
	if tt.room {
		rows[0] = append(rows[0], table.Cell{Text: colRoomTaken})
	}
	marks := tt.markColumns(true)
	rows[0] = append(rows[0], table.Texts(marks...)...)
	for _, e := range events {
		var departure, wait, total, late, room table.Cell
		if e.kind == stopEvent && e.job.Length != nil {
			room = integerCell(*e.job.Length)
		}
		if e.kind == exitEvent {
			total, late = n.duration(e.wait), n.duration(e.lateness())
		} else {
			departure, wait = n.time(e.departure), n.duration(e.wait)
		}
		row := append(table.Texts(writtenID(e.job.ID), n.direction(e.job.Direction), e.kind), e.place, n.time(e.arrival), departure, wait, table.Cell{Text: e.waitsFor}, total)
		if tt.late {
			row = append(row, late)
		}
		if tt.room {
			row = append(row, room)
		}
		rows = append(rows, append(row, tt.markCells(marks, e.mark)...))
	}
	return rows, nil
}

// WriteText writes a schedule in aligned columns, for people. Read reads that too.
func (tt *Timetable) WriteText(w io.Writer, s *model.Schedule) error {
	events, err := tt.events(s)
	if err != nil {
		return err
	}
	n := tt.notation
	marks := tt.markColumns(false)
	rows := [][]table.Cell{tt.header(marks...)}
	for _, e := range events {
		departure, wait := "", n.duration(e.wait).Text
		if e.kind == exitEvent {
			if wait = "total " + wait; tt.late && e.lateness() > 0 {
				wait += ", late " + n.duration(e.lateness()).Text
			}
		} else {
			departure = n.shown(e.departure, &e.arrival)
		}
		row := table.Texts(writtenID(e.job.ID), n.direction(e.job.Direction), e.kind, e.place.Text, n.shown(e.arrival, nil), departure, wait, e.waitsFor)
		rows = append(rows, append(row, tt.markCells(marks, e.mark)...))
	}
	if tt.title != "" {
		if _, err := io.WriteString(w, tt.title+"\n\n"); err != nil {
			return err
		}
	}
	return table.WriteAligned(w, rows)
}

// writtenID quotes an id that would not come through every format unchanged, such as one with a line break.
func writtenID(id string) string {
	if _, quoted := unquote(id); id == table.Printable(id) && !quoted {
		return id
	}
	return strings.ReplaceAll(strconv.QuoteToASCII(id), " ", `\x20`)
}

func unquote(text string) (id string, quoted bool) {
	id, err := strconv.Unquote(text)
	return id, err == nil && text[0] == '"'
}
