// Package table reads tables as people save them, in CSV, TSV or .xlsx, and writes tables that spreadsheets open safely.
// It knows about encodings, separators, headers, numbers and units, but not what a table is about.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// Limits on what is read. Anything larger is refused before it is taken apart.
const (
	MaxBytes    = 32 << 20 // of the file
	MaxUnpacked = 64 << 20 // of all parts of a workbook
	MaxRows     = 250_000  // that are not empty
	MaxColumns  = 1024
	maxCells    = 5_000_000
	maxTitle    = 100 // rows above the header
)

// Source is where a table comes from: a file, or cells that were typed into a page.
type Source struct {
	Data []byte     // a file of any supported kind, which is told by its content
	Grid [][]string // read in place of Data unless nil; Grid[0] is row 1

	Sheet     string // of a workbook; without it, one that is visible and fits the layout
	OrAnother bool   // Sheet is passed over if it is not there or does not fit
}

// SourceOf reads a file, but no further than to know that it is too large.
func SourceOf(r io.Reader) (Source, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	return Source{Data: data}, err
}

// Row is a row that is not empty.
type Row struct {
	Number int      // the line in a text file, or the row in a sheet, from 1
	Cells  []string // a workbook's numbers with what their formats add: as a date, as a time or with a unit

	hidden bool
	marks  map[int]mark // by the index of a cell
}

// mark is what a workbook says of a cell beside its text.
type mark struct {
	stored string // the bare number, if its format has changed the text
	fault  string // why the cell cannot be trusted
	spans  int    // how many columns to its right are merged with it
	copied bool   // it is merged with the cell above
}

// Table is a header, the rows below it and the rows above it.
type Table struct {
	Above    []Row // a title or settings
	Header   Row
	Rows     []Row
	Asides   []Row             // below the header, but no data: comments, totals, footers, a date for the rows that follow
	Columns  map[string]Column // by Field.Name; only those that were found
	Aligned  bool              // read from text whose columns are set off by spaces
	Workbook bool              // read from an .xlsx file
	Date1904 bool              // its date numbers count from 1904, as in workbooks from old Macs
	Report

	layout     Layout
	vocabulary Vocabulary
	units      map[string]string // by field, once worked out
	all        []Row
	strays     []Row // the cells of Rows that have no heading
	margins    []Row // other text beside the table: next to the header, in comments, the name of the sheet
}

// Read finds the table with the layout's columns. Problems with single rows are left in the table's Report, so that the
// caller can add its own. If a header was found but is wrong, the table comes with the error.
func Read(src Source, layout Layout) (*Table, error) {
	switch data := src.Data; {
	case src.Grid != nil:
		return readGrid(src.Grid, layout)
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(src, layout)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook or one with a password; " + saveAs + ", without a password")
	}
	return readText(src.Data, layout)
}

const saveAs = "open it in Excel or LibreOffice, and choose File, Save As, with the type .xlsx or .csv"

func readGrid(grid [][]string, layout Layout) (*Table, error) {
	var c collector
	for i, cells := range grid {
		if err := c.add(i+1, slices.Clone(cells)); err != nil {
			return nil, err
		}
	}
	return layout.build(c.rows, noSeparator)
}

// Grid returns all cells of the file or sheet, at the rows and columns that a Problem names.
func (t *Table) Grid() [][]string {
	grid := make([][]string, t.all[len(t.all)-1].Number)
	for _, row := range t.all {
		grid[row.Number-1] = slices.Clone(row.Cells)
	}
	return grid
}

// Has reports whether the table has a column for the field.
func (t *Table) Has(field string) bool {
	_, ok := t.Columns[field]
	return ok
}

// Raw returns a row's cell for the field as it was saved, without what a number format adds, or "" if there is none.
func (t *Table) Raw(row Row, field string) string {
	c, ok := t.Columns[field]
	switch {
	case !ok || c.Index >= len(row.Cells):
		return ""
	case row.marks[c.Index].stored != "":
		return row.marks[c.Index].stored
	}
	return row.Cells[c.Index]
}

// Cell returns a row's cell for the field, tidied.
func (t *Table) Cell(row Row, field string) string {
	if c, ok := t.Columns[field]; ok {
		return row.At(c.Index)
	}
	return ""
}

// Optional is Cell, but also returns "" for the marks that people put in place of a value.
func (t *Table) Optional(row Row, field string) string {
	if cell := t.Cell(row, field); !isPlaceholder(cell) {
		return cell
	}
	return ""
}

func isPlaceholder(cell string) bool {
	return slices.Contains([]string{"", "-", "--", "–", "—", "./.", "n/a", "n.a.", "na", "nan", "null", "k.a.", "k. a."}, strings.ToLower(cell))
}

// Unknown returns the columns that have a heading but no field.
func (t *Table) Unknown() []Column {
	var unknown []Column
	used := t.fieldsByIndex()
	for i := range t.Header.Cells {
		if heading := t.Header.At(i); heading != "" && used[i] == "" && !isUnitHeading(heading) {
			unknown = append(unknown, Column{Index: i, Heading: heading})
		}
	}
	return unknown
}

// Spare returns the columns that have no field, with a heading or without.
func (t *Table) Spare() []Column {
	width := len(t.Header.Cells)
	for _, row := range t.Rows {
		width = max(width, len(row.Cells))
	}
	var spare []Column
	used := t.fieldsByIndex()
	for i := range width {
		if used[i] == "" {
			spare = append(spare, Column{Index: i, Heading: t.Header.At(i)})
		}
	}
	return spare
}

// Holds reports whether a column has cells, and all of them pass a test.
func (t *Table) Holds(c Column, test func(cell string) bool) bool {
	found := false
	for _, row := range t.Rows {
		if cell := row.At(c.Index); !isPlaceholder(cell) {
			if found = true; !test(cell) {
				return false
			}
		}
	}
	return found
}

// Merged reports whether a row's cell for a field is merged with the one above.
func (t *Table) Merged(row Row, field string) bool {
	return t.Has(field) && row.marks[t.Columns[field].Index].copied
}

// Fields returns the fields that were found, from left to right.
func (t *Table) Fields() []string {
	return slices.SortedFunc(maps.Keys(t.Columns), func(a, b string) int { return t.Columns[a].Index - t.Columns[b].Index })
}

func (t *Table) fieldsByIndex() map[int]string {
	used := make(map[int]string, len(t.Columns))
	for field, c := range t.Columns {
		used[c.Index] = field
	}
	return used
}

// NoteUnknownColumns adds a note that names the columns which were not read.
func (t *Table) NoteUnknownColumns() {
	var headings []string
	for _, c := range t.Unknown() {
		headings = append(headings, Quote(c.Heading))
	}
	if len(headings) > 0 {
		t.Notef("ignored columns: %s", strings.Join(headings, ", "))
	}
}

// At returns the cell with an index, tidied, or "" if the row is shorter.
func (r Row) At(i int) string {
	if i >= len(r.Cells) {
		return ""
	}
	return Tidy(r.Cells[i])
}

// Filled returns the row's cells that are not empty, tidied.
func (r Row) Filled() []string {
	var cells []string
	for _, cell := range r.Cells {
		if cell = Tidy(cell); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// First returns the index of the first cell that is not empty.
func (r Row) First() int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return Tidy(cell) != "" })
}

// collector gathers rows within the limits.
type collector struct {
	rows  []Row
	cells int
}

func (c *collector) add(number int, cells []string) error {
	last := len(cells) - 1
	for last >= 0 && Tidy(cells[last]) == "" {
		last--
	}
	c.cells += len(cells)
	switch {
	case c.cells > maxCells:
		return fmt.Errorf("row %d: the table has more than the limit of %d cells", number, maxCells)
	case last >= MaxColumns:
		return fmt.Errorf("row %d has more than the limit of %d columns", number, MaxColumns)
	case last < 0:
		return nil
	case len(c.rows) == MaxRows:
		return fmt.Errorf("the table has more than the limit of %d rows", MaxRows)
	}
	c.rows = append(c.rows, Row{Number: number, Cells: cells})
	return nil
}
