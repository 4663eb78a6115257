package project

import (
	"go/parser"
	"go/token"
	"path"
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the top; "." is the root. A package may import only from later rows, and from inside
// its own folder. A folder belongs to the nearest listed one that holds it.
var layers = [][]string{
	{"cmd", "examples/method", "examples/warmstart", "internal/project"},
	{"cli"},
	{"internal/web"},
	{"internal/planning", "internal/compare", "internal/parts"},
	{"heuristics"},
	{"."},
	{"formulation"},
	{"internal/solver"},
	{"internal/solver/timegrid"},
	{"internal/solver/search"},
	{"internal/solver/queues", "internal/solver/learn", "internal/solver/fronts", "internal/solver/beam"},
	{"internal/solver/ptas"},
	{"internal/solver/dp"},
	{"internal/solver/solvertest", "internal/solver/checkpoint"},
	{"internal/solver/dispatch", "internal/solver/record"},
	{"highs", "internal/solver/incumbent", "internal/solver/twins"},
	{"internal/solver/cover", "internal/solver/form", "internal/solver/mip", "internal/solver/minheap", "internal/solver/turn"},
	{"canal"},
	{"diagram", "internal/plan/canal"},
	{"proof", "internal/plan/diagram", "internal/displib", "internal/generate", "internal/testcase"},
	{"internal/plan/stops", "internal/plan/table"},
	{"model"},
	{"internal/jsonfile", "internal/moves", "internal/memory", "examples"},
}

// confined packages may import less than their layer allows: the checker of certificates must share nothing with the
// solvers, and the binding to HiGHS knows nothing of scheduling.
var confined = map[string][]string{
	"proof":               {"model"},
	"highs":               {"internal/solver/mip"},
	"internal/solver/mip": {"internal/memory"},
}

// place returns the listed package that a folder belongs to, and its row, which is -1 if there is none.
func place(folder string) (owner string, row int) {
	for row, owners := range layers {
		if slices.Contains(owners, folder) {
			return folder, row
		}
	}
	if parent := path.Dir(folder); parent != "." {
		return place(parent)
	}
	return folder, -1
}

func mayImport(from, to string) bool {
	importer, importerRow := place(from)
	imported, importedRow := place(to)
	if allowed, ok := confined[importer]; ok && importer != imported {
		return slices.Contains(allowed, imported)
	}
	return importer == imported || importerRow < importedRow
}

func TestImportsPointDown(t *testing.T) {
	checked := 0
	for _, file := range sourceFiles(t) {
		if path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") || strings.Contains(file, "testdata/") {
			continue
		}
		if _, row := place(path.Dir(file)); row < 0 {
			t.Errorf("%s: its package has no place among the layers", file)
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, read(t, file), parser.ImportsOnly)
		must(t, err)
		for _, spec := range parsed.Imports {
			rest, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours && !mayImport(path.Dir(file), path.Clean("."+rest)) {
				t.Errorf("%s must not import %s", file, spec.Path.Value)
			}
			checked++
		}
	}
	if checked == 0 || mayImport("model", ".") || mayImport("proof", "internal/plan/stops") || mayImport("internal/solver/search", "internal/solver") {
		t.Error("this test would pass anything")
	}
}
