package stops

import (
	"fmt"
	"reflect"
	"testing"

	"example.com/siding/model"
)

func TestOf(t *testing.T) {
	schedule := func(a, b, c []int64) *model.Schedule {
		return &model.Schedule{Jobs: []model.JobStarts{{ID: "c", Starts: c}, {ID: "b", Starts: b}, {ID: "a", Starts: a}}}
	}
	convoy := schedule([]int64{0, 20}, []int64{3, 23}, []int64{10, 22})
	for _, test := range []struct {
		name     string
		change   func(*model.Instance)
		schedule *model.Schedule
		want     []Stop
	}{
		{"a convoy waits for an opposing job", func(*model.Instance) {}, convoy, []Stop{
			{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20, Cause: Traffic, At: 2, WaitsFor: []int{2}},
			{Job: 1, Leg: 0, Segment: 1, From: 0, To: 3, Cause: Traffic, At: 1, WaitsFor: []int{0}},
			{Job: 1, Leg: 1, Segment: 2, From: 15, To: 23, Cause: Traffic, At: 2, WaitsFor: []int{2, 0}},
		}},
		{"nobody waits for a compatible job", func(in *model.Instance) { in.Segments[1].Compatible = [][2]string{{"c", "a"}} },
			schedule([]int64{0, 20}, nil, []int64{10, 22}), []Stop{{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20}}},
		{"a separation holds for compatible jobs", func(in *model.Instance) {
			in.Segments[1].AllCompatible = true
			in.Separations = []model.Separation{{Segment: 2, Jobs: [2]string{"a", "c"}, Gaps: [2]int64{1, 10}}}
		}, schedule([]int64{0, 20}, nil, []int64{10, 22}), []Stop{{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20, Cause: Traffic, At: 2, WaitsFor: []int{2}}}},
		{"unusable starts are left out", func(*model.Instance) {}, schedule([]int64{0}, []int64{-5, 0}, []int64{1, 2, 3}), nil},
	} {
		in := &model.Instance{
			Segments: []model.Segment{{Transit: 10, Siding: 2}, {Transit: 10}},
			Jobs: []model.Job{
				{ID: "a", Direction: model.Right, Headway: 3},
				{ID: "b", Direction: model.Right, Headway: 3},
				{ID: "c", Direction: model.Left, Release: 10},
			},
		}
		test.change(in)
		if got := Of(in, test.schedule); !reflect.DeepEqual(got, test.want) {
			t.Errorf("%s: got %+v, want %+v", test.name, got, test.want)
		}
	}
}

// Job a would pass three segments at 0, 10 and 20, but stops once.
func TestReasons(t *testing.T) {
	at := func(t int64) *int64 { return &t }
	limit := func(n int64) model.Capacity { return model.Capacity{Shared: &n} }
	ownLeg := func(k int, own model.LegOverride) func(*model.Instance) {
		return func(in *model.Instance) {
			in.Jobs[0].Legs = make([]model.LegOverride, 3)
			in.Jobs[0].Legs[k] = own
		}
	}
	far := []int64{100, 110, 120}
	for _, test := range []struct {
		want   string
		change func(*model.Instance)
		a, b   []int64
	}{
		{"", func(*model.Instance) {}, []int64{0, 15, 25}, far},
		{"the closure of S2", func(in *model.Instance) { in.Segments[1].Closed = [][2]int64{{12, 15}, {50, 60}} }, []int64{0, 15, 25}, far},
		{"the closure of S3", func(in *model.Instance) { in.Segments[2].Closed = [][2]int64{{12, 25}} }, []int64{5, 15, 25}, far},
		{"its earliest start", ownLeg(1, model.LegOverride{Earliest: at(15)}), []int64{0, 15, 25}, far},
		{"its time window", ownLeg(1, model.LegOverride{Window: model.Window{From: at(15)}}), []int64{0, 15, 25}, far},
		{"its fixed move at S3", ownLeg(2, model.LegOverride{Window: model.Window{From: at(25), To: at(25)}}), []int64{0, 15, 25}, far},
		{"held: b (no free track at S2)", func(in *model.Instance) {
			in.Segments[0].Tracks, in.Segments[1].Tracks, in.Jobs[1].Direction = limit(2), limit(1), model.Right
		}, []int64{0, 24, 34}, []int64{0, 10, 24}},
		{"", func(in *model.Instance) { in.Segments[1].Tracks, in.Jobs[1].Direction = limit(2), model.Right }, []int64{0, 24, 34}, []int64{0, 10, 24}},
		{"b (no room at siding 1)", func(in *model.Instance) { in.Segments[0].Room, in.Segments[0].AllCompatible = limit(0), true },
			[]int64{10, 20, 30}, []int64{0, 10, 20}},
		{"b at S2", func(in *model.Instance) { in.Segments[0].AllCompatible = true }, []int64{10, 20, 30}, []int64{0, 10, 20}},
		{"b (no room at siding 1)", func(in *model.Instance) { in.Segments[0].Room, in.Jobs[1].Direction = limit(1), model.Right },
			[]int64{7, 19, 29}, []int64{0, 17, 27}},
	} {
		in := &model.Instance{Segments: []model.Segment{{Transit: 10}, {Transit: 10}, {Transit: 10}},
			Jobs: []model.Job{{ID: "a", Direction: model.Right}, {ID: "b", Direction: model.Left}}}
		test.change(in)
		stop := Of(in, &model.Schedule{Jobs: []model.JobStarts{{ID: "a", Starts: test.a}, {ID: "b", Starts: test.b}}})[0]
		got := stop.Reason(in, func(n int) string { return fmt.Sprint("S", n) }, func(n int) string { return fmt.Sprint("siding ", n) })
		if stop.Held {
			got = "held: " + got
		}
		if got != test.want {
			t.Errorf("got %q, want %q, from %+v", got, test.want, stop)
		}
	}
}
