package generate

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Graph is a list of edges between different vertices, which are numbered from 0.
type Graph struct {
	Vertices int
	Edges    [][2]int
}

// row is a line of an edge list that is no comment.
type row struct {
	number int
	fields []string
}

// ReadGraph reads an edge list: two vertex names on each line, plain, as CSV, or in the DIMACS or Gset layout.
// It drops loops, which no cut contains. It refuses weights and repeated edges rather than guess what they mean.
func ReadGraph(r io.Reader) (Graph, error) {
	rows, err := readRows(r)
	if err == nil {
		rows, err = withoutHeader(rows)
	}
	if err != nil {
		return Graph{}, err
	}
	var edges [][2]int
	vertices, lineOf := map[string]int{}, map[[2]int]int{}
	vertex := func(name string) int {
		if _, known := vertices[name]; !known {
			vertices[name] = len(vertices)
		}
		return vertices[name]
	}
	for _, row := range rows {
		if err := checkEdge(row.fields); err != nil {
			return Graph{}, fmt.Errorf("line %d: %w", row.number, err)
		}
		if row.fields[0] == row.fields[1] {
			continue
		}
		a, b := vertex(row.fields[0]), vertex(row.fields[1])
		edge := [2]int{min(a, b), max(a, b)}
		if first, repeated := lineOf[edge]; repeated {
			return Graph{}, fmt.Errorf("line %d: the edge between %s and %s is already on line %d; list each edge once", row.number, quote(row.fields[0]), quote(row.fields[1]), first)
		}
		edges, lineOf[edge] = append(edges, edge), row.number
	}
	if len(edges) == 0 {
		return Graph{}, errors.New("the file has no edge between two different vertices")
	}
	return Graph{len(vertices), edges}, nil
}

// readRows splits at the tab, semicolon or comma of the first row, if it has one, so that names may hold spaces.
func readRows(r io.Reader) (rows []row, err error) {
	lines, err := readLines(r)
	if err != nil {
		return nil, err
	}
	separator := ' '
	for number, line := range lines {
		if text := strings.Trim(line, "\t;, \""); text == "" || text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "sep=") {
			continue
		}
		line, _, _ = strings.Cut(line, " #")
		if i := strings.IndexAny(line, "\t;,"); i >= 0 && len(rows) == 0 {
			separator = rune(line[i])
		}
		rows = append(rows, row{number, splitRow(line, separator)})
	}
	return rows, nil
}

func splitRow(line string, separator rune) []string {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = separator, true
	if separator != ' ' && strings.ContainsRune(line, separator) {
		if fields, err := reader.Read(); err == nil {
			for i := range fields {
				fields[i] = strings.Trim(strings.TrimSpace(fields[i]), `"`)
			}
			return fields
		}
	}
	return strings.Fields(line)
}

// withoutHeader recognises the layouts, and returns the rows that are edges.
func withoutHeader(rows []row) ([]row, error) {
	rows = namedColumns(rows)
	for i := range rows {
		rows[i].fields = slices.DeleteFunc(rows[i].fields, func(field string) bool { return field == "" })
	}
	for i, r := range rows {
		for _, kind := range []string{"edge", "col"} {
			if _, edges, ok := header(r.fields, kind); ok {
				return dimacsEdges(slices.Delete(rows, i, i+1), r.number, edges)
			}
		}
	}
	if len(rows) > 1 && len(rows[0].fields) == 2 && len(rows[1].fields) == 3 { // Gset: the counts, then weighted edges
		if edges, err := strconv.Atoi(rows[0].fields[1]); err == nil {
			return rows[1:], checkCount(rows[0].number, edges, len(rows)-1)
		}
	}
	return rows, nil
}

// namedColumns keeps only the two ends and any weight, if the first row names them.
func namedColumns(rows []row) []row {
	if len(rows) == 0 {
		return rows
	}
	column := func(names ...string) int {
		return slices.IndexFunc(rows[0].fields, func(field string) bool { return slices.Contains(names, strings.ToLower(field)) })
	}
	columns := []int{column("source", "from", "node1", "vertex1"), column("target", "to", "node2", "vertex2"), column("weight")}
	if columns[0] < 0 || columns[1] < 0 {
		return rows
	}
	var edges []row
	for _, r := range rows[1:] {
		edge := row{number: r.number}
		for k, c := range columns {
			if c >= 0 && c < len(r.fields) && len(edge.fields) == k && r.fields[c] != "" {
				edge.fields = append(edge.fields, r.fields[c])
			}
		}
		edges = append(edges, edge)
	}
	return edges
}

func dimacsEdges(rows []row, headerLine, stated int) (edges []row, err error) {
	for _, r := range rows {
		switch line := strings.Join(r.fields, " "); {
		case strings.HasPrefix(line, "e "):
			edges = append(edges, row{r.number, r.fields[1:]})
		case !strings.HasPrefix(line, "c"):
			return nil, fmt.Errorf(`line %d: expected an edge "e A B", found %s`, r.number, quote(line))
		}
	}
	return edges, checkCount(headerLine, stated, len(edges))
}

func checkCount(headerLine, stated, found int) error {
	if stated != found {
		return fmt.Errorf("line %d: the header states %d edges, but the file has %d", headerLine, stated, found)
	}
	return nil
}

func checkEdge(fields []string) error {
	text := strings.Join(fields, " ")
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return errors.New("the text is not UTF-8; save the file as UTF-8")
	}
	if len(fields) < 2 || len(fields) > 3 {
		return fmt.Errorf("expected the names of two vertices, found %s; a comment starts with #", quote(text))
	}
	if len(fields) == 3 && fields[2] != "{}" { // NetworkX writes {} for no attributes
		if weight, err := strconv.ParseFloat(fields[2], 64); err != nil || weight != 1 {
			return fmt.Errorf("found %s after the two vertices, but the reduction takes only edges of weight 1", quote(fields[2]))
		}
	}
	return nil
}
