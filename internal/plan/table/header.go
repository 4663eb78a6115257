package table

import (
	"fmt"
	"slices"
	"strings"
)

// Field is a column that a reader looks for.
type Field struct {
	Name     string // as messages call it; also a heading
	Headings string // further headings, separated by spaces and written without any
	Vague    string // headings that count only if no column has a better one
	Required bool
}

// Layout says which columns make a table.
type Layout struct {
	Kind    string // such as "ship list"
	Fields  []Field
	Example string // a header that would do
	Aligned bool   // also accept text whose columns are set off by two or more spaces
}

// Column is where a field was found.
type Column struct {
	Index   int
	Heading string
	Unit    string // what the heading says after the field's name, such as "m" or "UTC"
}

// Vocabulary finds the field that a heading names.
type Vocabulary map[string]meaning

type meaning struct {
	field string
	vague bool
}

// NewVocabulary indexes the headings of the fields.
func NewVocabulary(fields []Field) Vocabulary {
	v := Vocabulary{}
	for _, f := range fields {
		for _, heading := range strings.Fields(f.Vague) {
			v[Key(heading)] = meaning{f.Name, true}
		}
		for _, heading := range append(strings.Fields(f.Headings), f.Name) {
			v[Key(heading)] = meaning{f.Name, false}
		}
	}
	return v
}

// Find returns the field that a heading names, or "", and the unit that it adds.
func (v Vocabulary) Find(heading string) (field, unit string) {
	m, unit := v.find(heading)
	return m.field, unit
}

// find reads "Length (m)", "Länge [m]", "Length in m", "length_m" and "Speed km/h" alike.
func (v Vocabulary) find(heading string) (m meaning, unit string) {
	if len(heading) > 200 {
		return meaning{}, ""
	}
	heading = Tidy(heading)
	if i := strings.IndexAny(heading, "(["); i > 0 {
		if m, ok := v[Key(heading)]; ok {
			return m, ""
		}
		return v[Key(heading[:i])], strings.TrimPrefix(strings.Trim(heading[i:], "()[]*: "), "in ")
	}
	if m, ok := v[Key(heading)]; ok {
		return m, ""
	}
	for i, r := range heading {
		if !strings.ContainsRune(" _,/-", r) {
			continue
		}
		unit = strings.TrimPrefix(strings.TrimPrefix(strings.Trim(heading[i+1:], " *:"), "in "), "in_")
		if m, ok := v[Key(heading[:i])]; ok && isUnit(unit) {
			return m, unit
		}
	}
	return meaning{}, ""
}

// bestHeader returns the row near the top that names the most fields, and their number.
func (v Vocabulary) bestHeader(rows []Row) (at, score int) {
	for i, row := range rows[:min(len(rows), maxTitle)] {
		found := map[string]bool{}
		for _, cell := range row.Cells {
			if field, _ := v.Find(cell); field != "" {
				found[field] = true
			}
		}
		if len(found) > score {
			at, score = i, len(found)
		}
	}
	return at, score
}

// build splits rows at their header.
func (l Layout) build(rows []Row, separator rune) (*Table, error) {
	if len(rows) == 0 {
		return nil, fmt.Errorf("the file is empty; a %s starts with a header such as: %s", l.Kind, l.Example)
	}
	v := NewVocabulary(l.Fields)
	at, score := v.bestHeader(rows)
	if score < 2 {
		return nil, fmt.Errorf("found no header; a %s needs a row such as: %s", l.Kind, l.Example)
	}
	t := &Table{Above: rows[:at], Header: rows[at], Columns: map[string]Column{}}
	t.findColumns(v)
	for _, f := range l.Fields {
		if f.Required && !t.Has(f.Name) {
			t.Problemf(t.Header.Number, "the header has no column %q; a %s needs a header such as: %s", f.Name, l.Kind, l.Example)
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	body := rows[at+1:]
	if len(body) > 0 && t.takeUnits(body[0]) {
		body = body[1:]
	}
	t.takeRows(body, separator)
	return t, nil
}

func (t *Table) findColumns(v Vocabulary) {
	for _, vague := range []bool{false, true} {
		settled := map[string]bool{}
		for field := range t.Columns {
			settled[field] = true
		}
		for i, cell := range t.Header.Cells {
			m, unit := v.find(cell)
			heading := Tidy(cell)
			switch other, taken := t.Columns[m.field]; {
			case heading == "" || m.vague != vague:
			case m.field == "" || settled[m.field]:
				t.unknown = append(t.unknown, Quote(heading))
			case taken:
				t.Problemf(t.Header.Number, "the columns %s and %s both give the %s; rename or remove one", Quote(other.Heading), Quote(heading), m.field)
			default:
				t.Columns[m.field] = Column{i, heading, unit}
			}
		}
	}
}

// takeUnits reads a second header row that holds nothing but units, and reports whether the row is one.
func (t *Table) takeUnits(row Row) bool {
	if slices.ContainsFunc(row.Filled(), func(cell string) bool { return !isUnit(cell) && cell != "-" }) {
		return false
	}
	for field, column := range t.Columns {
		if unit := t.Optional(row, field); unit != "" {
			column.Unit = strings.Trim(unit, "()[]")
			t.Columns[field] = column
		}
	}
	return true
}

// takeRows keeps the rows that hold data, and accounts for all others.
func (t *Table) takeRows(rows []Row, separator rune) {
	padded := !slices.ContainsFunc(rows, func(row Row) bool { return len(row.Cells) <= len(t.Header.Cells) })
	var comments, strays []int
	for _, row := range rows {
		width := min(len(row.Cells), len(t.Header.Cells))
		overflows := len(Row{Cells: row.Cells[width:]}.Filled()) > 0
		switch {
		case slices.Equal(row.Cells, t.Header.Cells): // lists were joined, or the header repeats on each page
		case strings.HasPrefix(row.Cells[0], "#") && len(row.Filled()) == 1:
			comments = append(comments, row.Number)
		case overflows && separator != spaces && separator != noSeparator,
			separator == ',' && !padded && len(row.Cells) > width && hasSplitNumber(row.Cells):
			t.Problemf(row.Number, "has %d cells, but the header has %d; put quotes round any value that holds the separator, such as a decimal comma", len(row.Cells), width)
		default:
			if overflows || t.hasStray(row.Cells[:width]) {
				strays = append(strays, row.Number)
			}
			t.Rows = append(t.Rows, row)
		}
	}
	t.NoteRows(comments, "skipped as a comment")
	t.NoteRows(strays, "ignored cells that have no heading")
}

// hasSplitNumber reports whether two cells may be the halves of a number with a decimal comma. That pushes the rest
// of the row to the right, where empty cells would hide it.
func hasSplitNumber(cells []string) bool {
	isDigits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	for i := 1; i < len(cells); i++ {
		if isDigits(cells[i-1]) && isDigits(cells[i]) {
			return true
		}
	}
	return false
}

func (t *Table) hasStray(cells []string) bool {
	for i, cell := range cells {
		if t.Header.Cells[i] == "" && Tidy(cell) != "" {
			return true
		}
	}
	return false
}
