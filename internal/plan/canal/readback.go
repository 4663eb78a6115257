package canal

import (
	"slices"
	"strconv"
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// The columns of a timetable, beside those of a list.
const (
	colEvent    = "event"
	colPlace    = "siding or segment"
	colWait     = "wait"
	colTotal    = "total wait"
	colWaitsFor = "waits for"
	colLate     = "Late"
)

func (tt *Timetable) layout(jobs jobIndex) table.Layout {
	job, place := tt.notation.nouns()
	sort := func(t *table.Table, row table.Row) table.RowKind {
		if _, known := jobs.find(nameIn(t, row)); known || t.Cell(row, colPlace) != "" && t.Cell(row, colDeparture) != "" && !table.IsTotal(t.Cell(row, colName)) {
			return table.Data
		}
		if _, isDay := dayIn(t, row); isDay { // a time alone is taken on the nearest day anyway
			return table.Aside
		}
		return table.Unsure
	}
	return table.Layout{Kind: "timetable", Example: job + "," + place + ",Departure", Aligned: true, Sort: sort, Fields: []table.Field{
		{Name: colName, Headings: shipHeadings + " job", Vague: "id " + trainNumbers, Required: true},
		{Name: colPlace, Headings: "siding segment weiche station bahnhof abschnitt", Required: true},
		{Name: colDeparture, Headings: departureHeadings, Vague: "start", Required: true},
		{Name: colEvent, Headings: "ereignis"},
		{Name: colArrival, Headings: "ankunft ankunftszeit"},
		{Name: colWait, Headings: "wartezeit"},
		{Name: colTotal, Headings: "gesamtwartezeit"},
		{Name: colDirection, Headings: "richtung"},
		{Name: colWaitsFor, Headings: "wartetauf"},
		{Name: colLate, Headings: "verspätung"},
		{Name: colRoomTaken},
		{Name: colOver},
		{Name: colFixed, Headings: "fix fest fixiert festgelegt hold held locked"},
		zoneField(),
	}}
}

// StaleNote ends the note on rows whose other times do not fit the departures.
const StaleNote = "the arrival or the wait does not follow from the departures, and was worked out again; only departures count"

// Read reads a timetable, which may have been edited and saved again. Its error lists every bad row. It does not judge
// the schedule: jobs that are missing or unknown are left for model.Check.
func (tt *Timetable) Read(src table.Source) (s *model.Schedule, notes []string, err error) {
	s, _, notes, err = tt.ReadMarked(src)
	return s, notes, err
}

// ReadMarked is Read, and also returns the departures that are marked as fixed.
func (tt *Timetable) ReadMarked(src table.Source) (s *model.Schedule, fixed []Departure, notes []string, err error) {
	jobs := newJobIndex(tt.in)
	t, err := table.Read(src, tt.layout(jobs))
	if err != nil {
		return nil, nil, nil, err
	}
	r := timetableReader{Timetable: tt, t: t, times: newTimeCells(t), jobs: jobs}
	rowsOf, unknown := r.sortRows()
	s = &model.Schedule{}
	for j, rows := range rowsOf {
		if len(rows) > 0 {
			s.Jobs = append(s.Jobs, model.JobStarts{ID: tt.in.Jobs[j].ID, Starts: r.starts(j, rows)})
		}
	}
	for _, id := range unknown {
		s.Jobs = append(s.Jobs, model.JobStarts{ID: id})
	}
	if err := t.Err(); err != nil {
		return nil, nil, nil, err
	}
	t.NoteUnknownColumns()
	slices.Sort(r.stale)
	slices.Sort(r.guessed)
	t.NoteRows(slices.Compact(r.stale), StaleNote)
	t.NoteRows(r.guessed, "the departure has no seconds, and was read as the earliest in its minute")
	return s, r.fixed, t.Notes, nil
}

type timetableReader struct {
	*Timetable
	t              *table.Table
	times          *timeCells
	jobs           jobIndex
	stale, guessed []int // rows
	fixed          []Departure
}

// sortRows returns the rows of each job, and the names that are no job's.
func (r *timetableReader) sortRows() (rowsOf [][]table.Row, unknown []string) {
	rowsOf = make([][]table.Row, len(r.in.Jobs))
	seen := map[string]bool{}
	for _, row := range r.t.Rows {
		name := nameIn(r.t, row)
		switch j, known := r.jobs.find(name); {
		case r.t.Aligned && len(row.Cells) < 3: // the lines that solve prints round the table
		case known:
			rowsOf[j] = append(rowsOf[j], row)
		case r.t.Cell(row, colName) == "":
			r.t.ProblemIn(row.Number, colName, "the name is empty; every row needs one")
		case !seen[name]:
			seen[name] = true
			unknown = append(unknown, name)
		}
	}
	return rowsOf, unknown
}

func nameIn(t *table.Table, row table.Row) string {
	name := t.Raw(row, colName)
	if id, quoted := unquote(name); quoted {
		return id
	}
	return name
}

// starts lets a job run from each of its departures to the next.
func (r *timetableReader) starts(j int, rows []table.Row) []int64 {
	job, route := &r.in.Jobs[j], r.in.Route(j)
	departures, exits, ok := r.placeRows(job, route, rows)
	first := slices.IndexFunc(route, func(leg model.Leg) bool { return !r.notation.isStation(leg.Segment) })
	if ok && departures[first] == nil {
		r.t.Problemf(rows[0].Number, "%s has no departure at %s, where it enters; add that row", table.Quote(job.ID), table.Quote(r.notation.place(route[0].Segment, job.Direction).Text))
	}
	starts := make([]int64, len(route))
	end := job.Release
	for k, leg := range route {
		h := r.haltBefore(job, route, k, end)
		starts[k] = h.free
		if row := departures[k]; row != nil {
			if starts[k] = r.departure(*row, h); r.isFixed(*row) {
				r.fixed = append(r.fixed, Departure{j, k})
			}
		}
		end = starts[k] + leg.Processing + leg.Transit
	}
	starts[0] = starts[first] // a train takes a track at its first station only as it leaves
	for _, row := range exits {
		if r.isFixed(row) {
			r.t.ProblemIn(row.Number, colFixed, "an exit cannot be fixed; mark the departures of %s", table.Quote(job.ID))
		}
		r.compare(row, end, colTotal, starts[len(route)-1]-route[len(route)-1].Alone)
	}
	return starts
}

// placeRows returns the row with the departure for each leg, or nil, and the rows of the exit.
func (r *timetableReader) placeRows(job *model.Job, route []model.Leg, rows []table.Row) (departures []*table.Row, exits []table.Row, ok bool) {
	departures, ok = make([]*table.Row, len(route)), true
	problem := func(row table.Row, field, format string, args ...any) {
		r.t.ProblemIn(row.Number, field, format, args...)
		ok = false
	}
	end := r.notation.end(route[len(route)-1].Segment, job.Direction).Text
	for _, row := range rows {
		place, event := r.t.Cell(row, colPlace), strings.ToLower(r.t.Optional(row, colEvent))
		departs := r.t.Optional(row, colDeparture) != ""
		segment, err := r.notation.segment(place, job.Direction)
		k := slices.IndexFunc(route, func(leg model.Leg) bool { return leg.Segment == segment })
		switch {
		case err != nil:
			problem(row, colPlace, "%s %v", table.Quote(place), err)
		case !departs && (event == exitEvent || event == "") && (table.Key(place) == table.Key(end) || k == len(route)-1 && place == strconv.Itoa(segment)):
			exits = append(exits, row)
		case event == exitEvent:
			problem(row, colDeparture, "%s exits at %s, with no departure; to delay its exit, change or add a stop", table.Quote(job.ID), table.Quote(end))
		case k < 0:
			problem(row, colPlace, "the route of %s does not go on from %s; correct the row or remove it", table.Quote(job.ID), table.Quote(place))
		case !departs:
			problem(row, colDeparture, "the departure is empty; fill it in, or remove the row if %s does not stop there", table.Quote(job.ID))
		case departures[k] != nil:
			problem(row, colPlace, "row %d already has a departure of %s at %s; remove one", departures[k].Number, table.Quote(job.ID), table.Quote(place))
		default:
			departures[k] = &row
		}
	}
	return departures, exits, ok
}

// departure reads when a job leaves a place. Seconds that a spreadsheet has cut off are taken from the wait, if that
// still fits.
func (r *timetableReader) departure(row table.Row, h halt) int64 {
	written, err := r.notation.parseTime(r.times, row, colDeparture, h.free)
	if err != nil {
		r.t.ProblemIn(row.Number, colDeparture, "%s %v", describe(colDeparture, r.t.Cell(row, colDeparture)), err)
		return h.free
	}
	start := written.first
	if wait, ok := r.notation.parseDuration(r.t.Cell(row, colWait)); ok && wait.first == wait.last && written.holds(h.free+wait.first) {
		start = h.free + wait.first
	} else if written.holds(h.free) {
		start = h.free
	} else if written.first < written.last {
		r.guessed = append(r.guessed, row.Number)
	}
	r.compare(row, h.arrival, colWait, start-h.free)
	return start
}

// compare notes a row whose arrival or wait is not what the departures give, since an edit to those has no effect.
func (r *timetableReader) compare(row table.Row, arrival int64, waitField string, wait int64) {
	if r.t.Optional(row, colArrival) != "" {
		if written, err := r.notation.parseTime(r.times, row, colArrival, arrival); err != nil || !written.holds(arrival) {
			r.stale = append(r.stale, row.Number)
		}
	}
	if written, ok := r.notation.parseDuration(r.t.Cell(row, waitField)); ok && !written.holds(wait) {
		r.stale = append(r.stale, row.Number)
	}
}

// jobIndex finds a job by its id, or else by what saving and typing make of that, if only one job fits.
type jobIndex [4]map[string]int

func idForms(id string) [4]string {
	forms := [4]string{id, table.Printable(id), table.Key(id)}
	if value, ok := table.Number(forms[1]); ok { // a spreadsheet turns 007 into 7
		forms[2], forms[3] = "", table.Decimal(value)
	}
	return forms
}

const severalJobs = -1

func newJobIndex(in *model.Instance) (x jobIndex) {
	for i := range x {
		x[i] = map[string]int{}
	}
	for j := range in.Jobs {
		for i, form := range idForms(in.Jobs[j].ID) {
			if _, taken := x[i][form]; taken {
				x[i][form] = severalJobs
			} else if form != "" {
				x[i][form] = j
			}
		}
	}
	return x
}

func (x jobIndex) find(name string) (int, bool) {
	if j, ok := x[0][name]; ok {
		return j, true
	}
	for i, form := range idForms(name) {
		if j, ok := x[i][form]; ok {
			return j, j != severalJobs
		}
	}
	return 0, false
}
