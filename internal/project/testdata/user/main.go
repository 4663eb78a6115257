// This program is copied into a module of its own. It solves one instance with every method at once, and then runs
// the command with a method that it has registered.
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"sync"

	"example.com/siding"
	"example.com/siding/cli"
	"example.com/siding/model"
	"example.com/siding/proof"
)

type mine struct{}

func (mine) Name() string { return "mine" }

func (mine) Solve(_ context.Context, run *siding.Run) error {
	return run.Offer(&model.Schedule{Jobs: []model.JobStarts{{ID: "only", Starts: []int64{7}}}})
}

func main() {
	// Every method applies to it. It is best to let b and c go first, and a wait 12.
	in := &model.Instance{Segments: []model.Segment{{Transit: 9}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right, Processing: 1},
		{ID: "b", Direction: model.Left, Processing: 1, Release: 1},
		{ID: "c", Direction: model.Left, Processing: 1, Release: 2},
	}}
	var group sync.WaitGroup
	for _, method := range siding.Methods() {
		group.Go(func() {
			result, err := siding.Solve(context.Background(), in, siding.Options{Method: method, Epsilon: 0.01, TimeLimit: 10e9})
			if err != nil {
				log.Fatalf("%s: %v", method.Name(), err)
			}
			fmt.Println(method.Name(), result.Value, result.Status)
		})
	}
	group.Wait()

	var certificate bytes.Buffer
	if _, err := siding.Solve(context.Background(), in, siding.Options{Certificate: &certificate}); err != nil {
		log.Fatal(err)
	}
	claim, err := proof.Verify(context.Background(), in, &certificate, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("certified", claim.Bound)

	if err := siding.Register(mine{}); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
