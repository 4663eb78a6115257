package planning

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// Summary says who waits, and how full the places get. No weight counts in it.
type Summary struct {
	Waiting []Waiting  `json:"waiting"` // for each direction, and then for each group
	Places  []Fullness `json:"places"`
}

// Waiting is that of the jobs of a direction, or of a group.
type Waiting struct {
	Direction string `json:"direction,omitempty"`
	Group     *int64 `json:"group,omitempty"`
	Jobs      int    `json:"jobs"`
	Total     int64  `json:"total"`
	Longest   int64  `json:"longest"`
	Message   string `json:"message"`
}

// Fullness is how full one side of a siding, or a station, is at its fullest.
type Fullness struct {
	Place     string `json:"place"`
	Direction string `json:"direction,omitempty"` // empty if both share it
	At        int64  `json:"at"`                  // the first such time
	Jobs      int    `json:"jobs"`
	Taken     int64  `json:"taken"`           // room or tracks
	Limit     *int64 `json:"limit,omitempty"` // of the same
	Message   string `json:"message"`
}

// Summarise takes a valid schedule.
func (p *Problem) Summarise(s *model.Schedule) *Summary {
	starts := startsByID(s)
	return &Summary{p.waiting(starts), p.fullness(starts)}
}

func (w Waiting) label() string {
	if w.Group != nil {
		return fmt.Sprint("group ", *w.Group)
	}
	return w.Direction
}

func (w Waiting) mean() int64 { return (w.Total + int64(w.Jobs)/2) / int64(w.Jobs) }

func (p *Problem) waiting(starts map[string][]int64) []Waiting {
	tt := p.timetable()
	all, byGroup := []Waiting{{Direction: tt.Direction(model.Right)}, {Direction: tt.Direction(model.Left)}}, map[int64]Waiting{}
	for j, job := range p.shown.Jobs {
		route := p.shown.Route(j)
		waited := starts[job.ID][len(route)-1] - route[len(route)-1].Alone
		with := func(w Waiting, group *int64) Waiting {
			return Waiting{w.Direction, group, w.Jobs + 1, w.Total + waited, max(w.Longest, waited), ""}
		}
		if all[sideOf(job.Direction)] = with(all[sideOf(job.Direction)], nil); job.Group != nil {
			byGroup[*job.Group] = with(byGroup[*job.Group], job.Group)
		}
	}
	all = slices.DeleteFunc(all, func(w Waiting) bool { return w.Jobs == 0 })
	for _, group := range slices.Sorted(maps.Keys(byGroup)) {
		all = append(all, byGroup[group])
	}
	for i, w := range all {
		all[i].Message = fmt.Sprintf("%s: %s, %s in all, %s on average, %s at most",
			w.label(), count(w.Jobs, p.Noun()), p.FormatDuration(w.Total), p.FormatDuration(w.mean()), p.FormatDuration(w.Longest))
	}
	return all
}

func sideOf(d model.Direction) int {
	if d == model.Left {
		return 1
	}
	return 0
}

// use is a job that comes to a place, passes it or leaves it.
type use struct {
	time, amount int64
	kind         int // -1 leaves, 0 passes, 1 comes: the order within an instant
}

// place is a station, or the siding at a segment's right end or one side of it.
type place struct {
	Fullness
	uses []use
}

func (p *Problem) fullness(starts map[string][]int64) []Fullness {
	places, tt := make([]place, 2*len(p.shown.Segments)), p.timetable()
	for j := range p.shown.Jobs {
		job, route, own := &p.shown.Jobs[j], p.shown.Route(j), starts[p.shown.Jobs[j].ID]
		for k, leg := range route {
			if p.isStation(leg.Segment) {
				station := &places[2*(leg.Segment-1)]
				station.Place, station.Limit = p.segmentName(leg.Segment), p.shown.Segments[leg.Segment-1].Tracks.Shared
				station.add(own[k], own[min(k+1, len(route)-1)], 1)
			} else if ready := readyFor(job, route, own, k); k > 0 && own[k] > ready && !p.isStation(1) {
				i := sidingBefore(route, k)
				room, siding := p.shown.Segments[i].Room, &places[2*i]
				if room.Shared == nil {
					siding = &places[2*i+sideOf(job.Direction)]
					siding.Direction = tt.Direction(job.Direction)
				}
				siding.Place, siding.Limit = p.sidingName(i+1), room.For(job.Direction)
				siding.add(ready, own[k], stops.Length(job))
			}
		}
	}
	all := []Fullness{}
	for _, place := range places {
		if len(place.uses) > 0 {
			f := place.fullest()
			f.Message = p.fullnessText(f)
			all = append(all, f)
		}
	}
	return all
}

func (pl *place) add(from, to, amount int64) {
	if from == to {
		pl.uses = append(pl.uses, use{from, amount, 0})
	} else {
		pl.uses = append(pl.uses, use{from, amount, 1}, use{to, amount, -1})
	}
}

func (pl *place) fullest() Fullness {
	slices.SortFunc(pl.uses, func(a, b use) int { return cmp.Or(cmp.Compare(a.time, b.time), a.kind-b.kind) })
	f, jobs, taken := pl.Fullness, 0, int64(0)
	for _, u := range pl.uses {
		if u.kind >= 0 && (f.Jobs == 0 || taken+u.amount > f.Taken) {
			f.At, f.Jobs, f.Taken = u.time, jobs+1, taken+u.amount
		}
		jobs, taken = jobs+u.kind, taken+int64(u.kind)*u.amount
	}
	return f
}

func (p *Problem) fullnessText(f Fullness) string {
	text := f.Place
	if f.Direction != "" {
		text += ", " + f.Direction
	}
	text += ": " + count(f.Jobs, p.Noun())
	switch {
	case f.Limit == nil:
	case p.isStation(1):
		text += " on " + count(int(*f.Limit), "track")
	case p.List != nil:
		text += fmt.Sprintf(", %d of %d m", f.Taken, *f.Limit)
	default:
		text += fmt.Sprintf(", %d of %d", f.Taken, *f.Limit)
	}
	return text + ", at " + p.FormatTime(f.At)
}
