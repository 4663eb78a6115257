package cli

import (
	"fmt"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// fieldWriter prints a line with a label.
type fieldWriter func(label, format string, args ...any)

// printListValues prints what check says of a valid timetable.
func printListValues(field fieldWriter, p *planning.Problem, s *model.Schedule, verdict planning.Verdict) {
	values, plain := verdict.Values, p.PlainValues(s)
	sum := func(label string, weighted, plain int64) {
		if planning.IsWeighted(p.Instance) {
			field(label, "%s weighted by priority; %s in plain time", secondsText(weighted), secondsText(plain))
		} else {
			field(label, "%s", secondsText(plain))
		}
	}
	sum("waiting", values.Waiting, plain.Waiting)
	if p.Objective == model.Lateness {
		sum("lateness", values.Lateness, plain.Lateness)
	}
	sum("completion", values.Completion, plain.Completion)
	field("makespan", "%d s (until %s)", values.Makespan, p.List.Clock.Format(values.Makespan))
	if verdict.Rules != "" {
		field("rules", "%s", verdict.Rules)
	}
}

// printPlainTotal follows a value that priorities have weighted with the time itself.
func printPlainTotal(field fieldWriter, p *planning.Problem, s *model.Schedule, objective model.Objective) {
	if p.List != nil && objective != model.Makespan && planning.IsWeighted(p.Instance) {
		field("unweighted", "%s (total %s, without priorities)", secondsText(p.PlainValues(s).Of(objective)), objective)
	}
}

func secondsText(seconds int64) string {
	return fmt.Sprintf("%d s = %s", seconds, canal.FormatDuration(seconds))
}
