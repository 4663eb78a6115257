package task

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// change is one edit. openapi.json says which fields each kind has.
type change struct {
	Kind     string    `json:"kind"`
	Job      string    `json:"job"`
	Leg      int       `json:"leg"`
	By       int64     `json:"by"`
	At       int64     `json:"at"`
	Priority int64     `json:"priority"`
	Name     string    `json:"name"`
	Place    string    `json:"place"`
	Other    string    `json:"other"`
	Time     string    `json:"time"`
	Until    string    `json:"until"`
	Row      int       `json:"row"`
	Column   int       `json:"column"`
	Text     string    `json:"text"`
	Cells    []string  `json:"cells"`
	Settings []Setting `json:"settings"`
	Canal    *File     `json:"canal"`
}

type editRequest struct {
	solved
	Change change `json:"change"`
}

type edited struct {
	Problem Problem `json:"problem"`
	Title   string  `json:"title"`
}

// editing is a change on its way. Its methods alter Problem, and return the step's title.
type editing struct {
	solved
	change
	before *planning.Problem // nil for a kind that mends
}

type editKind struct {
	apply func(*editing) (string, error)
	mends bool // it works on a problem that cannot be planned, and may leave one
}

func editKinds() map[string]editKind {
	return map[string]editKind{
		"cell": {(*editing).typeCell, true}, "settings": {(*editing).changeSettings, true}, "lift": {(*editing).lift, true},
		"delay": {apply: (*editing).delay}, "add": {apply: (*editing).add}, "cancel": {apply: (*editing).cancel},
		"priority": {apply: (*editing).setPriority}, "close": {apply: (*editing).close}, "now": {apply: (*editing).setNow},
		"hold": {apply: (*editing).hold}, "drag": {apply: (*editing).drag}, "first": {apply: (*editing).letGoFirst},
	}
}

func edit(request editRequest) (_ *edited, err error) {
	e := &editing{solved: request.solved, change: request.Change}
	kind, known := editKinds()[e.Kind]
	if !known {
		return nil, fmt.Errorf("%w: there is no kind of change %.40q", errMalformed, e.Kind)
	}
	if !kind.mends {
		if e.before, err = e.Problem.read(nil); err != nil {
			return nil, err
		}
	}
	earlier := slices.Clone(e.Problem.Settings)
	title, err := kind.apply(e)
	if err != nil {
		return nil, err
	}
	p := &e.Problem
	if p.Start, p.Keep = cmp.Or(e.plan(), p.Start), cmp.Or(e.plan(), p.Keep); p.setting(setNow) == "" {
		p.Keep = nil
	}
	if err := p.dropWhatNoLongerFits(earlier); err != nil && (!kind.mends || !p.isInFile(err)) {
		return nil, err
	}
	return &edited{*p, title}, nil
}

// dropWhatNoLongerFits reads the problem, if need be without a start that it cannot use, and without the earlier holds
// and orders of jobs that have gone.
func (p *Problem) dropWhatNoLongerFits(earlier []Setting) error {
	for {
		_, err := p.read(nil)
		blamed, ok := errors.AsType[*planning.InputError](err)
		if !ok {
			return err
		}
		switch wish := (Setting{blamed.Setting, blamed.Value}); {
		case p.Start != nil && blamed.File == p.Start.safeName():
			p.Start = nil
		case (wish.Name == setHold || wish.Name == setFirst) && slices.Contains(earlier, wish) && slices.Contains(p.Settings, wish):
			p.drop(func(s Setting) bool { return s == wish })
		default:
			return err
		}
	}
}

func (e *editing) changeSettings() (string, error) {
	var changed []string
	if !reflect.DeepEqual(e.Canal, e.Problem.Canal) {
		e.Problem.useCanal(e.Canal)
		e.Result, changed = nil, []string{"the canal"}
	}
	for _, s := range e.Settings {
		if e.Problem.setting(s.Name) != s.Value {
			e.Problem.set(s.Name, s.Value)
			changed = append(changed, fmt.Sprintf("--%s to %s", s.Name, cmp.Or(s.Value, "the usual")))
		}
	}
	return "Set " + cmp.Or(strings.Join(changed, ", "), "nothing new"), nil
}

func (e *editing) lift() (string, error) {
	e.Problem.drop(func(s Setting) bool { return slices.Contains(e.Settings, s) })
	var lifted []string
	for _, s := range e.Settings {
		what := map[string]string{setNow: "the time now", setClose: "the closure", setHold: "the hold", setFirst: "the order"}[s.Name]
		lifted = append(lifted, fmt.Sprintf("%s (%s)", cmp.Or(what, "--"+s.Name), strings.ReplaceAll(s.Value, ",", ", ")))
	}
	return "Lifted " + strings.Join(lifted, ", "), nil
}

// job returns the index of the change's job.
func (e *editing) job() (int, error) {
	j := slices.IndexFunc(e.before.Shown().Jobs, func(job model.Job) bool { return job.ID == e.Job })
	if j < 0 {
		return 0, fmt.Errorf("there is no %.200q in this problem", e.Job)
	}
	return j, nil
}
