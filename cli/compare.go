package cli

import (
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/compare"
	"github.com/urfave/cli/v2"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "measure methods, schedules and other programs against the optimum",
		ArgsUsage: "INSTANCE...",
		Description: describe("An INSTANCE may be a folder. Every schedule is checked, and its gap is (value - optimum) / value.\n"+
			"Where the optimum is not proved in time, the gap is a range. Ctrl-C keeps the rows that are finished.",
			"siding compare line.json --method fcfs --schedule mine=plan.json",
			"siding compare instances/ --run \"greedy=python3 heuristic.py\" --resume batch.resume -o report.html -o rows.csv"),
		Flags: append([]cli.Flag{
			&cli.StringSliceFlag{Name: "method", Usage: "compare the method `NAME`: " + strings.Join(methodNames(), ", "),
				DefaultText: strings.Join(usualCompetitors(), " and ") + ", if nothing else is compared"},
			&cli.StringSliceFlag{Name: "schedule", Usage: "compare a schedule, given as `NAME=FILE`; a folder holds one for each instance, named like it", KeepSpace: true},
			&cli.StringSliceFlag{Name: "run", Usage: "compare a program, given as `NAME=COMMAND`; it reads the instance and writes a schedule", KeepSpace: true},
			&cli.StringSliceFlag{Name: "ask", Usage: "compare what the supervising program answers, and call it `NAME`", KeepSpace: true},
			&cli.StringSliceFlag{Name: "name", Usage: "call the first INSTANCE `NAME`, and so on", DefaultText: "its path", KeepSpace: true},
			objectiveFlag(),
			timeLimitFlag(time.Minute, "give each method and program `TIME` for each instance; 0 is no limit"),
			&cli.GenericFlag{Name: "reference-limit", Value: new(duration), Usage: "search each optimum for `TIME`; 0 is no limit", DefaultText: "the time limit"},
			&cli.Float64Flag{Name: "epsilon", Value: 0.1, Usage: "run ptas with this `E`"},
			&cli.IntFlag{Name: "parallel", Usage: "work on `N` instances at once", DefaultText: "as the cores allow", Base: 10},
			threadsFlag(),
			seedFlag(),
			&cli.StringFlag{Name: "resume", Usage: "keep finished work in `FILE`, and do not repeat what it holds", TakesFile: true},
			&cli.StringSliceFlag{Name: "output", Aliases: []string{"o"}, Usage: "also write the report to `FILE`: .json, .csv or .html", TakesFile: true, KeepSpace: true},
			&cli.BoolFlag{Name: "strict", Usage: "exit 1 if any schedule is invalid or missing", DisableDefaultText: true},
			jsonFlag(),
			quietFlag(),
			progressFlag(),
		}, canalFlags()...),
		Action: runComparison,
	}
}

// comparison is a compare command whose inputs have been read and whose outputs have been claimed.
type comparison struct {
	settings    compare.Settings
	cases       []compare.Case
	competitors []compare.Competitor
	outputs     []*output
}

func runComparison(c *cli.Context) error {
	var batch comparison
	if err := abrupt(&cli.Command{Action: batch.prepare}).Action(c); err != nil {
		return err
	}
	if journal := batch.settings.Journal; journal != nil {
		defer func() { _ = journal.Close() }() // its lines are written one by one, and Run reports their errors
	}
	var stopProgress func()
	batch.settings.Progress, stopProgress = showBatchProgress(c)
	report, failure := compare.Run(c.Context, batch.cases, batch.competitors, batch.settings)
	stopProgress()
	if err := errors.Join(failure, deliverReport(c, report, batch.outputs)); err != nil {
		return err
	}
	if report.Interrupted {
		notef("interrupted, with rows for %d of %s", len(report.Results), plural(len(batch.cases), "instance"))
	}
	switch {
	case len(report.Results) == 0:
		return exitWith(exitNoSchedule)
	case c.Bool("strict") && (report.HasFault() || report.Interrupted):
		return exitWith(exitWrong)
	}
	return nil
}

// prepare finds every mistake in the command line before anything is solved.
func (b *comparison) prepare(c *cli.Context) (err error) {
	if b.settings, err = compareSettings(c); err != nil {
		return err
	}
	given, err := givenSchedules(c)
	if err != nil {
		return err
	}
	files, err := findInstances(c, given)
	if err != nil {
		return err
	}
	if b.competitors, err = competitors(c, given, files); err != nil {
		return err
	}
	if b.outputs, err = claimReports(c, inputsOfComparison(c, given, files)); err != nil {
		return err
	}
	if b.cases, err = loadCases(c, files); err != nil {
		return err
	}
	if b.settings.Objective, err = commonObjective(c, files); err != nil {
		return err
	}
	if path := c.String("resume"); path != "" {
		if b.settings.Journal, err = compare.OpenJournal(path); err != nil {
			return badInput(fileError("--resume "+path, err))
		}
	}
	return nil
}

func compareSettings(c *cli.Context) (compare.Settings, error) {
	s := compare.Settings{Seed: c.Uint64("seed"), Epsilon: c.Float64("epsilon"), TimeLimit: timeLimitOf(c),
		ReferenceLimit: timeLimitOf(c), Parallel: c.Int("parallel"), Threads: c.Int("threads")}
	if c.IsSet("reference-limit") {
		s.ReferenceLimit = time.Duration(*c.Generic("reference-limit").(*duration))
	}
	switch {
	case s.Parallel < 0 || s.Parallel > 1024:
		return s, badInputf("--parallel %d: give 1 to 1024, or 0 for as many as the cores allow", s.Parallel)
	case !(s.Epsilon > 0 && s.Epsilon <= 1e6):
		return s, badInputf("--epsilon %v: give a number above 0 and up to a million, such as 0.1", s.Epsilon)
	}
	return s, nil
}

// claimReports claims every -o. The resume file is claimed with them, so that it is none of them and no input.
func claimReports(c *cli.Context, inputs []string) ([]*output, error) {
	outputs, err := claimOutputs(inputs, slices.Concat([]string{c.String("resume")}, c.StringSlice("output"))...)
	if err != nil {
		return nil, err
	}
	if resume := outputs[0]; resume != nil && resume.inPlace() {
		return nil, badInputf("--resume %s: give the name of a regular file", resume.name)
	}
	outputs = slices.DeleteFunc(outputs[1:], func(o *output) bool { return o == nil })
	for _, o := range outputs {
		if reportWriter(o) == nil {
			return nil, badInputf("%s: the name of a report must end in .json, .csv or .html", o.name)
		}
	}
	return outputs, nil
}

// reportWriter goes by the output's name, and is nil if that names no format. A stream gets JSON.
func reportWriter(o *output) func(*compare.Report, io.Writer) error {
	switch o.format("json") {
	case "json":
		return func(r *compare.Report, w io.Writer) error { return writeJSON(w, r) }
	case "csv":
		return (*compare.Report).WriteCSV
	case "html", "htm":
		return (*compare.Report).WriteHTML
	}
	return nil
}

// deliverReport writes all that it can: one failure does not cost the other outputs.
func deliverReport(c *cli.Context, report *compare.Report, outputs []*output) error {
	var errs []error
	for _, o := range outputs {
		if len(report.Results) > 0 || o.inPlace() { // an empty report replaces no earlier one
			errs = append(errs, o.write(func(w io.Writer) error { return reportWriter(o)(report, w) }))
		}
	}
	switch {
	case slices.ContainsFunc(outputs, (*output).isStdout):
	case c.Bool("json"):
		errs = append(errs, writeJSON(c.App.Writer, report))
	default:
		errs = append(errs, printReport(c.App.Writer, report))
	}
	return errors.Join(errs...)
}
