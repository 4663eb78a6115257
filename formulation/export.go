// Package formulation states an instance as a MILP.
package formulation

import (
	"io"

	"example.com/siding/internal/solver/timegrid/milp"
	"example.com/siding/model"
)

// Format is a kind of file that MILP solvers read.
type Format string

// The formats, named by their usual file extensions.
const (
	MPS Format = "mps" // free MPS
	LP  Format = "lp"  // CPLEX LP
)

// ErrTooLarge is wrapped by Export if the exact model is too large to be of use. The message gives its size.
var ErrTooLarge = milp.ErrTooLarge

// Export writes a complete MILP whose optimum is the instance's, and which is infeasible if the instance is. It needs
// no HiGHS, and writes nothing if it refuses. The empty objective is model.Waiting. docs/milp.md explains the columns.
func Export(w io.Writer, in *model.Instance, objective model.Objective, format Format) error {
	return milp.Export(w, in, objective, milp.Format(format))
}
