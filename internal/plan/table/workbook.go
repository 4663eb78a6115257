package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxSheets = 256

// unsaved stands for a formula that has no value.
const unsaved = "=…"

// workbook is an open .xlsx file. excelize gives its values and styles; what it cannot stream is read from the archive.
type workbook struct {
	*excelize.File
	archive   *zip.Reader
	parts     map[string]string // the path of each sheet in the archive
	styles    map[int]cellStyle
	from1904  bool
	uncounted bool // its writer asks for all formulas to be worked out on opening, and may have saved 0 for them
	collector      // the cells of all sheets count towards one limit
}

func readWorkbook(src Source, layout Layout) (t *Table, err error) {
	// excelize trusts the indices inside a workbook, and panics on some that are wrong.
	defer func() {
		if cause := recover(); cause != nil {
			t, err = nil, damaged(cause)
		}
	}()
	w := &workbook{styles: map[int]cellStyle{}}
	if w.archive, err = openArchive(src.Data); err != nil {
		return nil, err
	}
	// With equal limits nothing is unpacked to temporary files.
	if w.File, err = excelize.OpenReader(bytes.NewReader(src.Data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked}); err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = w.Close() }() // nothing was written
	if err := w.readIndex(); err != nil {
		return nil, damaged(err)
	}
	sheets := w.GetSheetList()
	if len(sheets) == 0 || len(sheets) > maxSheets {
		return nil, damaged(fmt.Sprintf("it has %d sheets, not 1 to %d", len(sheets), maxSheets))
	}
	if src.Sheet != "" {
		if t, err := w.namedSheet(sheets, src.Sheet, layout); err == nil || !src.OrAnother {
			return t, err
		}
	}
	return w.findSheet(sheets, layout)
}

func damaged(cause any) error {
	return fmt.Errorf("the file is not a readable .xlsx workbook (%s); save it again as .xlsx or .csv", Printable(fmt.Sprintf("%.200v", cause)))
}

// openArchive refuses a workbook that unpacks to too much. The zip reader holds each part to its declared size.
func openArchive(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		switch size += min(part.UncompressedSize64, MaxUnpacked+1); {
		case size > MaxUnpacked:
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnpacked>>20)
		case part.Name == "mimetype":
			return nil, errors.New("this is an OpenDocument file, such as .ods; " + saveAs)
		case part.Name == "xl/workbook.bin":
			return nil, errors.New("this is a binary .xlsb workbook; " + saveAs)
		}
	}
	return archive, nil
}

func (w *workbook) namedSheet(sheets []string, name string, layout Layout) (*Table, error) {
	i := slices.IndexFunc(sheets, func(sheet string) bool { return strings.EqualFold(Tidy(sheet), Tidy(name)) })
	if i < 0 {
		return nil, fmt.Errorf("the workbook has no sheet %s; it has %s", Quote(name), quoteAll(sheets))
	}
	t, err := w.table(sheets[i], layout)
	if err != nil {
		return t, fmt.Errorf("sheet %s: %w", Quote(sheets[i]), err)
	}
	return t, nil
}

// findSheet reads the visible sheet that fits the layout. Of several it takes the active one, or else the first.
func (w *workbook) findSheet(sheets []string, layout Layout) (*Table, error) {
	var found, nearest *Table // nearest looks most like the table, of those that do not fit
	var foundIn string
	var fitting, hidden []string
	var failure error
	active := w.GetSheetName(w.GetActiveSheetIndex())
	for _, sheet := range sheets {
		if visible, err := w.GetSheetVisible(sheet); err == nil && !visible {
			hidden = append(hidden, sheet)
			continue
		}
		switch t, err := w.table(sheet, layout); {
		case err == nil:
			if len(t.Rows) > 0 {
				fitting = append(fitting, sheet)
			}
			if found == nil || len(t.Rows) > 0 && (sheet == active || len(found.Rows) == 0) {
				found, foundIn = t, sheet
			}
		case t == nil && !errors.As(err, new(noHeader)):
			return nil, fmt.Errorf("sheet %s: %w", Quote(sheet), err)
		case failure == nil || t != nil && (nearest == nil || len(t.Columns) > len(nearest.Columns)):
			nearest, failure = t, fmt.Errorf("sheet %s: %w", Quote(sheet), err)
		}
	}
	switch {
	case found == nil && len(hidden) > 0:
		return nearest, errors.Join(failure, fmt.Errorf("hidden sheets are read only with --sheet: %s", quoteAll(hidden)))
	case found == nil:
		return nearest, failure
	case len(fitting) > 1:
		which := map[bool]string{true: "active", false: "first"}[foundIn == active]
		others := slices.DeleteFunc(fitting, func(sheet string) bool { return sheet == foundIn })
		found.Notef("several sheets look like a %s: read the %s one, %s, and ignored the sheet %s; --sheet chooses another", layout.Kind, which, Quote(foundIn), quoteAll(others))
	case nearest != nil && len(nearest.Columns) >= len(found.Columns):
		found.Notef("read the sheet %s; another looks like a %s but cannot be read: %v", Quote(foundIn), layout.Kind, failure)
	}
	return found, nil
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// table reads one sheet.
func (w *workbook) table(sheet string, layout Layout) (*Table, error) {
	// The scan comes first, since excelize would read a broken sheet in part without a word.
	facts, err := w.scan(sheet)
	if err != nil {
		return nil, damaged(err)
	}
	if err := w.readValues(sheet, facts); err != nil {
		return nil, err
	}
	if err := w.fillMerged(facts.merged); err != nil {
		return nil, err
	}
	t, err := layout.build(w.rows, noSeparator)
	if t != nil {
		t.Workbook, t.Date1904 = true, w.from1904
		t.margins = append(t.margins, w.marginsOf(sheet, t)...)
		for _, field := range t.Fields() {
			if c := t.Columns[field]; facts.hidesColumn(c.Index) {
				t.Notef("the column %s is hidden, but was read", Quote(c.Heading))
			}
		}
	}
	return t, err
}

// marginsOf returns a sheet's name, and the comments on its header and titles.
func (w *workbook) marginsOf(sheet string, t *Table) []Row {
	header := t.Header.Number
	margins := []Row{{Number: header, Cells: []string{sheet}}}
	comments, _ := w.GetComments(sheet) // a table can be read without them
	for _, comment := range comments {
		text := comment.Text
		for _, run := range comment.Paragraph {
			text += run.Text
		}
		column, row, err := excelize.CellNameToCoordinates(comment.Cell)
		if err == nil && row <= header && column <= MaxColumns && Tidy(text) != "" && (isGeneral(text) || t.fieldsByIndex()[column-1] != "") {
			margins = append(margins, margin(row, column-1, text))
		}
	}
	return margins
}

// readValues starts from values as they are stored, so that no number format can hide seconds or decimals.
func (w *workbook) readValues(sheet string, facts *sheetFacts) error {
	w.rows = nil
	rows, err := w.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damaged(err)
		}
		marks, before := w.interpret(cells, facts.cells[number]), len(w.rows)
		if err := w.add(number, cells); err != nil {
			return err
		}
		if len(w.rows) > before {
			w.rows[before].marks, w.rows[before].hidden = marks, facts.hiddenRows[number]
		}
	}
	if err := rows.Close(); err != nil {
		return damaged(err)
	}
	return nil
}

// interpret changes a row's cells to what their formats make of them, and returns their marks.
func (w *workbook) interpret(cells []string, facts []cellFacts) map[int]mark {
	marks := map[int]mark{}
	for _, f := range facts {
		if f.index >= len(cells) {
			continue
		}
		switch style, value := w.style(f.style), cells[f.index]; {
		case f.formula && (!f.saved || w.uncounted && value == "0"):
			cells[f.index] = unsaved
			marks[f.index] = mark{fault: "the cell has a formula with no saved value; open the file in a spreadsheet and save it again, or type the value"}
		case style.struck && value != "":
			marks[f.index] = mark{fault: Quote(value) + " is struck through; delete it or its row if it no longer holds, or else remove the line"}
		case f.number:
			if cells[f.index] = style.show(value, w.from1904); cells[f.index] != value {
				marks[f.index] = mark{stored: value}
			}
		}
	}
	return marks
}

// fillMerged copies each merged cell down into the rows that it covers, but for those which have nothing of their own.
func (w *workbook) fillMerged(areas []area) error {
	for _, a := range areas {
		top, found := slices.BinarySearchFunc(w.rows, a.top, func(row Row, number int) int { return row.Number - number })
		if !found || w.rows[top].At(a.left) == "" {
			continue
		}
		m := w.rows[top].marks[a.left]
		m.spans = a.right - a.left
		for i := top; i < len(w.rows) && w.rows[i].Number <= a.bottom; i++ {
			row := &w.rows[i]
			m.copied = i > top
			missing := max(0, a.left+1-len(row.Cells))
			if w.cells += missing + 1; w.cells > maxCells {
				return fmt.Errorf("row %d: the merged cells pass the limit of %d cells", row.Number, maxCells)
			}
			row.Cells = append(row.Cells, make([]string, missing)...)
			row.Cells[a.left], row.marks[a.left] = w.rows[top].Cells[a.left], m
			clear(row.Cells[a.left+1 : min(a.right+1, len(row.Cells))]) // LibreOffice keeps what a merge has covered
		}
	}
	return nil
}
