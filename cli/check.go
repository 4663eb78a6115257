package cli

import (
	"io"
	"slices"

	"example.com/siding/internal/planning"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "list every rule that a schedule breaks, or print its objective values",
		ArgsUsage: "INSTANCE SCHEDULE",
		Description: describe("SCHEDULE is a schedule file, a result of solve, a timetable or a DISPLIB solution. Exits 1 if it breaks a rule.",
			"siding check line.json plan.json", "siding check ships.csv plan.xlsx --canal kiel"),
		Flags:  append([]cli.Flag{jsonFlag(), softCapsFlag("list overrun caps, but let them pass")}, plannedFlags()...),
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
	Lateness   *int64            `json:"lateness,omitempty"`
	Rules      string            `json:"rules,omitempty"` // for a canal with room: whether that applies

	Warnings []string           `json:"warnings,omitempty"`
	Overruns []planning.Overrun `json:"overruns,omitempty"` // of caps that are soft, or in the past

	// UnweightedWaiting is there only if some job has a weight.
	UnweightedWaiting *int64 `json:"unweighted_waiting,omitempty"`

	instance   *model.Instance
	listValues func(fieldWriter) // prints a list's values in its own terms
}

func check(c *cli.Context) error {
	p, given, err := loadProblemAndSchedule(c)
	if err != nil {
		return err
	}
	verdict := p.Judge(given)
	values, violations := verdict.Values, verdict.Violations
	if len(violations) > 0 && !slices.ContainsFunc(violations, func(v model.Violation) bool { return v.Rule != "undecided" }) {
		return badInputf("%s: %s", inputName(c.Args().Get(1)), violations[0].Message)
	}
	result := checkResult{Valid: len(violations) == 0, Violations: append([]model.Violation{}, violations...), Rules: verdict.Rules, Warnings: p.Warnings, instance: p.Instance}
	if result.Valid {
		result.Waiting, result.Completion, result.Makespan = &values.Waiting, &values.Completion, &values.Makespan
		result.Lateness, result.Overruns = &values.Lateness, p.Overruns(given.Schedule)
		if planning.IsWeighted(p.Instance) {
			result.UnweightedWaiting = new(p.PlainValues(given.Schedule).Waiting)
		}
	}
	if p.List != nil {
		result.listValues = func(field fieldWriter) { printListValues(field, p, given.Schedule, verdict) }
	}
	return printVerdict(c, result, result.Valid)
}

func (r checkResult) print(w io.Writer) error {
	out := newPrinter(w)
	if r.Valid {
		out.linef("The schedule is valid.")
		for _, o := range r.Overruns {
			out.field("overrun", "%s", o.Message)
		}
		if r.listValues != nil {
			r.listValues(out.field)
			return out.Flush()
		}
		weighted := ""
		if r.UnweightedWaiting != nil {
			weighted = ", weighted"
			out.field("waiting", "%s", withUnit(*r.UnweightedWaiting, r.instance))
		}
		out.field("waiting", "%s%s", withUnit(*r.Waiting, r.instance), weighted)
		out.field("completion", "%s%s", withUnit(*r.Completion, r.instance), weighted)
		out.field("makespan", "%s", withUnit(*r.Makespan, r.instance))
		out.field("lateness", "%s%s", withUnit(*r.Lateness, r.instance), weighted)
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
func loadProblemAndSchedule(c *cli.Context) (*planning.Problem, *planning.Given, error) {
	args, err := operands(c, "INSTANCE", "SCHEDULE")
	if err != nil {
		return nil, nil, err
	}
	p, err := loadProblem(c, args[0])
	if err != nil {
		return nil, nil, err
	}
	given, err := loadSchedule(p, args[1])
	return p, given, err
}
