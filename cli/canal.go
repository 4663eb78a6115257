package cli

import (
	"cmp"
	"io"
	"sync"

	"example.com/siding"
	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// canalContext is what a ship list knows beyond its instance: the sidings and the clock.
type canalContext struct {
	*canal.Plan
	files sync.Map // the content of the file of each schedule that was read
}

func (k *canalContext) diagramOptions() diagram.Options { return k.Diagram() }

// readTable passes a file's content to read, and shows the notes that come back. The caller puts path before an error.
// sheet is read if the file is a workbook that has it.
func readTable[T any](path, sheet string, r io.Reader, read func(table.Source) (T, []string, error)) (value T, _ error) {
	src, err := table.SourceOf(r)
	if err != nil {
		return value, err
	}
	src.Sheet, src.OrAnother = sheet, true
	value, notes, err := read(src)
	for _, note := range notes {
		notef("%s: note: %s", inputName(path), note)
	}
	return value, err
}

// loadShipList reads a table of ships or trains. The caller puts path before an error.
func (p *problem) loadShipList(o *shipListOptions, path string, r io.Reader) error {
	plan, err := readTable(path, p.sheet, r, func(src table.Source) (*canal.Plan, []string, error) {
		src.OrAnother = false
		return o.canal.ReadShips(src, o.dates)
	})
	if err != nil {
		return err
	}
	p.instance, p.canal, p.usualObjective = plan.Instance, &canalContext{Plan: plan}, plan.Objective()
	return nil
}

// parseTime reads a flag's TIME: a clock time for a list, and else a whole number. Its errors exit 2.
func (p *problem) parseTime(flag, text string) (t int64, err error) {
	if p.canal != nil {
		t, err = p.canal.ParseTime(text)
	} else {
		t, err = table.Integer(text)
	}
	if err != nil {
		return 0, badInputf("--%s: %w", flag, err)
	}
	return t, nil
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
	return readTable(path, p.sheet, r, p.timetable().Read)
}

// writeTimetable writes a result that has a schedule, in the format "csv", "xlsx" or "txt".
func writeTimetable(w io.Writer, format string, p *problem, result *siding.Result) error {
	return p.timetable().Write(w, format, result.Schedule)
}

// printTimetable writes a timetable as text. It ends the text result of a ship list, in place of printStops.
func printTimetable(w io.Writer, p *problem, s *model.Schedule) error {
	return p.timetable().WriteText(w, s)
}

// check is model.Check, with a ship list's violations told in clock times and the sidings' names.
// A DISPLIB solution is judged by DISPLIB's rules.
func (p *problem) check(s *model.Schedule) (model.Values, []model.Violation) {
	if solution := p.solutionOf(s); solution != nil {
		return p.displib.Check(solution)
	}
	if p.canal != nil {
		return p.canal.Check(s)
	}
	return model.Check(p.instance, s)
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
