package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// What stands for a separator in aligned text, where it is two spaces or more, and in a workbook.
const spaces, noSeparator = ' ', 0

func readText(data []byte, layout Layout) (*Table, error) {
	text, legacy, err := decode(data)
	if err != nil {
		return nil, err
	}
	if start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)])); strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<html") ||
		strings.HasPrefix(start, "<!doctype") || strings.HasPrefix(start, "<table") {
		return nil, errors.New("this is XML or a web page, as some programs save under the name .xls; " + saveAs)
	}
	separator := findSeparator(text, layout)
	rows, err := split(text, separator, MaxRows+1)
	if err != nil {
		return nil, err
	}
	t, err := layout.build(rows, separator)
	if err != nil {
		return t, err
	}
	if legacy {
		t.Notef("the file is not UTF-8, and was read as Windows-1252")
	}
	return t, nil
}

// decode returns a file's text with \n at the ends of its lines, and whether any of it was taken as Windows-1252.
func decode(data []byte) (text string, legacy bool, err error) {
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", false, fmt.Errorf("the file's text cannot be decoded: %w", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("the file is neither text nor an .xlsx workbook")
	}
	var all strings.Builder
	// Line by line, since rows that were appended by another program may have another encoding.
	for line := range bytes.Lines(bytes.TrimRight(bytes.TrimPrefix(data, []byte("\ufeff")), "\x1a")) {
		if utf8.Valid(line) {
			all.Write(line)
			continue
		}
		legacy = true
		writeMixed(&all, line)
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(all.String()), legacy, nil
}

// writeMixed decodes a line that is not UTF-8 as Windows-1252, but for the sequences that are UTF-8. Those hardly
// occur by chance, except after ß.
func writeMixed(text *strings.Builder, line []byte) {
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if legacy := charmap.Windows1252.DecodeByte(line[0]); size == 1 || legacy == 'ß' {
			r, size = legacy, 1
		}
		text.WriteRune(r)
		line = line[size:]
	}
}

// wideEncoding tells UTF-16 and UTF-32 by their marks, or UTF-16 by its zero bytes. It returns nil for anything else.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	head := data[:min(len(data), 200)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe") || starts("\xfe\xff") || zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// findSeparator returns the separator under which some row names the most fields.
func findSeparator(text string, layout Layout) rune {
	candidates := ",;\t|"
	if layout.Aligned {
		candidates += string(spaces)
	}
	v := NewVocabulary(layout.Fields)
	best, bestScore := ',', 0
	for _, separator := range candidates {
		if !strings.ContainsRune(text, separator) {
			continue
		}
		// An error may come from the wrong separator. If not, it comes again when the whole text is split.
		rows, _ := split(text[:min(len(text), 1<<18)], separator, maxTitle)
		if _, score := v.bestHeader(rows); score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// split returns up to limit rows, and on an error those before it.
func split(text string, separator rune, limit int) ([]Row, error) {
	if separator == spaces {
		return splitAligned(text, limit)
	}
	if strings.Count(text, string(separator)) > maxCells {
		return nil, fmt.Errorf("the table has more than the limit of %d cells", maxCells)
	}
	var c collector
	reader := newCSVReader(text, separator)
	for len(c.rows) < limit {
		offset := reader.InputOffset()
		cells, err := reader.Read()
		if err == io.EOF {
			break
		}
		var line int
		if bad := (*csv.ParseError)(nil); errors.As(err, &bad) {
			line = bad.StartLine
			cells, err = splitLoosely(text[offset:reader.InputOffset()], separator, bad)
		} else if err == nil {
			line, _ = reader.FieldPos(0)
		}
		if err != nil {
			return c.rows, err
		}
		for i := range cells {
			cells[i] = unguard(cells[i])
		}
		if err := c.add(line, cells); err != nil {
			return c.rows, err
		}
	}
	return c.rows, nil
}

func newCSVReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

// splitLoosely reads a line with stray quotes, as in MV "Anna". It refuses a quote that would swallow further lines.
func splitLoosely(record string, separator rune, bad *csv.ParseError) ([]string, error) {
	record = strings.Trim(record, "\n")
	if bad.Line != bad.StartLine || strings.Contains(record, "\n") || errors.Is(bad, csv.ErrQuote) && strings.Count(record, `"`)%2 == 1 {
		return nil, fmt.Errorf("row %d: a quotation mark is not closed; close it or remove it", bad.StartLine)
	}
	if errors.Is(bad, csv.ErrBareQuote) {
		reader := newCSVReader(record, separator)
		reader.LazyQuotes = true
		return reader.Read()
	}
	return splitOutsideQuotes(record, byte(separator)), nil
}

// splitOutsideQuotes reads a line in which something, such as a space, follows a closing quote.
func splitOutsideQuotes(line string, separator byte) []string {
	var cells []string
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		switch {
		case i == len(line) || line[i] == separator && !quoted:
			cell := strings.TrimSpace(line[start:i])
			if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
				cell = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
			}
			cells, start = append(cells, cell), i+1
		case line[i] == '"':
			quoted = !quoted
		}
	}
	return cells
}

func splitAligned(text string, limit int) ([]Row, error) {
	var c collector
	number := 0
	for line := range strings.Lines(strings.NewReplacer("\t", "  ", "\u00a0", " ").Replace(text)) {
		if number++; len(c.rows) == limit {
			break
		}
		var cells []string
		for cell := range strings.SplitSeq(line, "  ") {
			if cell = strings.TrimSpace(cell); cell != "" {
				cells = append(cells, cell)
			}
		}
		if err := c.add(number, cells); err != nil {
			return c.rows, err
		}
	}
	return c.rows, nil
}
