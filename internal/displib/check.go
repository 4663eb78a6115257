package displib

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"example.com/siding/model"
)

const maxViolations = 100_000

// Check judges a solution by DISPLIB's rules, on the tracks and in the order that it gives. It returns the broken rules
// or, if there is none, the values. Lateness is DISPLIB's objective; the others are those of the solution's Schedule.
//
// The rules are unknown-operation, event-order, route, too-early, window, tracks, missing-job, out-of-range,
// objective-value and too-many.
func (p *Problem) Check(s *Solution) (model.Values, []model.Violation) {
	c := checker{Problem: p, runs: make([][]event, len(p.trains)), holders: make([][]int, len(p.resources))}
	for i := 0; i < len(s.events) && len(c.violations) <= maxViolations; i++ {
		if e := s.events[i]; i > 0 && e.time < s.events[i-1].time {
			c.reportEvent("event-order", i, e, "the event before it is at %d", s.events[i-1].time)
		}
		c.checkEvent(i, s.events[i])
	}
	for j, run := range c.runs {
		if len(run) == 0 {
			c.report("missing-job", []int{j}, "train %d has no events", j)
		} else if last := run[len(run)-1]; last.operation != p.trains[j].exit() {
			c.report("route", []int{j}, "train %d ends with operation %d, but its exit is operation %d", j, last.operation, p.trains[j].exit())
		}
	}
	if len(c.violations) > 0 {
		return model.Values{}, c.violations
	}
	values, inRange := c.values()
	switch {
	case !inRange:
		c.report("out-of-range", nil, "the events are so late that a weighted sum of times passes 2^63")
	case s.value != nil && *s.value != values.Lateness:
		c.report("objective-value", nil, "the solution states an objective_value of %d, but its events give %d", *s.value, values.Lateness)
	default:
		return values, nil
	}
	return model.Values{}, c.violations
}

type checker struct {
	*Problem
	runs       [][]event // by train, so far
	holders    [][]int   // by resource, the trains
	violations []model.Violation
}

func (c *checker) report(rule string, trains []int, format string, args ...any) {
	v := model.Violation{Rule: rule, Jobs: []string{}, Message: fmt.Sprintf(format, args...)}
	for _, j := range trains {
		v.Jobs = append(v.Jobs, strconv.Itoa(j))
	}
	if len(c.violations) == maxViolations {
		v = model.Violation{Rule: "too-many", Jobs: []string{}, Message: fmt.Sprintf("more rules are broken; the list ends after %d", maxViolations)}
	}
	if len(c.violations) <= maxViolations {
		c.violations = append(c.violations, v)
	}
}

func (c *checker) reportEvent(rule string, i int, e event, format string, args ...any) {
	c.report(rule, []int{e.train}, "%s, but %s", e.words(i), fmt.Sprintf(format, args...))
}

func (e event) words(index int) string {
	return fmt.Sprintf("events[%d]: train %d starts operation %d at %d", index, e.train, e.operation, e.time)
}

func (c *checker) checkEvent(i int, e event) {
	o := c.operationOf(e)
	if o == nil {
		c.reportEvent("unknown-operation", i, e, "the problem has no such train or operation")
		return
	}
	if e.time < o.earliest {
		c.reportEvent("too-early", i, e, "its start_lb is %d", o.earliest)
	}
	if o.latest != nil && e.time > *o.latest {
		c.reportEvent("window", i, e, "its start_ub is %d", *o.latest)
	}
	if run := c.runs[e.train]; len(run) > 0 {
		c.leave(i, e, run[len(run)-1])
	} else if e.operation != 0 {
		c.reportEvent("route", i, e, "it must begin with operation 0")
	}
	for _, u := range o.uses {
		holders := &c.holders[u.resource]
		if len(*holders) > 0 {
			c.report("tracks", []int{e.train, (*holders)[0]}, "%s, but train %d has not left its resource %s", e.words(i), (*holders)[0], c.quoted(u.resource))
		}
		*holders = append(*holders, e.train)
	}
	c.runs[e.train] = append(c.runs[e.train], e)
}

// leave ends a train's previous operation. A problem that was read has no release times.
func (c *checker) leave(i int, e, previous event) {
	before := c.operationOf(previous)
	if _, follows := slices.BinarySearch(before.successors, e.operation); !follows {
		c.reportEvent("route", i, e, "that is no successor of its operation %d", previous.operation)
	}
	if e.time < previous.time+before.duration {
		c.reportEvent("too-early", i, e, "its operation %d, which started at %d, has a min_duration of %d", previous.operation, previous.time, before.duration)
	}
	for _, u := range before.uses {
		c.holders[u.resource] = slices.DeleteFunc(c.holders[u.resource], func(j int) bool { return j == e.train })
	}
}

// values sums up runs that break no rule.
func (c *checker) values() (_ model.Values, inRange bool) {
	var waiting, completion, objective big.Int
	add := func(sum *big.Int, factor, time int64) {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(factor), big.NewInt(time)))
	}
	for _, part := range c.costs {
		run := c.runs[part.train]
		if i, passed := slices.BinarySearchFunc(run, part.operation, func(e event, operation int) int { return e.operation - operation }); passed {
			add(&objective, part.coeff, max(0, run[i].time-part.threshold))
		}
	}
	makespan := int64(-maxNumber)
	for j, run := range c.runs {
		route, weight := c.Instance.Route(j), max(c.Instance.Jobs[j].Weight, 1)
		last := route[len(route)-1]
		end := run[len(run)-2].time + last.Transit
		add(&waiting, weight, end-last.Alone-last.Transit)
		add(&completion, weight, end)
		makespan = max(makespan, end)
	}
	return model.Values{Waiting: waiting.Int64(), Completion: completion.Int64(), Makespan: makespan, Lateness: objective.Int64()},
		waiting.IsInt64() && completion.IsInt64() && objective.IsInt64()
}
