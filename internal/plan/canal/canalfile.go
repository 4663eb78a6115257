package canal

import (
	"cmp"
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
	colRoom    = "room"
)

const positionWords = "distances positions chainage entfernungen positionen stationierung"

func canalLayout() table.Layout {
	return table.Layout{Kind: "canal file", Example: "Name,km from,km to,Passage number; or for a railway: Station,Tracks,Run (min)",
		Check: checkCanalHeader, Guess: guessCanalColumns, Sort: sortCanalRow,
		Topics: map[string]string{colRun: runWords + " times zeiten"}, Fields: append(lineFields(), []table.Field{
			{Name: colSiding, Headings: "name sidingname sidings weiche weichenname ausweiche ausweichstelle station bahnhof loop passingplace betriebsstelle", Required: true},
			{Name: colKmFrom, Headings: "fromkm kmstart startkm kmvon vonkm kmanfang", Vague: "from start begin von anfang km kilometre kilometer position", Topics: positionWords},
			{Name: colKmTo, Headings: "tokm kmend endkm kmbis biskm kmende", Vague: "to end bis ende", Topics: positionWords},
			{Name: colPassage, Headings: "passage passageno passagenext passagenumbernext nextpassage passagenumberofthenextsection passagenumberofnextsection " +
				"passagezahl passierzahl begegnungsziffer begegnungszahl summenziffer"},
			{Name: colRoom, Headings: "usablelength mooringlength nutzlänge liegelänge platz", Vague: "capacitym kapazitätm"},
		}...)}
}

// checkCanalHeader also keeps a list with From and To, such as another sheet of the workbook, from passing for a canal.
func checkCanalHeader(t *table.Table) {
	if isLine(t) {
		findRunColumns(t)
	} else {
		for _, field := range []string{colKmFrom, colKmTo} {
			if !t.Has(field) {
				t.Lacks(fmt.Sprintf("column %q; a canal file needs a header such as: Name,km from,km to,Passage number; and a line file: Station,Tracks,Run (min)", field))
			}
		}
		for _, f := range lineFields() {
			delete(t.Columns, f.Name)
		}
	}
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
	case t.Cell(row, colSiding) != "" && (from || len(t.Cell(row, colTracks)) == 1):
		return table.Data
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
func Read(src table.Source) (c *Canal, notes []string, err error) { return read(src, canalLayout()) }

// ReadFor is Read for a request with a setting of the room. Under "none", the rules of the first release, a column of
// tracks alone does not make a line of a file that has both kilometres of each place.
func ReadFor(src table.Source, room string) (c *Canal, notes []string, err error) {
	layout := canalLayout()
	layout.Check = func(t *table.Table) {
		if tracks := t.Columns[colTracks]; table.OneOf(room, unlimited) && t.Has(colKmTo) && t.Has(colTracks) {
			if delete(t.Columns, colTracks); isLine(t) {
				t.Columns[colTracks] = tracks
			}
		}
		checkCanalHeader(t)
	}
	return read(src, layout)
}

func read(src table.Source, layout table.Layout) (c *Canal, notes []string, err error) {
	t, err := table.Read(src, layout)
	if err != nil {
		return nil, nil, err
	}
	if len(t.Rows) > maxSidings {
		return nil, nil, fmt.Errorf("the canal has more than the limit of %d sidings", maxSidings)
	}
	if len(t.Rows) < 2 {
		return nil, nil, cmp.Or(t.Err(), errors.New("a canal needs at least two sidings, and a line two stations: one at each end"))
	}
	c = newCanal()
	if isLine(t) {
		c.Speed, c.line = fastest, &line{headway: 120, clearance: 30, stop: 60, placed: t.Has(colKmFrom)}
	}
	disown(t, colRoom, func(cell string) bool { return table.OneOf(cell, yesWords) })
	c.readSidings(t)
	stated := c.readSettings(t)
	if c.line != nil {
		c.readLine(t)
	}
	if err := t.Err(); err != nil {
		return nil, nil, err
	}
	t.NoteUnknownColumns()
	if c.line != nil && stated[SettingHeadway] == 0 {
		t.Notef(`there is no row "Headway", so trains follow each other at %s`, FormatDuration(c.line.headway))
	} else if c.line == nil && !t.Has(colPassage) {
		t.Notef("there is no column %q, so opposing traffic meets only at the places listed", colPassage)
	}
	return c, t.Notes, nil
}

func (c *Canal) readSidings(t *table.Table) {
	rowOf := map[string]int{}
	noun := nounsFor(c.line != nil).Place
	var previous *Siding
	for _, row := range t.Rows {
		s := Siding{Name: table.Printable(t.Raw(row, colSiding)), Passage: readPassage(t, row), Room: readRoom(t, row)}
		switch key := table.Key(s.Name); {
		case key == "":
			t.ProblemIn(row.Number, colSiding, "the %s has no name; give it one with a letter or digit", noun)
		case rowOf[key] != 0:
			t.ProblemIn(row.Number, colSiding, "the %s %s is also in row %d; give each its own name", noun, table.Quote(s.Name), rowOf[key])
		default:
			rowOf[key] = row.Number
		}
		if t.Has(colKmFrom) && s.place(t, row, previous, noun) {
			previous = &s
		}
		c.Sidings = append(c.Sidings, s)
	}
}

// place reads a siding's kilometres, of which a station may have only one, and reports whether there are any.
func (s *Siding) place(t *table.Table, row table.Row, previous *Siding, noun string) bool {
	var hasFrom bool
	s.From, hasFrom = readPosition(t, row, colKmFrom)
	hasTo := hasFrom
	if s.To = s.From; t.Has(colKmTo) {
		s.To, hasTo = readPosition(t, row, colKmTo)
	}
	switch {
	case !hasFrom || !hasTo:
		return false
	case s.To < s.From:
		t.ProblemIn(row.Number, colKmTo, "%s ends before it begins; put the lower kilometre under %q", table.Quote(s.Name), colKmFrom)
	case previous != nil && s.From <= previous.To:
		t.ProblemIn(row.Number, colKmFrom, "%s does not begin after %s ends; list the %ss by rising kilometres, with a section between each two", table.Quote(s.Name), table.Quote(previous.Name), noun)
	}
	return true
}

func readPosition(t *table.Table, row table.Row, field string) (int64, bool) {
	position, _, err := t.Measure(row, field, table.Quantity{Dimension: table.Length, Unit: "km", Min: -20000, Max: 20000})
	if t.Cell(row, field) == "" {
		err = errors.New("is empty; each row needs it, and a siding without length has the same kilometre twice")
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
