package canal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/siding/internal/plan/table"
)

// Editor changes a list in the planner's own layout. Each edit returns a new file, which holds only the list's sheet,
// and leaves the editor as it was.
type Editor struct {
	*shipReader
	sheet string
	dates Dates
	ships []ship
	clock Clock
	err   error // why the list cannot be planned
}

// Edit opens a list, also one with bad rows. It fails only if it finds no header.
func (c *Canal) Edit(src table.Source, dates Dates) (*Editor, error) {
	t, trains, err := c.readList(src)
	if t == nil {
		return nil, err
	}
	e := &Editor{shipReader: &shipReader{canal: c, t: t, trains: trains, sidings: c.index()}, sheet: src.Sheet, dates: dates, err: err}
	if err == nil {
		e.ships, e.clock, e.err = e.readRows(dates)
	}
	return e, nil
}

// Cells returns the list at the rows and columns that a table.Problem names.
func (e *Editor) Cells() [][]string { return e.t.Grid() }

// Header returns the number of the row of headings.
func (e *Editor) Header() int { return e.t.Header.Number }

// Nouns returns the list's own.
func (e *Editor) Nouns() Nouns { return nounsFor(e.trains) }

// Rows returns the row of each job.
func (e *Editor) Rows() map[string]int {
	rows := make(map[string]int, len(e.ships))
	for _, s := range e.ships {
		rows[s.name] = s.row
	}
	return rows
}

// Format returns that of the files which the edits return: "xlsx" or "csv".
func (e *Editor) Format() string {
	if e.t.Workbook {
		return "xlsx"
	}
	return "csv"
}

// SetCell types a text into a cell, which may be in a new last row. The new list may have bad rows.
func (e *Editor) SetCell(row, column int, text string) ([]byte, error) {
	cells, err := e.faithfulCells()
	if err != nil {
		return nil, err
	}
	if row < 1 || row > len(cells)+1 || column < 1 || column > table.MaxColumns {
		return nil, fmt.Errorf("the list has no cell in row %d and column %d", row, column)
	}
	cells.set(row, column-1, text)
	for line := &cells[row-1]; len(*line) > len(e.t.Header.Cells) && (*line)[len(*line)-1] == ""; {
		*line = (*line)[:len(*line)-1]
	}
	data, _, err := e.save(cells)
	return data, err
}

// grid is a list's cells. Its rows count from 1, and its columns from 0.
type grid [][]string

func (g *grid) set(row, index int, text string) {
	*g = append(*g, make(grid, max(0, row-len(*g)))...)
	line := &(*g)[row-1]
	*line = append(*line, make([]string, max(0, index+1-len(*line)))...)
	(*line)[index] = text
}

var errNotEditable = errors.New("this cannot be changed here without changing how other rows are read; make the change in your own file, and open that")

// faithfulCells returns cells that say what the file says. A workbook can say more than its cells' texts, such as
// that a formula was never worked out; such a cell stays bad until it is typed.
func (e *Editor) faithfulCells() (grid, error) {
	cells := grid(e.Cells())
	_, copied, err := e.save(cells)
	if err != nil {
		return nil, err
	}
	if e.err == nil && (copied.err != nil || !sameShips(e.ships, copied.ships)) {
		return nil, errNotEditable
	}
	problems, _ := errors.AsType[table.Problems](e.err)
	left, _ := errors.AsType[table.Problems](copied.err)
	stillBad := map[[2]int]bool{}
	for _, p := range left {
		stillBad[[2]int{p.Row, p.Column}] = true
	}
	for _, p := range problems {
		if p.Column > 0 && !stillBad[[2]int{p.Row, p.Column}] {
			cells.set(p.Row, p.Column-1, "#VALUE!")
		}
	}
	return cells, nil
}

// save writes the cells as a file, and reads that back.
func (e *Editor) save(cells grid) ([]byte, *Editor, error) {
	rows := make([][]table.Cell, len(cells))
	for i, texts := range cells {
		rows[i] = table.Texts(texts...)
		for k, text := range texts {
			if number, err := strconv.ParseFloat(text, 64); err == nil && 0 <= number && number < 1e15 && table.Decimal(number) == text {
				rows[i][k].Number, rows[i][k].Format = number, "General"
			}
		}
	}
	var file bytes.Buffer
	if err := table.Write(&file, e.Format(), cmp.Or(e.sheet, "List"), rows, e.Header()-1); err != nil {
		return nil, nil, err
	}
	saved, err := e.canal.Edit(table.Source{Data: file.Bytes()}, e.dates)
	return file.Bytes(), saved, err
}

func sameShips(a, b []ship) bool {
	return slices.EqualFunc(a, b, func(s, t ship) bool { return s.facts() == t.facts() })
}

// facts leaves out the row, and the name, whose number for a later passage may change.
func (s ship) facts() string {
	at := func(m *moment) any {
		if m == nil {
			return nil
		}
		return m.instant
	}
	calls := map[int][3]any{}
	for station, c := range s.calls {
		calls[station] = [3]any{c.stop, at(c.arrival), at(c.departure)}
	}
	return fmt.Sprintln(s.direction, s.first, s.last, at(s.ready), at(s.departed), at(s.due), s.group, s.length, s.speed, max(s.priority, 1), s.runs, calls)
}
