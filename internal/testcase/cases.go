package testcase

import "example.com/siding/model"

// Case is an instance that is small enough to solve by hand, with its optimum under each objective.
type Case struct {
	Name                                    string
	Instance                                *model.Instance
	Waiting, Completion, Makespan, Lateness int64
	Infeasible                              bool
}

// Optimum returns the case's optimum under one objective.
func (c Case) Optimum(objective model.Objective) int64 {
	return model.Values{Waiting: c.Waiting, Completion: c.Completion, Makespan: c.Makespan, Lateness: c.Lateness}.Of(objective)
}

// Cases returns the table that every method is tested on, one case for each feature. Each call builds new instances.
func Cases() []Case {
	var all []Case
	for _, group := range [][]Case{opposingCases(), followingCases(), routeCases(), capCases(), separationCases(), edgeCases()} {
		all = append(all, group...)
	}
	for _, c := range all {
		c.Instance.Name = c.Name
	}
	return all
}

// change edits the base instance, whose jobs are a and b.
type change func(in *model.Instance, a, b *model.Job)

// variant changes the base instance: one segment with transit 5; a goes right from time 0, and b left from time 2, both
// with processing 1. Unchanged, a is on the segment from 0 to 6, and b waits 4 for it.
func variant(name string, waiting, completion, makespan int64, edit change) Case {
	in := &model.Instance{Segments: []model.Segment{{Transit: 5}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right, Processing: 1},
		{ID: "b", Direction: model.Left, Release: 2, Processing: 1},
	}}
	edit(in, &in.Jobs[0], &in.Jobs[1])
	return Case{Name: name, Instance: in, Waiting: waiting, Completion: completion, Makespan: makespan, Lateness: waiting}
}

func infeasible(name string, edit change) Case {
	c := variant(name, 0, 0, 0, edit)
	c.Infeasible = true
	return c
}

func at(value int64) *int64 { return &value }

func opposingCases() []Case {
	return []Case{
		variant("opposing", 4, 18, 12, func(*model.Instance, *model.Job, *model.Job) {}),
		variant("all-compatible", 0, 14, 8, func(in *model.Instance, _, _ *model.Job) { in.Segments[0].AllCompatible = true }),
		variant("listed-compatible", 0, 14, 8, func(in *model.Instance, _, _ *model.Job) {
			in.Segments[0].Compatible = [][2]string{{"b", "a"}}
		}),
		variant("passage-wide-enough", 0, 14, 8, func(in *model.Instance, a, b *model.Job) {
			in.Segments[0].Passage, a.Group, b.Group = at(6), at(2), at(4)
		}),
		variant("passage-too-narrow", 4, 18, 12, func(in *model.Instance, a, b *model.Job) {
			in.Segments[0].Passage, a.Group, b.Group = at(5), at(2), at(4)
		}),
		// The lane stays idle for the heavy job; the makespan prefers the other order.
		variant("weight", 8, 38, 12, func(_ *model.Instance, _, b *model.Job) { b.Weight = 3 }),
		variant("zero-processing", 3, 15, 10, func(_ *model.Instance, a, b *model.Job) { a.Processing, b.Processing = 0, 0 }),
		variant("zero-transit", 1, 7, 4, func(in *model.Instance, a, _ *model.Job) { in.Segments[0].Transit, a.Processing = 0, 3 }),
		variant("zero-length", 0, 7, 5, func(in *model.Instance, a, b *model.Job) {
			in.Segments[0].Transit, a.Processing, b.Processing = 0, 5, 0
		}),
		// c follows a, although b came earlier.
		variant("convoy", 7, 30, 15, func(in *model.Instance, _, _ *model.Job) {
			in.Jobs = append(in.Jobs, model.Job{ID: "c", Direction: model.Right, Release: 3, Processing: 1})
		}),
	}
}

func followingCases() []Case {
	return []Case{
		variant("same-direction", 2, 19, 10, func(_ *model.Instance, a, b *model.Job) { a.Processing, b.Direction = 4, model.Right }),
		// a waits 3 for b, rather than b 8 for a.
		variant("headway", 3, 17, 9, func(_ *model.Instance, a, b *model.Job) { a.Headway, b.Direction = 9, model.Right }),
		variant("no-room", 0, 21, 14, func(_ *model.Instance, a, b *model.Job) {
			a.Processing, b.Processing, b.Direction = 9, 0, model.Right
		}),
		// b is faster by 3, so it starts at 4 and ends just after a.
		variant("no-overtaking", 2, 13, 7, func(_ *model.Instance, _, b *model.Job) {
			b.Direction, b.Legs = model.Right, []model.LegOverride{{Transit: at(2)}}
		}),
	}
}

// twoSegments adds a second segment with transit 3, behind a siding that takes 1. Alone, a starts its legs at 0 and 7,
// and b at 2 and 7.
func twoSegments(in *model.Instance) {
	in.Segments = []model.Segment{{Transit: 5, Siding: 1}, {Transit: 3}}
}

func routeCases() []Case {
	return []Case{
		variant("meet-in-siding", 0, 24, 13, func(in *model.Instance, _, _ *model.Job) { twoSegments(in) }),
		variant("wait-in-siding", 1, 23, 12, func(in *model.Instance, _, b *model.Job) { twoSegments(in); b.Release = 0 }),
		variant("part-of-the-path", 4, 23, 12, func(in *model.Instance, _, b *model.Job) { twoSegments(in); b.From = 1 }),
		variant("disjoint-routes", 0, 12, 6, func(in *model.Instance, a, b *model.Job) { twoSegments(in); a.To, b.To = 1, 2 }),
		variant("dwell", 0, 28, 15, func(in *model.Instance, a, _ *model.Job) {
			twoSegments(in)
			a.Legs = []model.LegOverride{{}, {Dwell: at(5)}}
		}),
		// Time spent before an earliest start is not waiting.
		variant("earliest", 0, 37, 24, func(in *model.Instance, a, _ *model.Job) {
			twoSegments(in)
			a.Legs = []model.LegOverride{{}, {Earliest: at(20)}}
		}),
		variant("paper-example", 24, 148, 45, func(in *model.Instance, _, _ *model.Job) {
			in.Segments = []model.Segment{{Transit: 10}, {Transit: 14}}
			in.Jobs = []model.Job{
				{ID: "red", Direction: model.Right, Processing: 4},
				{ID: "blue", Direction: model.Right, Release: 4, Processing: 1},
				{ID: "black", Direction: model.Left, Processing: 4, To: 2},
				{ID: "green", Direction: model.Left, Release: 4, Processing: 8},
			}
		}),
	}
}

func capCases() []Case {
	return []Case{
		variant("max-wait", 8, 22, 14, func(_ *model.Instance, _, b *model.Job) { b.MaxWait = at(3) }),
		variant("max-stop", 8, 22, 14, func(_ *model.Instance, _, b *model.Job) { b.MaxStop = at(3) }),
		variant("caps-just-met", 4, 18, 12, func(_ *model.Instance, a, b *model.Job) { a.MaxWait, b.MaxStop = at(0), at(4) }),
		// a may not stop 13 in the siding, so it leaves at 6, which holds up b until 12.
		variant("max-stop-delays-an-earlier-leg", 5, 42, 24, func(in *model.Instance, a, b *model.Job) {
			twoSegments(in)
			a.Legs, a.MaxStop = []model.LegOverride{{}, {Earliest: at(20)}}, at(7)
			b.MaxStop = at(5)
		}),
		infeasible("infeasible-max-wait", func(_ *model.Instance, a, b *model.Job) { a.MaxWait, b.MaxWait = at(7), at(3) }),
		infeasible("infeasible-max-stop", func(_ *model.Instance, a, b *model.Job) { a.MaxStop, b.MaxStop = at(7), at(3) }),
		infeasible("infeasible-alone", func(_ *model.Instance, a, _ *model.Job) {
			a.Legs, a.MaxStop = []model.LegOverride{{Earliest: at(4)}}, at(3)
		}),
	}
}

func separationCases() []Case {
	separate := func(in *model.Instance, bAfterA, aAfterB int64) {
		in.Separations = []model.Separation{{Segment: 1, Jobs: [2]string{"a", "b"}, Gaps: [2]int64{bAfterA, aAfterB}}}
	}
	return []Case{
		variant("separation-shorter", 1, 15, 9, func(in *model.Instance, _, _ *model.Job) { separate(in, 3, 3) }),
		variant("separation-of-compatible", 3, 17, 9, func(in *model.Instance, _, _ *model.Job) {
			in.Segments[0].AllCompatible = true
			separate(in, 9, 1)
		}),
		// "a after b" holds once a starts at most 1 before b.
		variant("negative-gap", 1, 15, 8, func(in *model.Instance, _, _ *model.Job) { separate(in, 9, -1) }),
	}
}

func edgeCases() []Case {
	const noon = 1_750_000_000_000 // in June 2025
	return []Case{
		variant("negative-times", 4, -182, -88, func(_ *model.Instance, a, b *model.Job) { a.Release, b.Release = -100, -98 }),
		variant("unix-milliseconds", 4_001, 2*noon+18_000, noon+12_000, func(in *model.Instance, a, b *model.Job) {
			in.Segments[0].Transit, a.Processing, b.Processing = 5_000, 1_000, 1_000
			a.Release, b.Release = noon, noon+1_999
		}),
		variant("far-apart", 0, 1_000_000_012, 1_000_000_006, func(_ *model.Instance, _, b *model.Job) { b.Release = 1_000_000_000 }),
		variant("one-job", 0, 6, 6, func(in *model.Instance, _, _ *model.Job) { in.Jobs = in.Jobs[:1] }),
		variant("no-jobs", 0, 0, 0, func(in *model.Instance, _, _ *model.Job) { in.Jobs = nil }),
	}
}
