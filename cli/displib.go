package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"

	"example.com/siding/internal/displib"
	"example.com/siding/internal/jsonfile"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/model"
)

// displibContext is what a DISPLIB problem knows beyond its instance: its tracks, and the solutions that were read.
type displibContext struct {
	*displib.Problem
	solutions sync.Map // *displib.Solution, by the *model.Schedule made from it
}

// readJSON reads an instance file or a DISPLIB problem.
func (p *problem) readJSON(path string, r io.Reader) error {
	text, err := jsonfile.ReadText(r)
	switch {
	case err != nil:
		return err
	case displib.IsSolution(text):
		return errors.New("this looks like a DISPLIB solution, but a problem belongs here")
	case !displib.IsProblem(text):
		p.instance, err = model.ReadInstance(strings.NewReader(text))
		return err
	}
	read, err := displib.Read(text)
	if err != nil {
		return err
	}
	p.instance, p.displib, p.usualObjective = read.Instance, &displibContext{Problem: read}, model.Lateness
	if path != "-" {
		p.instance.Name = strings.ToValidUTF8(stemOf(filepath.Base(path)), "?")
	}
	return nil
}

// readJSONSchedule reads a schedule, a result or a DISPLIB solution.
func (p *problem) readJSONSchedule(r io.Reader) (*model.Schedule, error) {
	text, err := jsonfile.ReadText(r)
	switch {
	case err != nil:
		return nil, err
	case displib.IsProblem(text):
		return nil, errors.New("this looks like a DISPLIB problem, but a solution or a schedule belongs here")
	case !displib.IsSolution(text):
		return model.ReadSchedule(strings.NewReader(text))
	case p.displib == nil:
		return nil, errSolutionWithoutProblem
	}
	solution, err := displib.ReadSolution(text)
	if err != nil {
		return nil, err
	}
	schedule := p.displib.Schedule(solution)
	p.displib.solutions.Store(schedule, solution)
	return schedule, nil
}

var errSolutionWithoutProblem = errors.New("this looks like a DISPLIB solution, but the instance is not a DISPLIB problem")

// solutionOf returns the DISPLIB solution that a schedule was made from, or nil.
func (p *problem) solutionOf(s *model.Schedule) *displib.Solution {
	if p.displib != nil {
		if solution, found := p.displib.solutions.Load(s); found {
			return solution.(*displib.Solution)
		}
	}
	return nil
}

// vouchFor refuses a schedule that model.Check would judge more kindly than the DISPLIB solution that it was made from.
func (p *problem) vouchFor(path string, s *model.Schedule) error {
	if p.solutionOf(s) == nil {
		return nil
	}
	values, violations := p.check(s)
	if len(violations) > 0 {
		return fmt.Errorf("%s: %s", inputName(path), violations[0].Message)
	}
	if own, _ := model.Check(p.instance, s); own.Lateness != values.Lateness {
		notef("%s: note: its objective is %d, but trains stay on their last tracks longer than they must; without that it is %d",
			inputName(path), values.Lateness, own.Lateness)
	}
	return nil
}

func (k *displibContext) writeSolution(w io.Writer, s *model.Schedule) error {
	solution, err := k.Solution(s)
	if err != nil {
		return err
	}
	return solution.Write(w)
}

func (k *displibContext) diagramOptions() diagram.Options {
	return diagram.Options{Words: diagram.Trains}
}
