// Package mip solves linear and mixed-integer programs with HiGHS. It knows nothing of scheduling.
//
// HiGHS does not always heed its time limit, has no memory limit, and ends its process on a C++ exception. So it is
// only ever loaded in a child: this same executable, run again and taken over in this package's init. Parent and child
// exchange the gob messages of protocol.go over two pipes. To stop a solve is to kill the child, which loses nothing,
// because solutions and bounds are streamed out as they are found.
package mip

import (
	"errors"
	"fmt"
	"math"
)

// Problem is: minimise Cost·x subject to RowLower ≤ Ax ≤ RowUpper and Lower ≤ x ≤ Upper. Limits may be infinite.
// The zero value is an empty problem, and AddColumn and AddRow keep the slices consistent.
type Problem struct {
	Cost, Lower, Upper []float64
	Integer            []bool

	RowLower, RowUpper []float64
	RowStart           []int32 // where each row begins in Index and Value
	Index              []int32
	Value              []float64
}

// Term is a coefficient of a row.
type Term struct {
	Column int32
	Value  float64
}

// Columns returns the number of columns.
func (p *Problem) Columns() int { return len(p.Cost) }

// Rows returns the number of rows.
func (p *Problem) Rows() int { return len(p.RowStart) }

// AddColumn adds a column and returns its number.
func (p *Problem) AddColumn(cost, lower, upper float64, integer bool) int32 {
	p.Cost, p.Lower, p.Upper = append(p.Cost, cost), append(p.Lower, lower), append(p.Upper, upper)
	p.Integer = append(p.Integer, integer)
	return int32(len(p.Cost) - 1)
}

// AddRow adds a row, in which no column may appear twice.
func (p *Problem) AddRow(lower, upper float64, terms ...Term) {
	p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	p.RowStart = append(p.RowStart, int32(len(p.Index)))
	for _, t := range terms {
		p.Index, p.Value = append(p.Index, t.Column), append(p.Value, t.Value)
	}
}

// Row returns the columns and coefficients of a row.
func (p *Problem) Row(i int) (columns []int32, values []float64) {
	end := len(p.Index)
	if i+1 < len(p.RowStart) {
		end = int(p.RowStart[i+1])
	}
	return p.Index[p.RowStart[i]:end], p.Value[p.RowStart[i]:end]
}

// validate makes sure that HiGHS, which sees only pointers, reads inside the slices.
func (p *Problem) validate(start []float64) error {
	columns, rows := p.Columns(), p.Rows()
	if len(p.Lower) != columns || len(p.Upper) != columns || len(p.Integer) != columns || len(p.RowLower) != rows ||
		len(p.RowUpper) != rows || len(p.Value) != len(p.Index) || len(p.Index) > math.MaxInt32 {
		return errors.New("the slices of the problem differ in length")
	}
	if columns == 0 {
		return errors.New("the problem has no columns")
	}
	// HiGHS would complete a partial start by a second solve, and report that one's bounds as if they were ours.
	if start != nil && len(start) != columns {
		return fmt.Errorf("the start has %d values for %d columns", len(start), columns)
	}
	return nil
}

// Status says how a solve ended.
type Status int

// The statuses.
const (
	Optimal    Status = iota + 1 // within Options.Gap
	Infeasible                   // on HiGHS's word alone
	Stopped                      // by a limit in Options.Settings
)

// Options steer one solve. The zero value asks for the exact optimum.
type Options struct {
	Start    []float64         // a feasible value for every column, or nil; HiGHS drops an infeasible one in silence
	Gap      float64           // the absolute gap at which a solution counts as optimal
	Settings map[string]string // HiGHS options by name; those that the library's version lacks are ignored

	// While a problem with integer columns is being solved, these are called on the caller's goroutine.
	OnSolution func(values []float64) // each improving solution
	OnBound    func(bound float64)    // rising finite dual bounds
}

// Result is the outcome of a solve.
type Result struct {
	Status    Status
	Values    []float64 // the best solution, or nil
	Objective float64   // its cost
	Bound     float64   // the dual bound, or minus infinity if there is none, even when Status is Optimal
	Nodes     int64

	// Only for a problem without integer columns. A positive entry belongs to a row's lower limit.
	Duals []float64 // the row duals, if Status is Optimal: the reduced costs are Cost − AᵀDuals
	Ray   []float64 // a direction in which the dual rises for ever, if Status is Infeasible and HiGHS has one
}

// Limits are new limits for one column.
type Limits struct {
	Column       int32
	Lower, Upper float64
}
