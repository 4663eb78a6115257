package proof_test

import (
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

const (
	convoy = 16
	queues = 17
)

// The steps of a queues leaf.
const (
	bySlots = iota
	orderSlots
	placeLeg
	keep
	recall
)

// together returns jobs with these processing times that are released at once on one segment, after any changes.
func together(processing []int64, changes ...func(*model.Instance)) *model.Instance {
	in := &model.Instance{Segments: []model.Segment{{Transit: 10}}}
	for j, p := range processing {
		in.Jobs = append(in.Jobs, model.Job{ID: string(rune('a' + j)), Direction: model.Right, Processing: p, Group: new(int64(1))})
	}
	for _, change := range changes {
		change(in)
	}
	return in
}

func lastOpposes(in *model.Instance) { in.Jobs[len(in.Jobs)-1].Direction = model.Left }

func TestTightProofsForDenseTraffic(t *testing.T) {
	for name, c := range map[string]struct {
		in      *model.Instance
		outline steps
	}{
		"a convoy":          {together([]int64{3, 3, 3}), steps{convoy, 3, 2, 0, 1, done}},
		"the heavier first": {together([]int64{3, 3}, func(in *model.Instance) { in.Jobs[1].Weight = 2 }), steps{convoy, 2, 1, 0, done}},
		"slots":             {together([]int64{5, 2, 3}), steps{queues, 0, 0, 0, bySlots}},
		"slots of a crowd":  {together([]int64{5, 2, 3}), steps{queues, 0, 1, 2, bySlots}},
		"slots in a group":  {together([]int64{5, 2, 3}), steps{groups, 1, 2, 2, 1, 0, signed(7), queues, 0, 0, 0, bySlots}},
		"orders of slots":   {together([]int64{5, 2, 3}, lastOpposes), steps{queues, 0, 0, 1, orderSlots, 0, 2, 1, 0, bySlots, orderSlots, 2, 0, 0, 0, bySlots, bySlots}},
		"placed legs":       {meetings(1), steps{queues, 0, 1, placeLeg, 0, bySlots, placeLeg, 1, bySlots, bySlots}},
		"a convoy in slots": {together([]int64{3, 3}), steps{convoy, 2, 1, 0, queues, 0, 0, placeLeg, 1, bySlots, bySlots}},
		"a lemma": {together([]int64{2, 3, 4}), steps{queues, 0, 0, 0, placeLeg, 0, placeLeg, 1, keep, bySlots, bySlots,
			placeLeg, 1, placeLeg, 0, recall, 0, bySlots, bySlots}},
	} {
		t.Run(name, func(t *testing.T) {
			optimum, _ := testcase.BruteForce(c.in, waiting)
			judge(t, c.in, version2(pack(atLeast(c.in, waiting, optimum), numbers(c.outline...))), "")
			judge(t, c.in, version2(pack(atLeast(c.in, waiting, optimum+1), numbers(c.outline...))), "the goal is")
		})
	}
}

func TestFalseStepsForDenseTraffic(t *testing.T) {
	twins := func(change func(a, b *model.Job)) *model.Instance {
		return together([]int64{3, 3, 1}, lastOpposes, func(in *model.Instance) { change(&in.Jobs[0], &in.Jobs[1]) })
	}
	passing := func(in *model.Instance) { in.Segments[0].Passage, in.Jobs[1].Group = new(int64(2)), new(int64(2)) }
	twoSegments := func(in *model.Instance) { in.Segments = slices.Repeat(in.Segments, 2) }
	plain, both := twins(func(_, _ *model.Job) {}), steps{convoy, 2, 0, 1, done}
	for name, c := range map[string]struct {
		in      *model.Instance
		outline steps
		cause   string
	}{
		"a job twice":           {plain, steps{convoy, 2, 0, 0, done}, "twice in a convoy"},
		"a job that is free":    {plain, steps{groups, 1, 1, 1, 2, signed(3), convoy, 2, 0, 1, done}, "does not count"},
		"a job under an order":  {plain, steps{branch, 1, 2, convoy, 2, 0, 1, done, done}, "an order in force names it"},
		"two convoys":           {plain, steps{convoy, 2, 0, 1, convoy, 2, 1, 0, done}, "an order in force names it"},
		"another direction":     {plain, steps{convoy, 2, 0, 2, done}, "routes differ"},
		"a lighter leader":      {twins(func(_, b *model.Job) { b.Weight = 2 }), both, "may cost less"},
		"a later leader":        {twins(func(a, _ *model.Job) { a.Legs = []model.LegOverride{{Window: model.Window{From: new(int64(1))}}} }), both, "is later"},
		"a follower in a hurry": {twins(func(_, b *model.Job) { b.MaxWait = new(int64(1)) }), both, "is later"},
		"another cap on stops":  {twins(func(a, _ *model.Job) { a.MaxStop = new(int64(9)) }), both, "caps on stops differ"},
		"another length":        {twins(func(a, _ *model.Job) { a.Length = new(int64(9)) }), both, "lengths"},
		"another processing":    {twins(func(a, _ *model.Job) { a.Processing = 2 }), both, "times differ"},
		"another headway":       {twins(func(a, _ *model.Job) { a.Headway = 2 }), both, "gaps to each other"},
		"another group":         {together([]int64{3, 3, 1}, lastOpposes, passing), both, "gaps to a third"},

		"a job that takes no room":   {together([]int64{3, 0}), steps{queues, 0, 0, bySlots}, "queues do not apply"},
		"slots that may meet":        {together([]int64{3, 3, 1}, lastOpposes, passing), steps{queues, 0, 0, 1, orderSlots, 0, 2, 0, 0}, "no pair"},
		"a class of both directions": {plain, steps{queues, 0, 0, 0, bySlots}, "both directions"},
		"slots of one lane":          {plain, steps{queues, 0, 0, 1, orderSlots, 0, 1, 0, 1}, "no pair"},
		"a slot too many":            {plain, steps{queues, 0, 0, 1, orderSlots, 0, 2, 2, 0}, "slot 2 is out of range"},
		"a leg twice":                {plain, steps{queues, 0, 0, 1, placeLeg, 0, placeLeg, 0}, "may not go"},
		"a leg that was passed":      {plain, steps{queues, 0, 0, 1, placeLeg, 0, bySlots, placeLeg, 0}, "may not go"},
		"a leg that yields":          {plain, steps{queues, 0, 0, 1, orderSlots, 2, 0, 0, 0, placeLeg, 0}, "may not go"},
		"a second leg first":         {together([]int64{3, 2}, twoSegments), steps{queues, 0, 0, placeLeg, 1}, "may not go"},
		"a lemma not yet proved":     {plain, steps{queues, 0, 0, 1, keep, recall, 0}, "age of a lemma"},
		"a lemma on other legs":      {plain, steps{queues, 0, 0, 1, placeLeg, 0, keep, bySlots, recall, 0}, "does not cover"},
		"a lemma under an order":     {plain, steps{queues, 0, 0, 1, orderSlots, 0, 2, 0, 0, keep, bySlots, recall, 0}, "does not cover"},
		"a lemma with later heads": {together([]int64{2, 3, 4}, func(in *model.Instance) { in.Jobs[0].Release = 1 }),
			steps{queues, 0, 0, 0, placeLeg, 0, placeLeg, 1, keep, bySlots, bySlots, placeLeg, 1, placeLeg, 0, recall, 0}, "does not cover"},
	} {
		t.Run(name, func(t *testing.T) {
			judge(t, c.in, version2(pack(atLeast(c.in, waiting, 0), numbers(c.outline...))), c.cause)
		})
	}
	judge(t, plain, version2(pack(atLeast(plain, makespan, 0), numbers(queues, bySlots))), "do not apply to the makespan")
}
