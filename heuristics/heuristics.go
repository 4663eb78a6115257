// Package heuristics offers each of Siding's simpler algorithms as a function. All run on one thread and repeat exactly.
// docs/methods.md and docs/ptas.md give their preconditions, guarantees and costs.
//
// Results and errors are those of [siding.Solve]: the end of ctx is no error, and an instance outside an algorithm's class
// gives one that wraps [siding.ErrNotApplicable]. The empty objective is [model.Waiting]. To warm-start an exact method,
// pass a result's Schedule as Options.Start.
package heuristics

import (
	"context"

	"example.com/siding"
	"example.com/siding/model"
)

// FirstComeFirstServed lets jobs go in the order in which they become ready. It finds a schedule unless caps or the ends of
// windows stand in its way, in about O(legs · log jobs) time.
func FirstComeFirstServed(ctx context.Context, in *model.Instance, objective model.Objective) (*siding.Result, error) {
	return run(ctx, in, siding.Options{Method: siding.FCFS, Objective: objective})
}

// Beam improves on first come first served with beams of partial schedules, and often gives a bound. It takes any
// instance, and time about linear in the legs.
func Beam(ctx context.Context, in *model.Instance, objective model.Objective) (*siding.Result, error) {
	return run(ctx, in, siding.Options{Method: siding.Beam, Objective: objective})
}

// LocalSearch improves on first come first served until it has long found nothing better.
func LocalSearch(ctx context.Context, in *model.Instance, objective model.Objective) (*siding.Result, error) {
	return run(ctx, in, siding.Options{Method: siding.Local, Objective: objective})
}

// DynamicProgram finds the optimum on one segment, or on a short path whose jobs all have processing time 0, or 1.
func DynamicProgram(ctx context.Context, in *model.Instance, objective model.Objective) (*siding.Result, error) {
	return run(ctx, in, siding.Options{Method: siding.DP, Objective: objective})
}

// PTAS finds a schedule on one segment whose total completion time is within 1 + epsilon of the optimum, and a bound that
// proves it. An epsilon of 0 means 0.1.
func PTAS(ctx context.Context, in *model.Instance, epsilon float64) (*siding.Result, error) {
	return run(ctx, in, siding.Options{Method: siding.PTAS, Objective: model.Completion, Epsilon: epsilon})
}

func run(ctx context.Context, in *model.Instance, o siding.Options) (*siding.Result, error) {
	o.Threads = 1
	return siding.Solve(ctx, in, o)
}
