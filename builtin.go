package siding

import (
	"context"
	"fmt"
)

// The built-in methods. docs/methods.md gives their preconditions, guarantees and costs.
const (
	Auto   = builtInMethod("auto")   // picks and combines the others
	MILP   = builtInMethod("milp")   // the time-indexed MILP on HiGHS
	Search = builtInMethod("search") // the embedded branch and bound
	DP     = builtInMethod("dp")     // the exact dynamic programs, on their classes of instances
	PTAS   = builtInMethod("ptas")   // the approximation scheme, on one segment
	Local  = builtInMethod("local")  // local search
	Beam   = builtInMethod("beam")   // the dynamic programs on simplifications of any instance, repaired
	FCFS   = builtInMethod("fcfs")   // first come, first served
)

func builtIn() []Method { return []Method{Auto, MILP, Search, DP, PTAS, Local, Beam, FCFS} }

type builtInMethod string

func (m builtInMethod) Name() string { return string(m) }

func (m builtInMethod) Solve(_ context.Context, _ *Run) error {
	return fmt.Errorf("%w: %s is not built yet", ErrNotApplicable, m)
}
