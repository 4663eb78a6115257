package displib

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"sort"

	"example.com/siding/internal/jsonfile"
	"example.com/siding/internal/moves"
	"example.com/siding/model"
)

// Solution is a DISPLIB solution.
type Solution struct {
	value  *int64 // as stated
	events []event
}

// event is a train's start on an operation.
type event struct {
	time             int64
	train, operation int
}

// ReadSolution reads a solution. Whether it fits a problem is for Check to say.
func ReadSolution(text string) (*Solution, error) {
	s, d := &Solution{}, newDecoder(text)
	shape := jsonfile.NewShape("an event", []string{"time", "train", "operation"}, 3, 3)
	d.Object(new(jsonfile.NewShape("a DISPLIB solution", []string{"events", "objective_value"}, 1, 2)), func(key string) {
		if key == "objective_value" {
			s.value = new(d.Integer())
			return
		}
		d.each(func() {
			var e event
			d.Object(&shape, func(key string) {
				switch key {
				case "time":
					e.time = d.number()
				case "train":
					e.train = int(d.number())
				case "operation":
					e.operation = int(d.number())
				}
			})
			s.events = append(s.events, e)
		})
	})
	return s, d.finish()
}

// Write writes a solution that states its value, with one event on each line.
func (s *Solution) Write(w io.Writer) error {
	out, separator := bufio.NewWriter(w), ""
	_, _ = fmt.Fprintf(out, `{"objective_value": %d, "events": [`, *s.value)
	for _, e := range s.events {
		_, _ = fmt.Fprintf(out, "%s\n {\"time\": %d, \"train\": %d, \"operation\": %d}", separator, e.time, e.train, e.operation)
		separator = ","
	}
	_, _ = out.WriteString("\n]}\n")
	return out.Flush()
}

// Schedule returns the starts of a solution, valid or not. It does not say how long a train stays on its last track.
func (p *Problem) Schedule(s *Solution) *model.Schedule {
	schedule := &model.Schedule{Jobs: make([]model.JobStarts, len(p.trains))}
	for j := range schedule.Jobs {
		schedule.Jobs[j].ID = p.Instance.Jobs[j].ID
	}
	for _, e := range s.events {
		if o := p.operationOf(e); o != nil && len(o.uses) > 0 {
			schedule.Jobs[e.train].Starts = append(schedule.Jobs[e.train].Starts, e.time)
		}
	}
	return schedule
}

// operationOf is nil if the problem has no such operation.
func (p *Problem) operationOf(e event) *operation {
	if e.train < 0 || e.train >= len(p.trains) || e.operation < 0 || e.operation > p.trains[e.train].exit() {
		return nil
	}
	return &p.trains[e.train].operations[e.operation]
}

// Solution gives a valid schedule of the instance its tracks and its order of events, and has Check confirm them.
func (p *Problem) Solution(schedule *model.Schedule) (*Solution, error) {
	s := &Solution{}
	for j, t := range p.trains {
		if entry := &t.operations[0]; len(entry.uses) == 0 {
			s.events = append(s.events, event{entry.earliest, j, 0})
		}
	}
	taken, holds := make([]bool, len(p.resources)), make([]int, len(p.trains))
	for _, m := range p.order(schedule) {
		t := &p.trains[m.Trip]
		e := event{m.Time, m.Trip, t.exit()}
		if m.Leg > 0 {
			taken[holds[m.Trip]] = false
		}
		if m.Leg < len(t.legs) {
			layer := t.legs[m.Leg]
			e.operation = layer[max(0, slices.IndexFunc(layer, func(i int) bool { return !taken[t.operations[i].uses[0].resource] }))]
			holds[m.Trip] = t.operations[e.operation].uses[0].resource
			taken[holds[m.Trip]] = true
		}
		s.events = append(s.events, e)
	}
	sort.SliceStable(s.events, func(a, b int) bool { return s.events[a].time < s.events[b].time })
	values, violations := p.Check(s)
	if len(violations) > 0 {
		return nil, fmt.Errorf("the schedule gives no valid DISPLIB solution: %s", violations[0].Message)
	}
	s.value = &values.Lateness
	return s, nil
}

// order returns the moves of a valid schedule, with a trip for each train.
func (p *Problem) order(schedule *model.Schedule) []moves.Move {
	starts := make(map[string][]int64, len(schedule.Jobs))
	for _, entry := range schedule.Jobs {
		starts[entry.ID] = entry.Starts
	}
	var limits []moves.Limit
	for _, segment := range p.Instance.Segments {
		limits = append(limits, moves.Limit(segment.Tracks))
	}
	var trips []moves.Trip
	for _, job := range p.Instance.Jobs {
		own, last := starts[job.ID], len(job.Legs)-1
		trips = append(trips, moves.Trip{Right: job.Direction == model.Right, First: job.From - 1,
			Times: slices.Concat(own, []int64{own[last] + *job.Legs[last].Transit})})
	}
	order, _ := moves.Order(limits, trips) // Check finds any jam
	return order
}
