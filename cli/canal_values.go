package cli

import (
	"fmt"
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// fieldWriter prints a line with a label.
type fieldWriter func(label, format string, args ...any)

// printValues prints what check says of a valid timetable.
func (k *canalContext) printValues(field fieldWriter, s *model.Schedule, values model.Values, rules string) {
	plain := k.PlainValues(s)
	sum := func(label string, weighted, plain int64) {
		if isWeighted(k.Instance) {
			field(label, "%s weighted by priority; %s in plain time", secondsText(weighted), secondsText(plain))
		} else {
			field(label, "%s", secondsText(plain))
		}
	}
	sum("waiting", values.Waiting, plain.Waiting)
	if k.Objective() == model.Lateness {
		sum("lateness", values.Lateness, plain.Lateness)
	}
	sum("completion", values.Completion, plain.Completion)
	field("makespan", "%d s (until %s)", values.Makespan, k.Clock.Format(values.Makespan))
	if rules != "" {
		field("rules", "%s", rules)
	}
}

// printPlainTotal follows a value that priorities have weighted with the time itself.
func (k *canalContext) printPlainTotal(field fieldWriter, s *model.Schedule, objective model.Objective) {
	if k != nil && objective != model.Makespan && isWeighted(k.Instance) {
		field("unweighted", "%s (total %s, without priorities)", secondsText(k.PlainValues(s).Of(objective)), objective)
	}
}

func isWeighted(in *model.Instance) bool {
	return slices.ContainsFunc(in.Jobs, func(job model.Job) bool { return job.Weight > 1 })
}

func secondsText(seconds int64) string {
	return fmt.Sprintf("%d s = %s", seconds, canal.FormatDuration(seconds))
}
