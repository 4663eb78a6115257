package generate

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Formula is a list of clauses. The literal v stands for variable v, and -v for its negation.
type Formula [][]int

// ReadFormula reads a DIMACS CNF file. The counts in its header must be right, since they show whether it is complete.
func ReadFormula(r io.Reader) (Formula, error) {
	lines, err := readLines(r)
	if err != nil {
		return nil, err
	}
	var d dimacs
	for number, line := range lines {
		if line = strings.TrimSpace(line); line[0] == '%' { // ends the files of SATLIB
			break
		}
		if err := d.read(number, line); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if len(d.open) > 0 {
		return nil, fmt.Errorf("line %d: the last clause does not end with 0; is the file cut off?", d.lastLine)
	}
	if d.headerLine == 0 {
		return nil, errors.New(`the file has no header "p cnf VARIABLES CLAUSES"`)
	}
	if len(d.formula) != d.clauses {
		return nil, fmt.Errorf("line %d: the header states %d clauses, but the file has %d", d.headerLine, d.clauses, len(d.formula))
	}
	return d.formula, nil
}

type dimacs struct {
	headerLine, lastLine int
	variables, clauses   int // as the header states
	formula              Formula
	open                 []int // the clause that has no 0 yet
}

func (d *dimacs) read(number int, line string) error {
	if line[0] == 'c' {
		return nil
	}
	fields := strings.Fields(line)
	if d.lastLine = number; d.headerLine == 0 {
		var ok bool
		if d.variables, d.clauses, ok = header(fields, "cnf"); !ok {
			return fmt.Errorf(`expected the header "p cnf VARIABLES CLAUSES", found %s`, quote(line))
		}
		d.headerLine = number
		return nil
	}
	for _, field := range fields {
		switch literal, err := strconv.Atoi(field); {
		case err != nil:
			return fmt.Errorf("expected a literal such as 3 or -3, found %s", quote(field))
		case literal < -d.variables || literal > d.variables:
			return fmt.Errorf("the literal %d is beyond the %d variables that the header states", literal, d.variables)
		case literal == 0:
			d.formula, d.open = append(d.formula, d.open), nil
		default:
			d.open = append(d.open, literal)
		}
	}
	return nil
}

// header reads the two counts of a DIMACS line "p KIND A B".
func header(fields []string, kind string) (a, b int, ok bool) {
	if len(fields) != 4 || fields[0] != "p" || !strings.EqualFold(fields[1], kind) {
		return 0, 0, false
	}
	a, errA := strconv.Atoi(fields[2])
	b, errB := strconv.Atoi(fields[3])
	return a, b, errA == nil && errB == nil && a >= 0 && b >= 0
}
