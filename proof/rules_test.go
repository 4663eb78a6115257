package proof_test

import (
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

const (
	waiting    = model.Waiting
	completion = model.Completion
	makespan   = model.Makespan
)

type steps = []int64

// The three proofs that meetings(1) waits 8.
var (
	byBranch = steps{branch, 0, 1, done, done}
	byShares = steps{shares, conflict, 0, 1, share(1), 8, end, share(0), 8, end, end, done}
	byDuals  = steps{duals, 0, 1, 8, 2, 0, 0, 8, 1, 0, 8}
)

func capped(a, b int64) *model.Instance {
	return changed(func(in *model.Instance) { in.Jobs[0].MaxWait, in.Jobs[1].MaxWait = &a, &b })
}

// queue has a third job that either order of the first two delays.
func queue() *model.Instance {
	return &model.Instance{Segments: []model.Segment{{Transit: 10}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right}, {ID: "b", Direction: model.Left}, {ID: "c", Direction: model.Right, Release: 10},
	}, Separations: []model.Separation{
		{Segment: 1, Jobs: [2]string{"a", "b"}, Gaps: [2]int64{10, 10}},
		{Segment: 1, Jobs: [2]string{"c", "a"}, Gaps: [2]int64{100, 5}},
		{Segment: 1, Jobs: [2]string{"b", "c"}, Gaps: [2]int64{5, 100}},
	}}
}

// TestTightProofs wants each proof accepted for the true optimum, and rejected for one more.
func TestTightProofs(t *testing.T) {
	twoGroups := steps{groups, 2, 1, 0, 1, signed(8), branch, 0, 1, done, done, 1, 3, 2, signed(8), branch, 2, 3, done, done}
	for _, c := range []struct {
		name      string
		in        *model.Instance
		objective model.Objective
		outline   steps
	}{
		{"branch", meetings(1), waiting, byBranch},
		{"branch for completion", meetings(1), completion, byBranch},
		{"branch for the makespan", meetings(1), makespan, byBranch},
		{"shares", meetings(1), waiting, byShares},
		{"shares for completion", meetings(1), completion, byShares},
		{"shares that a child inherits", meetings(2), waiting, slices.Concat(byShares[:len(byShares)-1], steps{branch, 2, 3, done, done})},
		{"a common share", queue(), waiting, steps{branch, 0, 2, branch, 1, 2,
			shares, conflict, 0, 1, common(2), 5, share(1), 10, end, share(0), 10, end, end, done, done, done}},
		{"duals", meetings(1), waiting, byDuals},
		{"duals that are rounded up", meetings(1), waiting, steps{duals, 2, 1, 29, 2, 0, 0, 8, 1, 0, 8}},
		{"duals for the makespan", meetings(1), makespan, steps{duals, 0, 1, 1, 2, 0, 0, 10, 1, 0, 8}},
		{"groups", meetings(2), waiting, twoGroups},
		{"groups for the makespan", meetings(2), makespan, steps{groups, 1, 1, 2, 3, signed(120), branch, 2, 3, done, done}},
		{"a cap", capped(20, 7), waiting, byBranch},
		{"weights", changed(func(in *model.Instance) { in.Jobs[1].Weight = 2 }), completion, byBranch},
		{"negative times", changed(func(in *model.Instance) { in.Jobs[0].Release, in.Jobs[1].Release = -50, -48 }), makespan, byBranch},
		{"a negative gap", changed(func(in *model.Instance) {
			in.Separations = []model.Separation{{Segment: 1, Jobs: [2]string{"b", "a"}, Gaps: [2]int64{-1, 9}}}
		}), waiting, byBranch},
		{"a separation of compatible jobs", changed(func(in *model.Instance) {
			in.Segments[0].Compatible = [][2]string{{"a", "b"}}
			in.Separations = []model.Separation{{Segment: 1, Jobs: [2]string{"a", "b"}, Gaps: [2]int64{5, 7}}}
		}), waiting, byBranch},
		{"no jobs", meetings(0), waiting, steps{done}},
		{"no jobs for the makespan", meetings(0), makespan, steps{groups, 0}},
	} {
		t.Run(c.name, func(t *testing.T) {
			optimum, _ := testcase.BruteForce(c.in, c.objective)
			claim := judge(t, c.in, pack(atLeast(c.in, c.objective, optimum), numbers(c.outline...)), "")
			if claim.Bound != optimum || claim.Objective != c.objective || claim.Infeasible || claim.Schedule != nil {
				t.Errorf("the claim is %+v, want only the bound %d", claim, optimum)
			}
			judge(t, c.in, pack(atLeast(c.in, c.objective, optimum+1), numbers(c.outline...)), "but the goal is")
			judge(t, c.in, pack(head(c.in, c.objective, 0), numbers(c.outline...)), "do not rule out every schedule")
		})
	}
}

func TestInfeasibility(t *testing.T) {
	lateLeg := func(earliest int64) *model.Instance {
		return &model.Instance{Segments: []model.Segment{{Transit: 10}, {Transit: 10}},
			Jobs: []model.Job{{ID: "a", Direction: model.Right, MaxStop: new(int64(3)), Legs: []model.LegOverride{{}, {Earliest: &earliest}}}}}
	}
	for _, c := range []struct {
		name          string
		tight, looser *model.Instance
		outline       steps
	}{
		{"branch", capped(7, 7), capped(7, 8), byBranch},
		{"shares", capped(7, 7), capped(7, 8), steps{shares, conflict, 0, 1, end, end, end, done}},
		{"duals", capped(7, 7), capped(7, 8), byDuals},
		{"a group", capped(7, 7), capped(7, 8), slices.Concat(steps{groups, 1, 1, 0, 1, signed(infinite)}, byBranch)},
		{"max_stop with earliest", lateLeg(17), lateLeg(16), steps{done}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if claim := judge(t, c.tight, pack(head(c.tight, waiting, 0), numbers(c.outline...)), ""); !claim.Infeasible {
				t.Errorf("the claim is %+v", claim)
			}
			judge(t, c.looser, pack(head(c.looser, waiting, 0), numbers(c.outline...)), "do not rule out every schedule")
		})
	}
}

func TestACycleClosesOnlyItsOwnSide(t *testing.T) {
	in := meetings(1)
	judge(t, in, pack(atLeast(in, waiting, 8), numbers(branch, 0, 1, groups, 1, 0, 0, signed(infinite), branch, 1, 0, done, done, done)),
		"step 5: the earliest starts and the shares do not rule out")
}

func TestWrongSteps(t *testing.T) {
	const most = 1<<63 - 1
	one, two := meetings(1), meetings(2)
	heavy := changed(func(in *model.Instance) { in.Jobs[0].Weight = 1 << 40 })
	firstPair := slices.Concat(steps{1, 0, 1, signed(8)}, byBranch)
	for _, c := range []struct {
		name    string
		in      *model.Instance
		bound   int64
		outline steps
		cause   string
	}{
		{"no steps", one, 0, nil, "ends before its goal"},
		{"a dropped branch", one, 8, byBranch[:4], "step 3: the proof ends before its goal"},
		{"a branch replaced by a leaf", one, 8, steps{done}, "outline, step 1: the earliest starts and the shares prove a cost of 0"},
		{"a step too many", one, 8, slices.Concat(byBranch, steps{done}), "goes on after its end"},
		{"an unknown node", one, 8, steps{6}, "kind of node 6"},
		{"an unknown leg", one, 8, steps{branch, 0, 2, done, done}, "leg 2 is out of range"},
		{"a leg against itself", one, 8, steps{branch, 0, 0, done, done}, "no rule keeps"},
		{"legs on two segments", changed(func(in *model.Instance) { in.Segments = append(in.Segments, in.Segments[0]) }), 1, steps{branch, 0, 2, done, done}, "no rule keeps"},
		{"all compatible", changed(func(in *model.Instance) { in.Segments[0].AllCompatible = true }), 8, byBranch, "no rule keeps"},
		{"listed as compatible", changed(func(in *model.Instance) { in.Segments[0].Compatible = [][2]string{{"b", "a"}} }), 8, byBranch, "no rule keeps"},
		{"within the passage", changed(func(in *model.Instance) {
			in.Segments[0].Passage, in.Jobs[0].Group, in.Jobs[1].Group = new(int64(4)), new(int64(1)), new(int64(3))
		}), 8, byBranch, "no rule keeps"},
		{"an opposing job of no length", changed(func(in *model.Instance) { in.Jobs[1].Legs = []model.LegOverride{{Transit: new(int64)}} }), 1, byBranch, "no rule keeps"},
		{"a follower that takes no room", changed(func(in *model.Instance) { in.Jobs[0].Processing, in.Jobs[1].Direction = 5, model.Right }), 1, byBranch, "no rule keeps"},

		{"a raised share", one, 9, steps{shares, conflict, 0, 1, share(1), 9, end, share(0), 9, end, end, done}, "prove a cost of 8"},
		{"a share on one side only", one, 13, steps{shares, conflict, 0, 1, share(1), 8, end, end, end, done}, "prove a cost of 0"},
		{"a share taken twice", one, 13, slices.Concat(byShares[:10], byShares[1:]), "prove a cost of 4"},
		{"a share that is not common", one, 13, steps{shares, conflict, 0, 1, common(1), 8, end, end, end, done}, "prove a cost of 0"},
		{"a share without a conflict", one, 8, steps{shares, share(0), 8, end, done}, "prove a cost of 0"},
		{"shares of the other side", two, 16, slices.Concat(steps{branch, 2, 3}, byShares, steps{done}), "prove a cost of 12"},
		{"shares carried into a group", two, 8, slices.Concat(byShares[:11], steps{groups, 1, 0, 2, signed(8), done}), "prove a cost of 0"},
		{"a share from outside the group", two, 8, slices.Concat(steps{groups, 1, 1, 2, 3, signed(8)}, byShares), "does not count here"},

		{"a raised dual", one, 9, steps{duals, 0, 1, 9, 2, 0, 0, 8, 1, 0, 8}, "the duals prove a cost of 7"},
		{"a widened row", one, 9, steps{duals, 0, 1, 9, 2, 0, 0, 9, 1, 0, 9}, "can both start"},
		{"a member without an end", one, 9, steps{duals, 0, 1, 9, 2, 0, 0, 0, 1, 0, 8}, "can both start"},
		{"a member twice", one, 8, steps{duals, 0, 1, 8, 2, 0, 0, 8, 0, 0, 8}, "can both start"},
		{"duals from outside the group", two, 8, slices.Concat(steps{groups, 1, 1, 2, 3, signed(8)}, byDuals), "the duals prove a cost of 0"},

		{"overlapping groups", one, 16, slices.Concat(steps{groups, 2}, firstPair, firstPair), "is in two groups"},
		{"a job twice in a group", one, 16, slices.Concat(steps{groups, 1, 1, 1, 1, signed(16)}, byBranch), "is in two groups"},
		{"a group outside its group", two, 8, slices.Concat(steps{groups, 1, 1, 2, 3, signed(8), groups, 1}, firstPair), "outside the enclosing one"},
		{"a group's cost counted twice", one, 9, steps{branch, 0, 1, groups, 1, 0, 1, signed(8), done, done}, "the groups prove a cost of 8"},

		{"a bound that looks infinite", one, infinite, byBranch, "out of range"},
		{"a share that looks infinite", one, 9, steps{shares, share(0), infinite, end, done}, "overflows"},
		{"shares that add up to infinite", one, 9, steps{shares, share(0), infinite - 1, share(1), 1, end, done}, "overflows"},
		{"payments that wrap round", one, 9, slices.Concat(steps{shares}, slices.Repeat(steps{conflict, 0, 1, share(1), infinite - 1, end, end}, 4), steps{end, done}), "overflows"},
		{"multipliers that wrap round", one, 9, steps{duals, 0, 2, most, 0, most, 0}, "overflows"},
		{"a member beyond all time", one, 9, steps{duals, 0, 1, 1, 1, 1, most, 1}, "overflows"},
		{"a price that wraps round", heavy, 13, steps{duals, 40, 1, 1, 1, 0, 0, 1}, "step 1: a product overflows"},
		{"a scale beyond the limit", one, 9, steps{duals, 63, 0}, "scale 63"},
		{"rows without end", one, 9, steps{duals, 0, most}, "ends before its goal"},
		{"a number of 64 bits", one, 9, steps{duals, 0, -1}, "more than 63 bits"},
	} {
		t.Run(c.name, func(t *testing.T) {
			judge(t, c.in, pack(atLeast(c.in, waiting, c.bound), numbers(c.outline...)), c.cause)
		})
	}
	judge(t, one, pack(atLeast(one, makespan, 20), numbers(byShares...)), "do not apply to the makespan")
}

func TestHeads(t *testing.T) {
	in, outline := meetings(1), numbers(byBranch...)
	claim := judge(t, in, pack(head(in, waiting, 2, signed(8), signed(12), 12, 0), outline), "")
	if claim.Bound != 8 || claim.Value != 12 || claim.Schedule.Jobs[0].Starts[0] != 12 || claim.Schedule.Jobs[1].Starts[0] != 2 {
		t.Errorf("the claim is %+v", claim)
	}
	for cause, wrong := range map[string][]byte{
		"breaks a rule":            head(in, waiting, 2, signed(7), signed(7), 0, 7),
		"has the value 12, not 8":  head(in, waiting, 2, signed(8), signed(8), 12, 0),
		"above its own schedule's": head(in, waiting, 2, signed(9), signed(8), 0, 8),
		"is out of range":          head(in, waiting, 2, signed(8), signed(8), 0, infinite),
		"overflows":                head(in, waiting, 2, signed(8), signed(8), 0, 1<<63-1),
		"ends before":              head(in, waiting, 2, signed(8), signed(8), 0),
		"goes on after":            head(in, waiting, 1, signed(8), 0),
		"kind of claim 3":          head(in, waiting, 3),
		"another instance":         atLeast(meetings(2), waiting, 8),
		"but the goal is 20":       head(in, waiting, 1, signed(20)), // the makespan's bound
		"has the value 20, not 8":  head(in, makespan, 2, signed(8), signed(8), 0, 8),
	} {
		t.Run(cause, func(t *testing.T) { judge(t, in, pack(wrong, outline), cause) })
	}
}

func TestParts(t *testing.T) {
	in := meetings(2)
	claim, outline, second := atLeast(in, waiting, 16), numbers(branch, 0, 1, part, part), numbers(branch, 2, 3, done, done)
	judge(t, in, pack(claim, outline, second, second), "")
	judge(t, in, pack(claim, outline, second), "ends too early")
	judge(t, in, pack(claim, outline, second, second, second), "goes on after the end")
	judge(t, in, pack(claim, outline, second, numbers(done)), "part 2, step 1: the earliest starts and the shares prove a cost of 12")
	judge(t, in, pack(claim, outline, numbers(part), second, second), "only the outline may have parts")

	// A part keeps its group and its goal, and not the shares above it.
	inGroup := numbers(groups, 1, 1, 0, 1, signed(8), part)
	judge(t, in, pack(atLeast(in, waiting, 8), inGroup, numbers(byBranch...)), "")
	judge(t, in, pack(atLeast(in, waiting, 8), inGroup, second), "prove a cost of 0")
	judge(t, in, pack(atLeast(in, waiting, 8), numbers(slices.Concat(byShares[:11], steps{part})...), numbers(done)), "prove a cost of 0")
}
