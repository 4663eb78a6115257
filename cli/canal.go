package cli

import (
	"cmp"
	"io"

	"example.com/siding"
	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// canalContext is what a ship list knows beyond its instance: the sidings and the clock.
type canalContext struct{ *canal.Plan }

func (k *canalContext) diagramOptions() diagram.Options {
	options := diagram.Options{Title: k.Canal.Title(), Clock: k.Clock.At}
	for _, s := range k.Canal.Sidings {
		from, to := s.Kilometres()
		options.Sidings = append(options.Sidings, diagram.Siding{Name: s.Name, FromKm: from, ToKm: to})
	}
	return options
}

// readTable passes a file's content to read, and shows the notes that come back. The caller puts path before an error.
func readTable[T any](path string, r io.Reader, read func([]byte) (T, []string, error)) (value T, _ error) {
	data, err := io.ReadAll(io.LimitReader(r, table.MaxBytes+1))
	if err != nil {
		return value, err
	}
	value, notes, err := read(data)
	for _, note := range notes {
		notef("%s: note: %s", inputName(path), note)
	}
	return value, err
}

// loadShipList reads a table of ships. The caller puts path before an error.
func loadShipList(o *shipListOptions, path string, r io.Reader) (*model.Instance, *canalContext, error) {
	plan, err := readTable(path, r, func(data []byte) (*canal.Plan, []string, error) { return o.canal.ReadShips(data, o.dates) })
	if err != nil {
		return nil, nil, err
	}
	return plan.Instance, &canalContext{plan}, nil
}

// timetable also works without an instance, for a caller that only asks whether a file holds a timetable.
func (p *problem) timetable() *canal.Timetable {
	if p.canal == nil {
		return canal.PlainTimetable(cmp.Or(p.instance, &model.Instance{}))
	}
	return p.canal.Timetable()
}

// readTimetable reads a schedule from a table. The caller puts path before an error.
func readTimetable(p *problem, path string, r io.Reader) (*model.Schedule, error) {
	return readTable(path, r, p.timetable().Read)
}

// writeTimetable writes a result that has a schedule, in the format "csv", "xlsx" or "txt".
func writeTimetable(w io.Writer, format string, p *problem, result *siding.Result) error {
	if format == "txt" {
		return printTimetable(w, p, result.Schedule)
	}
	rows, err := p.timetable().Rows(result.Schedule)
	if err != nil {
		return err
	}
	return writeTable(w, format, "Timetable", rows, 0)
}

// writeTable writes the format "xlsx", or else CSV.
func writeTable(w io.Writer, format, sheet string, rows [][]table.Cell, header int) error {
	if format == "xlsx" {
		return table.WriteWorkbook(w, sheet, rows, header)
	}
	return table.WriteCSV(w, rows)
}

// printTimetable writes a timetable as text. It ends the text result of a ship list, in place of printStops.
func printTimetable(w io.Writer, p *problem, s *model.Schedule) error {
	if p.canal != nil {
		if _, err := io.WriteString(w, p.canal.Title()+"\n\n"); err != nil {
			return err
		}
	}
	return p.timetable().WriteText(w, s)
}

// check is model.Check, with a ship list's violations told in clock times and the sidings' names.
// A DISPLIB solution is judged by DISPLIB's rules.
func (p *problem) check(s *model.Schedule) (model.Values, []model.Violation) {
	if solution := p.solutionOf(s); solution != nil {
		return p.displib.Check(solution)
	}
	values, violations := model.Check(p.instance, s)
	if p.canal != nil && len(violations) > 0 {
		p.canal.Explain(s, violations)
	}
	return values, violations
}

// adviseOnCaps tells the planner of a ship list that got no schedule which settings to change.
func (p *problem) adviseOnCaps(result *siding.Result) {
	if p.canal == nil || result.Schedule != nil || p.canal.CapAdvice() == "" {
		return
	}
	if result.Status == siding.Infeasible {
		notef("no schedule keeps to the caps: %s", p.canal.CapAdvice())
	} else {
		notef("the caps may leave no schedule: %s", p.canal.CapAdvice())
	}
}
