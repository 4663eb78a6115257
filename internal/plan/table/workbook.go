package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxSheets = 256

// readWorkbook reads the first sheet whose header has all required columns, and notes any other such sheet.
func readWorkbook(data []byte, layout Layout) (t *Table, err error) {
	// excelize trusts the indices inside a workbook, and panics on some that are wrong.
	defer func() {
		if cause := recover(); cause != nil {
			t, err = nil, damaged(cause)
		}
	}()
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	// With equal limits nothing is unpacked to temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = book.Close() }() // nothing was written
	if t, err = findSheet(book, layout); err != nil {
		return nil, err
	}
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	t.Workbook = true
	t.Date1904 = properties.Date1904 != nil && *properties.Date1904
	return t, nil
}

func damaged(cause any) error {
	return fmt.Errorf("the file is not a readable .xlsx workbook (%s); save it again as .xlsx or .csv", Printable(fmt.Sprintf("%.200v", cause)))
}

// checkArchive refuses a workbook that unpacks to too much, or has a broken sheet, which excelize would read in part
// without a word. The zip reader holds each part to its declared size.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxUnpacked+1); size > MaxUnpacked {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnpacked>>20)
		}
		if part.Name == "mimetype" {
			return errors.New("this is an OpenDocument file; save it as .xlsx or .csv")
		}
	}
	for _, part := range archive.File {
		if strings.HasPrefix(part.Name, "xl/worksheets/") && strings.HasSuffix(part.Name, ".xml") {
			if err := checkSheet(part); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkSheet(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = content.Close() }() // only read
	decoder := xml.NewDecoder(content)
	for depth := 0; depth < 100; {
		switch token, err := decoder.Token(); token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		case nil:
			if err == io.EOF {
				return nil
			}
			return damaged(err)
		}
	}
	return damaged("a sheet is nested too deeply")
}

func findSheet(book *excelize.File, layout Layout) (*Table, error) {
	sheets := book.GetSheetList()
	if len(sheets) == 0 || len(sheets) > maxSheets {
		return nil, damaged(fmt.Sprintf("it has %d sheets, not 1 to %d", len(sheets), maxSheets))
	}
	var found *Table
	var foundIn string
	var nearest error // from the sheet that looks most like the table
	nearestScore := -1
	var c collector
	for _, sheet := range sheets {
		c.rows = nil // but the cells of all sheets count towards one limit
		if err := readSheet(book, sheet, &c); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", Quote(sheet), err)
		}
		t, err := layout.build(c.rows, noSeparator)
		switch _, score := NewVocabulary(layout.Fields).bestHeader(c.rows); {
		case err == nil && found == nil:
			found, foundIn = t, sheet
		case err == nil:
			found.Notef("read the sheet %s and ignored the sheet %s, which also looks like a %s", Quote(foundIn), Quote(sheet), layout.Kind)
		case score > nearestScore:
			nearest, nearestScore = fmt.Errorf("sheet %s: %w", Quote(sheet), err), score
		}
	}
	if found == nil {
		return nil, nearest
	}
	return found, nil
}

// readSheet reads values as they are stored, so that no number format can hide seconds or decimals.
func readSheet(book *excelize.File, sheet string, c *collector) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damaged(err)
		}
		if err := c.add(number, cells); err != nil {
			return err
		}
	}
	if err := rows.Close(); err != nil {
		return damaged(err)
	}
	return nil
}
