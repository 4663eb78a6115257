// Package table reads tables as people save them, in CSV, TSV or .xlsx, and writes tables that spreadsheets open safely.
// It knows about encodings, separators, headers, numbers and units, but not what a table is about.
package table

import (
	"bytes"
	"errors"
	"fmt"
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

// Row is a row that is not empty.
type Row struct {
	Number int // the line in a text file, or the row in a sheet, from 1
	Cells  []string
}

// Table is a header, the rows below it and the rows above it.
type Table struct {
	Above    []Row // a title or settings
	Header   Row
	Rows     []Row
	Columns  map[string]Column // by Field.Name; only those that were found
	Aligned  bool              // read from text whose columns are set off by spaces
	Workbook bool              // read from an .xlsx file
	Date1904 bool              // its date numbers count from 1904, as in workbooks from old Macs
	Report

	unknown []string
}

// Read finds the table with the layout's columns in a file of any supported kind, which it tells by content.
// Problems with single rows are left in the table's Report, so that the caller can add its own.
func Read(data []byte, layout Layout) (*Table, error) {
	switch {
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, layout)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook or one with a password; save it as .xlsx or .csv without a password")
	}
	return readText(data, layout)
}

// Has reports whether the table has a column for the field.
func (t *Table) Has(field string) bool {
	_, ok := t.Columns[field]
	return ok
}

// Raw returns a row's cell for the field as it was saved, or "" if there is none.
func (t *Table) Raw(row Row, field string) string {
	if c, ok := t.Columns[field]; ok && c.Index < len(row.Cells) {
		return row.Cells[c.Index]
	}
	return ""
}

// Cell returns a row's cell for the field, tidied.
func (t *Table) Cell(row Row, field string) string { return Tidy(t.Raw(row, field)) }

// Optional is Cell, but also returns "" for the marks that people put in place of a value.
func (t *Table) Optional(row Row, field string) string {
	cell := t.Cell(row, field)
	if slices.Contains([]string{"-", "–", "—", "n/a", "na", "nan", "null", "k.a."}, strings.ToLower(cell)) {
		return ""
	}
	return cell
}

// NoteUnknownColumns adds a note that names the columns for which the layout has no field.
func (t *Table) NoteUnknownColumns() {
	if len(t.unknown) > 0 {
		t.Notef("ignored columns: %s", strings.Join(t.unknown, ", "))
	}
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
	c.rows = append(c.rows, Row{number, cells})
	return nil
}
