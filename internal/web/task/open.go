package task

import (
	"errors"
	"fmt"
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/table"
)

type openRequest struct {
	Files   []File   `json:"files"`
	Problem *Problem `json:"problem"` // that is open, if any
}

type opened struct {
	edited
	IsNew bool `json:"isNew"`
}

// open tells a list from its canal by their contents. A canal alone is for the list that is open, and a list alone is
// for the canal that is open if it fits that.
func open(request openRequest) (*opened, error) {
	if len(request.Files) < 1 || len(request.Files) > 2 {
		return nil, errors.New("give one list or instance, and at most one canal or line file with it")
	}
	current, files := request.Problem, request.Files
	if len(files) == 2 {
		if isCanal(files[0]) {
			slices.Reverse(files)
		}
		if !isCanal(files[1]) {
			return nil, fmt.Errorf("neither %s nor %s can be read as a canal or line file; open one list at a time", files[0].safeName(), files[1].safeName())
		}
		return newWork(Problem{File: files[0], Canal: &files[1]})
	}
	file := files[0]
	if _, err := (Problem{File: file}).read(nil); err != nil && isCanal(file) {
		if current == nil || !current.isList() {
			return nil, fmt.Errorf("%s describes a canal or a line; open it together with its list", file.safeName())
		}
		current.useCanal(&file)
		return &opened{edited: edited{*current, "Used " + file.safeName()}}, nil
	}
	if current != nil && current.Canal != nil {
		onSame := Problem{File: file, Canal: current.Canal}
		if _, err := onSame.read(nil); err == nil && onSame.isList() {
			return newWork(onSame)
		}
	}
	return newWork(Problem{File: file})
}

func isCanal(f File) bool {
	_, _, err := canal.Read(table.Source{Data: f.content()})
	return err == nil
}

// Mendable returns why a problem cannot be planned, unless the cause is in cells that the page can show.
func (p Problem) Mendable() error {
	if _, err := p.editor(); err == nil {
		return nil
	}
	_, err := p.read(nil)
	return err
}

func newWork(p Problem) (*opened, error) {
	if err := p.Mendable(); err != nil {
		return nil, err
	}
	p.File.Name = p.File.safeName()
	return &opened{edited{p, "Opened " + p.File.Name}, true}, nil
}

// useCanal drops all that speaks of the old canal's places.
func (p *Problem) useCanal(f *File) {
	p.Canal, p.Start, p.Keep = f, nil, nil
	p.drop(func(s Setting) bool { return slices.Contains([]string{setClose, setHold, setFirst, setNow}, s.Name) })
}
