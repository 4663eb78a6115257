package table

import (
	"cmp"
	"slices"
	"strings"
)

// Measure reads a row's cell for a field. Its unit is the nearest that is stated: in the cell, in a cell of its own to
// the right, in the heading, above the heading, or in a title or footer. stated says whether there is any.
func (t *Table) Measure(row Row, field string, q Quantity) (value int64, stated bool, err error) {
	cell, index := t.Cell(row, field), t.Columns[field].Index
	unit := t.Unit(field, q.Dimension)
	if heading, own := t.Header.At(index+1), row.At(index+1); own != "" && (isUnitHeading(heading) || heading == "" && q.Dimension.size(own) > 0) {
		unit = own
	} else if own := t.unitColumn(row, q.Dimension); own != "" && unit == "" {
		unit = own
	}
	value, err = q.Parse(cell, unit)
	_, bare := Number(cell)
	return value, unit != "" || !bare, err
}

func isUnitHeading(heading string) bool {
	return len(heading) >= len("unit") && (Mentions(heading, "unit units einheit maßeinheit") || strings.HasSuffix(heading, "seinheit"))
}

// unitColumn returns the row's unit of a dimension from a column of units that stands anywhere.
func (t *Table) unitColumn(row Row, d Dimension) string {
	for i, heading := range t.Header.Cells {
		if d.size(row.At(i)) > 0 && isUnitHeading(heading) && (d == Speed || len(Words(heading)) == 1) {
			return row.At(i)
		}
	}
	return ""
}

// Unit returns the unit that is stated for a whole column, or "".
func (t *Table) Unit(field string, d Dimension) string {
	c := t.Columns[field]
	unit, known := t.units[field]
	if known || c.Unit != "" {
		return cmp.Or(c.Unit, unit)
	}
	if !Mentions(c.Heading, "km") {
		if unit = t.unitAbove(field, d); unit == "" {
			unit = t.StatedUnit(field, d)
		}
	}
	t.units[field] = unit
	return unit
}

// Over returns the text that stands right above a field's heading, unless that is a title over the whole table.
func (t *Table) Over(field string) string {
	if len(t.Above) == 0 || !t.Has(field) || !isWords(t.Above[len(t.Above)-1]) {
		return ""
	}
	row, index := t.Above[len(t.Above)-1], t.Columns[field].Index
	for i := index; i >= 0; i-- {
		if row.At(i) != "" && i+row.marks[i].spans >= index && (i > t.Header.First() || IsUnit(row.At(i))) {
			return row.At(i)
		}
	}
	return ""
}

// GroupOver returns the nearest text at or to the left of a column in the row right above the header.
func (t *Table) GroupOver(index int) string {
	if len(t.Above) == 0 || !isWords(t.Above[len(t.Above)-1]) {
		return ""
	}
	for row := t.Above[len(t.Above)-1]; index > t.Header.First(); index-- {
		if row.At(index) != "" {
			return row.At(index)
		}
	}
	return ""
}

func (t *Table) unitAbove(field string, d Dimension) string {
	text := t.Over(field)
	if named := t.fieldsMentioned(text); len(named) > 0 && !named[field] {
		return ""
	}
	return unitIn(text, d)
}

// Remarks returns the rows that are neither header nor data.
func (t *Table) Remarks() []Row { return slices.Concat(t.Above, t.Asides) }

// Statements returns all text that may speak of the whole table: the remarks, and what stands beside it.
func (t *Table) Statements() []Row {
	strays := slices.DeleteFunc(slices.Clone(t.strays), func(row Row) bool { return !isGeneral(row.At(row.First())) })
	return slices.Concat(t.Remarks(), t.margins, strays)
}

// isGeneral tells "All times UTC" from "Pilot on board (UTC)".
func isGeneral(text string) bool {
	return Mentions(text, "all alle times zeiten speeds geschwindigkeiten")
}

// StatedUnit returns the unit that a title or a footer gives a field, as in "Speeds in knots", and notes it.
func (t *Table) StatedUnit(field string, d Dimension) string {
	for _, row := range t.Statements() {
		for _, text := range append(row.Filled(), strings.Join(row.Filled(), " ")) {
			for clause := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
				if unit := t.unitInClause(clause, field, d); unit != "" {
					t.Notef("row %d: read the %s in %s, as it says", row.Number, field, Quote(unit))
					return unit
				}
			}
		}
	}
	return ""
}

// unitInClause gives each unit of "Length and beam in m and draught in dm" to the fields before it.
func (t *Table) unitInClause(clause, field string, d Dimension) string {
	words, start := strings.Fields(clause), 0
	for i, word := range words {
		if d.size(word) == 0 {
			continue
		}
		subject := strings.Join(words[start:i], " ")
		start = i + 1
		// After a number it is that number's unit, as in "Limit 8 kn".
		if i > 0 && !hasDigit(words[i-1]) && (t.fieldsMentioned(subject)[field] || d == Speed && OneOf(words[i-1], "in")) {
			return strings.Trim(word, "()[].:")
		}
	}
	return ""
}

// unitIn returns the unit of a dimension that a short text is, or ends in.
func unitIn(text string, d Dimension) string {
	if words := strings.Fields(text); len(words) > 0 && !hasDigit(text) && d.size(words[len(words)-1]) > 0 {
		return strings.Trim(words[len(words)-1], "()[].:")
	}
	return ""
}

func (t *Table) fieldsMentioned(text string) map[string]bool {
	named := map[string]bool{}
	for _, word := range Words(text) {
		for _, ending := range []string{"", "s", "n", "en", "e"} {
			if m, ok := t.vocabulary[Key(strings.TrimSuffix(word, ending))]; ok && m.fit == exact {
				named[m.field] = true
			}
		}
	}
	for _, f := range t.layout.Fields {
		if Mentions(text, f.Topics) {
			named[f.Name] = true
		}
	}
	for name, topics := range t.layout.Topics {
		if Mentions(text, topics) {
			named[name] = true
		}
	}
	return named
}
