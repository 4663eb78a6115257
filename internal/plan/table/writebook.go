package table

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// Sheet is a table to write. The row with the index Header is bold, and stays in view if it is the first.
type Sheet struct {
	Name   string
	Rows   [][]Cell
	Header int
}

// WriteSheets writes an .xlsx workbook that opens on the first sheet. No cell is ever a formula.
func WriteSheets(w io.Writer, sheets ...Sheet) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()                                // only removes temporary files
	styles, taken := map[style]int{}, map[string]bool{"history": true} // Excel keeps that name for itself
	for i, sheet := range sheets {
		name := freeName(sheet.Name, taken)
		var err error
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), name)
		} else {
			_, err = book.NewSheet(name)
		}
		if err != nil {
			return err
		}
		s := sheetWriter{book: book, styles: styles}
		if s.stream, err = book.NewStreamWriter(name); err != nil {
			return err
		}
		if err := s.write(sheet.Rows, sheet.Header); err != nil {
			return err
		}
	}
	return book.Write(w)
}

// freeName makes any text a name that a sheet may have, and that no other has.
func freeName(text string, taken map[string]bool) string {
	const longest = 25 // of 31, which leaves room for a number
	units := utf16.Encode([]rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) {
			return ' '
		}
		return r
	}, Printable(text))))
	stem := cmp.Or(strings.Trim(string(utf16.Decode(units[:min(len(units), longest)])), " \ufffd"), "Sheet")
	name := stem
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s (%d)", stem, n)
	}
	taken[strings.ToLower(name)] = true
	return name
}

type sheetWriter struct {
	book   *excelize.File
	stream *excelize.StreamWriter
	styles map[style]int
}

type style struct {
	format string
	bold   bool
}

func (s *sheetWriter) write(rows [][]Cell, header int) error {
	for i, n := range columnWidths(rows) {
		if err := s.stream.SetColWidth(i+1, i+1, float64(n+3)); err != nil {
			return err
		}
	}
	if header == 0 {
		if err := s.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
			return err
		}
	}
	for i, row := range rows {
		if err := s.writeRow(i+1, row, i == header); err != nil {
			return err
		}
	}
	return s.stream.Flush()
}

func (s *sheetWriter) writeRow(number int, row []Cell, bold bool) error {
	values := make([]any, len(row))
	for i, cell := range row {
		if cell.Text == "" {
			continue
		}
		var value any = cell.Number
		if cell.Format == "" {
			value = cell.Text
			if looksLikeFormula(cell.Text) {
				cell.Format = "@" // stays text when the cell is edited, too
			}
		}
		id, err := s.styleID(style{cell.Format, bold})
		if err != nil {
			return err
		}
		values[i] = excelize.Cell{StyleID: id, Value: value}
	}
	first, err := excelize.CoordinatesToCellName(1, number)
	if err != nil {
		return err
	}
	return s.stream.SetRow(first, values)
}

func (s *sheetWriter) styleID(key style) (id int, err error) {
	id, known := s.styles[key]
	if known {
		return id, nil
	}
	wanted := excelize.Style{Font: &excelize.Font{Bold: key.bold, Family: "Calibri", Size: 11}, Alignment: &excelize.Alignment{Horizontal: "left"}}
	if key.format != "" && key.format != "General" {
		wanted.CustomNumFmt = &key.format
	}
	id, err = s.book.NewStyle(&wanted)
	s.styles[key] = id
	return id, err
}
