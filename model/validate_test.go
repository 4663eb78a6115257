package model_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// crowd returns jobs of alternating directions on segments with transit 10.
func crowd(segments, jobs int, edit func(j int, job *model.Job)) *model.Instance {
	in := &model.Instance{Segments: make([]model.Segment, segments), Jobs: make([]model.Job, jobs)}
	for i := range in.Segments {
		in.Segments[i].Transit = 10
	}
	for j := range in.Jobs {
		in.Jobs[j] = model.Job{ID: fmt.Sprint("j", j), Direction: []model.Direction{model.Right, model.Left}[j%2]}
		edit(j, &in.Jobs[j])
	}
	return in
}

// These faults cannot come from a file, or not as far as Validate. testdata/bad has the others.
func TestValidateInstancesBuiltInGo(t *testing.T) {
	for want, edit := range map[string]func(*model.Instance){
		`jobs[0].weight (job "barge"): -1 is negative`:  func(in *model.Instance) { in.Jobs[0].Weight = -1 },
		`jobs[0].from (job "barge"): segment -1 is off`: func(in *model.Instance) { in.Jobs[0].From = -1 },
		`jobs[2].to (job "tug"): segment`:               func(in *model.Instance) { in.Jobs[2].To = math.MinInt },
		`jobs[1].direction (job "ferry")`:               func(in *model.Instance) { in.Jobs[1].Direction = "" },
		`"\xff" is not UTF-8`:                           func(in *model.Instance) { in.Jobs[1].ID = "\xff" },
		"separations[0].segment: segment 0 is off":      func(in *model.Instance) { in.Separations[0].Segment = 0 },
		"separations[0].gaps: 9223372036854775807":      func(in *model.Instance) { in.Separations[0].Gaps[1] = math.MaxInt64 },
		`no job has the id "barge"`:                     func(in *model.Instance) { in.Jobs = nil },
		"more jobs than the limit":                      func(in *model.Instance) { in.Jobs = make([]model.Job, 100_001) },
		"more legs than the limit":                      func(in *model.Instance) { *in = *crowd(100_000, 51, func(int, *model.Job) {}) },
	} {
		in := must(readInstance(sample("formats/instance-v1.json")))
		edit(in)
		wantError(t, in.Validate(), want)
	}
	wantError(t, (*model.Instance)(nil).Validate(), "nil")
}

func TestEveryNumberIsLimited(t *testing.T) {
	in := must(readInstance(sample("formats/instance-v1.json")))
	segment, job, legs := &in.Segments[0], &in.Jobs[0], in.Jobs[1].Legs
	for _, number := range []*int64{&segment.Transit, &segment.Siding, segment.Passage, &job.Release, &job.Processing, &job.Headway,
		job.Group, &job.Weight, job.MaxWait, job.MaxStop, legs[0].Processing, legs[1].Transit, legs[1].Dwell, legs[2].Earliest,
		&in.Separations[0].Gaps[0], &in.Separations[0].Gaps[1]} {
		usual := *number
		for _, *number = range []int64{1e15 + 1, -1e15 - 1, math.MaxInt64, math.MinInt64} {
			wantError(t, in.Validate(), fmt.Sprint(*number))
		}
		*number = usual
	}
}

func TestHarmlessOdditiesAreValid(t *testing.T) {
	in := must(readInstance(sample("formats/instance-v1.json")))
	in.Jobs[1].Legs[0].Dwell = at(0)
	in.Segments[2].Compatible = [][2]string{{"barge", "tug"}, {"tug", "barge"}}
	if err := in.Validate(); err != nil {
		t.Error(err)
	}
}

func TestUnixMillisecondsFit(t *testing.T) {
	in := crowd(11, 10_000, func(j int, job *model.Job) {
		job.Release, job.Processing, job.Headway, job.Weight = 1_800_000_000_000+int64(j)*1_080_000, 50_000, 200_000, int64(1+j%100)
	})
	for i := range in.Segments {
		in.Segments[i] = model.Segment{Transit: 2_000_000, Siding: 300_000}
	}
	if err := in.Validate(); err != nil {
		t.Error(err)
	}
}

// With the largest weight that Validate accepts, the solvers' horizon must still be within the limits that they rely on.
func TestNoSumOverflows(t *testing.T) {
	for seed := range uint64(300) {
		in := testcase.Random(seed, 6, 4)
		if len(in.Jobs) == 0 {
			continue
		}
		in.Segments[0].Transit *= 100
		for j := range in.Jobs {
			in.Jobs[j].Release += int64(seed%3) * int64(1+j*int(seed%2)) * 1e9
		}
		for step := int64(1) << 50; step > 0; step /= 2 {
			if in.Jobs[0].Weight += step; in.Validate() != nil {
				in.Jobs[0].Weight -= step
			}
		}
		f := form.New(in, model.Waiting)
		var weight int64
		for _, job := range f.Jobs {
			weight += job.Weight
		}
		for _, leg := range f.Legs {
			for limit, time := range map[int64]int64{1 << 59: f.Horizon - leg.Alone, 4e18: f.Horizon + leg.Processing + leg.Transit} {
				if product := new(big.Int).Mul(big.NewInt(weight), big.NewInt(time)); product.Cmp(big.NewInt(limit)) > 0 {
					t.Fatalf("seed %d: weight %d × time %d passes %d", seed, weight, time, limit)
				}
			}
		}
	}
}
