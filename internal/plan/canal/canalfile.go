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

func canalLayout() table.Layout {
	return table.Layout{Kind: "canal file", Example: "Name,km from,km to,Passage number", Fields: []table.Field{
		{Name: colSiding, Headings: "name sidingname sidings weiche weichenname ausweiche ausweichstelle station bahnhof loop passingplace", Required: true},
		{Name: colKmFrom, Headings: "fromkm kmstart startkm kmvon vonkm kmanfang", Vague: "from start begin von anfang km", Required: true},
		{Name: colKmTo, Headings: "tokm kmend endkm kmbis biskm kmende", Vague: "to end bis ende", Required: true},
		{Name: colPassage, Headings: "passage passageno passagenext passagenumbernext nextpassage passagenumberofthenextsection passagenumberofnextsection " +
			"passagezahl passierzahl begegnungsziffer begegnungszahl summenziffer"},
	}}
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
func Read(data []byte) (c *Canal, notes []string, err error) {
	t, err := table.Read(data, canalLayout())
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

// readSettings reads the rows above the header. A row of one cell is a title, unless it reads "setting: value".
func (c *Canal) readSettings(t *table.Table) {
	vocabulary := table.NewVocabulary(settingFields())
	seen := map[string]int{}
	for _, row := range t.Above {
		cells := row.Filled()
		if i := strings.IndexAny(cells[0], ":="); i > 0 && len(cells) == 1 && i+1 < len(cells[0]) {
			if setting, _ := vocabulary.Find(cells[0][:i]); setting != "" {
				cells = []string{cells[0][:i], strings.TrimSpace(cells[0][i+1:])}
			}
		}
		setting, unit := vocabulary.Find(cells[0])
		switch {
		case strings.HasPrefix(cells[0], "#") || strings.HasPrefix(cells[0], "sep="):
		case setting == "" && len(cells) > 1:
			t.Notef("row %d: ignored, because %s is not one of the settings: %s", row.Number, table.Quote(cells[0]), settingNames())
		case setting == "":
		case seen[setting] != 0:
			t.Problemf(row.Number, "row %d has already set the %s; remove one", seen[setting], setting)
		default:
			seen[setting] = row.Number
			if err := c.set(setting, cells[1:], unit); err != nil {
				t.Problemf(row.Number, "%s: %v", setting, err)
			}
		}
	}
}

func (c *Canal) readSidings(t *table.Table) {
	rowOf := map[string]int{}
	var previous *Siding
	for _, row := range t.Rows {
		s := Siding{Name: table.Printable(t.Cell(row, colSiding))}
		switch key := table.Key(s.Name); {
		case key == "":
			t.Problemf(row.Number, "the siding has no name; give it one with a letter or digit")
		case table.OneOf(s.Name, "total sum summe gesamt"):
			t.Problemf(row.Number, "%s is a row of sums, not a siding; remove it", table.Quote(s.Name))
		case rowOf[key] != 0:
			t.Problemf(row.Number, "the siding %s is also in row %d; give each its own name", table.Quote(s.Name), rowOf[key])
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
			t.Problemf(row.Number, "%s ends before it begins; put the lower kilometre under %q", table.Quote(s.Name), colKmFrom)
		case previous != nil && s.From <= previous.To:
			t.Problemf(row.Number, "%s does not begin after %s ends; list the sidings by rising kilometres, with a section between each two", table.Quote(s.Name), table.Quote(previous.Name))
		}
		c.Sidings, previous = append(c.Sidings, s), &s
	}
}

func readPosition(t *table.Table, row table.Row, field string) (int64, bool) {
	cell := t.Cell(row, field)
	position, err := table.Quantity{Dimension: table.Length, Unit: "km", Min: -20000, Max: 20000}.Parse(cell, t.Columns[field].Unit)
	if cell == "" {
		err = errors.New("is empty; a siding without length has the same kilometre twice")
	}
	if err != nil {
		t.Problemf(row.Number, "%s %v", field, err)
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
		t.Problemf(row.Number, "%s %v; leave it empty if no ships may meet on the next section", colPassage, err)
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
