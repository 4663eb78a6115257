package displib

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sample returns a file of testdata, with the first of each old text replaced by its new one.
func sample(name string, oldAndNew ...string) string {
	text := string(must(os.ReadFile("../../testdata/displib/" + name + ".json")))
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			panic("the sample lacks " + oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	return text
}

const (
	entry      = `{"start_ub": 0, "successors": [1]}`
	firstExit  = `{"successors": []}`
	firstCost  = `{"type": "op_delay", "train": 0, "operation": 5, "threshold": 21, "coeff": 3},`
	infeasible = -1
)

// Unchanged, train 0 waits 3 at the halt, and is 2 late. If it goes first instead, train 1 is 13 late.
func TestWhatIsModelled(t *testing.T) {
	for name, c := range map[string]struct {
		edit []string
		want int64
	}{
		"as it is":            {nil, 6},
		"no cost":             {[]string{firstCost, ""}, 0},
		"coefficient 0":       {[]string{`"coeff": 3`, `"coeff": 0`}, 0},
		"two components":      {[]string{firstCost, firstCost + firstCost}, 12},
		"three components":    {[]string{firstCost, firstCost + firstCost + firstCost}, 13},
		"no threshold":        {[]string{`"threshold": 21, `, ""}, 69},
		"cost on a last leg":  {[]string{`"operation": 5, "threshold": 21`, `"operation": 4, "threshold": 14`}, 3},
		"entry takes time":    {[]string{entry, `{"start_lb": 2, "min_duration": 4, "successors": [1]}`}, 16},
		"start_ub on a leg":   {[]string{`{"min_duration": 8,`, `{"start_ub": 14, "min_duration": 8,`}, 13},
		"start_ub on an exit": {[]string{firstExit, `{"start_ub": 22, "successors": []}`}, 13},
		"start_ub too soon":   {[]string{firstExit, `{"start_ub": 19, "successors": []}`}, infeasible},
		"exit takes time":     {[]string{firstExit, `{"min_duration": 50, "successors": []}`}, 6},
		"release time 0":      {[]string{`"west"}`, `"west", "release_time": 0}`}, 6},
		"double section":      {[]string{`"east"}`, `"east-up"}`}, 0},
		"entry on a track":    {[]string{entry, `{"start_ub": 0, "min_duration": 1, "resources": [{"resource": "yard"}], "successors": [1]}`}, 6},
	} {
		p, err := Read(sample("problem", c.edit...))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got, feasible := testcase.BruteForce(p.Instance, model.Lateness); feasible != (c.want != infeasible) || feasible && got != c.want {
			t.Errorf("%s: the optimum is %d (feasible: %t), want %d", name, got, feasible, c.want)
		}
	}
}

func TestWhatIsRefused(t *testing.T) {
	const halt = `{"min_duration": 2, "resources": [{"resource": "halt-2"}], "successors": [4]}`
	for want, edit := range map[string][]string{
		`line 2, column 4: trains[0][0]: unknown key "Start_UB"; did you mean "start_ub"?`: {"start_ub", "Start_UB"},
		`unknown key "name"`:                  {`{"trains"`, `{"name": "x", "trains"`},
		`the key "min_duration" is repeated`:  {`"min_duration": 10`, `"min_duration": 10, "min_duration": 1`},
		"10.5 is not a whole number":          {": 10,", ": 10.5,"},
		"-10 is negative":                     {": 10,", ": -10,"},
		"expected a whole number, found null": {": 10,", ": null,"},
		"beyond the limit of 10^15":           {": 10,", ": 1e16,"},
		"add up to more than the limit":       {": 10,", ": 1e15,"},
		"sums could overflow":                 {": 10,", ": 1e9,", `"coeff": 3`, `"coeff": 1e12`},
		`not "op_early"`:                      {"op_delay", "op_early"},
		"objective[0]: there is no train 2":   {`"train": 0`, `"train": 2`},
		"the train has no operations":         {`"trains": [`, `"trains": [[],`},

		"train 0, operation 0: the train uses no resource":          {`"trains": [`, `"trains": [[{"successors": []}],`},
		"train 0, operation 0: its start_ub of 0 is before":         {entry, `{"start_lb": 1, "start_ub": 0, "successors": [1]}`},
		"train 0, operation 1: the successor 1 is not a later":      {"[2, 3]", "[1, 2, 3]"},
		"train 0, operation 1: it holds 2 resources":                {`"west"}`, `"west"}, {"resource": "points"}`},
		"train 0, operation 1: it holds 0 resources":                {`{"resource": "west"}`, ""},
		`train 0, operation 1: the resource "west" has a release_t`: {`"west"}`, `"west", "release_time": 1}`},
		"train 0, operation 1: objective[0] puts a cost on it":      {`"operation": 5`, `"operation": 1`},
		"train 0, operation 3: no operation leads to it":            {"[2, 3]", "[2]"},
		"train 0, operation 3: it has no successors":                {halt, `{"successors": []}`},
		"train 0, operation 3: it differs in min_duration":          {halt, strings.Replace(halt, "2", "3", 1)},
		"train 0, operation 3: it differs in start_lb":              {halt, `{"start_lb": 1, ` + halt[1:]},
		"train 0, operation 3: it differs in start_ub":              {halt, `{"start_ub": 99, ` + halt[1:]},
		"train 0, operation 3: it differs in successors":            {halt, strings.Replace(halt, "4", "5", 1)},
		"train 0, operation 5: the exit holds":                      {firstExit, `{"resources": [{"resource": "shed"}], "successors": []}`},
		"train 0, operation 5: the exit's start_lb of 21":           {firstExit, `{"start_lb": 21, "successors": []}`},
		"train 0, operation 5: objective[0] has an increment":       {`"coeff": 3`, `"increment": 1`},
		"train 0, operation 5: objective[1] makes the train due":    {firstCost, strings.Replace(firstCost, "21", "30", 1) + firstCost},
		`train 1, operation 3: its track "halt-1" is one of`:        {"halt-2", "halt-3"},
		`train 0, operation 4: it comes to "west", which lies else`: {`"east"`, `"west"`},
	} {
		if _, err := Read(sample("problem", edit...)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSolutionsAreJudgedAsGiven(t *testing.T) {
	p := must(Read(sample("problem")))
	event := func(time, train, operation int) string {
		return fmt.Sprintf(`{"time": %d, "train": %d, "operation": %d}`, time, train, operation)
	}
	for _, c := range []struct {
		edit []string
		want string
	}{
		{nil, "6"},
		{[]string{`"objective_value": 6, `, ""}, "6"},
		{[]string{": 6,", ": 9,", event(23, 0, 5), event(24, 0, 5)}, "9"},
		{[]string{": 6,", ": 5,"}, "objective-value: the solution states an objective_value of 5, but its events give 6"},
		{[]string{event(15, 1, 2), event(15, 1, 3)}, `tracks: events[5]: train 1 starts operation 3 at 15, but train 0 has not left its resource "halt-1"`},
		{[]string{event(15, 0, 4), event(15, 1, 4), event(15, 1, 4), event(15, 1, 2), event(15, 1, 2), event(15, 0, 4)},
			`tracks: events[5]: train 0 starts operation 4 at 15, but train 1 has not left its resource "east"`},
		{[]string{event(23, 0, 5), event(22, 0, 5)}, "too-early: events[8]: train 0 starts operation 5 at 22, but its operation 4, which started at 15, has a min_duration of 8"},
		{[]string{event(7, 1, 1), event(6, 1, 1)}, "too-early: events[3]: train 1 starts operation 1 at 6, but its start_lb is 7"},
		{[]string{event(0, 1, 0) + ",", "", event(7, 1, 1), event(7, 1, 0) + "," + event(7, 1, 1)}, "window: events[2]: train 1 starts operation 0 at 7, but its start_ub is 0"},
		{[]string{event(23, 0, 5), event(25, 0, 5)}, "event-order: events[9]: train 1 starts operation 5 at 24, but the event before it is at 25"},
		{[]string{event(0, 1, 0) + ",", ""}, "route: events[2]: train 1 starts operation 1 at 7, but it must begin with operation 0"},
		{[]string{event(15, 1, 2) + ",", ""}, "route: events[5]: train 1 starts operation 4 at 15, but that is no successor of its operation 1"},
		{[]string{event(23, 0, 5) + ",", ""}, "route: train 0 ends with operation 4, but its exit is operation 5"},
		{[]string{"[\n", "[" + event(0, -1, 0) + ","}, "unknown-operation: events[0]: train -1 starts operation 0 at 0, but the problem has no such train or operation"},
	} {
		values, violations := p.Check(must(ReadSolution(sample("solution", c.edit...))))
		got := fmt.Sprint(values.Lateness)
		if len(violations) > 0 {
			got = violations[0].Rule + ": " + violations[0].Message
		}
		if got != c.want || len(violations) > 1 {
			t.Errorf("got %s (%d violations), want %s", got, len(violations), c.want)
		}
	}
	if _, violations := p.Check(&Solution{}); len(violations) != 2 || violations[0].Rule != "missing-job" {
		t.Errorf("without events: got %v", violations)
	}
}

func TestASolutionComesBack(t *testing.T) {
	p, given := must(Read(sample("problem"))), must(ReadSolution(sample("solution")))
	var text strings.Builder
	if err := must(p.Solution(p.Schedule(given))).Write(&text); err != nil || text.String() != sample("solution") {
		t.Errorf("got %s, %v", &text, err)
	}
	values, _ := p.Check(given)
	if own, violations := model.Check(p.Instance, p.Schedule(given)); own != values {
		t.Errorf("the solution has %+v, and its schedule %+v, %v", values, own, violations)
	}
}
