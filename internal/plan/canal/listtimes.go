package canal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
)

// departureSlack is how far a ship's departure may well be from its expected arrival, in seconds.
const departureSlack = 3 * 3600

// chooseTimes decides which columns say when a passage may start and when it should end. A ship arrives at the canal
// before it departs, but a train departs before it arrives.
func (r *shipReader) chooseTimes() {
	t := r.t
	r.readyField = colArrival
	if t.Has(colDue) {
		r.dueField = colDue
	}
	// Lists from AIS have the actual departure from the last port, and logs that from the canal's far end.
	if leads := r.leads(colDeparted); !r.trains && !table.Mentions(t.Columns[colDeparted].Heading, "departed abgefahren") &&
		mostly(leads, func(lead int64) bool { return lead > 0 || lead < -departureSlack }) {
		delete(t.Columns, colDeparted)
	}
	if !t.Has(colDeparture) {
		return
	}
	arrival, departure := table.Quote(t.Columns[colArrival].Heading), table.Quote(t.Columns[colDeparture].Heading)
	switch leads := r.leads(colDeparture); {
	case !t.Has(colArrival) && !t.Has(colTime), !t.Has(colArrival) && r.trains:
		r.readyField = colDeparture
	case r.trains && !mostly(leads, func(lead int64) bool { return lead < 0 }) && r.dueField == "":
		r.readyField, r.dueField = colDeparture, colArrival
	case r.trains:
		r.readyField = colDeparture
		t.Notef("trains start at their %s; the column %s was ignored", departure, arrival)
	case r.mayBePassage(leads):
		t.ProblemIn(t.Header.Number, colDeparture, `%s comes before %s, so either may be when a ship is ready at its first siding; `+
			`remove the Departure column, or head the later one "Due" if it is the planned end of the passage`, departure, arrival)
	default:
		noteIgnoredDeparture(t)
	}
}

func noteIgnoredDeparture(t *table.Table) {
	t.Notef(`ships are ready at their arrival; the column %s was ignored, and "Departed" is for ships that have left`, table.Quote(t.Columns[colDeparture].Heading))
}

func (c *Canal) hasGroups() bool { return c.needsGroup(0, len(c.Sidings)-1) }

// mayBePassage reports whether ships' departures and arrivals may be the ends of their passages. On a canal with
// traffic groups, a departure over a day before is one from a port.
func (r *shipReader) mayBePassage(leads []int64) bool {
	return mostly(leads, func(lead int64) bool { return lead > 0 }) && (!r.canal.hasGroups() || slices.Max(leads) <= day) &&
		!table.Mentions(r.t.Columns[colDeparture].Heading, "port last previous hafen letzter")
}

func mostly(leads []int64, test func(int64) bool) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(leads), test)) < len(leads)
}

// leads returns how much later each row's arrival is than its time in a field, where it has both and they differ.
func (r *shipReader) leads(field string) (leads []int64) {
	for _, row := range r.t.Rows {
		arrival, errArrival := r.moments.timeCells.read(row, colArrival)
		departure, errDeparture := r.moments.timeCells.read(row, field)
		if errArrival != nil || errDeparture != nil || !arrival.hasTime || !departure.hasTime {
			continue
		}
		lead := int64(((arrival.second-departure.second)%day+day+day/2)%day - day/2)
		if arrival.hasDate && departure.hasDate && !arrival.eitherOrder && !departure.eitherOrder && arrival.noYear == departure.noYear {
			lead = arrival.wall() - departure.wall()
		}
		if lead != 0 {
			leads = append(leads, lead)
		}
	}
	return leads
}

// times reads when a ship is ready, when it has departed and when it is due.
func (r *shipReader) times(row table.Row, s *ship) {
	t := r.t
	departed := t.Optional(row, colDeparted) != "" && !table.OneOf(t.Cell(row, colDeparted), "no nein false falsch")
	if departed && t.Optional(row, r.readyField) == "" && t.Optional(row, colTime) == "" {
		s.ready = r.moments.start(row, colDeparted)
		s.departed = s.ready
	} else if s.ready = r.moments.start(row, r.readyField); departed {
		s.departed = r.moments.next(row, colDeparted, s.ready)
	}
	s.due = r.moments.next(row, r.dueField, s.ready)
}

// checkTimes refuses planned times that go backwards.
func (r *shipReader) checkTimes() {
	for _, m := range r.moments.later {
		slack := int64(0)
		if m.field == colDeparted { // the time before it was only expected
			slack = departureSlack
		}
		if m.after.field != colDeparted && m.instant < m.after.instant-slack {
			r.moments.refuse(m, fmt.Errorf("is before the %s in row %d; correct one of them", describe(m.after.field, m.after.text), m.after.row))
		}
	}
}

// nameRepeats tells the passages of one ship apart as "Alk" and "Alk (2)". It refuses rows that one ship cannot both make,
// which are more likely a row entered twice, or an old time left beside its correction.
func (r *shipReader) nameRepeats(ships []ship) {
	byName := map[string][]*ship{}
	for j := range ships {
		if s := &ships[j]; s.name != "" {
			byName[strings.ToLower(s.name)] = append(byName[strings.ToLower(s.name)], s)
		}
	}
	var renamed []int
	var example string
	for j := range ships {
		same := byName[strings.ToLower(ships[j].name)]
		if len(same) < 2 || same[0] != &ships[j] {
			continue
		}
		same = slices.SortedStableFunc(slices.Values(same), func(a, b *ship) int { return cmp.Compare(a.ready.instant, b.ready.instant) })
		number := 1
		for i, s := range same[1:] {
			if why := r.whyNotAgain(same[i], s); why != "" {
				r.t.ProblemIn(s.row, colName, "the name %s is also in row %d, %s; remove one, or give each its own name, such as %s",
					table.Quote(s.name), same[i].row, why, table.Quote(s.name+" 2"))
				continue
			}
			for number++; byName[strings.ToLower(fmt.Sprintf("%s (%d)", s.name, number))] != nil; {
				number++
			}
			s.name = fmt.Sprintf("%s (%d)", s.name, number)
			renamed, example = append(renamed, s.row), cmp.Or(example, s.name)
		}
	}
	slices.Sort(renamed)
	r.t.NoteRows(renamed, "a later passage of the same %s, named as in %s; it does not wait for the earlier one to end", r.noun(), table.Quote(example))
}

// whyNotAgain returns "" if the second passage can follow the first, or if that cannot be told for other problems.
func (r *shipReader) whyNotAgain(first, second *ship) string {
	if first.ready.bad || second.ready.bad || first.direction == "" || second.direction == "" {
		return ""
	}
	since := second.ready.instant - first.ready.instant
	onward := (second.first-first.last)*(first.last-first.first) >= 0
	switch {
	case since < r.canal.leastTime(first):
		return "and that passage cannot be over when this one starts"
	case second.direction == first.direction && !onward && since < 20*3600 && !r.trains:
		return "in the same direction and with no way back between them"
	}
	return ""
}

// leastTime returns how long a ship needs at least from its first siding to its last.
func (c *Canal) leastTime(s *ship) int64 {
	if c.line != nil {
		var sum int64
		for _, run := range s.runs {
			sum += run
		}
		return sum
	}
	return seconds(c.Sidings[max(s.first, s.last)].From-c.Sidings[min(s.first, s.last)].To, s.speed)
}
