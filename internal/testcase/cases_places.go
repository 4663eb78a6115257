package testcase

import (
	"slices"

	"example.com/siding/model"
)

// PlaceCases is like Cases, for tracks, room, closures, windows and due times.
func PlaceCases() []Case {
	all := slices.Concat(trackCases(), roomCases(), closureCases(), windowCases(), dueCases())
	for _, c := range all {
		c.Instance.Name = c.Name
	}
	return all
}

func shared(size int64) model.Capacity { return model.Capacity{Shared: &size} }

// places makes a path on which only tracks keep jobs apart, from pairs of transit and tracks. Both jobs start at 0.
func places(in *model.Instance, transitAndTracks ...[2]int64) {
	in.Segments = nil
	for _, place := range transitAndTracks {
		in.Segments = append(in.Segments, model.Segment{Transit: place[0], Tracks: shared(place[1]), AllCompatible: true})
	}
	for j := range in.Jobs {
		in.Jobs[j].Release, in.Jobs[j].Processing = 0, 0
	}
}

func trackCases() []Case {
	return []Case{
		variant("one-track", 5, 15, 10, func(in *model.Instance, _, _ *model.Job) { places(in, [2]int64{5, 1}) }),
		variant("a-track-each-way", 0, 10, 5, func(in *model.Instance, _, _ *model.Job) {
			places(in, [2]int64{5, 1})
			in.Segments[0].Tracks = model.Capacity{Right: at(1), Left: at(1)}
		}),
		// b enters each segment at the instant that a leaves it.
		variant("follow-at-once", 5, 25, 15, func(in *model.Instance, _, b *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{5, 1})
			b.Direction = model.Right
		}),
		variant("no-swap", 10, 30, 20, func(in *model.Instance, _, _ *model.Job) { places(in, [2]int64{5, 1}, [2]int64{5, 1}) }),
		variant("swap-by-a-free-track", 0, 20, 10, func(in *model.Instance, _, _ *model.Job) { places(in, [2]int64{5, 1}, [2]int64{5, 2}) }),
		variant("cross-in-no-time", 0, 20, 10, func(in *model.Instance, _, _ *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{0, 2}, [2]int64{5, 1})
		}),
		variant("no-crossing-on-one-track", 10, 30, 20, func(in *model.Instance, _, _ *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{0, 1}, [2]int64{5, 1})
		}),
		// b takes no time, but needs the track: a waits 2 for it, rather than b 3 for a.
		variant("pass-in-no-time", 2, 9, 5, func(in *model.Instance, _, b *model.Job) {
			places(in, [2]int64{5, 1})
			b.Release, b.Legs = 2, []model.LegOverride{{Transit: at(0)}}
		}),
		// a has a fixed start, and stays on the first track until its second leg at 8.
		variant("wait-on-the-track", 6, 26, 13, func(in *model.Instance, a, b *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{5, 1})
			a.Legs = []model.LegOverride{{Window: model.Window{To: at(0)}}, {Earliest: at(8)}}
			b.Direction, b.Release, b.To = model.Right, 2, 1
		}),
		infeasible("fixed-swap", func(in *model.Instance, a, b *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{5, 1})
			a.MaxWait, b.MaxWait = at(9), at(9)
		}),
	}
}

// In the room cases there are two segments. Given room, a stops from 6 to 8 for b. Without, a starts 2 later.
func roomCases() []Case {
	two := func(in *model.Instance, room model.Capacity) {
		in.Segments = []model.Segment{{Transit: 5, Room: room}, {Transit: 5}}
	}
	onTime := []model.LegOverride{{Window: model.Window{To: at(0)}}, {}}
	return []Case{
		variant("room-enough", 2, 28, 14, func(in *model.Instance, a, _ *model.Job) {
			two(in, shared(3))
			a.Length, a.Legs = at(3), onTime
		}),
		variant("wait-outside", 2, 28, 14, func(in *model.Instance, _, _ *model.Job) { two(in, shared(0)) }),
		// a must start at 0 and cannot stop, so b waits until a is through.
		variant("too-long-to-stop", 10, 36, 24, func(in *model.Instance, a, _ *model.Job) {
			two(in, shared(2))
			a.Length, a.Legs = at(3), onTime
		}),
		variant("no-room-the-other-way", 2, 28, 14, func(in *model.Instance, a, _ *model.Job) {
			two(in, model.Capacity{Left: at(0)})
			a.Legs = onTime
		}),
		// c follows a, and both would stop for b. Only one can, so b waits until both are through. For the makespan, c stops.
		variant("room-for-one", 11, 50, 24, func(in *model.Instance, a, _ *model.Job) {
			two(in, shared(1))
			a.Legs = onTime
			in.Jobs = append(in.Jobs, model.Job{ID: "c", Direction: model.Right, Release: 1, Processing: 1,
				Legs: []model.LegOverride{{Window: model.Window{To: at(1)}}, {}}})
		}),
	}
}

func closureCases() []Case {
	return []Case{
		// a leaves just as the segment closes.
		variant("closed-between", 7, 21, 15, func(in *model.Instance, _, _ *model.Job) { in.Segments[0].Closed = [][2]int64{{6, 9}} }),
		variant("closed-too-soon", 22, 36, 21, func(in *model.Instance, _, _ *model.Job) { in.Segments[0].Closed = [][2]int64{{7, 9}, {5, 8}} }),
		// a could cross before the closure, but would still be on its track; so it starts at 9.
		variant("closed-on-the-track", 6, 19, 19, func(in *model.Instance, a, _ *model.Job) {
			places(in, [2]int64{5, 1}, [2]int64{5, 1})
			in.Segments[0].Closed, a.Legs, in.Jobs = [][2]int64{{6, 9}}, []model.LegOverride{{}, {Earliest: at(8)}}, in.Jobs[:1]
		}),
	}
}

func windowCases() []Case {
	fixed := func(time int64) []model.LegOverride {
		return []model.LegOverride{{Window: model.Window{From: &time, To: &time}}}
	}
	return []Case{
		variant("fixed-move", 8, 22, 14, func(_ *model.Instance, _, b *model.Job) { b.Legs = fixed(2) }),
		variant("window-counts-as-waiting", 8, 22, 16, func(_ *model.Instance, _, b *model.Job) {
			b.Legs = []model.LegOverride{{Window: model.Window{From: at(10)}}}
		}),
		infeasible("fixed-moves-clash", func(_ *model.Instance, a, b *model.Job) { a.Legs, b.Legs = fixed(0), fixed(5) }),
		infeasible("window-before-release", func(_ *model.Instance, _, b *model.Job) { b.Legs = fixed(1) }),
	}
}

func dueCases() []Case {
	late := func(lateness int64, c Case) Case {
		c.Lateness = lateness
		return c
	}
	return []Case{
		// a has time to spare, so b goes first.
		late(1, variant("due-later", 4, 18, 12, func(_ *model.Instance, a, _ *model.Job) { a.Due = at(13) })),
		late(14, variant("overdue", 4, 18, 12, func(_ *model.Instance, a, _ *model.Job) { a.Due = at(-4) })),
	}
}
