package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"
	"time"

	"example.com/siding"
	"example.com/siding/internal/plan/stops"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

// printResult writes a result as text: what is known, and then who waits where.
func printResult(w io.Writer, p *planning.Problem, r *planning.Outcome) error {
	out := newPrinter(w)
	out.field("status", "%s", outcomeText(r))
	if r.Schedule != nil {
		out.field("value", "%s (%s)", withUnit(r.Value, p.Instance), objectiveText(r.Objective, p.Instance))
		printPlainTotal(out.field, p, r.Schedule, r.Objective)
	}
	if r.Status != siding.Infeasible {
		out.field("bound", "%s", withUnit(r.Bound, p.Instance))
	}
	if r.Schedule != nil {
		out.field("gap", "%s", gapText(r.Value, r.Bound))
	}
	out.field("evidence", "%s", evidenceText(r.Evidence))
	if claim := r.Uncertified; claim != nil && claim.Infeasible {
		out.field("uncertified", "infeasible, by %s", evidenceText(claim.Evidence))
	} else if claim != nil {
		out.field("uncertified", "bound %s, by %s", withUnit(claim.Bound, p.Instance), evidenceText(claim.Evidence))
	}
	if r.Schedule != nil {
		out.field("found by", "%s", r.Method)
	}
	if r.WarmStart != "" {
		out.field("warm start", "%s", r.WarmStart)
	}
	out.field("stopped", "%s, after %s", r.Stopped, elapsedText(r.Elapsed))
	for _, note := range r.Notes {
		out.field("note", "%s", note)
	}
	if r.Schedule != nil {
		out.linef("")
		if err := printWaits(out, p, r.Schedule); err != nil {
			return err
		}
	}
	if sections := p.Report(r); len(sections) > 0 {
		out.linef("")
		if err := planning.WriteSections(out, sections); err != nil {
			return err
		}
	}
	return out.Flush()
}

func printWaits(w io.Writer, p *planning.Problem, s *model.Schedule) error {
	if p.List != nil {
		return p.WriteTimetable(w, "txt", s)
	}
	return printStops(w, p.Shown(), s)
}

// printStops lists who waits where, and for whom.
func printStops(w io.Writer, in *model.Instance, s *model.Schedule) error {
	all := stops.Of(in, s)
	if len(all) == 0 {
		_, err := fmt.Fprintln(w, "No job stops.")
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "job\twaits before\tfrom\tuntil\tstop\tfor")
	for _, stop := range all {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\t%s\n", printable(in.Jobs[stop.Job].ID), printable(segmentText(in, stop.Segment)),
			stop.From, stop.To, stop.To-stop.From, printable(reasonText(in, stop)))
	}
	return table.Flush()
}

func segmentText(in *model.Instance, number int) string {
	if name := in.Segments[number-1].Name; name != "" {
		return fmt.Sprintf("segment %d (%s)", number, name)
	}
	return fmt.Sprintf("segment %d", number)
}

func reasonText(in *model.Instance, stop stops.Stop) string {
	segment := func(number int) string { return segmentText(in, number) }
	return cmp.Or(stop.Reason(in, segment, func(number int) string { return "the siding after " + segment(number) }), "-")
}

func withUnit(value int64, in *model.Instance) string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", value, in.Unit))
}

func outcomeText(r *planning.Outcome) string {
	switch {
	case r.Schedule != nil && r.Loosening != nil:
		return explained(string(r.Status), "only with caps overrun, as listed below; the bound holds for caps loosened that far")
	case r.Clash != nil && (r.Loosening == nil || !r.Loosening.Helps):
		return explained(string(r.Status), "no schedule keeps to the rules")
	case r.Clash != nil:
		return explained(string(r.Status), "no schedule keeps to the caps on waiting")
	}
	return statusText(r.Status)
}

func statusText(status siding.Status) string {
	return explained(string(status), map[siding.Status]string{
		siding.Feasible:   "a better schedule is not ruled out",
		siding.Infeasible: "no schedule keeps to the caps on waiting and the windows",
		siding.Unknown:    "no schedule was found, and none was ruled out",
	}[status])
}

func evidenceText(evidence siding.Evidence) string {
	return explained(string(evidence), map[siding.Evidence]string{
		siding.ByCertificate: "accepted by the checker",
		siding.ByExact:       "integer arithmetic",
		siding.ByGuarantee:   "the ratio of the PTAS",
		siding.ByHiGHS:       "floating point",
	}[evidence])
}

func explained(word, meaning string) string {
	if meaning == "" {
		return word
	}
	return word + " (" + meaning + ")"
}

func objectiveText(objective model.Objective, in *model.Instance) string {
	switch {
	case objective == model.Makespan:
		return string(objective)
	case planning.IsWeighted(in):
		return "weighted " + string(objective)
	}
	return "total " + string(objective)
}

// relativeGap is (value − bound) / |value|. It is not finite for a value of 0 above its bound.
func relativeGap(value, bound int64) float64 {
	if value == bound {
		return 0
	}
	return (float64(value) - float64(bound)) / math.Abs(float64(value))
}

// gapText never rounds an open gap down to nothing.
func gapText(value, bound int64) string {
	switch gap := relativeGap(value, bound); {
	case value == bound:
		return "0%"
	case math.IsInf(gap, 0):
		return "undefined"
	case gap < 0.0001:
		return "<0.01%"
	default:
		return fmt.Sprintf("%.2f%%", 100*gap)
	}
}

func elapsedText(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3f s", d.Seconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
