package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Cell is a value to write.
type Cell struct {
	Text   string
	Number float64 // what a workbook stores in place of Text, if Format is set
	Format string  // a spreadsheet's number format; "" for a cell that is text
}

// Texts returns a row of cells that are text.
func Texts(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// looksLikeFormula also holds for such text behind apostrophes, so that guard can be undone.
func looksLikeFormula(s string) bool {
	s = strings.TrimLeft(s, "' \t\r\n")
	return s != "" && strings.IndexByte("=+-@", s[0]) >= 0
}

// guard puts an apostrophe before text that a spreadsheet would run as a formula.
func guard(s string) string {
	if looksLikeFormula(s) {
		return "'" + s
	}
	return s
}

func unguard(s string) string {
	if looksLikeFormula(s) {
		return strings.TrimPrefix(s, "'")
	}
	return s
}

// Write writes the format "csv" or "xlsx". The sheet's name and the index of the header are for a workbook.
func Write(w io.Writer, format, sheet string, rows [][]Cell, header int) error {
	switch format {
	case "csv":
		return WriteCSV(w, rows)
	case "xlsx":
		return WriteWorkbook(w, sheet, rows, header)
	}
	return fmt.Errorf("there is no table format %q", format)
}

// WriteCSV writes rows in UTF-8. Unless they are ASCII it adds a byte-order mark, without which Excel garbles umlauts.
func WriteCSV(w io.Writer, rows [][]Cell) error {
	records := make([][]string, len(rows))
	for i, row := range rows {
		for _, cell := range row {
			if cell.Format == "" {
				cell.Text = guard(cell.Text)
			}
			records[i] = append(records[i], cell.Text)
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}

// WriteAligned writes rows as text in columns, with a dash for each empty cell before the last that is filled.
func WriteAligned(w io.Writer, rows [][]Cell) error {
	widths := columnWidths(rows)
	var text strings.Builder
	for _, row := range rows {
		for len(row) > 0 && row[len(row)-1].Text == "" {
			row = row[:len(row)-1]
		}
		for i, cell := range row {
			shown := Printable(cell.Text)
			if shown == "" {
				shown = "-"
			}
			text.WriteString(shown)
			if i < len(row)-1 {
				text.WriteString(strings.Repeat(" ", max(0, widths[i]-displayWidth(shown))+2))
			}
		}
		text.WriteByte('\n')
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// columnWidths lets no long name widen a column for all rows.
func columnWidths(rows [][]Cell) []int {
	const widest = 40
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 1)
			}
			widths[i] = min(max(widths[i], displayWidth(cell.Text)), widest)
		}
	}
	return widths
}

func displayWidth(s string) int {
	n := 0
	for _, r := range s {
		if r < utf8.RuneSelf {
			n++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n += 2
		} else if !unicode.Is(unicode.Mn, r) {
			n++
		}
	}
	return n
}

// WriteWorkbook writes rows as an .xlsx workbook of one sheet.
func WriteWorkbook(w io.Writer, sheet string, rows [][]Cell, header int) error {
	return WriteSheets(w, Sheet{sheet, rows, header})
}
