package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheetFacts is what excelize's stream of rows leaves out. Its other calls load the whole sheet as a dense grid, and
// search that for each cell.
type sheetFacts struct {
	cells         map[int][]cellFacts // by row; only those with a style or a formula
	hiddenRows    map[int]bool
	hiddenColumns [][2]int // first and last index
	merged        []area

	row, index int // where the scan stands
}

type cellFacts struct {
	index, style    int
	number, formula bool
	text            bool // a formula's result is text, which may be empty
	saved           bool // a formula has a value
}

// area has the numbers of its rows and the indices of its columns.
type area struct{ top, bottom, left, right int }

func (f *sheetFacts) hidesColumn(i int) bool {
	return slices.ContainsFunc(f.hiddenColumns, func(span [2]int) bool { return span[0] <= i && i <= span[1] })
}

// open reads a part of the archive. Some writers differ in letter case and in their slashes.
func (w *workbook) open(name string, read func(*xml.Decoder) error) error {
	i := slices.IndexFunc(w.archive.File, func(part *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(part.Name, `\`, "/"), name) })
	if i < 0 {
		return fmt.Errorf("it has no part %s", name)
	}
	content, err := w.archive.File[i].Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // only read
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = w.CharsetReader
	return read(decoder)
}

// links returns the paths that a part refers to, by their ids and by the last word of their types.
func (w *workbook) links(part string) (map[string]string, error) {
	var list struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := w.open(folder+"_rels/"+name+".rels", func(d *xml.Decoder) error { return d.Decode(&list) })
	links := map[string]string{}
	for _, link := range list.Links {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(link.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		links[link.ID], links[path.Base(link.Type)] = target, target
	}
	return links, err
}

// readIndex finds the sheets' parts and the workbook's settings.
func (w *workbook) readIndex() error {
	root, err := w.links("")
	if err != nil {
		return err
	}
	var index struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Dates struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Formulas struct {
			OnOpening bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	if err := w.open(root["officeDocument"], func(d *xml.Decoder) error { return d.Decode(&index) }); err != nil {
		return err
	}
	links, err := w.links(root["officeDocument"])
	w.parts, w.from1904, w.uncounted = map[string]string{}, index.Dates.From1904, index.Formulas.OnOpening
	for _, sheet := range index.Sheets {
		w.parts[sheet.Name] = links[sheet.ID]
	}
	return err
}

func (w *workbook) scan(sheet string) (*sheetFacts, error) {
	f := &sheetFacts{cells: map[int][]cellFacts{}, hiddenRows: map[int]bool{}}
	return f, w.open(w.parts[sheet], f.read)
}

func (f *sheetFacts) read(decoder *xml.Decoder) error {
	var cell cellFacts
	inValue := false
	for depth := 0; depth < 100; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			f.start(token, &cell)
			inValue = token.Name.Local == "v" || token.Name.Local == "t"
		case xml.CharData:
			cell.saved = cell.saved || inValue
		case xml.EndElement:
			depth--
			if inValue = false; token.Name.Local == "c" && (cell.formula || cell.style > 0 && cell.saved) {
				f.cells[f.row] = append(f.cells[f.row], cell)
			}
		case nil:
			if err == io.EOF {
				return nil
			}
			return err
		}
	}
	return errors.New("a sheet is nested too deeply")
}

func (f *sheetFacts) start(e xml.StartElement, cell *cellFacts) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return e.Attr[i].Value
		}
		return ""
	}
	number := func(name string, otherwise int) int {
		if n, err := strconv.Atoi(attribute(name)); err == nil {
			return n
		}
		return otherwise
	}
	hidden := func() bool { return attribute("hidden") == "1" || attribute("hidden") == "true" }
	switch e.Name.Local {
	case "row":
		if f.row, f.index = number("r", f.row+1), -1; hidden() || attribute("ht") == "0" {
			f.hiddenRows[f.row] = true
		}
	case "col":
		if hidden() {
			f.hiddenColumns = append(f.hiddenColumns, [2]int{number("min", 0) - 1, number("max", 0) - 1})
		}
	case "c":
		f.index++
		if column, _, err := excelize.CellNameToCoordinates(attribute("r")); err == nil {
			f.index = column - 1
		}
		kind := attribute("t")
		*cell = cellFacts{index: f.index, style: number("s", 0), number: kind == "" || kind == "n", text: kind == "str"}
	case "f":
		cell.formula = true
	case "v":
		cell.saved = cell.text
	case "mergeCell":
		first, last, _ := strings.Cut(attribute("ref"), ":")
		left, top, errFirst := excelize.CellNameToCoordinates(first)
		if right, bottom, errLast := excelize.CellNameToCoordinates(last); errFirst == nil && errLast == nil && left <= right {
			f.merged = append(f.merged, area{top, bottom, left - 1, right - 1})
		}
	}
}
