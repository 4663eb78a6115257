package displib

import (
	"slices"
	"strings"

	"example.com/siding/internal/jsonfile"
)

// The limits on input. docs/formats.md states them for users.
const (
	maxItems  = 10_000_000 // of all lists in a file
	maxNumber = 1_000_000_000_000_000
)

// IsProblem reports whether a JSON text is meant as a DISPLIB problem.
func IsProblem(text string) bool { return hasKey(text, "trains") && !hasKey(text, "segments") }

// IsSolution reports whether a JSON text is meant as a DISPLIB solution.
func IsSolution(text string) bool {
	return (hasKey(text, "events") || hasKey(text, "objective_value")) && !hasKey(text, "jobs")
}

func hasKey(text, key string) bool {
	return strings.Contains(text, `"`+key+`"`) && jsonfile.Has(text, key)
}

// Read reads a problem, and refuses one that no instance is equal to.
func Read(text string) (*Problem, error) {
	p, d := &Problem{}, newDecoder(text)
	d.Object(new(jsonfile.NewShape("a DISPLIB problem", []string{"trains", "objective"}, 2, 2)), func(key string) {
		if key == "trains" {
			d.each(func() { p.trains = append(p.trains, d.train()) })
		} else {
			d.each(func() { p.costs = append(p.costs, d.cost()) })
		}
	})
	if err := d.finish(); err != nil {
		return nil, err
	}
	p.resources = d.resources
	if err := p.buildInstance(); err != nil {
		return nil, err
	}
	return p, nil
}

type decoder struct {
	jsonfile.Scanner
	items     int
	resources []string
	index     map[string]int // into resources

	operationShape, useShape, costShape jsonfile.Shape
}

func newDecoder(text string) *decoder {
	return &decoder{Scanner: jsonfile.Scanner{Text: text}, index: map[string]int{},
		operationShape: jsonfile.NewShape("an operation", []string{"successors", "start_lb", "min_duration", "resources", "start_ub"}, 1, 4),
		useShape:       jsonfile.NewShape("a use of a resource", []string{"resource", "release_time"}, 1, 2),
		costShape:      jsonfile.NewShape("a component of the objective", []string{"type", "train", "operation", "threshold", "coeff", "increment"}, 3, 6),
	}
}

func (d *decoder) finish() error {
	if d.End(); d.Err != nil {
		return d.Err.PlacedIn(d.Text)
	}
	return nil
}

// each reads a list whose items count towards the limit.
func (d *decoder) each(item func()) {
	d.List(func(int) {
		if d.items++; d.items > maxItems {
			d.Fail(d.Pos, "the file's lists have more items than the limit of %d", maxItems)
		}
		item()
	})
}

// number reads an integer within the limit.
func (d *decoder) number() int64 {
	d.Peek()
	start, n := d.Pos, d.Integer()
	if n < -maxNumber || n > maxNumber {
		d.Fail(start, "%d is beyond the limit of 10^15", n)
	}
	return n
}

// amount reads a number that cannot be negative.
func (d *decoder) amount() int64 {
	d.Peek()
	start, n := d.Pos, d.number()
	if n < 0 {
		d.Fail(start, "%d is negative", n)
	}
	return n
}

func (d *decoder) train() (t train) {
	d.Peek()
	start := d.Pos
	if d.each(func() { t.operations = append(t.operations, d.operation()) }); len(t.operations) == 0 {
		d.Fail(start, "the train has no operations")
	}
	return t
}

func (d *decoder) operation() (o operation) {
	d.Object(&d.operationShape, func(key string) {
		switch key {
		case "start_lb":
			o.earliest = d.number()
		case "start_ub":
			o.latest = new(d.number())
		case "min_duration":
			o.duration = d.amount()
		case "resources":
			d.each(func() { o.uses = append(o.uses, d.use()) })
		case "successors":
			d.each(func() { o.successors = append(o.successors, int(d.amount())) })
		}
	})
	slices.Sort(o.successors)
	o.successors = slices.Compact(o.successors)
	return o
}

func (d *decoder) use() (u use) {
	d.Object(&d.useShape, func(key string) {
		if key == "release_time" {
			u.releaseTime = d.amount()
			return
		}
		name, known := d.Quoted(), false
		if u.resource, known = d.index[name]; !known {
			u.resource, d.index[name] = len(d.resources), len(d.resources)
			d.resources = append(d.resources, name)
		}
	})
	return u
}

func (d *decoder) cost() (c cost) {
	d.Object(&d.costShape, func(key string) {
		switch key {
		case "type":
			d.Peek()
			if start, kind := d.Pos, d.Quoted(); kind != "op_delay" {
				d.Fail(start, `the only known type is "op_delay", not %s`, jsonfile.Quote(kind))
			}
		case "train":
			c.train = int(d.amount())
		case "operation":
			c.operation = int(d.amount())
		case "threshold":
			c.threshold = d.number()
		case "coeff":
			c.coeff = d.amount()
		case "increment":
			c.increment = d.amount()
		}
	})
	return c
}
