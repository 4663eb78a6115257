package canal

import (
	"reflect"
	"strings"
	"testing"

	"example.com/siding/internal/plan/table"
	"github.com/xuri/excelize/v2"
)

// book is a workbook under test, whose first sheet has three ships.
type book struct {
	*excelize.File
	t *testing.T
}

const firstSheet = "Sheet1"

func newBook(t *testing.T) book {
	b := book{excelize.NewFile(), t}
	b.fill(firstSheet, []any{"Ship", "Direction", "Group", "ETA", "Speed", "Priority"},
		[]any{"s0", "east", 3, "23:00"}, []any{"s1", "east", 3, "23:20"}, []any{"s2", "east", 3, "24:05"})
	return b
}

func (b book) fill(sheet string, rows ...[]any) {
	_, err := b.NewSheet(sheet)
	must(b.t, err)
	for i, row := range rows {
		cell, err := excelize.CoordinatesToCellName(1, i+1)
		must(b.t, err)
		must(b.t, b.SetSheetRow(sheet, cell, &row))
	}
}

// column writes numbers in a format, from a cell downwards.
func (b book) column(cell, format string, values ...any) {
	must(b.t, b.SetSheetCol(firstSheet, cell, &values))
	style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &format})
	must(b.t, err)
	must(b.t, b.SetCellStyle(firstSheet, cell, cell[:1]+"9", style))
}

func (b book) source(sheet string) table.Source {
	file, err := b.WriteToBuffer()
	must(b.t, err)
	return table.Source{Data: file.Bytes(), Sheet: sheet}
}

func TestWorkbooks(t *testing.T) {
	plain := listOf("ETA", "23:00", "23:20", "24:05")
	other := func(b book) int {
		b.fill("Other", []any{"Ship", "Direction", "Group", "ETA"}, []any{"s0", "east", 3, "08:00"})
		index, err := b.GetSheetIndex("Other")
		must(t, err)
		return index
	}
	for name, test := range map[string]struct {
		change            func(book)
		sheet, twin, says string // without a twin it is refused
	}{
		"merged": {func(b book) {
			must(t, b.SetCellInt(firstSheet, "F3", 5))
			must(t, b.MergeCell(firstSheet, "F3", "F6"))
		}, "", listOf("ETA;Priority", "23:00", "23:20;5", "24:05;5"), ""},
		"zone in the sheet's name": {func(b book) {
			must(t, b.SetSheetName(firstSheet, "ETAs UTC"))
		}, "", listOf("ETA (UTC)", "23:00", "23:20", "24:05"), "read the times in UTC"},
		"zone in a comment": {func(b book) {
			must(t, b.AddComment(firstSheet, excelize.Comment{Cell: "D1", Text: "All times UTC"}))
		}, "", listOf("ETA (UTC)", "23:00", "23:20", "24:05"), "read the times in UTC"},
		"unit as a currency": {func(b book) { b.column("E2", "0.0 [$kn]", 6) }, "", listOf("ETA;Speed (kn)", "23:00;6", "23:20", "24:05"), ""},
		"date merged over a night": {func(b book) {
			must(t, b.SetSheetCol(firstSheet, "G1", &[]any{"Date", "2026-05-19"}))
			must(t, b.SetCellStr(firstSheet, "D4", "00:05"))
			must(t, b.MergeCell(firstSheet, "G2", "G4"))
		}, "", plain, "next day"},
		"ship merged over two remarks": {func(b book) {
			must(t, b.SetSheetCol(firstSheet, "G1", &[]any{"Remarks", "", "", "pilot", "tug"}))
			for _, column := range []string{"A", "B", "C", "D"} {
				must(t, b.MergeCell(firstSheet, column+"4", column+"5"))
			}
		}, "", plain, ""},
		"merged across": {func(b book) {
			must(t, b.SetCellInt(firstSheet, "E3", 5))
			must(t, b.MergeCell(firstSheet, "E3", "F3"))
		}, "", "", "merged across the columns"},
		"merged header": {func(b book) {
			must(t, b.InsertRows(firstSheet, 2, 1))
			must(t, b.SetSheetCol(firstSheet, "E2", &[]any{"kn", 6}))
			for _, column := range []string{"A", "B", "C", "D", "F"} {
				must(t, b.MergeCell(firstSheet, column+"1", column+"2"))
			}
		}, "", listOf("ETA;Speed (kn)", "23:00;6", "23:20", "24:05"), ""},
		"knots":     {func(b book) { b.column("E2", `0.0\ "kn"`, 6, 5.25) }, "", listOf("ETA;Speed (kn)", "23:00;6", "23:20;5.25", "24:05"), ""},
		"durations": {func(b book) { b.column("D2", "[h]:mm", 23/24., 70/72., 1+5/1440.) }, "", plain, ""},
		"digits":    {func(b book) { b.column("D2", `00":"00`, 2300, 2320, 5) }, "", plain, "across midnight"},
		"dots":      {func(b book) { b.column("D2", "0.00", 23, 23.2, 0.05) }, "", plain, "hours and minutes"},
		"bare dots": {func(b book) { b.column("D2", "General", 23, 23.2, 24.05) }, "", plain, "hours and minutes"},
		"hours":     {func(b book) { b.column("D2", "General", 8, 8.25, 8.5) }, "", "", "(cell D2)"},
		"zone":      {func(b book) { b.column("D2", `hh:mm "UTC"`, 21/24., 64/72., 265/288.) }, "", plain, ""},
		"day alone": {func(b book) { b.column("D2", "dd.mm.yyyy", 46161) }, "", "", "no time of day"},
		"noise":     {func(b book) { b.column("C2", "0", 3.0000000000000004) }, "", plain, ""},
		"formula":   {func(b book) { must(t, b.SetCellFormula(firstSheet, "F3", "4+1")) }, "", "", "row 3: the cell has a formula with no saved value"},
		"hidden":    {func(b book) { must(t, b.SetRowVisible(firstSheet, 3, false)) }, "", plain, "row 3: hidden"},
		"struck": {func(b book) {
			style, err := b.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
			must(t, err)
			must(t, b.SetCellStyle(firstSheet, "A3", "A3", style))
		}, "", "", `"s1" is struck through`},
		"active sheet": {func(b book) { b.SetActiveSheet(other(b)) }, "", listOf("ETA", "08:00"), `the active one, "Other"`},
		"named sheet":  {func(b book) { other(b) }, "other", listOf("ETA", "08:00"), ""},
		"wrong sheet":  {func(b book) { other(b) }, "Monday", "", `it has "Sheet1", "Other"`},
		"hidden sheet": {func(b book) {
			b.SetActiveSheet(other(b))
			must(t, b.SetSheetVisible(firstSheet, false))
		}, "", listOf("ETA", "08:00"), ""},
	} {
		b := newBook(t)
		test.change(b)
		p, notes, err := kiel(t).ReadShips(b.source(test.sheet), tuesday())
		if test.twin == "" {
			wantError(t, err, test.says)
			continue
		}
		want, _, errTwin := kiel(t).ReadShips(typed(test.twin), tuesday())
		if err != nil || errTwin != nil || !reflect.DeepEqual(p.Instance, want.Instance) || starts(p) != starts(want) {
			t.Errorf("%s: another instance, or the errors %v and %v", name, err, errTwin)
		}
		wantText(t, strings.Join(notes, "\n"), test.says)
	}
}

func TestCapsInAWorkbook(t *testing.T) {
	for format, value := range map[string]float64{"h:mm": 0.0625, "[h]:mm:ss": 0.0625, `0.0 "h"`: 1.5, "General": 90, "hh:mm": 90} {
		b := book{excelize.NewFile(), t}
		b.fill(firstSheet, []any{"Max stop"})
		b.column("B1", format, value)
		for i, row := range [][]any{{"Name", "km from", "km to"}, {"Aue", 0, 1}, {"Zoll", 5, 6}} {
			must(t, b.SetSheetRow(firstSheet, "A1"+string(rune('0'+i)), &row))
		}
		if c, _, err := Read(b.source("")); err != nil || *c.MaxStop != 5400 {
			t.Errorf("%v as %s: another cap, or the error %v", value, format, err)
		}
	}
}
