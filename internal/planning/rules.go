package planning

import (
	"fmt"
	"slices"

	"example.com/siding/model"
)

// Rule is one that can take part in a clash.
type Rule struct {
	Rule    string `json:"rule"` // max-stop, max-wait, window, past, first, closed, tracks or room
	Job     string `json:"job,omitempty"`
	Segment int    `json:"segment,omitempty"`
	Message string `json:"message"`

	lift func(*model.Instance)
}

// rulesOf lists the rules of an instance that has only some of the problem's jobs. Those that a planner can change
// come last, so that a clash tends to keep them.
func (p *Problem) rulesOf(few *model.Instance, jobs []int) (rules []*Rule) {
	for i := range few.Segments {
		rules = append(rules, p.rulesOfSegment(&few.Segments[i], i)...)
	}
	for i, j := range jobs {
		rules = append(rules, p.rulesOfMoves(few, i, j)...)
	}
	for _, o := range p.orders {
		if slices.Contains(jobs, o.Job) && slices.Contains(jobs, o.before) {
			ids, segment := [2]string{p.shown.Jobs[o.Job].ID, p.shown.Jobs[o.before].ID}, p.shown.Route(o.Job)[o.Leg].Segment
			rules = append(rules, &Rule{"first", ids[0], segment, fmt.Sprintf("%q goes before %q on %s", ids[0], ids[1], p.segmentName(segment)), func(in *model.Instance) {
				in.Separations = slices.DeleteFunc(in.Separations, func(s model.Separation) bool { return s.Segment == segment && s.Jobs == ids })
			}})
		}
	}
	for i, j := range jobs {
		for _, kind := range []capKind{maxWait, maxStop} {
			if *kind.of(&few.Jobs[i]) != nil {
				rules = append(rules, &Rule{string(kind), few.Jobs[i].ID, 0, p.capText(capOf{j, kind}), func(in *model.Instance) { *kind.of(&in.Jobs[i]) = nil }})
			}
		}
	}
	return rules
}

func (p *Problem) capText(c capOf) string {
	job := &p.shown.Jobs[c.job]
	text := fmt.Sprintf("%q may wait at most %s %s", job.ID, p.FormatDuration(**c.kind.of(job)), c.kind.scope())
	if p.overdue[c] {
		text += ", and has done so by now"
	}
	return text
}

func (p *Problem) rulesOfSegment(s *model.Segment, i int) (rules []*Rule) {
	if s.Room != (model.Capacity{}) && !p.isStation(1) { // on a line it only keeps trains from waiting between stations
		text := "the room in " + p.sidingName(i+1) + " is limited"
		if p.List != nil {
			text = fmt.Sprintf("%s has room for %d m of %ss each way", p.sidingName(i+1), *s.Room.Right, p.Noun())
		}
		rules = append(rules, &Rule{"room", "", i + 1, text, func(in *model.Instance) { in.Segments[i].Room = model.Capacity{} }})
	}
	if s.Tracks != (model.Capacity{}) {
		text := "the tracks of " + p.segmentName(i+1) + " are limited"
		if s.Tracks.Shared != nil {
			text = p.segmentName(i+1) + " has only " + count(int(*s.Tracks.Shared), "track")
		}
		rules = append(rules, &Rule{"tracks", "", i + 1, text, func(in *model.Instance) { in.Segments[i].Tracks = model.Capacity{} }})
	}
	for _, closed := range s.Closed {
		text := fmt.Sprintf("%s is closed from %s to %s", p.segmentName(i+1), p.FormatTime(closed[0]), p.FormatTime(closed[1]))
		rules = append(rules, &Rule{"closed", "", i + 1, text, func(in *model.Instance) {
			in.Segments[i].Closed = slices.DeleteFunc(in.Segments[i].Closed, func(c [2]int64) bool { return c == closed })
		}})
	}
	return rules
}

// rulesOfMoves returns the windows of a job, which has the index i in few and j in the problem. The moves that it has
// made are one rule.
func (p *Problem) rulesOfMoves(few *model.Instance, i, j int) (rules []*Rule) {
	job, route := &few.Jobs[i], few.Route(i)
	for k, leg := range job.Legs {
		w, segment := leg.Window, route[k].Segment
		if own := p.shown.Jobs[j].Legs; slices.ContainsFunc(p.orders, func(o order) bool { return o.Job == j && o.Leg == k }) && own[k].Window.To == nil {
			if _, fixed := fixedTime(w); !fixed {
				w.To = nil // it belongs to the order
			}
		}
		if w == (model.Window{}) {
			continue
		}
		rule := &Rule{"window", job.ID, segment, p.windowText(job, segment, w), func(in *model.Instance) {
			own := &in.Jobs[i].Legs[k].Window
			if own.From = nil; w.To != nil {
				own.To = nil
			}
		}}
		if t, fixed := fixedTime(w); fixed && p.Now != nil && t < *p.Now {
			rules = nil
			rule.Rule, rule.Message = "past", p.move(job, segment, t)+", which is in the past"
			rule.lift = func(in *model.Instance) {
				for made := range k + 1 {
					in.Jobs[i].Legs[made].Window = model.Window{}
				}
			}
		}
		rules = append(rules, rule)
	}
	return rules
}

func (p *Problem) windowText(job *model.Job, segment int, w model.Window) string {
	if t, fixed := fixedTime(w); fixed {
		return p.move(job, segment, t) + ", which is fixed"
	}
	text := fmt.Sprintf("%q %s", job.ID, p.leaves(job, segment))
	if w.From != nil {
		if text += " no sooner than " + p.FormatTime(*w.From); p.Now != nil && *w.From == *p.Now {
			text += ", which is now"
		}
	}
	if w.From != nil && w.To != nil {
		text += ", and"
	}
	if w.To != nil {
		text += " no later than " + p.FormatTime(*w.To)
	}
	return text
}
