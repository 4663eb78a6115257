package cli

import (
	"io"

	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "list every rule that a schedule breaks, or print its objective values",
		ArgsUsage: "INSTANCE SCHEDULE",
		Description: describe("SCHEDULE is a schedule file, a result of solve, or a timetable. Exits 1 if it breaks a rule.",
			"siding check line.json plan.json", "siding check ships.csv plan.xlsx --canal kiel"),
		Flags:  append([]cli.Flag{jsonFlag()}, canalFlags()...),
		Action: check,
	}
}

// checkResult is what check prints with --json.
type checkResult struct {
	Valid      bool              `json:"valid"`
	Violations []model.Violation `json:"violations"`
	Waiting    *int64            `json:"waiting,omitempty"`
	Completion *int64            `json:"completion,omitempty"`
	Makespan   *int64            `json:"makespan,omitempty"`

	listValues func(fieldWriter) // prints a list's values in place of the bare numbers
}

func check(c *cli.Context) error {
	p, schedule, err := loadProblemAndSchedule(c)
	if err != nil {
		return err
	}
	values, violations := p.check(schedule)
	result := checkResult{Valid: len(violations) == 0, Violations: append([]model.Violation{}, violations...)}
	if result.Valid {
		result.Waiting, result.Completion, result.Makespan = &values.Waiting, &values.Completion, &values.Makespan
	}
	if p.canal != nil {
		result.listValues = func(field fieldWriter) { p.canal.printValues(field, schedule, values) }
	}
	return printVerdict(c, result, result.Valid)
}

func (r checkResult) print(w io.Writer) error {
	out := newPrinter(w)
	if r.Valid {
		out.linef("The schedule is valid.")
		if r.listValues != nil {
			r.listValues(out.field)
			return out.Flush()
		}
		out.field("waiting", "%d", *r.Waiting)
		out.field("completion", "%d", *r.Completion)
		out.field("makespan", "%d", *r.Makespan)
		return out.Flush()
	}
	out.linef("The schedule is invalid: it breaks %s.", plural(len(r.Violations), "rule"))
	for _, v := range r.Violations {
		out.linef("  %s: %s", v.Rule, v.Message)
	}
	return out.Flush()
}

// printVerdict prints the result of check or verify, as text or as JSON, and exits 1 unless it is valid.
func printVerdict(c *cli.Context, result interface{ print(io.Writer) error }, valid bool) (err error) {
	if c.Bool("json") {
		err = writeJSON(c.App.Writer, result)
	} else {
		err = result.print(c.App.Writer)
	}
	if !valid && (err == nil || isOnlyClosedPipe(err)) {
		return exitWith(exitWrong)
	}
	return err
}

// loadProblemAndSchedule reads the arguments INSTANCE SCHEDULE.
func loadProblemAndSchedule(c *cli.Context) (*problem, *model.Schedule, error) {
	args, err := operands(c, "INSTANCE", "SCHEDULE")
	if err != nil {
		return nil, nil, err
	}
	p, err := loadProblem(c, args[0])
	if err != nil {
		return nil, nil, err
	}
	schedule, err := p.loadSchedule(args[1])
	return p, schedule, err
}
