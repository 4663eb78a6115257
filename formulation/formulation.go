// Package formulation states an instance as a MILP, for a solver of your choice. It needs no HiGHS.
//
// The MILP has the instance's optimum, and is infeasible if the instance is. It holds an optimal schedule, but not
// every schedule. docs/milp.md explains its columns and rows. To just solve an instance, use package siding: its MILP
// method builds only as much of the model as it needs.
package formulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/search"
	"example.com/siding/internal/solver/timegrid"
	"example.com/siding/model"
)

// Kind is a way to state an instance.
type Kind string

// The kinds.
const (
	TimeIndexed Kind = "time-indexed" // a column for each leg and time: stronger, but large unless times are coarse
	Compact     Kind = "compact"      // a column for each leg, a binary for each pair that can conflict, and big-M rows
)

// Format is a kind of file that MILP solvers read.
type Format string

// The formats, named by their usual file extensions.
const (
	MPS Format = "mps" // free MPS
	LP  Format = "lp"  // CPLEX LP
)

// ErrTooLarge is wrapped by Build and Export if the MILP is too large to be of use. The message gives its size.
var ErrTooLarge = timegrid.ErrTooLarge

// MILP is an instance as a problem that highs.Solve takes. Its matrix is sparse, and a mat.NonZeroDoer.
type MILP struct {
	highs.Problem
	Names []string // by column

	form  *form.Form
	exact *timegrid.Exact
}

// Build returns the MILP of an instance. The empty objective is model.Waiting, and the empty kind is TimeIndexed.
func Build(in *model.Instance, objective model.Objective, kind Kind) (*MILP, error) {
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	objective = cmp.Or(objective, model.Waiting)
	if !slices.Contains([]model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}, objective) {
		return nil, fmt.Errorf("there is no objective %q; choose from waiting, completion, makespan, lateness", objective)
	}
	build := timegrid.Complete
	if kind == Compact {
		build = timegrid.Compact
	} else if kind != TimeIndexed && kind != "" {
		return nil, fmt.Errorf("there is no formulation %q; choose from %s, %s", kind, TimeIndexed, Compact)
	}
	f := form.New(in, objective)
	e, err := build(f, quickCost(f))
	if err != nil {
		return nil, err
	}
	problem := highs.Problem{A: mip.Matrix{Problem: &e.Problem}, B: e.RowUpper, Cost: e.Cost, Lower: e.Lower, Upper: e.Upper, Integer: e.Integer}
	return &MILP{Problem: problem, Names: e.Names, form: f, exact: e}, nil
}

// quickCost returns the cost of a good schedule, or form.Infinite. The lower it is, the smaller the model. Only counts
// limit the work, so an instance always gives the same MILP.
func quickCost(f *form.Form) int64 {
	const work = 20_000_000
	t, ctx := incumbent.New(context.Background(), f, 0)
	defer t.Close()
	dispatch.OfferFirst(ctx, t, "fcfs")
	_ = search.Improve(ctx, t, search.Options{Threads: 1, Work: work}) // if it gives up, the windows are just wider
	return t.Cost()
}

// Write writes the MILP as a file for other solvers. It does not see fields that have been replaced.
func (m *MILP) Write(w io.Writer, format Format) error {
	switch format {
	case MPS:
		return m.exact.WriteMPS(w)
	case LP:
		return m.exact.WriteLP(w)
	}
	return fmt.Errorf("there is no format %q; choose from mps, lp", format)
}

// Decode returns the schedule of a solution, which has a value for each column. The schedule is rebuilt in integers and
// checked, so values that are no solution give an error, or some valid schedule.
func (m *MILP) Decode(x []float64) (*model.Schedule, error) {
	if len(x) != m.exact.Columns() {
		return nil, fmt.Errorf("the solution has %d values for %d columns", len(x), m.exact.Columns())
	}
	schedule := m.form.Schedule(m.exact.Starts(x))
	if _, violations := model.Check(m.form.Instance, schedule); len(violations) > 0 {
		return nil, fmt.Errorf("the values are no solution: %s", violations[0].Message)
	}
	return schedule, nil
}

// Export builds the time-indexed MILP and writes it. It writes nothing if it refuses.
func Export(w io.Writer, in *model.Instance, objective model.Objective, format Format) error {
	m, err := Build(in, objective, TimeIndexed)
	if err != nil {
		return err
	}
	return m.Write(w, format)
}
