package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func schedule(in *model.Instance, starts ...[]int64) *model.Schedule {
	s := &model.Schedule{}
	for j := range starts {
		s.Jobs = append(s.Jobs, model.JobStarts{ID: in.Jobs[j].ID, Starts: starts[j]})
	}
	return s
}

func caseNamed(name string) *model.Instance {
	cases := testcase.Cases()
	return cases[slices.IndexFunc(cases, func(c testcase.Case) bool { return c.Name == name })].Instance
}

// Each row breaks one rule by one unit of time: moving b's last start by fix makes the schedule valid.
func TestEachRule(t *testing.T) {
	for _, c := range []struct {
		instance string
		a, b     []int64
		fix      int64
		want     string
	}{
		{"all-compatible", []int64{0}, []int64{1}, 1, `too-early [b] 1 [1]: job "b" starts segment 1 at 1, but cannot before 2`},
		{"meet-in-siding", []int64{0, 7}, []int64{2, 6}, 1, `too-early [b] 1 [6]: job "b" starts segment 1 at 6, but cannot before 7`},
		{"max-stop", []int64{20}, []int64{6}, -1, `max-stop [b] 1 [6]: job "b" stops for 4 before segment 1, from 2 to 6, but its max_stop is 3`},
		{"max-wait", []int64{20}, []int64{6}, -1, `max-wait [b] 1 [6]: job "b" has waited 4 when it starts segment 1 at 6, but its max_wait is 3`},
		{"same-direction", []int64{0}, []int64{3}, 1, `same-direction [a b] 1 [0 3]: job "b" starts segment 1 at 3, but behind "a", which starts at 0, it cannot before 4`},
		{"headway", []int64{0}, []int64{9}, 1, `same-direction [a b] 1 [0 9]: job "b" starts segment 1 at 9, but behind "a", which starts at 0, it cannot before 10`},
		{"no-overtaking", []int64{0}, []int64{3}, 1, `same-direction [a b] 1 [0 3]: job "b" starts segment 1 at 3, but behind "a", which starts at 0, it cannot before 4`},
		{"opposing", []int64{0}, []int64{5}, 1, `opposing [a b] 1 [0 5]: job "b" starts segment 1 at 5, but the opposing job "a" is on it from 0 to 6`},
		{"passage-too-narrow", []int64{8}, []int64{3}, -1, `opposing [b a] 1 [3 8]: job "a" starts segment 1 at 8, but the opposing job "b" is on it from 3 to 9`},
		{"negative-gap", []int64{1}, []int64{3}, -1, `separation [a b] 1 [1 3]: jobs "a" and "b" start segment 1 at 1 and 3, but their separation needs the second at least 9 after the first, or the first at least -1 after the second`},
	} {
		in := caseNamed(c.instance)
		_, found := model.Check(in, schedule(in, c.a, c.b))
		if len(found) != 1 || fmt.Sprintf("%s %v %d %v: %s", found[0].Rule, found[0].Jobs, found[0].Segment, found[0].Times, found[0].Message) != c.want {
			t.Errorf("%s: got %v, want %s", c.instance, found, c.want)
		}
		c.b[len(c.b)-1] += c.fix
		if _, found := model.Check(in, schedule(in, c.a, c.b)); found != nil {
			t.Errorf("%s, fixed: got %v", c.instance, found)
		}
	}
}

func TestSchedulesThatDoNotFit(t *testing.T) {
	in := caseNamed("weight")
	entry := func(id string, starts ...int64) model.JobStarts { return model.JobStarts{ID: id, Starts: starts} }
	for _, c := range []struct {
		rule string
		rest []model.JobStarts
	}{
		{"missing-job", nil},
		{"unknown-job", []model.JobStarts{entry("b", 6), entry("c", 20)}},
		{"repeated-job", []model.JobStarts{entry("b", 6), entry("b", 6)}},
		{"leg-count", []model.JobStarts{entry("b", 6, 12)}},
		{"leg-count", []model.JobStarts{entry("b")}},
		{"out-of-range", []model.JobStarts{entry("b", math.MaxInt64)}},
		{"out-of-range", []model.JobStarts{entry("b", 4e18)}}, // only its weighted sum
	} {
		if _, found := model.Check(in, &model.Schedule{Jobs: append(c.rest, entry("a", 0))}); len(found) != 1 || found[0].Rule != c.rule {
			t.Errorf("%v: got %v, want %s", c.rest, found, c.rule)
		}
	}
}

// naiveConflicts tries both orders of every two jobs on every segment.
func naiveConflicts(in *model.Instance, s *model.Schedule) (conflicts []string) {
	for j, a := range in.Jobs {
		for k, b := range in.Jobs[:j] {
			for u, x := range in.Route(j) {
				for v, y := range in.Route(k) {
					delay := s.Jobs[k].Starts[v] - s.Jobs[j].Starts[u]
					if x.Segment == y.Segment && !mayPrecede(in, a, b, x, y, delay) && !mayPrecede(in, b, a, y, x, -delay) {
						conflicts = append(conflicts, fmt.Sprint(x.Segment, min(a.ID, b.ID), " ", max(a.ID, b.ID)))
					}
				}
			}
		}
	}
	return slices.Sorted(slices.Values(conflicts))
}

// mayPrecede reports whether b's leg y may start delay after a's leg x.
func mayPrecede(in *model.Instance, a, b model.Job, x, y model.Leg, delay int64) bool {
	orders := [][2]string{{a.ID, b.ID}, {b.ID, a.ID}}
	for _, s := range in.Separations {
		if side := slices.Index(orders, s.Jobs); side >= 0 && s.Segment == x.Segment {
			return delay >= s.Gaps[side]
		}
	}
	if a.Direction == b.Direction {
		return x.Processing+a.Headway == 0 || y.Processing+b.Headway == 0 || delay >= x.Processing+a.Headway+max(0, x.Transit-y.Transit)
	}
	segment := in.Segments[x.Segment-1]
	return segment.AllCompatible || slices.Contains(segment.Compatible, orders[0]) || slices.Contains(segment.Compatible, orders[1]) ||
		segment.Passage != nil && *a.Group+*b.Group <= *segment.Passage ||
		x.Processing+x.Transit == 0 || y.Processing+y.Transit == 0 || delay >= x.Processing+x.Transit
}

func TestConflictsMatchAllPairs(t *testing.T) {
	total := 0
	for seed := range uint64(3000) {
		in, dice := testcase.Random(seed, 12, 3), rand.New(rand.NewPCG(seed, 2))
		starts := make([][]int64, len(in.Jobs))
		for j := range starts {
			for range in.Route(j) {
				starts[j] = append(starts[j], dice.Int64N(int64(1+seed%40))-10)
			}
		}
		var got []string
		_, violations := model.Check(in, schedule(in, starts...))
		for _, v := range violations {
			if len(v.Jobs) == 2 {
				got = append(got, fmt.Sprint(v.Segment, slices.Min(v.Jobs), " ", slices.Max(v.Jobs)))
			}
		}
		slices.Sort(got)
		if want := naiveConflicts(in, schedule(in, starts...)); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		total += len(got)
	}
	if total < 10_000 {
		t.Errorf("only %d conflicts were compared", total)
	}
}

func atRelease(in *model.Instance) *model.Schedule {
	starts := make([][]int64, len(in.Jobs))
	for j := range starts {
		starts[j] = []int64{in.Jobs[j].Release}
	}
	return schedule(in, starts...)
}

// fullSegment has all of its jobs on one segment at once, without a conflict.
func fullSegment(jobs int, processing int64, segment model.Segment) *model.Instance {
	in := crowd(1, jobs, func(j int, job *model.Job) {
		job.Release, job.Processing, job.Group = int64(j)*processing, processing, at(int64(j%3))
	})
	in.Segments[0] = segment
	return in
}

// Comparing all pairs would take 5 billion steps for each of these.
func TestCheckScalesToFullSegments(t *testing.T) {
	for _, in := range []*model.Instance{
		fullSegment(100_000, 0, model.Segment{Transit: 5, AllCompatible: true}),
		fullSegment(100_000, 1, model.Segment{Transit: 1e6, Passage: at(4)}),
	} {
		if values, violations := model.Check(in, atRelease(in)); violations != nil || values.Waiting != 0 {
			t.Errorf("got %+v and %d violations", values, len(violations))
		}
	}
}

func TestViolationsAreCapped(t *testing.T) {
	in := crowd(1, 20_000, func(_ int, job *model.Job) { job.Processing = 1 })
	if _, found := model.Check(in, atRelease(in)); len(found) != 100_001 || found[100_000].Rule != "too-many" {
		t.Errorf("got %d violations", len(found))
	}
}

func BenchmarkCheckFullSegment(b *testing.B) {
	in := fullSegment(10_000, 1, model.Segment{Transit: 1e6, Passage: at(4)})
	s := atRelease(in)
	for b.Loop() {
		model.Check(in, s)
	}
}
