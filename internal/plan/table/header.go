package table

import (
	"fmt"
	"slices"
	"strings"
)

// Layout says which columns make a table.
type Layout struct {
	Kind    string // such as "ship list"
	Fields  []Field
	Example string            // a header that would do
	Topics  map[string]string // as Field.Topics, for what is no field of its own
	Aligned bool              // also accept text whose columns are set off by two or more spaces

	Check func(*Table)              // reports what a header lacks beyond the required fields; may be nil
	Guess func(*Table)              // corrects Columns by what the rows hold; may be nil
	Sort  func(*Table, Row) RowKind // tells data from the other rows below the header; may be nil
}

// Column is where a field was found.
type Column struct {
	Index   int
	Heading string
	Unit    string // what the heading says after the field's name, such as "m" or "UTC"
}

// noHeader is the error for rows among which there is no such table at all.
type noHeader struct{ error }

// build splits rows at their header.
func (l Layout) build(rows []Row, separator rune) (*Table, error) {
	if len(rows) == 0 {
		return nil, noHeader{fmt.Errorf("the file is empty; a %s starts with a header such as: %s", l.Kind, l.Example)}
	}
	v := NewVocabulary(l.Fields)
	at, score := v.bestHeader(rows)
	if score < 2 {
		return nil, noHeader{fmt.Errorf("found no header; a %s needs a row such as: %s", l.Kind, l.Example)}
	}
	t := &Table{Above: rows[:at], Header: rows[at], Columns: map[string]Column{}, Aligned: separator == spaces,
		layout: l, vocabulary: v, units: map[string]string{}, all: rows}
	body := rows[at+1:]
	if joined, better := t.join(rows, at); better {
		t.Header, body = joined, body[1:]
	} else if joined, better := t.join(rows, at-1); better {
		t.Header, t.Above = joined, rows[:at-1]
	}
	t.findColumns()
	for _, f := range l.Fields {
		if f.Required && !t.Has(f.Name) {
			t.Lacks(fmt.Sprintf("column %q; a %s needs a header such as: %s", f.Name, l.Kind, l.Example))
		}
	}
	if l.Check != nil {
		l.Check(t)
	}
	if t.Err() != nil {
		t.refuseFaults(t.Header, nil)
		return t, t.Err()
	}
	if len(body) > 0 && t.takeUnits(body[0]) {
		body = body[1:]
	}
	t.takeRows(body, separator)
	return t, nil
}

// Lacks records that the header has no such thing.
func (t *Table) Lacks(what string) { t.Problemf(t.Header.Number, "the header has no %s", what) }

// join reads a row and the next as one header, such as "Arrival" over "Date" and "Time". It reports whether that names
// more fields than the table's header, or as many where a heading is merged over both rows.
func (t *Table) join(rows []Row, upper int) (Row, bool) {
	if upper < 0 || upper+1 >= len(rows) || t.Aligned || !isWords(rows[upper]) || !isWords(rows[upper+1]) {
		return Row{}, false
	}
	v, above, below := t.vocabulary, rows[upper], rows[upper+1]
	joined := Row{Number: below.Number, Cells: make([]string, max(len(above.Cells), len(below.Cells)))}
	gain, merged := 0, -1 // merged is the last column of a heading above that is merged across
	var group string      // a heading above goes on over the empty cells to its right
	for i := range joined.Cells {
		top, own := above.At(i), below.At(i)
		if above.marks[i].spans > 0 {
			merged = i + above.marks[i].spans
		} else if i <= merged && own != "" {
			top = group
		}
		if top != "" || !v.names(own) {
			group = top
		}
		name, unit := SplitUnit(group)
		heading := top
		switch {
		case own == top && v.names(own):
			gain = 1
		case own == "" || own == top || own == "-":
		case v.names(name + " " + own):
			heading = strings.TrimSpace(name + " " + own)
		case v.names(own) || top == "":
			heading = own
		case unit != "" && !IsUnit(own):
			heading = name + " " + own
		default: // so that an unknown unit is refused
			heading = name + " (" + strings.Trim(own, "()[]") + ")"
		}
		if _, has := SplitUnit(heading); has == "" && unit != "" {
			heading += " (" + unit + ")"
		}
		joined.Cells[i] = heading
	}
	return joined, len(v.fieldsIn(joined.Cells))+gain > len(v.fieldsIn(t.Header.Cells))
}

// isWords reports whether a row holds no number, date or time.
func isWords(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && hasDigit(strings.TrimLeft(cell+"x", " +-")[:1]) })
}

func (t *Table) findColumns() {
	for _, level := range []fit{exact, vague, loose} {
		found := map[string]Column{}
		for i := range t.Header.Cells {
			heading := t.Header.At(i)
			m, unit := t.vocabulary.find(heading)
			switch other, taken := found[m.field]; {
			case m.field == "" || m.fit != level || t.Has(m.field):
			case !taken:
				found[m.field] = Column{i, heading, unit}
			case t.isHeader(t.Header.Cells[i:]) && t.isHeader(t.Header.Cells[:i]):
				t.refuseSecondTable(t.Header.Number, i)
				t.Columns = found
				return
			default:
				t.ProblemAt(t.Header.Number, i, "the columns %s and %s both give the %s; rename or remove one", Quote(other.Heading), Quote(heading), m.field)
			}
		}
		for field, column := range found {
			t.Columns[field] = column
		}
	}
}

// isHeader reports whether cells could head a table of their own.
func (t *Table) isHeader(cells []string) bool {
	found := t.vocabulary.fieldsIn(cells)
	return len(found) >= 3 && !slices.ContainsFunc(t.layout.Fields, func(f Field) bool { return f.Required && !found[f.Name] })
}

func (t *Table) refuseSecondTable(row, index int) {
	t.ProblemAt(row, index, "a second table begins here, and only one can be read; put all rows under one header, or move it to another sheet")
}

// takeUnits reads a second header row that holds nothing but units, and reports whether the row is one.
func (t *Table) takeUnits(row Row) bool {
	units := map[int]string{}
	for i := range row.Cells {
		switch cell := strings.TrimPrefix(strings.Trim(row.At(i), "()[]"), "in "); {
		case cell == "" || cell == "-":
		case IsUnit(cell):
			units[i] = cell
		default:
			return false
		}
	}
	for field, column := range t.Columns {
		if unit := units[column.Index]; unit != "" {
			column.Unit = unit
			t.Columns[field] = column
		}
	}
	return true
}
