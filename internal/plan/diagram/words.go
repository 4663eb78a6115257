package diagram

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

func (sc *scene) noun() string { return string(sc.Words) }

// duration writes a length of time.
func (sc *scene) duration(d int64) string {
	if sc.Clock == nil || d <= 0 {
		return strings.TrimSpace(number(d) + " " + sc.in.Unit)
	}
	var parts []string
	for i, amount := range []int64{d / 3600, d / 60 % 60, d % 60} {
		if amount > 0 || i == 1 && d > 3600 && d%60 > 0 { // "7 h 43 s" is easily misread
			parts = append(parts, number(amount)+[]string{" h", " min", " s"}[i])
		}
	}
	return strings.Join(parts, " ")
}

// number writes an integer with commas between its thousands.
func number(n int64) string {
	text := strconv.FormatInt(n, 10)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(int64(n)) + " " + noun
}

// verdict says what is known about the schedule: in a few words, and then in full.
func (sc *scene) verdict() (short, full string) {
	s := sc.Summary
	switch {
	case !sc.scheduled && s != nil && s.Status == "infeasible":
		return "Infeasible", "No schedule keeps to the caps on waiting and the windows."
	case !sc.scheduled:
		return "No schedule", "None was found, and none was ruled out."
	case len(sc.violations) > 0:
		return "Invalid", "The schedule has " + counted(len(sc.violations), "broken rule") + "."
	case s == nil || s.Value != sc.values.Of(model.Objective(s.Objective)) || s.Bound > s.Value:
		if slices.ContainsFunc(sc.in.Jobs, func(j model.Job) bool { return j.Due != nil }) {
			return "Valid", sc.valueSentence(model.Lateness)
		}
		return "Valid", sc.valueSentence(model.Waiting)
	}
	objective := model.Objective(s.Objective)
	if s.Bound == s.Value {
		return "Optimal", sc.valueSentence(objective) + " No schedule does better." + evidenceSentence(s.Evidence)
	}
	if sc.boundIsOptimum {
		return "Valid, not optimal", fmt.Sprintf("%s The optimum is %s.", sc.valueSentence(objective), sc.value(objective, s.Bound))
	}
	return "Valid, not proved optimal", fmt.Sprintf("%s No schedule does better than %s, so at most %s can be saved.%s",
		sc.valueSentence(objective), sc.value(objective, s.Bound), sc.duration(s.Value-s.Bound), evidenceSentence(s.Evidence))
}

func (sc *scene) valueSentence(objective model.Objective) string {
	what := "total waiting"
	switch objective {
	case model.Completion:
		what = "total completion time"
	case model.Lateness:
		what = "total lateness"
	}
	value := sc.value(objective, sc.values.Of(objective))
	if objective == model.Makespan {
		what = "last exit"
	} else if slices.ContainsFunc(sc.in.Jobs, func(j model.Job) bool { return j.Weight > 1 }) {
		what, value = "weighted "+what, fmt.Sprintf("%s (%s unweighted)", value, sc.value(objective, sc.unweighted.Of(objective)))
	}
	return fmt.Sprintf("%s, %s %s.", counted(len(sc.in.Jobs), sc.noun()), what, value)
}

func (sc *scene) value(objective model.Objective, v int64) string {
	if objective == model.Makespan {
		return sc.moment(v)
	}
	return sc.duration(v)
}

func evidenceSentence(evidence string) string {
	switch evidence {
	case "certificate":
		return " A checked certificate proves the bound."
	case "exact":
		return " The bound was proved in exact arithmetic."
	case "guarantee":
		return " The bound follows from the method's guarantee."
	case "highs":
		return " The bound is from HiGHS, in floating-point arithmetic."
	}
	return ""
}

// brokenRule describes a violation. The checker's own words would do, but for its times, which no clock shows.
func (sc *scene) brokenRule(v *model.Violation) string {
	if sc.Clock == nil || v.Segment == 0 || len(v.Jobs) == 0 {
		return v.Message
	}
	a, b := v.Jobs[0], v.Jobs[len(v.Jobs)-1]
	place := sc.segmentName(v.Segment)
	when := sc.moment(sc.brokenAt(v))
	switch v.Rule {
	case "opposing":
		return fmt.Sprintf("%s enters %s at %s, against %s, which it may not meet there", b, place, when, a)
	case "same-direction":
		return fmt.Sprintf("%s enters %s at %s, too close behind %s", b, place, when, a)
	case "separation":
		return fmt.Sprintf("%s and %s are too close to each other on %s at %s", a, b, place, when)
	case "too-early":
		return fmt.Sprintf("%s enters %s at %s, before it is ready", a, place, when)
	case "max-stop":
		return fmt.Sprintf("%s stops too long before it enters %s at %s", a, place, when)
	case "window":
		return fmt.Sprintf("%s enters %s at %s, which is not the time set for it", a, place, when)
	case "closed":
		return fmt.Sprintf("%s enters %s at %s, and is on it while it is closed", a, place, when)
	case "tracks":
		return fmt.Sprintf("%s has too few tracks for %s at %s", place, strings.Join(v.Jobs, ", "), when)
	case "room":
		return fmt.Sprintf("%s has too little room for %s at %s", sc.sidingNames[v.Segment], strings.Join(v.Jobs, ", "), when)
	case "max-wait":
		return fmt.Sprintf("%s has waited too long in all when it enters %s at %s", a, place, when)
	}
	return v.Message
}

// brokenRules describes the first few violations, and counts the rest.
func (sc *scene) brokenRules(most int) []string {
	var lines []string
	for i := range min(len(sc.violations), most) {
		lines = append(lines, sc.brokenRule(&sc.violations[i]))
	}
	if rest := len(sc.violations) - most; rest > 0 {
		lines = append(lines, "and "+number(int64(rest))+" more")
	}
	return lines
}

func (sc *scene) stopSentence(j *journey, stop stops.Stop) string {
	siding, _ := j.sidings(stop.Leg)
	place := sc.placeName(siding, stop.Segment)
	if stop.Held {
		place = sc.segmentName(j.route[stop.Leg-1].Segment)
	}
	text := fmt.Sprintf("%s at %s from %s", sc.duration(stop.To-stop.From), place, sc.moment(stop.From))
	if reason := stop.Reason(sc.in, sc.segmentName, sc.sidingName); reason != "" {
		text += ", for " + reason
	}
	return text
}

// details describes a journey in a few lines, of which the first is its name.
func (sc *scene) details(j *journey) []string {
	const mostStops, mostBroken = 8, 3
	from, _ := j.sidings(0)
	_, to := j.sidings(len(j.route) - 1)
	leaves, reaches := "Leaves", "Reaches"
	if sc.joint[from] {
		leaves = "Enters"
	}
	if sc.joint[to] {
		reaches = "Ends in"
	}
	lines := []string{j.ID,
		fmt.Sprintf("%s %s at %s", leaves, sc.placeName(from, j.route[0].Segment), sc.moment(j.starts[0])),
		fmt.Sprintf("%s %s at %s", reaches, sc.placeName(to, j.route[len(j.route)-1].Segment), sc.moment(j.exit()))}
	if j.Due != nil && j.exit() > *j.Due {
		lines = append(lines, fmt.Sprintf("Due at %s, so %s late", sc.moment(*j.Due), sc.duration(j.exit()-*j.Due)))
	}
	if j.Group != nil {
		lines = append(lines, fmt.Sprint("Traffic group ", *j.Group))
	}
	if j.Weight > 1 {
		lines = append(lines, fmt.Sprint("Weight ", j.Weight))
	}
	lines = append(lines, "Total waiting "+sc.duration(j.waiting()))
	waits := j.waits()
	for _, stop := range waits[:min(len(waits), mostStops)] {
		lines = append(lines, "Stops "+sc.stopSentence(j, stop))
	}
	if len(waits) > mostStops {
		lines = append(lines, "and "+counted(len(waits)-mostStops, "more stop"))
	}
	for _, i := range j.broken[:min(len(j.broken), mostBroken)] {
		lines = append(lines, "Broken rule: "+sc.brokenRule(&sc.violations[i]))
	}
	return cleanAll(lines)
}
