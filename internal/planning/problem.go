package planning

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/displib"
	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// Problem is a request that has been read. Nothing changes it afterwards.
type Problem struct {
	Name      string          // of its file
	Instance  *model.Instance // what is solved, checked and certified
	Objective model.Objective // what to minimise unless the user says otherwise
	List      *canal.Plan     // nil unless it is a list; its instance is Shown
	Now       *int64
	Warnings  []string // the rules that the past has broken, and the wishes that cannot be met

	request Request
	displib *displib.Problem // nil unless it is one
	shown   *model.Instance

	kept, start   *Given // either may be nil
	marks         map[canal.Departure]canal.Mark
	orders        []order
	overdue       map[capOf]bool // see excuseCaps
	hiddenWaiting int64          // see hideStops
}

// Read reads a request. Its errors are of the type *InputError.
func Read(r Request) (*Problem, error) {
	p := &Problem{Name: r.Instance.Name, Objective: model.Waiting, request: r}
	c, dates, err := r.listRules()
	if err != nil {
		return nil, err
	}
	switch f := r.Instance; {
	case c != nil && !f.IsJSON():
		var notes []string
		p.List, notes, err = c.ReadShips(r.listSource(), dates)
		if r.note(p.Name, notes...); err == nil {
			p.Instance, p.Objective = p.List.Instance, p.List.Objective()
		}
	case f.isTable():
		err = errNoCanal
	default:
		if len(r.Settings) > 0 {
			r.note(p.Name, fmt.Sprintf("--%s applies only to a table of ships", r.Settings[0].Name))
		}
		err = p.readJSON(f)
	}
	if err != nil {
		return nil, r.Instance.blame(err)
	}
	p.shown = p.Instance
	if err := p.adjust(); err != nil {
		return nil, err
	}
	return p, nil
}

// readJSON reads an instance file or a DISPLIB problem.
func (p *Problem) readJSON(f *File) error {
	text, err := f.json()
	switch {
	case err != nil:
		return err
	case displib.IsSolution(text):
		return errors.New("this looks like a DISPLIB solution, but a problem belongs here")
	case !displib.IsProblem(text):
		p.Instance, err = model.ReadInstance(strings.NewReader(text))
		return err
	}
	if p.displib, err = displib.Read(text); err != nil {
		return err
	}
	p.Instance, p.Objective = p.displib.Instance, model.Lateness
	if Extension(f.Name) != "" {
		p.Instance.Name = strings.ToValidUTF8(Stem(filepath.Base(f.Name)), "?")
	}
	return nil
}

// Shown returns the instance as people see it, in timetables and diagrams. It has the jobs and routes of Instance,
// but neither fixes the past nor excuses it.
func (p *Problem) Shown() *model.Instance { return p.shown }

// IsDISPLIB reports whether the problem came as one of that benchmark.
func (p *Problem) IsDISPLIB() bool { return p.displib != nil }

// IsWeighted reports whether some job counts more than others.
func IsWeighted(in *model.Instance) bool {
	return slices.ContainsFunc(in.Jobs, func(job model.Job) bool { return job.Weight > 1 })
}

// ParseTime reads a clock time for a list, and else a whole number.
func (p *Problem) ParseTime(text string) (int64, error) {
	if p.List != nil {
		return p.List.ParseTime(text)
	}
	return table.Integer(text)
}

// Origin returns the clock time of a list's time 0, as a result file states it, and else "".
func (p *Problem) Origin() string {
	if p.List == nil {
		return ""
	}
	return p.List.Clock.At(0).UTC().Format(time.RFC3339)
}

// Rules says under which rules a list is planned, where there is a choice.
func (p *Problem) Rules() string {
	if p.List == nil {
		return ""
	}
	return p.List.Canal.RoomRules()
}

func (p *Problem) timetable() *canal.Timetable {
	if p.List == nil {
		return canal.PlainTimetable(p.shown)
	}
	return p.List.Timetable()
}
