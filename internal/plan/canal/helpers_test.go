package canal

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "..", "testdata", "canal", name))
	must(t, err)
	return data
}

func saved(data []byte) table.Source { return table.Source{Data: data} }

func typed(text string) table.Source { return saved([]byte(text)) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// kiel returns the preset with pairs of a setting and its value.
func kiel(t testing.TB, settings ...string) *Canal {
	t.Helper()
	c := Kiel()
	for i := 0; i < len(settings); i += 2 {
		must(t, c.Set(settings[i], settings[i+1]))
	}
	return c
}

func mill(t testing.TB) *Canal {
	t.Helper()
	c, _, err := Read(saved(sample(t, "canal.csv")))
	must(t, err)
	return c
}

func planOf(t testing.TB, c *Canal, ships string) *Plan {
	t.Helper()
	p, _, err := c.ReadShips(typed(ships), Dates{})
	must(t, err)
	return p
}

func samplePlan(t testing.TB) *Plan { return planOf(t, mill(t), string(sample(t, "ships.csv"))) }

// sampleSchedule was worked out from the rules in docs/canal.md.
func sampleSchedule() *model.Schedule {
	return &model.Schedule{Jobs: []model.JobStarts{
		{ID: "Anna", Starts: []int64{0, 1536}},
		{ID: "Börte", Starts: []int64{600, 1800}},
		{ID: "=Cleo", Starts: []int64{210, 1746}},
		{ID: "Dora", Starts: []int64{5100}},
	}}
}

// written returns a schedule in each format.
func written(t testing.TB, tt *Timetable, s *model.Schedule) (csv, xlsx, text []byte) {
	t.Helper()
	rows, err := tt.Rows(s)
	must(t, err)
	var files [3]bytes.Buffer
	must(t, table.WriteCSV(&files[0], rows))
	must(t, table.WriteWorkbook(&files[1], "Timetable", rows, 0))
	must(t, tt.WriteText(&files[2], s))
	return files[0].Bytes(), files[1].Bytes(), files[2].Bytes()
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one with %q", parts)
		return
	}
	wantText(t, err.Error(), parts...)
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
