package timegrid

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// brokenChoices returns choices that starts break, if the moves of each instant keep to the guide's ways.
func (g *Grid) brokenChoices(starts []int64, follow guide) []form.Choice {
	if !g.f.HasChoices() {
		return nil
	}
	broken := slices.Concat(g.brokenClosures(starts), g.overfullRooms(starts), g.crowds(starts, follow))
	for _, c := range broken {
		slices.Sort(c.Legs)
	}
	return broken[:min(len(broken), maxConflicts)]
}

// closures returns the choices that the closures leave to each leg.
func (w *windows) closures() (choices []form.Choice) {
	for u, leg := range w.f.Legs {
		for i := range w.f.Instance.Segments[leg.Segment].Closed {
			choices = append(choices, form.Choice{Rule: form.Closure, Legs: []int{u}, Closure: i})
		}
	}
	return choices
}

func (w *windows) brokenClosures(starts []int64) []form.Choice {
	return slices.DeleteFunc(w.closures(), func(c form.Choice) bool {
		return slices.ContainsFunc(w.f.AppendWays(nil, c), func(a form.Arc) bool { return slack(starts, a) >= 0 })
	})
}

// overfullRooms returns a least set of stops that overfill a siding, for each stop that begins in a full one.
func (w *windows) overfullRooms(starts []int64) (choices []form.Choice) {
	ready := func(u int) int64 { return starts[u-1] + w.f.Legs[u].Lag }
	for _, pool := range w.f.Rooms {
		stops := slices.DeleteFunc(slices.Clone(pool.Legs), func(u int) bool { return starts[u] == ready(u) })
		slices.SortStableFunc(stops, func(u, v int) int { return cmp.Compare(ready(u), ready(v)) })
		var stopped []int // the longest first
		for _, u := range stops {
			stopped = append(slices.DeleteFunc(stopped, func(v int) bool { return starts[v] <= ready(u) }), u)
			slices.SortStableFunc(stopped, func(u, v int) int { return cmp.Compare(w.job(v).Length, w.job(u).Length) })
			free := pool.Size
			for i, v := range stopped {
				if free -= w.job(v).Length; free < 0 {
					choices = append(choices, form.Choice{Rule: form.Room, Legs: slices.Clone(stopped[:i+1])})
					break
				}
			}
		}
	}
	return choices
}
