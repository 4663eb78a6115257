package milp

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
)

// modelFile is a program as it is written: with names, in the instance's own units, and with rows of the form "at most".
// Its last column, "one", is fixed at 1 and carries the objective's constant, since readers disagree on other ways.
type modelFile struct {
	mip.Problem
	form  *form.Form
	names []string
}

func newModelFile(p *program) *modelFile {
	file := &modelFile{Problem: p.Problem, form: p.f}
	for u, times := range p.ladder {
		for _, t := range times {
			file.names = append(file.names, fmt.Sprintf("y_%d_%d_%s", p.f.Legs[u].Job+1, p.f.Legs[u].Segment+1, timeName(t)))
		}
	}
	for _, t := range p.ends {
		file.names = append(file.names, "m_"+timeName(t))
	}
	for _, pair := range p.pairs {
		u, v := p.f.Legs[pair.U], p.f.Legs[pair.V]
		file.names = append(file.names, fmt.Sprintf("z_%d_%d_%d", u.Job+1, v.Job+1, u.Segment+1))
	}
	for n := 1; len(file.names) < p.Columns(); n++ {
		file.names = append(file.names, fmt.Sprint("h_", n))
	}
	for c := range file.Cost {
		file.Cost[c] *= float64(p.unit)
	}
	file.addOne(p.base+p.f.Offset, 1)
	return file
}

// infeasibleFile stands for an instance in which a job cannot keep its caps even alone.
func infeasibleFile(f *form.Form) *modelFile {
	file := &modelFile{form: f}
	file.addOne(0, 0)
	return file
}

// addOne adds the column "one", and a row that limits it, so that no file is without rows.
func (m *modelFile) addOne(constant int64, limit float64) {
	m.names = append(m.names, "one")
	m.AddRow(math.Inf(-1), limit, mip.Term{Column: m.AddColumn(float64(constant), 1, 1, false), Value: 1})
}

// timeName writes "n" for a minus sign, which the LP format does not allow in a name.
func timeName(t int64) string { return strings.Replace(strconv.FormatInt(t, 10), "-", "n", 1) }

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// printer leaves errors to the writer's Flush, which reports the first.
type printer struct{ *bufio.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

func (m *modelFile) writeComment(out printer, mark string) {
	for _, line := range []string{
		fmt.Sprintf("Siding's time-indexed MILP of %+.60q, for the objective %s.", m.form.Instance.Name, m.form.Objective),
		"Jobs and segments count from 1, in the instance's order. In a time, n is a minus sign.",
		"y_J_S_T: job J starts on segment S at T or later. z_J_K_S: job J goes before job K on segment S.",
		"m_T: the makespan is at least T. h_N: which direction holds a segment. one: carries the constant.",
	} {
		out.printf("%s %s\n", mark, line)
	}
}

func (m *modelFile) writeMPS(out printer) {
	m.writeComment(out, "*")
	out.printf("NAME siding\nROWS\n N cost\n")
	for i := range m.Rows() {
		out.printf(" L r%d\n", i+1)
	}
	type entry struct {
		row   int
		value float64
	}
	columns := make([][]entry, m.Columns())
	matrix{&m.Problem}.DoNonZero(func(i, j int, value float64) { columns[j] = append(columns[j], entry{i + 1, value}) })
	out.printf("COLUMNS\n")
	integer := false // the last column is not, so every marker is closed
	for c, name := range m.names {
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
	out.printf("RHS\n")
	for i, limit := range m.RowUpper {
		if limit != 0 {
			out.printf(" rhs r%d %s\n", i+1, number(limit))
		}
	}
	out.printf("BOUNDS\n")
	for _, name := range m.names[:len(m.names)-1] {
		out.printf(" UP bound %s 1\n", name)
	}
	out.printf(" FX bound one 1\nENDATA\n")
}

func (m *modelFile) writeLP(out printer) {
	m.writeComment(out, `\`)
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
	for _, name := range m.names[:len(m.names)-1] {
		out.printf(" 0 <= %s <= 1\n", name)
	}
	out.printf(" one = 1\nGeneral\n")
	for c, name := range m.names {
		if m.Integer[c] {
			out.printf(" %s\n", name)
		}
	}
	out.printf("End\n")
}

// writeTerms breaks long sums, because some readers limit the length of a line.
func (m *modelFile) writeTerms(out printer, columns []int32, values []float64) {
	const perLine = 4
	if len(columns) == 0 {
		out.printf(" 0 one")
	}
	for k, c := range columns {
		if k > 0 && k%perLine == 0 {
			out.printf("\n  ")
		}
		sign := "+"
		if values[k] < 0 {
			sign = "-"
		}
		out.printf(" %s %s %s", sign, number(math.Abs(values[k])), m.names[c])
	}
}
