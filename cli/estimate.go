package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"example.com/siding"
	"example.com/siding/internal/parts"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func estimateCommand() *cli.Command {
	return &cli.Command{
		Name:      "estimate",
		Usage:     "tell roughly how much work a full proof will take",
		ArgsUsage: "INSTANCE",
		Description: describe("It searches for a while, and then samples the rest of the tree. Ctrl-C ends the search early.",
			"siding estimate day.json", "siding estimate ships.csv --canal kiel --gap 0.05 --time-limit 1m --json"),
		Flags:  surveyFlags(),
		Action: estimate,
	}
}

// surveyFlags are read by survey.
func surveyFlags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		objectiveFlag(),
		timeLimitFlag(10*time.Second, "search for `TIME` before sampling the rest: a duration or plain seconds; 0 is no limit"),
		&cli.Float64Flag{Name: "gap", Usage: "prove only that (value - bound) / value is at most `FRACTION`"},
		&cli.Int64Flag{Name: "bound", Usage: "prove only that no schedule has a value below `B`", DefaultText: "the optimum", Base: 10},
		&cli.StringFlag{Name: "start", Usage: "start from the schedule in `FILE`; a better one makes the proof shorter", TakesFile: true},
		threadsFlag(), seedFlag(), jsonFlag(), quietFlag(), progressFlag(),
	}, liveFlags(), canalFlags())
}

func estimate(c *cli.Context) error {
	args, err := operands(c, "INSTANCE")
	if err != nil {
		return err
	}
	s, result, err := survey(context.WithoutCancel(c.Context), c, args[0], 0)
	if err != nil {
		return err
	}
	s.Close()
	if c.Bool("json") {
		err = writeJSON(c.App.Writer, result)
	} else {
		err = result.print(c.App.Writer)
	}
	return result.exit(err)
}

// survey runs the warm-up that estimate and split share. A signal ends the warm-up, and the end of ctx all of it.
func survey(ctx context.Context, c *cli.Context, path string, count int) (*parts.Survey, *estimateResult, error) {
	began := time.Now()
	o := parts.Options{Parts: count, Gap: c.Float64("gap"), Threads: c.Int("threads"), Seed: c.Uint64("seed")}
	switch {
	case !(o.Gap >= 0 && o.Gap <= 1):
		return nil, nil, badInputf("--gap %v: give a fraction from 0 to 1, such as 0.01 for 1%%", o.Gap)
	case c.IsSet("bound") && c.IsSet("gap"):
		return nil, nil, badInputf("--gap and --bound both set the goal; give one of them")
	case c.IsSet("bound"):
		o.Bound = new(c.Int64("bound"))
	}
	p, err := loadInTime(c.Context, c, path)
	if err != nil {
		return nil, nil, partsError(c, err)
	}
	warmUp, cancel := withTimeLimit(c.Context, timeLimitOf(c))
	defer cancel()
	progress := newProgress(c, began)
	noteOffset(c, p)
	o.Objective, o.Progress = objectiveFor(c, p), progress.show
	o.Start, _ = p.Start(warmUp, o.Objective)
	s, err := parts.NewSurvey(ctx, warmUp, p.Instance, o)
	if progress.clear(); err != nil {
		return nil, nil, partsError(c, err)
	}
	s.DISPLIB = p.DISPLIBFile()
	return s, &estimateResult{Standing: s.Standing, Goal: s.Goal, Settled: s.Leaves == 0, CoreSeconds: math.Ceil(s.CoreSeconds),
		Seconds: secondsSince(began), instance: p.Instance}, nil
}

func secondsSince(began time.Time) float64 {
	return time.Since(began).Round(time.Millisecond).Seconds()
}

// partsError gives an error of package parts its exit code.
func partsError(c *cli.Context, err error) error {
	switch {
	case err != nil && interrupted(c.Context) != nil:
		return interrupted(c.Context)
	case errors.As(err, new(parts.InputError)):
		return badInput(err)
	}
	return err
}

// estimateResult is what estimate prints with --json.
type estimateResult struct {
	parts.Standing
	Goal        *int64  `json:"goal,omitempty"`
	Settled     bool    `json:"settled"`
	CoreSeconds float64 `json:"core_seconds,omitempty"`
	Seconds     float64 `json:"seconds"`

	instance *model.Instance
}

// exit returns err, or else the result's exit code.
func (r *estimateResult) exit(err error) error {
	if err == nil && r.Status == siding.Infeasible {
		return exitWith(exitInfeasible)
	}
	return err
}

func (r *estimateResult) print(w io.Writer) error {
	out := newPrinter(w)
	printStanding(out, r.Standing, r.instance)
	switch {
	case r.Settled:
	case r.Goal == nil:
		out.field("goal", "to find a schedule, or to prove that there is none")
	default:
		out.field("goal", "a bound of %s", withUnit(*r.Goal, r.instance))
	}
	out.field("work left", "%s", r.workText())
	return out.Flush()
}

func (r *estimateResult) workText() string {
	switch {
	case r.Settled:
		return "none: the search has reached the goal already"
	case r.CoreSeconds == 0:
		return "unknown: there is no schedule to measure it by; try a longer --time-limit, or --start"
	}
	return coreTime(r.CoreSeconds) + " (a rough guess from samples; it can be far off)"
}

func printStanding(out printer, s parts.Standing, in *model.Instance) {
	out.field("status", "%s", statusText(s.Status))
	if s.Value != nil {
		out.field("value", "%s (%s)", withUnit(*s.Value, in), objectiveText(s.Objective, in))
	}
	if s.Bound != nil {
		out.field("bound", "%s", withUnit(*s.Bound, in))
	}
	if s.Value != nil {
		out.field("gap", "%s", gapText(*s.Value, *s.Bound))
	}
}

// coreTime words an estimate in one or two digits.
func coreTime(seconds float64) string {
	for _, unit := range []struct {
		name           string
		seconds, below float64
	}{{"second", 1, 100}, {"minute", 60, 100}, {"hour", 3600, 48}, {"day", 86400, 365}, {"year", 365 * 86400, 1000}} {
		if n := max(math.Round(seconds/unit.seconds), 1); n < unit.below {
			if n > 20 {
				n = 10 * math.Round(n/10)
			}
			return fmt.Sprint("about ", plural(int(n), "core-"+unit.name))
		}
	}
	return "over a thousand core-years"
}
