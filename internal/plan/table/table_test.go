package table

import (
	"archive/zip"
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func testLayout() Layout {
	return Layout{Kind: "list", Example: "name,length", Fields: []Field{{Name: "name", Required: true}, {Name: "length", Headings: "länge", Required: true}}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func cellsOf(t *testing.T, data []byte) (cells []string, table *Table) {
	t.Helper()
	table, err := Read(Source{Data: data}, testLayout())
	must(t, err)
	must(t, table.Err())
	for _, row := range table.Rows {
		cells = append(cells, table.Cell(row, "name"), table.Cell(row, "length"))
	}
	return cells, table
}

func TestWaysToSaveText(t *testing.T) {
	want := []string{"Schülp", "1,5", `MV "A"`, "2"}
	for _, text := range []string{
		"name,length\nSchülp,\"1,5\"\n\"MV \"\"A\"\"\",2",
		"sep=;\r\nA title, with a comma\r\n;\r\nLÄNGE (m);Name\r\n1,5;Schülp\r\n;\r\n2;MV \"A\"\r\n",
		"name\tlength\t\rSchülp\t1,5\t\rname\tlength\t\r# a comment\rMV \"A\"\t2\r",
		"\"name\" , \"length\" \n \u00a0Schülp , \"1,5\" \n\"MV \"\"A\"\"\" , 2\n",
	} {
		for _, e := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)} {
			data, err := e.NewEncoder().Bytes([]byte(text))
			must(t, err)
			if got, _ := cellsOf(t, data); !reflect.DeepEqual(got, want) {
				t.Errorf("%q in %v: got %q", text, e, got)
			}
		}
	}
}

func TestMixedEncodings(t *testing.T) {
	got, table := cellsOf(t, []byte("name,length\nSchülp,Zo\xeb\n\x84Gro\xdf\x93,Mühle\n"))
	if !reflect.DeepEqual(got, []string{"Schülp", "Zoë", "„Groß“", "Mühle"}) || len(table.Notes) != 1 {
		t.Errorf("got %q with the notes %q", got, table.Notes)
	}
}

func workbookOf(t *testing.T, rows ...[]Cell) []byte {
	t.Helper()
	var file bytes.Buffer
	must(t, WriteWorkbook(&file, "List", rows, 0))
	return file.Bytes()
}

// withSheet replaces the content of a workbook's sheet.
func withSheet(t *testing.T, workbook []byte, change func(string) string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	must(t, err)
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, part := range archive.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			must(t, w.Copy(part))
			continue
		}
		r, err := part.Open()
		must(t, err)
		content, err := io.ReadAll(r)
		must(t, err)
		out, err := w.Create(part.Name)
		must(t, err)
		_, err = io.WriteString(out, change(string(content)))
		must(t, err)
	}
	must(t, w.Close())
	return file.Bytes()
}

func TestRefusals(t *testing.T) {
	const header = "name,length\n"
	book := workbookOf(t, Texts("name", "length"), Texts("a", "1"), Texts("b", "2"))
	for want, data := range map[string]string{
		"the file is empty":                     " \n",
		"found no header":                       "a,1\nb,2\n",
		`"length" and "Länge" both give`:        "name,length,Länge\n",
		"row 2: a quotation mark is not closed": header + "a,\"1\nb,2\nc,\"3\"\n",
		"neither text nor":                      "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
		"old .xls":                              "\xd0\xcf\x11\xe0",
		"larger than the limit of 32 MiB":       strings.Repeat("x", MaxBytes+1),
		"limit of 250000 rows":                  header + strings.Repeat("a\n", MaxRows),
		"limit of 1024 columns":                 header + strings.Repeat("a,", MaxColumns+1),
		"limit of 5000000 cells":                header + strings.Repeat(",", maxCells+1),
		"not a valid zip":                       string(book[:len(book)/2]),
		"unexpected EOF":                        string(withSheet(t, book, func(s string) string { return s[:strings.LastIndex(s, "<row")] })),
		"unpacks to more than":                  string(withSheet(t, book, func(s string) string { return s + strings.Repeat(" ", MaxUnpacked) })),
	} {
		if _, err := Read(Source{Data: []byte(data)}, testLayout()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestWorkbookWithSeveralSheets(t *testing.T) {
	book := excelize.NewFile()
	must(t, book.SetCellStr("Sheet1", "A1", "Cover"))
	must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
	for _, sheet := range []string{"Monday", "Tuesday"} {
		_, err := book.NewSheet(sheet)
		must(t, err)
		must(t, book.SetSheetRow(sheet, "B3", &[]any{"name", "length"}))
		must(t, book.SetSheetRow(sheet, "B7", &[]any{sheet, 1.25, "stray"}))
	}
	file, err := book.WriteToBuffer()
	must(t, err)
	cells, table := cellsOf(t, file.Bytes())
	notes := strings.Join(table.Notes, "\n")
	if !reflect.DeepEqual(cells, []string{"Monday", "1.25"}) || table.Rows[0].Number != 7 || !table.Date1904 ||
		!strings.Contains(notes, `ignored the sheet "Tuesday"`) || !strings.Contains(notes, "row 7: ignored cells") {
		t.Errorf("got %+v", table)
	}
}

func TestFormulasStayText(t *testing.T) {
	rows := [][]Cell{Texts("name", "length"), Texts("=1+1", "@x"), {{Text: "+a"}, {Text: "-3", Number: -3, Format: "0"}}}
	var csv bytes.Buffer
	must(t, WriteCSV(&csv, rows))
	if want := "name,length\n'=1+1,'@x\n'+a,-3\n"; csv.String() != want {
		t.Errorf("got %q, want %q", csv.String(), want)
	}
	workbook := workbookOf(t, rows...)
	book, err := excelize.OpenReader(bytes.NewReader(workbook))
	must(t, err)
	if formula, err := book.GetCellFormula("List", "A2"); formula != "" || err != nil {
		t.Errorf("got the formula %q and the error %v", formula, err)
	}
	for _, data := range [][]byte{csv.Bytes(), workbook} {
		if got, _ := cellsOf(t, data); !reflect.DeepEqual(got, []string{"=1+1", "@x", "+a", "-3"}) {
			t.Errorf("got %q", got)
		}
	}
}

func TestQuantities(t *testing.T) {
	const refused = -1
	for cell, want := range map[string]int64{
		"134.4": 134400, "134,4 m": 134400, "134.400": 134400, "1.234,5": 1234500, "1,234.5": 1234500, "1.344E+02": 134400, "100 ft": 30480,
		"1,200": refused, "1.2.3": refused, "NaN": refused, "1e999": refused, "0x10": refused, "12 kn": refused, "12?": refused, "-1": refused, "": refused,
	} {
		got, err := Quantity{Dimension: Length, Unit: "m", Max: 5000}.Parse(cell, "")
		if err != nil {
			got = refused
		}
		if got != want {
			t.Errorf("%q: got %d (%v), want %d", cell, got, err, want)
		}
	}
}
