package planning

import (
	"slices"

	"example.com/siding/model"
)

// editable returns a copy in which every job has its Legs. Its slices may be changed, and its pointers replaced.
func editable(in *model.Instance) *model.Instance {
	out := *in
	out.Segments, out.Jobs, out.Separations = slices.Clone(in.Segments), slices.Clone(in.Jobs), slices.Clone(in.Separations)
	for i := range out.Segments {
		out.Segments[i].Closed = slices.Clone(out.Segments[i].Closed)
	}
	for j := range out.Jobs {
		if out.Jobs[j].Legs = slices.Clone(in.Jobs[j].Legs); len(out.Jobs[j].Legs) == 0 {
			out.Jobs[j].Legs = make([]model.LegOverride, len(in.Route(j)))
		}
	}
	return &out
}

func at(t int64) model.Window { return model.Window{From: &t, To: &t} }

// fixedTime returns the one start that a window allows.
func fixedTime(w model.Window) (t int64, fixed bool) {
	if w.From == nil || w.To == nil || *w.From != *w.To {
		return 0, false
	}
	return *w.From, true
}

// atLeast raises a time to a limit, which may be nil.
func atLeast(t int64, limit *int64) int64 {
	if limit == nil {
		return t
	}
	return max(t, *limit)
}

// notBefore holds a leg back. If its window then has no time left, only the window's end remains.
func notBefore(leg *model.LegOverride, t int64) {
	if t = atLeast(t, leg.Window.From); leg.Window.To != nil {
		t = min(t, *leg.Window.To)
	}
	leg.Window.From = &t
}

// readyFor returns when a job is ready for a leg, after the starts of those before it.
func readyFor(job *model.Job, route []model.Leg, starts []int64, k int) int64 {
	if k == 0 {
		return job.Release
	}
	return endOf(route[k-1], starts[k-1]) + route[k].Dwell
}

func endOf(leg model.Leg, start int64) int64 { return start + leg.Processing + leg.Transit }

// sidingBefore returns the index of the segment at whose right end a job waits for a leg other than its first.
func sidingBefore(route []model.Leg, k int) int { return min(route[k-1].Segment, route[k].Segment) - 1 }

// legOn returns the index of the leg on a segment, or -1.
func legOn(route []model.Leg, segment int) int {
	return slices.IndexFunc(route, func(leg model.Leg) bool { return leg.Segment == segment })
}

// separate replaces whatever keeps two jobs apart on a segment.
func separate(in *model.Instance, separations ...model.Separation) {
	type meeting struct {
		segment   int
		low, high string
	}
	meetingOf := func(s model.Separation) meeting {
		return meeting{s.Segment, min(s.Jobs[0], s.Jobs[1]), max(s.Jobs[0], s.Jobs[1])}
	}
	replaced := map[meeting]bool{}
	for _, s := range separations {
		replaced[meetingOf(s)] = true
	}
	in.Separations = append(slices.DeleteFunc(in.Separations, func(s model.Separation) bool { return replaced[meetingOf(s)] }), separations...)
}

// anyGaps are those of a separation that all starts keep.
var anyGaps = [2]int64{0, 1}

func indexByID(in *model.Instance) map[string]int {
	index := make(map[string]int, len(in.Jobs))
	for j := range in.Jobs {
		index[in.Jobs[j].ID] = j
	}
	return index
}

func startsByID(s *model.Schedule) map[string][]int64 {
	starts := make(map[string][]int64, len(s.Jobs))
	for _, job := range s.Jobs {
		starts[job.ID] = job.Starts
	}
	return starts
}
