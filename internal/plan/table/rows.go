package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// RowKind is what a reader makes of a row below the header.
type RowKind int

// The kinds of row.
const (
	Unsure RowKind = iota // it is data, unless it looks like a total or a footer
	Data
	Aside // the reader takes it from Table.Asides
)

// takeRows keeps the rows that hold data, and accounts for all others.
func (t *Table) takeRows(rows []Row, separator rune) {
	padded := !slices.ContainsFunc(rows, func(row Row) bool { return len(row.Cells) <= len(t.Header.Cells) })
	used := t.fieldsByIndex()
	var comments []int
	var remarks []Row
	for _, row := range t.Above {
		t.findSecondTable(row, nil)
	}
	t.refuseFaults(t.Header, nil)
	kinds, footer := t.sortRows(rows)
	for i, row := range rows {
		width := min(len(row.Cells), len(t.Header.Cells))
		overflows := len(Row{Cells: row.Cells[width:]}.Filled()) > 0
		kind := kinds[i]
		switch {
		case t.repeatsHeader(row): // lists were joined, or the header repeats on each page
		case onlyContinues(row, used):
		case t.findSecondTable(row, used), kind != Data && t.findSecondTable(row, nil):
		case kind == Aside:
			t.Asides = append(t.Asides, row)
		case strings.HasPrefix(row.Cells[0], "#") && len(row.Filled()) == 1:
			t.Asides, comments = append(t.Asides, row), append(comments, row.Number)
		case kind == Unsure && (isRemark(row, i >= footer) || t.isLayout(row, used)):
			t.Asides, remarks = append(t.Asides, row), append(remarks, row)
		case overflows && separator != spaces && separator != noSeparator,
			separator == ',' && !padded && len(row.Cells) > width && hasSplitNumber(row.Cells):
			t.Problemf(row.Number, "has %d cells, but the header has %d; put quotes round any value that holds the separator, such as a decimal comma", len(row.Cells), width)
		default:
			t.Rows = append(t.Rows, t.withoutDittos(row))
		}
	}
	t.NoteRows(comments, "skipped as a comment")
	if len(remarks) > 0 && !t.Aligned {
		var texts []string
		for _, row := range remarks[:min(len(remarks), shownRows)] {
			texts = append(texts, strings.Join(row.Filled(), " "))
		}
		t.NoteRows(numbers(remarks), "skipped as a total or a remark: %s", quoteAll(texts))
	}
	t.NoteRows(numbers(slices.DeleteFunc(slices.Clone(t.Rows), func(row Row) bool { return !row.hidden })), "hidden in the sheet, but read like the others; delete a row to leave it out")
	t.findStrays()
	if t.layout.Guess != nil {
		t.layout.Guess(t)
	}
	t.noteStrays()
	used = t.fieldsByIndex()
	for _, row := range t.Rows {
		t.refuseFaults(row, used)
	}
	for _, c := range t.Unknown() {
		if isGeneral(c.Heading) && !t.Holds(c, func(string) bool { return true }) { // no heading, but a remark beside the header
			t.margins = append(t.margins, margin(t.Header.Number, c.Index, c.Heading))
		}
	}
}

func margin(row, index int, text string) Row {
	return Row{Number: row, Cells: append(make([]string, index), text)}
}

// onlyContinues reports whether all that a row has in the columns in use is merged with the row above.
func onlyContinues(row Row, used map[int]string) bool {
	merged := false
	for i := range used {
		if row.At(i) != "" && !row.marks[i].copied {
			return false
		}
		merged = merged || row.marks[i].copied
	}
	return merged
}

// sortRows returns the kind of each row, and the index of the footer: what follows an empty row after the last data.
func (t *Table) sortRows(rows []Row) (kinds []RowKind, footer int) {
	kinds, footer = make([]RowKind, len(rows)), len(rows)
	for i, row := range rows {
		if t.layout.Sort != nil {
			kinds[i] = t.layout.Sort(t, row)
		}
		if kinds[i] == Data {
			footer = len(rows)
		} else if i > 0 && row.Number > rows[i-1].Number+1 {
			footer = min(footer, i)
		}
	}
	return kinds, footer
}

// isLayout reports whether a row repeats a title, or has nothing but a running number or a remark beside the table.
func (t *Table) isLayout(row Row, used map[int]string) bool {
	for i := range used {
		if row.At(i) != "" {
			return slices.ContainsFunc(t.Above, func(title Row) bool { return slices.Equal(title.Filled(), row.Filled()) })
		}
	}
	return len(row.Filled()) < 3
}

func numbers(rows []Row) []int {
	list := make([]int, len(rows))
	for i, row := range rows {
		list[i] = row.Number
	}
	return list
}

func (t *Table) repeatsHeader(row Row) bool {
	for i := range max(len(row.Cells), len(t.Header.Cells)) {
		if !strings.EqualFold(row.At(i), t.Header.At(i)) {
			return false
		}
	}
	return true
}

// findSecondTable reports a header among the cells of a row that are outside the columns in use.
func (t *Table) findSecondTable(row Row, used map[int]string) bool {
	others := Row{Cells: slices.Clone(row.Cells)}
	for i := range others.Cells {
		if used[i] != "" || hasDigit(others.Cells[i]) && !strings.ContainsAny(others.Cells[i], "([") {
			others.Cells[i] = ""
		}
	}
	if len(others.Filled()) < 3 || !t.isHeader(others.Cells) {
		return false
	}
	named := slices.DeleteFunc(others.Filled(), func(cell string) bool { return !t.vocabulary.names(cell) || strings.HasSuffix(cell, ":") })
	if used == nil && 2*len(named) <= len(row.Filled()) { // labels with their values, as in "Name, Meier, Date, 19.05.2026"
		return false
	}
	t.refuseSecondTable(row.Number, slices.IndexFunc(others.Cells, t.vocabulary.names))
	return true
}

// refuseFaults reports the cells in use, or all if used is nil, that do not hold what they seem to.
func (t *Table) refuseFaults(row Row, used map[int]string) {
	for i := range row.Cells {
		if used != nil && used[i] == "" {
			continue
		}
		switch m, cell := row.marks[i], row.Cells[i]; {
		case m.fault != "":
			t.settle(row.Number, i, m.fault)
		case strings.HasPrefix(cell, "#") && (OneOf(cell, "n/a nv ref bezug value wert div/0 name num zahl") && cell == strings.ToUpper(cell) || strings.HasPrefix(cell, "###")):
			t.settle(row.Number, i, fmt.Sprintf("the cell shows the spreadsheet's error %s; correct its formula, or type the value", Quote(cell)))
		case m.spans > 0 && used[i+1] != "":
			t.settle(row.Number, i, fmt.Sprintf("%s is merged across the columns %s and %s; give each its own cell", Quote(cell), Quote(t.Header.At(i)), Quote(t.Header.At(i+1))))
		}
	}
}

// RefuseFaults reports the cells of a row outside the table, such as a setting, that do not hold what they seem to.
func (t *Table) RefuseFaults(row Row) bool {
	before := len(t.problems)
	t.refuseFaults(row, nil)
	return len(t.problems) > before
}

// withoutDittos replaces each mark for "as above" by the cell above.
func (t *Table) withoutDittos(row Row) Row {
	for i, cell := range row.Cells {
		if len(t.Rows) > 0 && len(cell) < 8 && slices.Contains([]string{`"`, "''", "〃", "„", "“", "”", `-"-`, "dito", "ditto", "dto.", "s.o.", "s. o."}, strings.ToLower(Tidy(cell))) {
			row.Cells = slices.Clone(row.Cells)
			row.Cells[i] = t.Rows[len(t.Rows)-1].At(i)
		}
	}
	return row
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

// findStrays keeps the cells that have no heading. If they look like further rows of data, it refuses them.
func (t *Table) findStrays() {
	for _, row := range t.Rows {
		strays := Row{Cells: slices.Clone(row.Cells)}
		for i := range strays.Cells {
			if t.Header.At(i) != "" || IsUnit(row.At(i)) {
				strays.Cells[i] = ""
			}
		}
		at := strays.First()
		if at < 0 {
			continue
		}
		if filled := strays.Filled(); len(filled) >= 3 && !t.Aligned && slices.ContainsFunc(filled, timeOfDay().MatchString) {
			t.refuseSecondTable(row.Number, at)
			return
		}
		strays.Number = row.Number
		t.strays = append(t.strays, strays)
	}
}

// noteStrays names the cells that have no heading, but for those of a column that a reader has taken for a field.
func (t *Table) noteStrays() {
	var rows []int
	var first string
	used := t.fieldsByIndex()
	for _, row := range t.strays {
		for i := range row.Cells {
			if row.At(i) != "" && used[i] == "" {
				rows, first = append(rows, row.Number), cmp.Or(first, fmt.Sprintf("%s in %s", Quote(row.At(i)), cellName(row.Number, i)))
				break
			}
		}
	}
	t.NoteRows(rows, "ignored cells that have no heading, such as %s", first)
}
