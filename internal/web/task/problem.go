package task

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// File is a file's content. Its name tells its kind and names downloads, and is never opened.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data,omitempty"`
	Text string `json:"text,omitempty"` // in place of Data
}

// Setting is a flag of "siding solve".
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Problem is what a command line would hold, with contents in place of paths.
type Problem struct {
	File     File      `json:"file"`
	Canal    *File     `json:"canal,omitempty"` // nil is the Kiel Canal
	Settings []Setting `json:"settings,omitempty"`
	Start    *File     `json:"start,omitempty"`
	Keep     *File     `json:"keep,omitempty"`
}

// Source tells whether two problems are the same.
func (p Problem) Source() string {
	text, _ := json.Marshal(p) // strings and bytes cannot fail
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// The settings that are not a list's.
const (
	setObjective = "objective"
	setTimeLimit = "time-limit"
	setSheet     = "sheet"
	setSoftCaps  = "soft-caps"
	setNow       = "now"
	setHold      = "hold"
	setFirst     = "first"
	setClose     = "close"
)

func (p Problem) setting(name string) (value string) {
	for _, s := range p.Settings {
		if s.Name == name {
			value = s.Value
		}
	}
	return value
}

func (p *Problem) drop(unwanted func(Setting) bool) {
	p.Settings = slices.DeleteFunc(p.Settings, unwanted)
}

// set replaces a setting. An empty value removes it.
func (p *Problem) set(name, value string) {
	if p.drop(func(s Setting) bool { return s.Name == name }); value != "" {
		p.Settings = append(p.Settings, Setting{name, value})
	}
}

func (f *File) content() []byte {
	if f.Data == nil {
		return []byte(f.Text)
	}
	return f.Data
}

// safeName is the name without folders, and without what a file system or a command would take amiss.
func (f *File) safeName() string {
	const longest = 80
	name := []rune(f.Name[strings.LastIndexAny(f.Name, `/\`)+1:])
	for i, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsMark(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" .-_()+,", r) {
			name[i] = '_'
		}
	}
	return cmp.Or(strings.Trim(string(name[max(0, len(name)-longest):]), " .-"), "list")
}

// input keeps nil.
func (f *File) input() *planning.File {
	if f == nil {
		return nil
	}
	return &planning.File{Name: f.safeName(), Data: f.content()}
}

func (p Problem) isList() bool { return !p.File.input().IsJSON() }

// request returns the problem as the command would hand it on.
func (p Problem) request() (planning.Request, error) {
	r := planning.Request{Instance: p.File.input(), Start: p.Start.input(), Keep: p.Keep.input(), Replan: true}
	if p.isList() {
		r.Canal = cmp.Or(p.Canal.input(), planning.Kiel())
	}
	for _, s := range p.Settings {
		switch s.Name {
		case setTimeLimit:
		case setObjective:
			if !slices.Contains([]model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}, model.Objective(s.Value)) {
				return r, fmt.Errorf("--objective %.40q: choose from waiting, completion, makespan, lateness", s.Value)
			}
		case setSheet:
			r.Sheet = s.Value
		case setSoftCaps:
			if r.SoftCaps = true; s.Value != "true" {
				return r, fmt.Errorf(`--soft-caps %.40q: write "true", or leave the setting out`, s.Value)
			}
		case setNow:
			r.Now = s.Value
		case setHold:
			r.Holds = append(r.Holds, s.Value)
		case setFirst:
			r.Firsts = append(r.Firsts, s.Value)
		default:
			if !slices.Contains(planning.ListSettings(), s.Name) {
				return r, fmt.Errorf("%w: there is no setting %.40q", errMalformed, s.Name)
			}
			r.Settings = append(r.Settings, planning.Setting(s))
		}
	}
	return r, nil
}

// read passes the notes on the problem's own files to note, which may be nil.
func (p Problem) read(note func(string)) (*planning.Problem, error) {
	r, err := p.request()
	if err != nil {
		return nil, err
	}
	r.Note = func(n planning.Note) {
		if note != nil && n.File == r.Instance.Name {
			note(n.Text)
		} else if note != nil && r.Canal != nil && n.File == r.Canal.Name {
			note(n.File + ": " + n.Text)
		}
	}
	return planning.Read(r)
}
