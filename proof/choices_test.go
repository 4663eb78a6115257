package proof_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/siding/model"
)

// The instances of version 2's samples. In swap, legs 0 and 3 are on the first of two single tracks, and 1 and 2 on the second.
const (
	swap = `{"version": 1, "segments": [{"transit": 5, "tracks": 1, "compatible": "all"}, {"transit": 5, "tracks": 1, "compatible": "all"}],
 "jobs": [{"id": "a", "direction": "right"}, {"id": "b", "direction": "left"}]}`
	closed = `{"version": 1, "segments": [{"transit": 10, "closed": [[5, 20]]}], "jobs": [{"id": "a", "direction": "right"}]}`
	full   = `{"version": 1, "segments": [{"transit": 5, "room": 1}, {"transit": 5}],
 "jobs": [{"id": "a", "direction": "right", "legs": [{"window": [0, 0]}, {"window": [9, null]}]},
  {"id": "b", "direction": "left", "legs": [{"window": [0, 0]}, {"window": [9, null]}]}]}`
	late = `{"version": 1, "segments": [{"transit": 10}],
 "jobs": [{"id": "a", "direction": "right", "due": 17}, {"id": "b", "direction": "left", "release": 2, "due": 5, "weight": 2}]}`
)

// parse reads an instance, after replacing each old text with a new one.
func parse(t *testing.T, text string, oldNew ...string) *model.Instance {
	t.Helper()
	in, err := model.ReadInstance(strings.NewReader(strings.NewReplacer(oldNew...).Replace(text)))
	must(t, err)
	return in
}

var (
	onFirstTrack  = steps{choose, tracks, 2, 0, 3, 1, done, 0, done}
	onSecondTrack = steps{choose, tracks, 2, 1, 2, 0, done, 1, done}
	byTracks      = slices.Concat(onFirstTrack[:8], onSecondTrack)
	byClosure     = steps{choose, closure, 0, 0, 0, done, 1, done}
	byRoom        = steps{choose, room, 2, 1, 3, 3, done, 2, done, 1, done, 0, done}
)

func TestTightProofsOfVersion2(t *testing.T) {
	for _, c := range []struct {
		name      string
		in        *model.Instance
		objective model.Objective
		frames    []steps
	}{
		{"swap-choose", parse(t, swap), waiting, []steps{byTracks}},
		{"swap-turn", parse(t, swap), makespan, []steps{slices.Concat(steps{turn, 1, 3}, onSecondTrack, onFirstTrack)}},
		{"swap-parts", parse(t, swap), completion, []steps{{turn, 1, 3, part, part}, onSecondTrack, onFirstTrack}},
		{"closed-choose", parse(t, closed), waiting, []steps{byClosure}},
		{"closed-item", parse(t, closed), waiting, []steps{{shares, conflict, 0, 0, choose, closure, 0, 0, share(0), 20, end, end, end, done}}},
		{"closed-split", parse(t, closed), waiting, []steps{{split, 0, 1, signed(20), part, part}, {done}, byClosure}},
		{"full-choose", parse(t, full), waiting, []steps{byRoom}},
		{"late-branch", parse(t, late), model.Lateness, []steps{byBranch}},
		{"late-shares", parse(t, late), model.Lateness, []steps{{shares, conflict, 0, 1, share(1), 5, end, share(0), 5, end, end, done}}},
		{"late-duals", parse(t, late), model.Lateness, []steps{{duals, 0, 1, 5, 2, 0, 0, 12, 1, 0, 8}}},
		{"no room at all", parse(t, full, `"room": 1`, `"room": {"left": 0}`), waiting, []steps{{choose, room, 1, 3, 0, done}}},
		{"a closure while a job waits on its track", parse(t, full, `"room": 1`, `"tracks": 1, "closed": [[8, 9]]`), waiting, []steps{byClosure}},
		{"a window that holds the last leg back", parse(t, full, `"room": 1`, `"room": 2`), waiting, []steps{{done}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := func(head []byte) []byte {
				frames := [][]byte{head}
				for _, frame := range c.frames {
					frames = append(frames, numbers(frame...))
				}
				return version2(pack(frames...))
			}
			tr := truthOf(c.in, c.objective)
			if !tr.feasible {
				judge(t, c.in, file(head(c.in, c.objective, 0)), "")
				return
			}
			judge(t, c.in, file(atLeast(c.in, c.objective, tr.optimum)), "")
			judge(t, c.in, file(atLeast(c.in, c.objective, tr.optimum+1)), "but the goal is")
		})
	}
}

func TestChoicesThatDoNotApply(t *testing.T) {
	for _, c := range []struct {
		in      *model.Instance
		outline steps
		cause   string
	}{
		{parse(t, swap), steps{choose, tracks, 2, 0, 0}, "leg 0 twice"},
		{parse(t, swap), steps{choose, tracks, 2, 0, 1}, "do not share their tracks"},
		{parse(t, swap), steps{choose, tracks, 0}, "fit into their tracks"},
		{parse(t, swap, `"tracks": 1`, `"tracks": 2`), byTracks, "fit into their tracks"},
		{parse(t, swap, `"tracks": 1`, `"tracks": {"right": 1, "left": 1}`), byTracks, "do not share their tracks"},
		{parse(t, swap, `"tracks": 1`, `"tracks": {"right": 1}`), byTracks, "no limit of tracks applies to leg 3"},
		{parse(t, swap), steps{choose, tracks, 2, 0, 3, 1, done, 1, done}, "way 1 twice"},
		{parse(t, swap), steps{choose, tracks, 2, 0, 3, 2}, "way 2 is out of range"},
		{parse(t, swap), steps{choose, apart, 0, 3}, "no rule keeps legs 0 and 3 apart"},
		{parse(t, swap), steps{turn, 1, 1}, "before itself"},
		{parse(t, swap), byClosure, "closure 0 is out of range"},
		{parse(t, full), steps{choose, room, 2, 1, 2}, "no limit of room applies to leg 2"},
		{parse(t, full), steps{choose, room, 2, 1, 1}, "leg 1 twice"},
		{parse(t, full, `"id": "a"`, `"id": "a", "length": 0`), byRoom, "fit into their room"},
		{parse(t, closed), steps{split, 0, 1, signed(infinite), done, done}, "overflows"},
		{parse(t, closed), steps{15}, "no kind of node 15"},
		{parse(t, closed), steps{shares, conflict, 0, 0, 15}, "no kind of item 15"},
	} {
		judge(t, c.in, version2(pack(atLeast(c.in, waiting, 1), numbers(c.outline...))), c.cause)
	}
}

// In each instance the only schedule has two things happen in one instant, which the rules allow.
func TestTheSameInstantIsInTime(t *testing.T) {
	const fixed = `{"version": 1, "segments": [{"transit": 0, "room": 1}, {"transit": 0}],
 "jobs": [{"id": "a", "direction": "right", "legs": [{"window": [0, 0]}, {"window": [4, 4]}]},
  {"id": "b", "direction": "left", "legs": [{"window": [4, 4]}, {"window": [9, 9]}]}]}`
	for _, c := range []struct {
		in      *model.Instance
		outline steps
	}{
		{parse(t, fixed), byRoom},
		{parse(t, fixed, "[0, 0]", "[4, 4]"), steps{turn, 1, 0, done, done}},
		{parse(t, fixed, "[0, 0]", "[4, 4]"), steps{turn, 0, 1, done, done}},
		{parse(t, fixed, `"room": 1`, `"tracks": 1, "closed": [[4, 9]]`), byClosure},
	} {
		judge(t, c.in, version2(pack(head(c.in, waiting, 0), numbers(c.outline...))), "do not rule out every schedule")
	}
}

func TestVersion1MayNotUseWhatCameLater(t *testing.T) {
	in := parse(t, closed)
	judge(t, in, pack(atLeast(in, waiting, 0), numbers(byClosure...)), "kind of node 6 is out of range")
	judge(t, in, pack(atLeast(in, waiting, 0), numbers(shares, conflict, 0, 0, choose, closure, 0, 0, end, end, end, done)), "no rule keeps")
	judge(t, in, pack(atLeast(in, model.Lateness, 0), numbers(done)), "objective 3 is out of range")
}
