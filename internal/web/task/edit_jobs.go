package task

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// These edits change the problem's file: a list in its own layout, and anything else as a JSON instance.

const editedMark = "-edited"

func (p *Problem) rewrite(format string, data []byte) {
	p.File = File{Name: p.names().stem + editedMark + "." + format, Data: data}
}

func (e *editing) editList(change func(*canal.Editor) ([]byte, error)) error {
	editor, err := e.Problem.editor()
	if err != nil {
		return err
	}
	data, err := change(editor)
	if err == nil {
		e.Problem.rewrite(editor.Format(), data)
	}
	return err
}

// editInstance changes the instance as its file gives it, without the past or any hold.
func (e *editing) editInstance(change func(*model.Instance)) error {
	plain, err := Problem{File: e.Problem.File}.read(nil)
	if err != nil {
		return err
	}
	change(plain.Instance)
	var data bytes.Buffer
	if err := errors.Join(plain.Instance.Validate(), model.WriteInstance(&data, plain.Instance)); err != nil {
		return err
	}
	if plain.IsDISPLIB() && e.Problem.setting(setObjective) == "" {
		e.Problem.set(setObjective, string(plain.Objective))
	}
	e.Problem.rewrite("json", data.Bytes())
	return nil
}

func (e *editing) editJob(inList func(*canal.Editor) ([]byte, error), inInstance func(in *model.Instance, j int)) error {
	j, err := e.job()
	if err != nil {
		return err
	} else if e.before.List != nil {
		return e.editList(inList)
	}
	return e.editInstance(func(in *model.Instance) { inInstance(in, j) })
}

func (e *editing) typeCell() (string, error) {
	return fmt.Sprintf("Typed “%.60s” in row %d", e.Text, e.Row),
		e.editList(func(editor *canal.Editor) ([]byte, error) { return editor.SetCell(e.Row, e.Column, e.Text) })
}

func (e *editing) delay() (string, error) {
	const longest = 1 << 40
	j, err := e.job()
	if err != nil {
		return "", err
	} else if e.By == 0 || e.By > longest || e.By < -longest {
		return "", errors.New("give a delay above 0, or one below 0 to make it earlier")
	}
	title := fmt.Sprintf("Delayed %s by %s", e.Job, amountText(e.before, e.By))
	if leg, at, underWay, err := e.nextDeparture(j); err != nil {
		return "", err
	} else if underWay {
		e.holdLeg(j, leg, at+e.By)
		return title + ", at " + e.placeOf(j, leg), nil
	}
	err = e.editJob(func(editor *canal.Editor) ([]byte, error) { return editor.Delay(e.Job, e.By) },
		func(in *model.Instance, j int) { in.Jobs[j].Release += e.By })
	if err != nil && e.before.List != nil && e.By > 0 { // as when a train would leave after a planned time further on
		first := e.departures(j)[0]
		e.holdLeg(j, first, e.before.Shown().Route(j)[first].Alone+e.By)
		return title, nil
	}
	return title, err
}

func amountText(p *planning.Problem, amount int64) string {
	if p.List != nil && amount%60 == 0 {
		return fmt.Sprintf("%d min", amount/60)
	}
	return p.FormatDuration(amount)
}

func (e *editing) setPriority() (string, error) {
	if e.Priority < 1 {
		return "", errors.New("a priority is 1 or more")
	}
	return fmt.Sprintf("Gave %s priority %d", e.Job, e.Priority),
		e.editJob(func(editor *canal.Editor) ([]byte, error) { return editor.SetPriority(e.Job, e.Priority) },
			func(in *model.Instance, j int) { in.Jobs[j].Weight = e.Priority })
}

func (e *editing) cancel() (string, error) {
	return "Cancelled " + e.Job, e.editJob(func(editor *canal.Editor) ([]byte, error) { return editor.Cancel(e.Job) },
		func(in *model.Instance, j int) {
			names := func(pair [2]string) bool { return slices.Contains(pair[:], e.Job) }
			in.Jobs = slices.Delete(in.Jobs, j, j+1)
			in.Separations = slices.DeleteFunc(in.Separations, func(s model.Separation) bool { return names(s.Jobs) })
			for i := range in.Segments {
				in.Segments[i].Compatible = slices.DeleteFunc(in.Segments[i].Compatible, names)
			}
		})
}

func (e *editing) add() (string, error) {
	if e.before.List != nil {
		err := e.editList(func(editor *canal.Editor) (data []byte, err error) {
			data, e.Name, err = editor.Add(e.Cells)
			return data, err
		})
		return "Added " + e.Name, err
	}
	release, err := e.before.ParseTime(e.Time)
	if err != nil {
		return "", err
	}
	return "Added " + e.Name, e.editJob(nil, func(in *model.Instance, j int) { addCopy(in, j, e.Name, release) })
}

// addCopy adds a job like another, with all its times moved and its rules for pairs repeated.
func addCopy(in *model.Instance, j int, id string, release int64) {
	original, job := in.Jobs[j], in.Jobs[j]
	moved := func(t *int64) *int64 {
		if t == nil {
			return nil
		}
		return new(*t + release - original.Release)
	}
	job.ID, job.Release, job.Due, job.Legs = id, release, moved(job.Due), slices.Clone(job.Legs)
	for k, leg := range job.Legs {
		job.Legs[k].Earliest, job.Legs[k].Window = moved(leg.Earliest), model.Window{From: moved(leg.Window.From), To: moved(leg.Window.To)}
	}
	in.Jobs = append(in.Jobs, job)

	rename := func(pair *[2]string) bool {
		i := slices.Index(pair[:], original.ID)
		if i >= 0 {
			pair[i] = id
		}
		return i >= 0
	}
	for _, s := range in.Separations {
		if rename(&s.Jobs) {
			in.Separations = append(in.Separations, s)
		}
	}
	for i, segment := range in.Segments {
		for _, pair := range segment.Compatible {
			if rename(&pair) {
				in.Segments[i].Compatible = append(in.Segments[i].Compatible, pair)
			}
		}
	}
}

func (e *editing) close() (string, error) {
	title := fmt.Sprintf("Closed %s – %s", e.Place, e.Other)
	from, errFrom := e.before.ParseTime(e.Time)
	until, errUntil := e.before.ParseTime(e.Until)
	if err := errors.Join(errFrom, errUntil); err != nil {
		return "", err
	}
	if e.before.List != nil {
		e.Problem.Settings = append(e.Problem.Settings, Setting{setClose, commaSeparated(e.Place+".."+e.Other, e.Time, e.Until)})
		return title, nil
	}
	places := placesOf(e.before)
	first, last := slices.Index(places, e.Place), slices.Index(places, e.Other)
	if first < 0 || last < 0 || until <= from {
		return "", errors.New("a closure needs two of the problem's places, and must end after it begins")
	}
	return title, e.editInstance(func(in *model.Instance) {
		for i := min(first, last); i <= max(first, last); i++ {
			in.Segments[i].Closed = append(in.Segments[i].Closed, [2]int64{from, until})
		}
	})
}

func commaSeparated(values ...string) string {
	var line strings.Builder
	writer := csv.NewWriter(&line)
	_ = writer.WriteAll([][]string{values}) // a builder takes all
	return strings.TrimSuffix(line.String(), "\n")
}
