package cli

import (
	"errors"
	"io"
	"os"
	"slices"

	"example.com/siding"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

// resultFiles are the files that a run was asked for. Any may be nil.
type resultFiles struct {
	result, diagram, certificate, sidings *output
	diagramFormat                         diagram.Format
	diagramOptions                        diagram.Options // set once the problem is read
}

// newResultFiles claims -o, --diagram, --certificate and --by-siding.
func newResultFiles(c *cli.Context) (*resultFiles, error) {
	flags := []string{"output", "diagram", "certificate", "by-siding"}
	var paths []string
	for _, flag := range flags {
		if c.IsSet(flag) && c.String(flag) == "" {
			return nil, badInputf("--%s: the file's name is empty", flag)
		}
		paths = append(paths, c.String(flag))
	}
	outputs, err := claimOutputs(inputsOf(c), paths...)
	if err != nil {
		return nil, err
	}
	f := &resultFiles{result: outputs[0], diagram: outputs[1], certificate: outputs[2], sidings: outputs[3]}
	if f.result != nil && !f.result.isJSON() && !slices.Contains(tableFormats(), f.result.format("json")) {
		return nil, badInputf("%s: the name of a result must end in .json, .json.gz, .csv, .xlsx or .txt", f.result.name)
	}
	if f.sidings != nil && !slices.Contains(tableFormats(), f.sidings.format("txt")) {
		return nil, badInputf("%s: the name of the lists by siding must end in .csv, .xlsx or .txt", f.sidings.name)
	}
	if c.Bool("json") && (f.sidings.isStdout() || f.diagram.isStdout() || f.certificate.isStdout()) {
		return nil, badInputf("--json needs standard output for itself")
	}
	if f.diagram == nil && (c.IsSet("from") || c.IsSet("to")) {
		return nil, badInputf("--from and --to cut a diagram, so they need --diagram FILE")
	}
	f.diagramFormat, err = diagramFormat(f.diagram)
	return f, err
}

func tableFormats() []string { return []string{"csv", "xlsx", "txt"} }

// certificateWriter returns the value for Options.Certificate.
func (f *resultFiles) certificateWriter() io.Writer {
	if f.certificate == nil {
		return nil
	}
	return patientWriter{f.certificate}
}

// patientWriter leaves an output's error to its commit, so that a full disk does not cost the run its result.
type patientWriter struct{ *output }

func (w patientWriter) Write(data []byte) (int, error) {
	_, _ = w.output.Write(data)
	return len(data), nil
}

// deliver writes every file, prints the result, and returns the run's exit code. One failure stops none of the rest.
func (f *resultFiles) deliver(c *cli.Context, p *planning.Problem, result *planning.Outcome) error {
	resultErr := f.writeResult(p, result)
	err := errors.Join(resultErr, f.commitCertificate(), f.writeDiagram(p, result), f.writeSidings(p, result))
	switch {
	case f.result.isStdout() || f.sidings.isStdout() || f.diagram.isStdout() || f.certificate.isStdout():
	case c.Bool("json"):
		err = errors.Join(err, writeJSON(c.App.Writer, result))
	default:
		err = errors.Join(err, printResult(c.App.Writer, p, result))
		if resultErr != nil && result.Schedule != nil {
			rescue(result)
		}
	}
	adviseOnCaps(p, result)
	switch {
	case err != nil:
		return err
	case result.Status == siding.Infeasible:
		return exitWith(exitInfeasible)
	case result.Schedule == nil:
		return exitWith(exitNoSchedule)
	}
	return nil
}

// rescue prints a result whose file could not be written. The text result lacks the starts.
func rescue(result *planning.Outcome) {
	notef("the result could not be saved, so here it is as JSON:")
	_ = writeJSON(os.Stderr, result)
}

func (f *resultFiles) writeResult(p *planning.Problem, result *planning.Outcome) error {
	switch {
	case f.result == nil:
		return nil
	case f.result.isJSON() && !p.IsDISPLIB(): // as it is printed, since the file may be a terminal
		return f.result.writeUnderName(func(w io.Writer) error { return writeJSON(w, result) })
	case f.result.isJSON():
		return f.result.writeSchedule(result, func(w io.Writer) error { return p.WriteResult(w, "json", result) })
	}
	return f.result.writeSchedule(result, func(w io.Writer) error { return p.WriteResult(w, planning.Extension(f.result.name), result) })
}

func (f *resultFiles) commitCertificate() error {
	switch {
	case f.certificate == nil:
		return nil
	case f.certificate.file == nil && f.certificate.err == nil:
		notef("%s is not written: nothing was certified", f.certificate.name)
		return nil
	}
	return f.certificate.commit()
}

func (f *resultFiles) writeDiagram(p *planning.Problem, r *planning.Outcome) error {
	return f.diagram.writeSchedule(r, func(w io.Writer) error { return p.Draw(w, f.diagramFormat, f.diagramOptions, r) })
}

func (f *resultFiles) writeSidings(p *planning.Problem, r *planning.Outcome) error {
	return f.sidings.writeSchedule(r, func(w io.Writer) error { return p.WriteSidings(w, f.sidings.format("txt"), r.Schedule) })
}

// writeSchedule is writeUnderName for an output that may be nil, and whose content needs a schedule.
func (o *output) writeSchedule(r *planning.Outcome, content func(io.Writer) error) error {
	switch {
	case o == nil:
		return nil
	case r.Schedule == nil:
		notef("%s is not written: there is no schedule", o.name)
		return nil
	}
	return o.writeUnderName(content)
}

// dropCertificate is for a run that failed but has a schedule to deliver.
func (f *resultFiles) dropCertificate() {
	if f.certificate != nil {
		f.certificate.discard()
		f.certificate = nil
	}
}

// adviseOnCaps tells the planner of a list that got no schedule which settings to change.
func adviseOnCaps(p *planning.Problem, result *planning.Outcome) {
	advice := p.CapAdvice(result)
	if advice == "" {
		return
	}
	if result.Status == siding.Infeasible {
		notef("no schedule keeps to the caps: %s", advice)
	} else {
		notef("the caps may leave no schedule: %s", advice)
	}
}
