package planning

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/displib"
	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// Given is a schedule that a user has handed in. It may break any rule.
type Given struct {
	*model.Schedule

	file     *File
	solution *displib.Solution // what it was made from, if anything
	fixed    []canal.Departure
}

func (g *Given) marks() []canal.Departure {
	if g == nil {
		return nil
	}
	return g.fixed
}

// ReadSchedule reads a schedule, a result, a DISPLIB solution or a timetable. Its errors are of the type *InputError.
func (p *Problem) ReadSchedule(f *File) (*Given, error) {
	g := &Given{file: f}
	if f.isTable() || (p.List != nil || Extension(f.Name) == "txt") && !f.IsJSON() {
		schedule, fixed, notes, err := p.timetable().ReadMarked(f.source(p.request.Sheet))
		if f == p.request.Keep { // every ship that is late makes rows of the old plan stale
			notes = slices.DeleteFunc(notes, func(note string) bool { return strings.HasSuffix(note, canal.StaleNote) })
		}
		p.request.note(f.Name, notes...)
		g.Schedule, g.fixed = schedule, fixed
		return g, f.blame(err)
	}
	return g, f.blame(p.readJSONSchedule(g))
}

var errSolutionWithoutProblem = errors.New("this looks like a DISPLIB solution, but the instance is not a DISPLIB problem")

func (p *Problem) readJSONSchedule(g *Given) error {
	text, err := g.file.json()
	switch {
	case err != nil:
		return err
	case displib.IsProblem(text):
		return errors.New("this looks like a DISPLIB problem, but a solution or a schedule belongs here")
	case !displib.IsSolution(text):
		if g.Schedule, err = model.ReadSchedule(strings.NewReader(text)); err != nil || p.List == nil {
			return err
		}
		return p.followOrigin(g, text)
	case p.displib == nil:
		return errSolutionWithoutProblem
	}
	if g.solution, err = displib.ReadSolution(text); err == nil {
		g.Schedule = p.displib.Schedule(g.solution)
	}
	return err
}

// followOrigin keeps the clock times of a list's result. They count from the first arrival, which an edit may have moved.
func (p *Problem) followOrigin(g *Given, result string) error {
	var file struct {
		Origin *time.Time `json:"origin"`
	}
	if err := json.Unmarshal([]byte(result), &file); err != nil {
		return errors.New(`"origin" is not a time such as 2026-03-13T08:00:00+01:00`)
	} else if file.Origin == nil {
		if g.file == p.request.Keep {
			p.request.note(g.file.Name, fmt.Sprintf(`it has no "origin", so its times are taken to count from %s, the list's first arrival`, p.FormatTime(0)))
		}
		return nil
	}
	const century = 100 * 366 * 24 * 3600
	shift := file.Origin.Unix() - p.List.Clock.At(0).Unix()
	if max(shift, -shift) > century {
		return fmt.Errorf("its times count from %s, but the list's from %s; give the --date that it was made with", file.Origin.Format(time.DateTime), p.List.Clock.Format(0))
	}
	for _, job := range g.Jobs {
		for k := range job.Starts {
			job.Starts[k] += shift
		}
	}
	return nil
}

// HoldsSchedule reports whether a file is a schedule of some instance.
func HoldsSchedule(f *File) bool {
	g, err := (&Problem{shown: &model.Instance{}}).ReadSchedule(f)
	return err == nil && len(g.Jobs) > 0 || errors.Is(err, errSolutionWithoutProblem)
}

// Vouch refuses a schedule that model.Check would judge more kindly than the DISPLIB solution that it was made from.
func (p *Problem) Vouch(g *Given) error {
	if g.solution == nil {
		return nil
	}
	values, violations := p.displib.Check(g.solution)
	if len(violations) > 0 {
		return g.file.blame(errors.New(violations[0].Message))
	}
	if own, _ := model.Check(p.Instance, g.Schedule); own.Lateness != values.Lateness {
		p.request.note(g.file.Name, fmt.Sprintf("its objective is %d, but trains stay on their last tracks longer than they must; without that it is %d",
			values.Lateness, own.Lateness))
	}
	return nil
}
