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

func readRows(r io.Reader) (rows []row, err error) {
	lines, err := readLines(r)
	if err != nil {
		return nil, err
	}
	for number, line := range lines {
		if line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "sep=") {
			continue
		}
		line, _, _ = strings.Cut(line, " #")
		if fields := splitRow(line); len(fields) > 0 {
			rows = append(rows, row{number, fields})
		}
	}
	return rows, nil
}

// splitRow splits at tabs, semicolons or commas if there are any, so that names may hold spaces.
func splitRow(line string) []string {
	for _, separator := range "\t;," {
		if !strings.ContainsRune(line, separator) {
			continue
		}
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, true
		if fields, err := reader.Read(); err == nil {
			for i := range fields {
				fields[i] = strings.TrimSpace(fields[i])
			}
			return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
		}
	}
	return strings.Fields(line)
}

// withoutHeader recognises the layouts, and returns the rows that are edges.
func withoutHeader(rows []row) ([]row, error) {
	for i, r := range rows {
		for _, kind := range []string{"edge", "col"} {
			if _, edges, ok := header(r.fields, kind); ok {
				return dimacsEdges(slices.Delete(rows, i, i+1), r.number, edges)
			}
		}
	}
	if len(rows) == 0 || len(rows[0].fields) < 2 {
		return rows, nil
	}
	first := rows[0].fields
	if slices.Contains([]string{"source target", "from to", "node1 node2", "vertex1 vertex2"}, strings.ToLower(first[0]+" "+first[1])) {
		return rows[1:], nil
	}
	if edges, err := strconv.Atoi(first[1]); err == nil && len(first) == 2 && len(rows) > 1 && len(rows[1].fields) == 3 {
		return rows[1:], checkCount(rows[0].number, edges, len(rows)-1) // Gset: the counts, then weighted edges
	}
	return rows, nil
}

func dimacsEdges(rows []row, headerLine, stated int) (edges []row, err error) {
	for _, r := range rows {
		switch {
		case r.fields[0] == "e":
			edges = append(edges, row{r.number, r.fields[1:]})
		case r.fields[0][0] != 'c':
			return nil, fmt.Errorf(`line %d: expected an edge "e A B", found %s`, r.number, quote(strings.Join(r.fields, " ")))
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
