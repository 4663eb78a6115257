package planning

import (
	"bufio"
	"bytes"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/siding/internal/jsonfile"
	"example.com/siding/internal/plan/table"
)

// File is an input of a request.
type File struct {
	Name string     // for messages. Its extension, if it is a known one, tells the kind; else the content does
	Data []byte     // the content
	Grid [][]string // the cells of a table, read in place of Data unless nil

	text    string // decoded JSON, which ReadFile keeps in place of Data
	builtIn bool
}

// KielName names the built-in canal.
const KielName = "kiel"

// Kiel stands for the built-in canal.
func Kiel() *File { return &File{Name: KielName, builtIn: true} }

const headSize = 256

// ReadFile takes in a stream, but no further than to know that it is too large for its kind.
func ReadFile(name string, stream io.Reader) (*File, error) {
	r, f := bufio.NewReader(stream), &File{Name: name}
	head, _ := r.Peek(headSize) // an error comes up again below
	if isJSON(name, head) {
		var err error
		f.text, err = jsonfile.ReadText(r)
		return f, err
	}
	src, err := table.SourceOf(r)
	f.Data = src.Data
	return f, err
}

// Extension returns a name's extension in lower case, without the dot.
func Extension(name string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
}

// IsTable goes by the name.
func IsTable(name string) bool {
	return slices.Contains([]string{"csv", "tsv", "xlsx", "xlsm", "xls", "ods"}, Extension(name))
}

// IsGzippedJSON goes by the name.
func IsGzippedJSON(name string) bool { return strings.HasSuffix(strings.ToLower(name), ".json.gz") }

// Stem returns a name without its extension.
func Stem(name string) string {
	if IsGzippedJSON(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// isJSON goes by the name, or else by the first character after any byte-order mark, in UTF-8 or UTF-16.
// A gzipped file counts too.
func isJSON(name string, head []byte) bool {
	if IsTable(name) || Extension(name) == "json" {
		return !IsTable(name)
	}
	start := bytes.IndexFunc(head, func(r rune) bool { return !strings.ContainsRune("\ufeff\ufffd\x00 \t\r\n", r) })
	return start >= 0 && head[start] == '{' || jsonfile.IsGzip(string(head))
}

// IsJSON goes by the name, or else by the content.
func (f *File) IsJSON() bool {
	return f.text != "" || f.Grid == nil && isJSON(f.Name, f.Data[:min(len(f.Data), headSize)])
}

func (f *File) isTable() bool { return f.Grid != nil || IsTable(f.Name) }

func (f *File) json() (string, error) {
	if f.text != "" {
		return f.text, nil
	}
	return jsonfile.ReadText(bytes.NewReader(f.Data))
}

// source reads the sheet if the file is a workbook that has it.
func (f *File) source(sheet string) table.Source {
	src := table.Source{Data: f.Data, Grid: f.Grid, Sheet: sheet, OrAnother: true}
	if f.text != "" {
		src.Data = []byte(f.text)
	}
	return src
}
