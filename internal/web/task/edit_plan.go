package task

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// These edits are wishes about the plan. They leave the file alone, and add a setting.

func (e *editing) setNow() (string, error) {
	t, err := e.before.ParseTime(e.Time)
	if err != nil {
		return "", err
	}
	e.Problem.set(setNow, e.before.FormatTime(t))
	return "Set the time now to " + e.before.FormatTime(t), nil
}

// departures returns the legs of a job that can be held. A train enters a station when it arrives.
func (e *editing) departures(j int) (legs []int) {
	for k, leg := range e.before.Shown().Route(j) {
		if e.before.List == nil || !e.before.List.Canal.IsStation(leg.Segment) {
			legs = append(legs, k)
		}
	}
	return legs
}

func (e *editing) placeOf(j, leg int) string {
	in := e.before.Shown()
	segment := in.Route(j)[leg].Segment
	if e.before.List != nil {
		return e.before.List.Canal.Place(segment, in.Jobs[j].Direction)
	}
	return placesOf(e.before)[segment-1]
}

// nextDeparture finds a job's first departure that is not past. The job is under way if its start is past or held.
func (e *editing) nextDeparture(j int) (leg int, at int64, underWay bool, err error) {
	outcome, err := e.outcome(e.before)
	if err != nil {
		return 0, 0, false, nil
	}
	planned := outcome.Schedule.Jobs
	starts := planned[slices.IndexFunc(planned, func(s model.JobStarts) bool { return s.ID == e.Job })].Starts
	now, own := e.before.Now, e.before.Shown().Jobs[j].Legs
	for i, k := range e.departures(j) {
		held := slices.ContainsFunc(e.Problem.Settings, e.holdOf(j, k))
		departed := e.before.List != nil && !held && own[k].Window.To != nil // as the list says
		if !departed && (now == nil || starts[k] >= *now) {
			return k, starts[k], i > 0 || held, nil
		}
	}
	return 0, 0, false, fmt.Errorf("%s has made its last departure", e.Job)
}

func (e *editing) hold() (string, error) {
	j, err := e.job()
	if err != nil {
		return "", err
	}
	t, err := e.before.ParseTime(e.Time)
	if err != nil {
		return "", err
	}
	var places []string
	for _, leg := range e.departures(j) {
		if places = append(places, e.placeOf(j, leg)); e.placeOf(j, leg) == e.Place {
			return e.holdLeg(j, leg, t), nil
		}
	}
	return "", fmt.Errorf("%s does not depart there, but from %s", e.Job, strings.Join(places, ", "))
}

func (e *editing) drag() (string, error) {
	j, err := e.job()
	if err != nil {
		return "", err
	} else if !slices.Contains(e.departures(j), e.Leg) {
		return "", fmt.Errorf("that is not a departure of %s; move the one before it", e.Job)
	}
	return e.holdLeg(j, e.Leg, e.At), nil
}

// holdLeg replaces an earlier hold of the same departure.
func (e *editing) holdLeg(j, leg int, t int64) (title string) {
	e.Problem.drop(e.holdOf(j, leg))
	e.Problem.Settings = append(e.Problem.Settings, Setting{setHold, e.before.HoldAt(j, leg, t)})
	return fmt.Sprintf("Held %s at %s until %s", e.Job, e.placeOf(j, leg), e.before.FormatTime(t))
}

func (e *editing) holdOf(j, leg int) func(Setting) bool {
	departure := partsOf(e.before.HoldAt(j, leg, 0))
	return func(s Setting) bool {
		hold := partsOf(s.Value)
		return s.Name == setHold && hold.job == departure.job && hold.place == departure.place
	}
}

// wishParts are those of a hold, whose last is a time, or of an order, whose last is the other job.
type wishParts struct{ job, place, last string }

func partsOf(wish string) wishParts {
	cells, _ := csv.NewReader(strings.NewReader(wish)).Read()
	if len(cells) != 3 {
		return wishParts{}
	}
	return wishParts{cells[0], cells[1], cells[2]}
}

// letGoFirst takes back any earlier wish for the opposite.
func (e *editing) letGoFirst() (string, error) {
	j, err := e.job()
	if err != nil {
		return "", err
	}
	outcome, err := e.outcome(e.before)
	if err != nil {
		return "", err
	}
	for _, stop := range stops.Of(e.before.Shown(), outcome.Schedule) {
		if stop.Job != j || stop.Leg != e.Leg {
			continue
		}
		if wish, exists := e.before.OtherOrder(stop); exists {
			order := partsOf(wish)
			e.Problem.drop(func(s Setting) bool {
				return s.Name == setFirst && partsOf(s.Value).job == order.last && partsOf(s.Value).last == order.job
			})
			e.Problem.Settings = append(e.Problem.Settings, Setting{setFirst, wish})
			return fmt.Sprintf("Let %s go first, before %s", order.job, order.last), nil
		}
	}
	return "", fmt.Errorf("there is no other order to try: %s waits for nobody who takes the same way", e.Job)
}
