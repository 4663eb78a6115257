package formulation_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"example.com/siding/formulation"
	"example.com/siding/highs"
	"example.com/siding/model"
)

// Two ships want one segment from opposite ends.
func Example() {
	in := &model.Instance{
		Segments: []model.Segment{{Transit: 10}},
		Jobs: []model.Job{
			{ID: "Anna", Direction: model.Right},
			{ID: "Berta", Direction: model.Left, Release: 4},
		},
	}
	m, err := formulation.Build(in, model.Waiting, formulation.Compact)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v\n%v\n", m.Names, mat.Formatted(m.A, mat.Squeeze()))

	ctx := context.Background()
	if !highs.Available() {
		if _, err := highs.Install(ctx, nil); err != nil {
			log.Fatal(err)
		}
	}
	x, err := highs.Solve(ctx, m.Problem)
	if err != nil {
		log.Fatal(err)
	}
	schedule, err := m.Decode(x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(schedule.Jobs)
	// Output:
	// [d_1_1 d_2_1 z_1_2_1 one]
	// ⎡ 1  -1   12  0⎤
	// ⎢-1   1  -20  0⎥
	// ⎣ 0   0    0  1⎦
	// [{Anna [0]} {Berta [10]}]
}
