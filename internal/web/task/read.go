package task

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// reading is what the page shows of a problem. One that cannot be planned has an error, and if possible its cells.
type reading struct {
	Kind     string            `json:"kind"`
	Noun     string            `json:"noun"`
	Error    string            `json:"error,omitempty"`
	Problems []badCell         `json:"problems,omitempty"`
	Notes    []string          `json:"notes,omitempty"`
	Cells    [][]string        `json:"cells,omitempty"`
	Header   int               `json:"header,omitempty"`
	Title    string            `json:"title,omitempty"`
	Jobs     []jobFacts        `json:"jobs,omitempty"`
	Places   []string          `json:"places,omitempty"`
	Begins   string            `json:"begins,omitempty"`
	Usual    map[string]string `json:"usual,omitempty"`
	Commands *commands         `json:"commands,omitempty"`
	View     *diagram.View     `json:"view,omitempty"`
}

type jobFacts struct {
	ID       string `json:"id"`
	Priority int64  `json:"priority"`
	Row      int    `json:"row,omitempty"`
}

func read(request solved) (*reading, error) {
	r, rows := &reading{Kind: "instance", Noun: "job"}, map[string]int{}
	if request.Problem.isList() {
		r.Kind, r.Noun = "list", "ship"
		if editor, err := request.Problem.editor(); err == nil { // otherwise reading says why
			r.Cells, r.Header, r.Noun, rows = editor.Cells(), editor.Header(), editor.Nouns().Job, editor.Rows()
		}
	}
	for i, row := range r.Cells {
		r.Cells[i] = append([]string{}, row...) // not null
	}
	p, err := request.Problem.read(func(note string) { r.Notes = append(r.Notes, note) })
	if errors.Is(err, errMalformed) {
		return nil, err
	} else if err != nil {
		if r.Error = err.Error(); request.Problem.isInRows(err) && r.Cells != nil {
			r.Problems = failureOf(err).Problems
		}
		return r, nil
	}
	r.describe(p, request.Problem, rows)
	var schedule *model.Schedule
	if outcome, err := request.outcome(p); err == nil {
		schedule = outcome.Schedule
	}
	r.Commands = request.Problem.commands(schedule != nil)
	r.View, err = viewOf(p, schedule)
	return r, err
}

func (p Problem) editor() (*canal.Editor, error) {
	r, err := p.request()
	if err != nil {
		return nil, err
	} else if !p.isList() {
		return nil, errors.New("only a list has cells")
	}
	return r.EditList()
}

// isInRows reports whether an error is about rows of the list, and not of the canal or of a plan.
func (p Problem) isInRows(err error) bool {
	_, inRows := errors.AsType[table.Problems](err)
	return inRows && p.isInFile(err)
}

func (p Problem) isInFile(err error) bool {
	blamed, ok := errors.AsType[*planning.InputError](err)
	return ok && blamed.File == p.File.safeName()
}

func (r *reading) describe(p *planning.Problem, given Problem, rows map[string]int) {
	r.Title, r.Begins, r.Places = p.Instance.Name, p.FormatTime(0), placesOf(p)
	for _, job := range p.Shown().Jobs {
		r.Jobs = append(r.Jobs, jobFacts{job.ID, max(job.Weight, 1), rows[job.ID]})
	}
	if p.IsDISPLIB() {
		r.Kind, r.Noun = "displib", "train"
	}
	if p.List != nil {
		r.Title, r.Usual = p.List.Title(), usualSettings(p.List.Canal)
	}
	for _, s := range given.Settings {
		delete(r.Usual, s.Name)
	}
}

// placesOf names a list's sidings or stations, or else the segments.
func placesOf(p *planning.Problem) (places []string) {
	if p.List != nil {
		for _, siding := range p.List.Canal.Sidings {
			places = append(places, siding.Name)
		}
		return places
	}
	for i, segment := range p.Instance.Segments {
		if places = append(places, fmt.Sprintf("segment %d", i+1)); segment.Name != "" {
			places[i] += " (" + segment.Name + ")"
		}
	}
	return places
}

// usualSettings returns a canal's rules as one would type them.
func usualSettings(c *canal.Canal) map[string]string {
	minutes := func(seconds *int64) string {
		if seconds == nil {
			return "none"
		}
		return table.Decimal(float64(*seconds) / 60)
	}
	usual := map[string]string{"max-stop": minutes(c.MaxStop), "max-wait": minutes(c.MaxWait), "speed": table.Decimal(float64(c.Speed) / 1e6),
		"room-gap": table.Decimal(float64(c.RoomGap) / 1e3), "timezone": "none"}
	if c.Zone != nil {
		usual["timezone"] = cmp.Or(c.Zone.String(), "none")
	}
	return usual
}
