package generate_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/siding/internal/generate"
	"golang.org/x/text/encoding/unicode"
)

// outcome is the value as text, or else the error.
func outcome(value any, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(value)
}

func utf16(text string) string {
	return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
}

func TestReadFormula(t *testing.T) {
	const plain = "p cnf 3 2\n1 -2 0\n3 0\n"
	for text, want := range map[string]string{
		plain:            "[[1 -2] [3]]",
		"\uFEFF" + plain: "[[1 -2] [3]]",
		utf16(plain):     "[[1 -2] [3]]",
		"c hello\r\n\r\np  cnf 3 2\r\n\t1\r\nc\r\n-2 0 3 0\r\n%\r\n0": "[[1 -2] [3]]",
		"p cnf 0 1\n0":                 "[[]]",
		"":                             `the file has no header "p cnf VARIABLES CLAUSES"`,
		"1 -2 0":                       `line 1: expected the header "p cnf VARIABLES CLAUSES", found "1 -2 0"`,
		"p cnf 2 1\n1 x 0":             `line 2: expected a literal such as 3 or -3, found "x"`,
		"p cnf 2 1\n1 -3 0":            "line 2: the literal -3 is beyond the 2 variables that the header states",
		"p cnf 2 1\n1 2":               "line 2: the last clause does not end with 0; is the file cut off?",
		"p cnf 2 2\n1 2 0":             "line 1: the header states 2 clauses, but the file has 1",
		strings.Repeat("c\n", 2<<20+1): "the file is larger than the limit of 4 MiB",
	} {
		if got := outcome(generate.ReadFormula(strings.NewReader(text))); got != want {
			t.Errorf("%.60q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadGraph(t *testing.T) {
	const path = "{3 [[0 1] [1 2]]}"
	for text, want := range map[string]string{
		"c d\nd e\n":                                            path,
		utf16("0\t1\r\n1\t2\r\n"):                               path,
		"# a path\n1 2 # first\n\n7 7\n3 2\n":                   path,
		"0 1 {}\n1 2 {}\n":                                      path,
		"3 2\n1 2 1\n2 3 1\n":                                   path,
		"c a, b\np edge 5 2\ne 1 2\ne 2 3":                      path,
		"Note;Target;Source\n;Bad Ems;Köln\nx;Bonn;Bad Ems\n;;": path,
		"":                      "the file has no edge between two different vertices",
		"a b\nc":                `line 2: expected the names of two vertices, found "c"; a comment starts with #`,
		"a b 2":                 `line 1: found "2" after the two vertices, but the reduction takes only edges of weight 1`,
		"weight,from,to\n2,a,b": `line 2: found "2" after the two vertices, but the reduction takes only edges of weight 1`,
		"from,to,weight\na,,1":  `line 2: expected the names of two vertices, found "a"; a comment starts with #`,
		"a b\nb a":              `line 2: the edge between "b" and "a" is already on line 1; list each edge once`,
		"p edge 2 2\ne 1 2":     "line 1: the header states 2 edges, but the file has 1",
		"p edge 2 1\n1 2":       `line 2: expected an edge "e A B", found "1 2"`,
		"K\xf6ln Bonn":          "line 1: the text is not UTF-8; save the file as UTF-8",
	} {
		if got := outcome(generate.ReadGraph(strings.NewReader(text))); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// FuzzReductions checks that whatever is read and reduced is a valid instance.
func FuzzReductions(f *testing.F) {
	for _, text := range []string{"p cnf 2 3\n1 -2 0\n1 1 -1 0 0", "a b\nb c\nc a", "p edge 2 1\ne 1 2", "from,to\na,b"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if formula, err := generate.ReadFormula(strings.NewReader(text)); err == nil {
			if in, _, err := generate.SAT(formula); err == nil && in.Validate() != nil {
				t.Error(in.Validate())
			}
		}
		if graph, err := generate.ReadGraph(strings.NewReader(text)); err == nil {
			if in, _, err := generate.MaxCut(graph); err == nil && in.Validate() != nil {
				t.Error(in.Validate())
			}
		}
	})
}
