package task

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/planning"
)

type fileRequest struct {
	solved
	Kind string `json:"kind"`
}

type fileWriter func(w io.Writer, format string, p *planning.Problem, o *planning.Outcome) error

// filesOfPlan returns what can be written of a plan, by the ends of the files' names.
func filesOfPlan() map[string]fileWriter {
	result := func(w io.Writer, format string, p *planning.Problem, o *planning.Outcome) error {
		return p.WriteResult(w, format, o)
	}
	sidings := func(w io.Writer, format string, p *planning.Problem, o *planning.Outcome) error {
		return p.WriteSidings(w, format, o.Schedule)
	}
	picture := func(w io.Writer, format string, p *planning.Problem, o *planning.Outcome) error {
		return p.Draw(w, diagram.Format(format), p.Diagram(), o)
	}
	return map[string]fileWriter{"timetable.xlsx": result, "timetable.csv": result, "result.json": result,
		"sidings.xlsx": sidings, "sidings.csv": sidings, "diagram.html": picture, "diagram.png": picture, "diagram.svg": picture}
}

func download(_ context.Context, order Order, w io.Writer) error {
	var request fileRequest
	if err := Decode(order.Body, &request); err != nil {
		return err
	}
	var data bytes.Buffer
	name, err := request.write(&data)
	if err != nil {
		return err
	}
	return send(w, Head{Status: http.StatusOK, Type: Binary, Name: name}, data.Bytes())
}

func (r fileRequest) write(w io.Writer) (name string, err error) {
	n := r.Problem.names()
	write, ofPlan := filesOfPlan()[r.Kind]
	switch {
	case r.Kind == "problem":
		_, err = w.Write(r.Problem.File.content())
		return n.file, err
	case r.Kind == "all.zip":
		return n.stem + ".zip", r.writeArchive(w)
	case !ofPlan:
		return "", fmt.Errorf("%w: there is no kind of file %.40q", errMalformed, r.Kind)
	}
	p, err := r.Problem.read(nil)
	if err != nil {
		return "", err
	}
	outcome, err := r.outcome(p)
	if err != nil {
		return "", err
	}
	return n.stem + "-" + r.Kind, write(w, planning.Extension(r.Kind), p, outcome)
}

// writeArchive packs the files that the command for solving names.
func (r fileRequest) writeArchive(w io.Writer) error {
	p, n, archive := r.Problem, r.Problem.names(), zip.NewWriter(w)
	for _, entry := range []struct {
		name string
		file *File
	}{{n.file, &p.File}, {n.canal, p.Canal}, {n.keep, p.Keep}, {n.plan, r.plan()}} {
		if entry.file == nil {
			continue
		}
		part, err := archive.CreateHeader(&zip.FileHeader{Name: entry.name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if _, err := part.Write(entry.file.content()); err != nil {
			return err
		}
	}
	return archive.Close()
}
