package stops

import (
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
			{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20, WaitsFor: []int{2}},
			{Job: 1, Leg: 0, Segment: 1, From: 0, To: 3, WaitsFor: []int{0}},
			{Job: 1, Leg: 1, Segment: 2, From: 15, To: 23, WaitsFor: []int{2, 0}},
		}},
		{"nobody waits for a compatible job", func(in *model.Instance) { in.Segments[1].Compatible = [][2]string{{"c", "a"}} },
			schedule([]int64{0, 20}, nil, []int64{10, 22}), []Stop{{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20}}},
		{"a separation holds for compatible jobs", func(in *model.Instance) {
			in.Segments[1].AllCompatible = true
			in.Separations = []model.Separation{{Segment: 2, Jobs: [2]string{"a", "c"}, Gaps: [2]int64{1, 10}}}
		}, schedule([]int64{0, 20}, nil, []int64{10, 22}), []Stop{{Job: 0, Leg: 1, Segment: 2, From: 12, To: 20, WaitsFor: []int{2}}}},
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
