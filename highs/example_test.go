package highs_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"example.com/siding/highs"
)

// Which of three loads, worth 6, 5 and 4, to take on a barge that carries 7 tonnes.
func ExampleSolve() {
	ctx := context.Background()
	if !highs.Available() {
		if _, err := highs.Install(ctx, nil); err != nil {
			log.Fatal(err)
		}
	}
	x, err := highs.Solve(ctx, highs.Problem{
		A: mat.NewDense(1, 3, []float64{5, 4, 3}), B: []float64{7},
		Cost: []float64{-6, -5, -4}, Lower: []float64{0, 0, 0}, Upper: []float64{1, 1, 1}, Integer: []bool{true, true, true},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x[0] > 0.5, x[1] > 0.5, x[2] > 0.5)
	// Output: false true true
}
