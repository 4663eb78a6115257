package canal

import (
	_ "embed" // for the preset
	"encoding/csv"
	"errors"
	"fmt"
	"strings"

	"example.com/siding/internal/plan/table"
)

// kielFile is the preset. It is read like any canal file, so a copy of it cannot give another result.
//
//go:embed kiel.csv
var kielFile string

const maxSidings = 500

// The columns of a canal file.
const (
	colSiding  = "siding"
	colKmFrom  = "km from"
	colKmTo    = "km to"
	colPassage = "passage number"
)

const positionWords = "distances positions chainage entfernungen positionen stationierung"

func canalLayout() table.Layout {
	return table.Layout{Kind: "canal file", Example: "Name,km from,km to,Passage number", Check: refuseList, Sort: sortCanalRow, Fields: []table.Field{
		{Name: colSiding, Headings: "name sidingname sidings weiche weichenname ausweiche ausweichstelle station bahnhof loop passingplace", Required: true},
		{Name: colKmFrom, Headings: "fromkm kmstart startkm kmvon vonkm kmanfang", Vague: "from start begin von anfang km", Topics: positionWords, Required: true},
		{Name: colKmTo, Headings: "tokm kmend endkm kmbis biskm kmende", Vague: "to end bis ende", Topics: positionWords, Required: true},
		{Name: colPassage, Headings: "passage passageno passagenext passagenumbernext nextpassage passagenumberofthenextsection passagenumberofnextsection " +
			"passagezahl passierzahl begegnungsziffer begegnungszahl summenziffer"},
	}}
}

// refuseList keeps a list of ships with From and To, such as another sheet of the workbook, from passing for a canal.
func refuseList(t *table.Table) {
	for _, column := range t.Unknown() {
		if name, _ := table.SplitUnit(column.Heading); table.OneOf(name, "arrival eta ankunft departure abfahrt") {
			t.ProblemAt(t.Header.Number, column.Index, "with the column %s, this is a list of ships or trains and not a canal file", table.Quote(column.Heading))
		}
	}
}

func sortCanalRow(t *table.Table, row table.Row) table.RowKind {
	_, from := table.Number(t.Cell(row, colKmFrom))
	_, to := table.Number(t.Cell(row, colKmTo))
	switch setting, _, _ := settingIn(row); {
	case table.OneOf(t.Cell(row, colSiding), "total sum summe gesamt"):
	case from && to && setting != SettingFollowing:
		return table.Data
	case setting != "":
		return table.Aside
	}
	return table.Unsure
}

// KielRows returns the preset's canal file, to be written out. Numbers are numbers in a workbook.
func KielRows() (rows [][]table.Cell, header int, err error) {
	for line := range strings.Lines(kielFile) {
		var row []table.Cell
		if line != "\n" {
			cells, err := csv.NewReader(strings.NewReader(line)).Read()
			if err != nil {
				return nil, 0, err
			}
			row = table.Texts(cells...)
		} else {
			header = len(rows) + 1
		}
		for i := range row {
			if value, ok := table.Number(row[i].Text); ok {
				row[i].Number, row[i].Format = value, "General"
			}
		}
		rows = append(rows, row)
	}
	return rows, header, nil
}

// Read reads a canal file. The notes say what it passed over.
func Read(src table.Source) (c *Canal, notes []string, err error) {
	t, err := table.Read(src, canalLayout())
	if err != nil {
		return nil, nil, err
	}
	if len(t.Rows) > maxSidings {
		return nil, nil, fmt.Errorf("the canal has more than the limit of %d sidings", maxSidings)
	}
	c = newCanal()
	c.readSettings(t)
	c.readSidings(t)
	if err := t.Err(); err != nil {
		return nil, nil, err
	}
	if len(c.Sidings) < 2 {
		return nil, nil, errors.New("a canal needs at least two sidings, one at each end")
	}
	t.NoteUnknownColumns()
	if !t.Has(colPassage) {
		t.Notef("there is no column %q, so opposing ships meet only in sidings", colPassage)
	}
	return c, t.Notes, nil
}

func (c *Canal) readSidings(t *table.Table) {
	rowOf := map[string]int{}
	var previous *Siding
	for _, row := range t.Rows {
		s := Siding{Name: table.Printable(t.Cell(row, colSiding))}
		switch key := table.Key(s.Name); {
		case key == "":
			t.ProblemIn(row.Number, colSiding, "the siding has no name; give it one with a letter or digit")
		case rowOf[key] != 0:
			t.ProblemIn(row.Number, colSiding, "the siding %s is also in row %d; give each its own name", table.Quote(s.Name), rowOf[key])
		default:
			rowOf[key] = row.Number
		}
		s.Passage = readPassage(t, row)
		var hasFrom, hasTo bool
		s.From, hasFrom = readPosition(t, row, colKmFrom)
		s.To, hasTo = readPosition(t, row, colKmTo)
		switch {
		case !hasFrom || !hasTo:
			continue
		case s.To < s.From:
			t.ProblemIn(row.Number, colKmTo, "%s ends before it begins; put the lower kilometre under %q", table.Quote(s.Name), colKmFrom)
		case previous != nil && s.From <= previous.To:
			t.ProblemIn(row.Number, colKmFrom, "%s does not begin after %s ends; list the sidings by rising kilometres, with a section between each two", table.Quote(s.Name), table.Quote(previous.Name))
		}
		c.Sidings, previous = append(c.Sidings, s), &s
	}
}

func readPosition(t *table.Table, row table.Row, field string) (int64, bool) {
	position, _, err := t.Measure(row, field, table.Quantity{Dimension: table.Length, Unit: "km", Min: -20000, Max: 20000})
	if t.Cell(row, field) == "" {
		err = errors.New("is empty; a siding without length has the same kilometre twice")
	}
	if err != nil {
		t.ProblemIn(row.Number, field, "%s %v", field, err)
	}
	return position, err == nil
}

func readPassage(t *table.Table, row table.Row) int64 {
	cell := t.Optional(row, colPassage)
	if cell == "" || table.OneOf(cell, "none keine") {
		return 0
	}
	passage, err := wholeNumber(cell, 0, 99)
	if err != nil {
		t.ProblemIn(row.Number, colPassage, "%s %v; leave it empty if no ships may meet on the next section", colPassage, err)
	}
	return passage
}

func wholeNumber(cell string, least, most int64) (int64, error) {
	n, err := table.Integer(cell)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%s is not a whole number from %d to %d", table.Quote(cell), least, most)
	}
	return n, nil
}
