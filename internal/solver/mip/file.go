package mip

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

// File is a problem as it is written for other solvers. Its rows have no lower limits, and its columns finite ones.
type File struct {
	Problem
	Names   []string // by column
	Comment []string // lines
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// printer leaves errors to the writer's Flush, which reports the first.
type printer struct{ *bufio.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

func (m *File) begin(w io.Writer, commentMark string) printer {
	out := printer{bufio.NewWriter(w)}
	for _, line := range m.Comment {
		out.printf("%s %s\n", commentMark, line)
	}
	return out
}

// WriteMPS writes free MPS.
func (m *File) WriteMPS(w io.Writer) error {
	out := m.begin(w, "*")
	out.printf("NAME siding FREE\nROWS\n N cost\n") // without that word CBC guesses the format, line by line
	for i := range m.Rows() {
		out.printf(" L r%d\n", i+1)
	}
	type entry struct {
		row   int
		value float64
	}
	columns := make([][]entry, m.Columns())
	Matrix{&m.Problem}.DoNonZero(func(i, j int, value float64) { columns[j] = append(columns[j], entry{i + 1, value}) })
	out.printf("COLUMNS\n")
	integer := false
	for c, name := range m.Names {
		if m.Integer[c] && !integer {
			out.printf(" MARKER 'MARKER' 'INTORG'\n")
		} else if integer && !m.Integer[c] {
			out.printf(" MARKER 'MARKER' 'INTEND'\n")
		}
		integer = m.Integer[c]
		if m.Cost[c] != 0 || len(columns[c]) == 0 {
			out.printf(" %s cost %s\n", name, number(m.Cost[c]))
		}
		for _, e := range columns[c] {
			out.printf(" %s r%d %s\n", name, e.row, number(e.value))
		}
	}
	if integer {
		out.printf(" MARKER 'MARKER' 'INTEND'\n")
	}
	out.printf("RHS\n")
	for i, limit := range m.RowUpper {
		if limit != 0 {
			out.printf(" rhs r%d %s\n", i+1, number(limit))
		}
	}
	out.printf("BOUNDS\n")
	for c, name := range m.Names {
		if m.Lower[c] == m.Upper[c] {
			out.printf(" FX bound %s %s\n", name, number(m.Lower[c]))
			continue
		}
		if m.Lower[c] != 0 {
			out.printf(" LO bound %s %s\n", name, number(m.Lower[c]))
		}
		out.printf(" UP bound %s %s\n", name, number(m.Upper[c]))
	}
	out.printf("ENDATA\n")
	return out.Flush()
}

// WriteLP writes the LP format of CPLEX.
func (m *File) WriteLP(w io.Writer) error {
	out := m.begin(w, `\`)
	var columns []int32
	var costs []float64
	for c, cost := range m.Cost {
		if cost != 0 {
			columns, costs = append(columns, int32(c)), append(costs, cost)
		}
	}
	out.printf("Minimize\n cost:")
	m.writeTerms(out, columns, costs)
	out.printf("\nSubject To\n")
	for i, limit := range m.RowUpper {
		out.printf(" r%d:", i+1)
		columns, values := m.Row(i)
		m.writeTerms(out, columns, values)
		out.printf(" <= %s\n", number(limit))
	}
	out.printf("Bounds\n")
	for c, name := range m.Names {
		out.printf(" %s <= %s <= %s\n", number(m.Lower[c]), name, number(m.Upper[c]))
	}
	if slices.Contains(m.Integer, true) {
		out.printf("General\n")
	}
	for c, name := range m.Names {
		if m.Integer[c] {
			out.printf(" %s\n", name)
		}
	}
	out.printf("End\n")
	return out.Flush()
}

// writeTerms breaks long sums, because some readers limit the length of a line.
func (m *File) writeTerms(out printer, columns []int32, values []float64) {
	const perLine = 4
	if len(columns) == 0 {
		out.printf(" 0 %s", m.Names[0])
	}
	for k, c := range columns {
		if k > 0 && k%perLine == 0 {
			out.printf("\n  ")
		}
		sign := "+"
		if values[k] < 0 {
			sign = "-"
		}
		out.printf(" %s %s %s", sign, number(math.Abs(values[k])), m.Names[c])
	}
}
