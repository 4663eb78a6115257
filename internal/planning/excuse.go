package planning

import (
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// excuser relaxes the rules that the past has broken, as little as the model can say, and warns of each.
type excuser struct {
	*Problem
	made    [][]int64
	now     int64
	excused map[canal.Departure]int64 // of the stop before a leg, the time at its beginning that no rule is to see

	hasChoice map[int]bool // by leg; see keepOff
}

// brokenInPast returns the broken rules of some kinds among the moves made. All other moves are put far apart.
func (e *excuser) brokenInPast(rules ...string) []model.Violation {
	const apart = 10_000_000_000_000
	s, index := &model.Schedule{}, indexByID(e.Instance)
	for j, job := range e.Instance.Jobs {
		starts := slices.Clone(e.made[j])
		for route := e.Instance.Route(j); len(starts) < len(route); {
			starts = append(starts, max(longestTime+int64(j)*apart, readyFor(&job, route, starts, len(starts))))
		}
		s.Jobs = append(s.Jobs, model.JobStarts{ID: job.ID, Starts: starts})
	}
	_, violations := model.Check(e.Instance, s)
	violations = slices.DeleteFunc(violations, func(v model.Violation) bool {
		return !slices.Contains(rules, v.Rule) || slices.ContainsFunc(v.Jobs[:max(1, len(v.Times))], func(id string) bool {
			return legOn(e.Instance.Route(index[id]), v.Segment) >= len(e.made[index[id]])
		})
	})
	e.explain(s, violations)
	return violations
}

// excuseMeetings lifts the rule between two moves that were too close, and adds the tracks that were lacking.
func (e *excuser) excuseMeetings() {
	var lifted []model.Separation
	for _, v := range e.brokenInPast("same-direction", "opposing", "separation") {
		e.warnf("%s; both moves have been made, so the plan accepts that", v.Message)
		lifted = append(lifted, model.Separation{Segment: v.Segment, Jobs: [2]string(v.Jobs), Gaps: anyGaps})
	}
	separate(e.Instance, lifted...)
	index := indexByID(e.Instance)
	for slices.ContainsFunc(e.Instance.Segments, func(s model.Segment) bool { return s.Tracks != model.Capacity{} }) {
		jams := e.brokenInPast("tracks")
		if len(jams) == 0 {
			return
		}
		v := jams[0]
		tracks, direction := &e.Instance.Segments[v.Segment-1].Tracks, e.Instance.Jobs[index[v.Jobs[0]]].Direction
		limit := &tracks.Left
		if tracks.Shared != nil {
			limit = &tracks.Shared
		} else if direction == model.Right {
			limit = &tracks.Right
		}
		if *limit == nil {
			return
		}
		*limit = new(**limit + 1)
		e.warnf("%s; that move has been made, so the whole plan counts on %d tracks there", v.Message, **limit)
	}
}
