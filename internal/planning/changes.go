package planning

import (
	"fmt"
	"strings"

	"example.com/siding/model"
)

// Change is what has become of a job since an earlier plan.
type Change struct {
	Job     string `json:"job"`
	Kind    string `json:"kind"`            // new, cancelled or moved
	Moves   []Move `json:"moves,omitempty"` // where it gains or loses time; the starts between shift along
	Later   int64  `json:"later"`           // by how much it is complete later; negative if sooner
	Message string `json:"message"`
}

// Move is a start that has changed.
type Move struct {
	Segment int   `json:"segment"`
	Was     int64 `json:"was"`
	Is      int64 `json:"is"`
}

// Changes compares two schedules, of which the earlier may have other jobs. It is empty, but not nil, if they agree.
func (p *Problem) Changes(earlier, later *model.Schedule) []Change {
	changes := []Change{}
	was, is := startsByID(earlier), startsByID(later)
	for j := range p.shown.Jobs {
		job := &p.shown.Jobs[j]
		if c, changed := p.change(job, p.shown.Route(j), was[job.ID], is[job.ID]); changed {
			changes = append(changes, c)
		}
	}
	for _, entry := range earlier.Jobs {
		if _, stays := is[entry.ID]; !stays {
			changes = append(changes, Change{Job: entry.ID, Kind: "cancelled", Message: fmt.Sprintf("%q is cancelled: it is not in %s", entry.ID, p.Name)})
		}
	}
	return changes
}

func (p *Problem) change(job *model.Job, route []model.Leg, was, is []int64) (c Change, changed bool) {
	c = Change{Job: job.ID, Kind: "moved"}
	var parts []string
	for k, leg := range route {
		switch {
		case p.isStation(leg.Segment):
		case len(was) != len(is):
			return Change{Job: job.ID, Kind: "new", Message: fmt.Sprintf("%q is new, and %s at %s", job.ID, p.leaves(job, leg.Segment), p.FormatTime(is[k]))}, true
		case is[k]-was[k] != c.Later:
			c.Later, c.Moves = is[k]-was[k], append(c.Moves, Move{leg.Segment, was[k], is[k]})
			parts = append(parts, fmt.Sprintf("%s at %s (%s)", p.leaves(job, leg.Segment), p.FormatTime(is[k]), p.shift(c.Later)))
		}
	}
	c.Message = fmt.Sprintf("%q %s", job.ID, strings.Join(parts, ", "))
	return c, len(parts) > 0
}

func (p *Problem) shift(by int64) string {
	switch {
	case by > 0:
		return p.FormatDuration(by) + " later"
	case by < 0:
		return p.FormatDuration(-by) + " sooner"
	}
	return "as before"
}
