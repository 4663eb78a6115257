package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.com/siding"
	"example.com/siding/internal/parts"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
	"example.com/siding/proof"
	"github.com/urfave/cli/v2"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "make one checked certificate of the parts that are proved",
		ArgsUsage: "DIR",
		Description: describe("It works at any time, and lists the parts that are missing. A proof that is damaged, wrong or of another split\n"+
			"is left out; the rest is still written, and the exit code is 1.",
			"siding merge work -o day.cert --result plan.json", "siding merge work --json"),
		Flags: []cli.Flag{
			outputFlag("write the certificate to `FILE`"),
			&cli.StringFlag{Name: "result", Usage: "also write the result, with its schedule, to `FILE`: .json (for DISPLIB, a solution)", TakesFile: true},
			threadsFlag(),
			jsonFlag(),
		},
		Action: merge,
	}
}

func merge(c *cli.Context) error {
	began := time.Now()
	args, err := operands(c, "DIR")
	if err != nil {
		return err
	}
	certificate, result, err := claimMergeOutputs(c, args[0])
	if err != nil {
		return err
	}
	m, err := parts.Merge(c.Context, args[0], c.Int("threads"))
	if errors.Is(err, proof.ErrRejected) {
		return &exitError{exitWrong, fileError(args[0], err)}
	} else if err != nil {
		return partsError(c, err)
	}
	defer m.Close()
	err = errors.Join(certificate.write(m.WriteCertificate), result.write(func(w io.Writer) error { return writeMerged(w, args[0], mergedResult(m, began)) }))
	switch {
	case certificate.isStdout() || result.isStdout():
		for _, r := range m.Refused {
			notef("%s: %s", r.File, r.Error)
		}
	case c.Bool("json"):
		err = errors.Join(err, writeJSON(c.App.Writer, m))
	default:
		err = errors.Join(err, printMerged(c.App.Writer, m))
	}
	switch {
	case err != nil:
		return err
	case len(m.Refused) > 0:
		return exitWith(exitWrong)
	case m.Status == siding.Infeasible:
		return exitWith(exitInfeasible)
	case m.Status == siding.Unknown:
		return exitWith(exitNoSchedule)
	}
	return nil
}

func claimMergeOutputs(c *cli.Context, folder string) (certificate, result *output, _ error) {
	inputs, err := parts.Files(folder)
	if err != nil {
		return nil, nil, badInput(err)
	}
	for _, flag := range []string{"output", "result"} {
		if c.IsSet(flag) && c.String(flag) == "" {
			return nil, nil, badInputf("--%s: the file's name is empty", flag)
		}
	}
	outputs, err := claimOutputs(inputs, c.String("output"), c.String("result"))
	if err != nil {
		return nil, nil, err
	}
	switch certificate, result = outputs[0], outputs[1]; {
	case result != nil && result.format("json") != "json":
		return nil, nil, badInputf("%s: the name of the result must end in .json", result.name)
	case c.Bool("json") && (certificate.isStdout() || result.isStdout()):
		return nil, nil, badInputf("--json needs standard output for itself")
	}
	return certificate, result, nil
}

// writeMerged writes a result, or the solution of the DISPLIB problem that was split into the folder.
func writeMerged(w io.Writer, folder string, r *siding.Result) error {
	path := filepath.Join(folder, parts.DISPLIBName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || r.Schedule == nil {
		return writeJSON(w, r)
	} else if err != nil {
		return err
	}
	p, err := planning.Read(planning.Request{Instance: &planning.File{Name: path, Data: data}})
	if err != nil {
		return err
	}
	if _, violations := model.Check(p.Instance, r.Schedule); len(violations) > 0 {
		return fmt.Errorf("%s is not the problem that was split: %s", path, violations[0].Message)
	}
	return p.WriteResult(w, "json", &planning.Outcome{Result: r})
}

// mergedResult returns the result as solve would.
func mergedResult(m *parts.Merged, began time.Time) *siding.Result {
	r := &siding.Result{Status: m.Status, Objective: m.Objective, Schedule: m.Schedule, Evidence: siding.ByCertificate,
		Stopped: siding.Finished, Elapsed: time.Since(began)}
	if m.Bound != nil {
		r.Bound = *m.Bound
	}
	if m.Value != nil {
		r.Value, r.Method = *m.Value, siding.Search.Name()
	}
	if len(m.Missing) > 0 && isOpen(m) {
		r.Stopped = siding.Interrupted
	}
	return r
}

func isOpen(m *parts.Merged) bool { return m.Status == siding.Feasible || m.Status == siding.Unknown }

func printMerged(w io.Writer, m *parts.Merged) error {
	out := newPrinter(w)
	printStanding(out, m.Standing, m.Instance)
	out.field("evidence", "%s", evidenceText(siding.ByCertificate))
	out.field("parts", "%d of %d proved", m.Parts-len(m.Missing), m.Parts)
	if len(m.Missing) > 0 {
		out.field("missing", "%s", rangesText(m.Missing))
	}
	for _, r := range m.Refused {
		out.field("refused", "%s: %s", r.File, r.Error)
	}
	if m.Improved {
		out.field("note", "the parts found a better schedule than the split began with")
	}
	if len(m.Missing) == 0 && isOpen(m) {
		out.field("note", "this split can prove no more; to go further, split again with --start and the file from --result")
	}
	return out.Flush()
}

// rangesText writes rising numbers as "1-3,7", which is how Slurm's --array takes them.
func rangesText(numbers []int) string {
	var ranges []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		text := fmt.Sprint(numbers[0])
		if n > 1 {
			text += fmt.Sprint("-", numbers[n-1])
		}
		ranges, numbers = append(ranges, text), numbers[n:]
	}
	return strings.Join(ranges, ",")
}
