package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"

	"example.com/siding"
)

// readingGrace is how long reading may go on after the time limit or a signal. A file is read by then, and still
// gets a first schedule; a pipe that stays silent is given up.
const readingGrace = 500 * time.Millisecond

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find a schedule, and a bound that says how good it is",
		ArgsUsage: "INSTANCE",
		Description: describe("Ctrl-C ends the run with its best result. Exits 3 if the instance is infeasible, and 4 if no schedule was found.",
			"siding solve line.json --time-limit 10s -o plan.json",
			"siding solve ships.csv --canal kiel --diagram plan.html -o plan.xlsx",
			`siding solve ships.csv --canal kiel --keep plan.xlsx --now "2026-03-13 10:00" -o new.xlsx`,
			"siding solve line.json --start mine.json --certificate mine.cert",
			"siding solve line.json --time-limit 0 --checkpoint work --certificate line.cert",
			"siding solve - --json --progress json < line.json"),
		Flags:  slices.Concat(searchFlags(), resultFlags(), checkpointFlags(), stretchFlags(), liveFlags(), canalFlags()),
		Action: solve,
	}
}

// searchFlags are read by solveOptions, and by readLiveFlags.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		objectiveFlag(),
		&cli.StringFlag{Name: "method", Value: siding.Auto.Name(), Usage: "solve with `NAME`: " + strings.Join(methodNames(), ", ")},
		timeLimitFlag(time.Minute, "end the whole run after `TIME`: a duration or plain seconds; 0 is no limit"),
		&cli.Float64Flag{Name: "gap", Usage: "stop once (value - bound) / value is at most `FRACTION`"},
		&cli.Float64Flag{Name: "epsilon", Value: 0.1, Usage: "for ptas: total completion time within 1 + `E` of the optimum"},
		threadsFlag(),
		seedFlag(),
		&cli.StringFlag{Name: "start", Usage: "start from the schedule in `FILE`; the result is never worse. A timetable that breaks rules is repaired", TakesFile: true},
		&cli.BoolFlag{Name: "repair", Usage: "only repair --start or --keep, in its own orders; look for nothing better", DisableDefaultText: true},
		softCapsFlag("if the caps allow no plan, overrun them as little as possible"),
		&cli.BoolFlag{Name: "explain", Usage: "if a JSON instance is infeasible, find out why, as is always done for a list", DisableDefaultText: true},
		&cli.StringSliceFlag{Name: "warm-start", Usage: "first run the method `NAME`, or none", DefaultText: "the method's own choice"},
		&cli.GenericFlag{Name: "warm-start-limit", Value: new(duration), Usage: "give the warm starts `TIME` in all", DefaultText: "a quarter of the time limit"},
	}
}

// resultFlags are read by newResultFiles and newProgress.
func resultFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "certificate", Usage: "also write a certificate for the reported bound to `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "diagram", Usage: "also draw the schedule in `FILE`: .svg, .png or .html", TakesFile: true},
		&cli.StringFlag{Name: "by-siding", Usage: "also list who stops at each siding or station in `FILE`: .csv, .xlsx or .txt", TakesFile: true},
		outputFlag("also write the result to `FILE`: .json or .json.gz (for DISPLIB, a solution), or a timetable as .csv, .xlsx or .txt"),
		jsonFlag(),
		quietFlag(),
		progressFlag(),
	}
}

func methodNames() []string {
	var names []string
	for _, method := range siding.Methods() {
		names = append(names, method.Name())
	}
	return names
}

func solve(c *cli.Context) error {
	began := time.Now()
	args, err := operands(c, "INSTANCE")
	if err != nil {
		return err
	}
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	if err := readCheckpointFlags(c, &options); err != nil {
		return err
	}
	files, err := newResultFiles(c)
	if err != nil {
		return err
	}
	ctx, cancel := withTimeLimit(c.Context, timeLimitOf(c))
	defer cancel()
	p, err := loadInTime(ctx, c, args[0])
	if errors.Is(err, errStillReading) {
		return giveUpReading(ctx, c, args[0], began)
	} else if err != nil {
		return err
	}
	if files.diagramOptions, err = askedDiagramOptions(c, p); err != nil {
		return err
	}

	progress := newProgress(c, began)
	options.Objective = objectiveFor(c, p)
	options.Progress, options.Certificate = progress.show, files.certificateWriter()
	result, err := p.Solve(ctx, options)
	progress.clear()
	if result == nil {
		return err
	}
	result.Elapsed = time.Since(began)
	if err != nil {
		files.dropCertificate()
		return errors.Join(err, files.deliver(c, p, result))
	}
	return files.deliver(c, p, result)
}

// withTimeLimit is context.WithTimeout, with 0 for no limit.
func withTimeLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// solveOptions leaves out the time limit, which starts before the instance is read, and the objective, which depends on it.
func solveOptions(c *cli.Context) (siding.Options, error) {
	o := siding.Options{Gap: c.Float64("gap"), Epsilon: c.Float64("epsilon"), Threads: c.Int("threads"), Seed: c.Uint64("seed")}
	if !(o.Gap >= 0 && o.Gap <= 1) {
		return o, badInputf("--gap %v: give a fraction from 0 to 1, such as 0.01 for 1%%", o.Gap)
	}
	if !(o.Epsilon > 0) { // to the library, 0 means the default
		return o, badInputf("--epsilon %v: give a number above 0, such as 0.1", o.Epsilon)
	}
	var err error
	if o.Method, err = methodNamed("method", c.String("method")); err != nil {
		return o, err
	}
	o.WarmStartLimit = cmp.Or(time.Duration(*c.Generic("warm-start-limit").(*duration)), timeLimitOf(c)/4)
	o.WarmStarts, err = warmStarts(c.StringSlice("warm-start"))
	return o, err
}

func methodNamed(flag, name string) (siding.Method, error) {
	if err := oneOf(flag, methodNames())(nil, name); err != nil {
		return nil, err
	}
	return siding.MethodNamed(name)
}

// warmStarts returns nil for no names, and an empty list for "none": Options.WarmStarts tells them apart.
func warmStarts(names []string) (methods []siding.Method, _ error) {
	if slices.Contains(names, "none") {
		if len(names) > 1 {
			return nil, badInputf("--warm-start none cannot go with another --warm-start")
		}
		return []siding.Method{}, nil
	}
	for _, name := range names {
		method, err := methodNamed("warm-start", name)
		if err != nil {
			return nil, err
		}
		methods = append(methods, method)
	}
	return methods, nil
}

var errStillReading = errors.New("still reading")

// loadInTime reads the problem, unless that lasts beyond the end of ctx and its grace.
func loadInTime(ctx context.Context, c *cli.Context, path string) (*planning.Problem, error) {
	var p *planning.Problem
	done := make(chan error, 1)
	go func() {
		var err error
		p, err = loadProblem(c, path)
		done <- err
	}()
	defer context.AfterFunc(ctx, func() {
		time.Sleep(readingGrace)
		done <- errStillReading
	})()
	if err := <-done; err != nil {
		return nil, err
	}
	return p, nil
}

// giveUpReading ends a run that never saw its instance, and so has not even a bound.
func giveUpReading(ctx context.Context, c *cli.Context, path string, began time.Time) error {
	stopped := siding.TimeLimit
	if interrupted(ctx) != nil {
		stopped = siding.Interrupted
	}
	if c.Bool("json") {
		if err := writeJSON(c.App.Writer, map[string]any{"version": 1, "status": siding.Unknown, "objective": objectiveOf(c),
			"evidence": siding.ByExact, "stopped": stopped, "seconds": time.Since(began).Seconds()}); err != nil {
			return err
		}
	}
	return &exitError{exitNoSchedule, fmt.Errorf("%s: the run ended (%s) before its input did", inputName(path), stopped)}
}
