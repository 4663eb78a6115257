package heuristics_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"example.com/siding"
	"example.com/siding/heuristics"
	"example.com/siding/model"
)

// lock has a slow job that comes just before a quick one from the other side.
func lock() *model.Instance {
	return &model.Instance{
		Segments: []model.Segment{{Transit: 10}},
		Jobs: []model.Job{
			{ID: "slow", Direction: model.Right, Processing: 20},
			{ID: "quick", Direction: model.Left, Processing: 1, Release: 1},
		},
	}
}

func show(result *siding.Result, err error) {
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.Value, result.Schedule.Jobs)
}

func ExampleFirstComeFirstServed() {
	show(heuristics.FirstComeFirstServed(context.Background(), lock(), model.Waiting))
	// Output: waiting 29 [{slow [0]} {quick [30]}]
}

func ExampleBeam() {
	show(heuristics.Beam(context.Background(), lock(), model.Waiting))
	// Output: waiting 12 [{slow [12]} {quick [1]}]
}

func ExampleLocalSearch() {
	show(heuristics.LocalSearch(context.Background(), lock(), model.Waiting))
	// Output: waiting 12 [{slow [12]} {quick [1]}]
}

func ExampleDynamicProgram() {
	in := lock()
	show(heuristics.DynamicProgram(context.Background(), in, model.Makespan))

	in.Segments = append(in.Segments, model.Segment{Transit: 5})
	_, err := heuristics.DynamicProgram(context.Background(), in, model.Makespan)
	fmt.Println(errors.Is(err, siding.ErrNotApplicable))
	// Output:
	// makespan 41 [{slow [0]} {quick [30]}]
	// true
}

func ExamplePTAS() {
	show(heuristics.PTAS(context.Background(), lock(), 0.05))
	// Output: completion 54 [{slow [12]} {quick [1]}]
}
