package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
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
	for i, row := range rows {
		width := min(len(row.Cells), len(t.Header.Cells))
		overflows := len(Row{Cells: row.Cells[width:]}.Filled()) > 0
		kind := Unsure
		if t.layout.Sort != nil {
			kind = t.layout.Sort(t, row)
		}
		setOff := i > 0 && row.Number > rows[i-1].Number+1 && len(rows)-i <= 3
		switch {
		case t.repeatsHeader(row): // lists were joined, or the header repeats on each page
		case t.findSecondTable(row, used), kind != Data && t.findSecondTable(row, nil):
		case kind == Aside:
			t.Asides = append(t.Asides, row)
		case strings.HasPrefix(row.Cells[0], "#") && len(row.Filled()) == 1:
			t.Asides, comments = append(t.Asides, row), append(comments, row.Number)
		case kind == Unsure && isRemark(row, setOff):
			t.Asides, remarks = append(t.Asides, row), append(remarks, row)
		case overflows && separator != spaces && separator != noSeparator,
			separator == ',' && !padded && len(row.Cells) > width && hasSplitNumber(row.Cells):
			t.Problemf(row.Number, "has %d cells, but the header has %d; put quotes round any value that holds the separator, such as a decimal comma", len(row.Cells), width)
		default:
			t.refuseFaults(row, used)
			t.Rows = append(t.Rows, t.withoutDittos(row))
		}
	}
	t.NoteRows(comments, "skipped as a comment")
	if len(remarks) > 0 && !t.Aligned {
		t.NoteRows(numbers(remarks), "skipped as a total or a remark: %s", Quote(strings.Join(remarks[0].Filled(), " ")))
	}
	t.NoteRows(numbers(slices.DeleteFunc(slices.Clone(t.Rows), func(row Row) bool { return !row.hidden })), "hidden in the sheet, but read like the others; delete a row to leave it out")
	t.noteStrays()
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
	t.refuseSecondTable(row.Number, slices.IndexFunc(others.Cells, t.vocabulary.names))
	return true
}

const (
	totalWords = "total totals subtotal sum count average mean summe summen zwischensumme gesamt gesamtsumme insgesamt anzahl durchschnitt mittelwert ergebnis gesamtergebnis"
	countWords = "ships ship vessels trains rows records entries schiffe fahrzeuge züge zeilen einträge datensätze"
	// footWords begin a line that says where a list comes from.
	footWords = "printed print page created generated exported updated prepared issued source note notes remark remarks legend signed signature copyright confidential end last as all times " +
		"gedruckt druck druckdatum ausdruck seite stand erstellt erzeugt exportiert aktualisiert quelle hinweis hinweise anmerkung bemerkung legende unterschrift bearbeiter ende alle angaben zeiten"
)

// IsTotal reports whether a label is that of a row of sums, such as "Total", "Summe Ost" or "5 ships".
func IsTotal(label string) bool {
	words := slices.DeleteFunc(Words(label), func(word string) bool {
		return hasDigit(word[:1]) || OneOf(word, "grand number no of in der east west eastbound westbound ost length länge wait waiting wartezeit")
	})
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !OneOf(word, totalWords) && !OneOf(word, countWords) }) &&
		(Mentions(label, totalWords) || !OneOf(Words(label)[0], countWords)) // "Ship 5" is a name
}

var timeOfDay = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d:\d\d|[;,\t|].*[;,\t|].*[;,\t|]`) })

// isRemark tells totals and footers from data. A row that may be data with cells missing is no remark, and so is refused.
// setOff says that it stands at the end, after an empty row.
func isRemark(row Row, setOff bool) bool {
	cells := row.Filled()
	label, words := cells[0], Words(cells[0])
	isFigure := func(cell string) bool { _, ok := Number(cell); return ok }
	switch {
	case len(words) == 0 && len(Words(strings.Join(cells, ""))) == 0: // a rule of dashes
		return true
	case IsTotal(label) || label == "Σ" || label == "∑" || strings.HasSuffix(label, ":"):
		return true
	case len(words) > 0 && OneOf(words[0], footWords) && len(cells) <= 3:
		return true
	case row.First() > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isFigure(cell) && cell != "=…" }): // sums without a label
		return len(cells) == 1 || setOff || row.At(1) == ""
	case len(cells) > 1 || timeOfDay().MatchString(row.Cells[row.First()]): // a row with another separator is one cell
		return false
	}
	return setOff && len(words) > 1 || len(words) >= 4 || strings.ContainsAny(label, ":*©") || row.marks[row.First()].spans > 1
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

// noteStrays names the cells that have no heading. If they look like further rows of data, it refuses them.
func (t *Table) noteStrays() {
	var rows []int
	var first string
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
		if rows = append(rows, row.Number); first == "" {
			first = fmt.Sprintf("%s in %s", Quote(row.At(at)), cellName(row.Number, at))
		}
	}
	t.NoteRows(rows, "ignored cells that have no heading, such as %s", first)
}
