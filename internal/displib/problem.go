// Package displib reads the problems of DISPLIB, the benchmark for train dispatching, that are a single line, and reads,
// checks and writes their solutions. Whatever an instance cannot say exactly is refused. docs/formats.md has the terms.
package displib

import (
	"fmt"

	"example.com/siding/model"
)

// Problem is a DISPLIB problem together with the instance that means the same. Job j is train j, with j as its id, and
// the objective is lateness.
type Problem struct {
	Instance *model.Instance

	trains    []train
	costs     []cost
	resources []string // their names
}

type train struct {
	operations []operation // the entry is first, and the exit last
	legs       [][]int     // for each leg of its job, the operations to choose from, one for each track
}

func (t *train) exit() int { return len(t.operations) - 1 }

type operation struct {
	earliest, duration int64
	latest             *int64
	uses               []use
	successors         []int // in rising order
}

type use struct {
	resource    int
	releaseTime int64
}

// cost is a component of the objective.
type cost struct {
	train, operation            int
	threshold, coeff, increment int64
}

// refusal says what an instance cannot express.
func refusal(train, operation int, format string, args ...any) error {
	return fmt.Errorf("train %d, operation %d: %s", train, operation, fmt.Sprintf(format, args...))
}

// notALine is a refusal for the shape of the tracks or the routes.
func notALine(train, operation int, format string, args ...any) error {
	return fmt.Errorf("the DISPLIB problem is not a single line: %w", refusal(train, operation, format, args...))
}
