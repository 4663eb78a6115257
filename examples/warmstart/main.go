// This program plans ships on a canal of one section, where a dynamic program applies. HiGHS starts from that
// program's schedule and proves it optimal on its own. The diagram goes to standard output.
//
//	cd examples/warmstart && go run . cut.csv ships.csv > plan.svg
package main

import (
	"context"
	"log"
	"os"

	"example.com/siding"
	"example.com/siding/canal"
	"example.com/siding/diagram"
	"example.com/siding/heuristics"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: warmstart CANAL SHIPS > plan.svg")
	}
	ctx := context.Background()
	cut := must(canal.Read(must(os.Open(os.Args[1]))))
	ships := must(cut.ReadList(must(os.Open(os.Args[2])), canal.Options{}))

	warm := must(heuristics.DynamicProgram(ctx, ships.Instance, ships.Objective))
	options := siding.Options{Method: siding.MILP, Objective: ships.Objective, Start: warm.Schedule, WarmStarts: []siding.Method{}}
	result := must(siding.Solve(ctx, ships.Instance, options))
	log.Printf("dynamic program: %d s; MILP: %s at %d s, by %s", warm.Value, result.Status, result.Value, result.Evidence)

	if err := diagram.Write(os.Stdout, diagram.SVG, ships.Instance, result.Schedule, ships.Diagram()); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
