package planning

import (
	"errors"
	"fmt"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// adjust applies what a request says beyond its instance. It depends on nothing else, and runs no solver, so that a
// plan and its certificate can be checked later against the very same instance.
func (p *Problem) adjust() error {
	r := &p.request
	if err := p.readPlans(); err != nil {
		return err
	}
	if r.SoftCaps {
		p.Instance = editable(p.Instance)
		p.show(p.Instance)
		p.allowDelays(anyDelay)
	}
	if r.Now == "" && len(r.Holds)+len(r.Firsts)+len(p.kept.marks())+len(p.start.marks()) == 0 {
		return nil
	}
	p.show(editable(p.Instance))
	p.marks = map[canal.Departure]canal.Mark{}
	if err := p.hold(); err != nil {
		return err
	}
	var made [][]int64
	if p.Now != nil {
		made = p.movesMade()
		if !r.SoftCaps {
			p.allowDelays(func(j int) int64 { return p.delayAfter(j, made[j]) })
		}
	}
	p.Instance = editable(p.shown)
	if p.Now != nil {
		p.fixPast(made)
	}
	if err := p.putFirst(made); err != nil {
		return err
	}
	if err := p.Instance.Validate(); err != nil {
		return r.Instance.blame(fmt.Errorf("with the moves that are fixed, %w", err))
	}
	return nil
}

func (p *Problem) show(in *model.Instance) {
	if p.shown = in; p.List != nil {
		p.List = p.listOn(in)
	}
}

func (p *Problem) listOn(in *model.Instance) *canal.Plan {
	list := *p.List
	list.Instance = in
	return &list
}

func (p *Problem) isAdjusted() bool { return p.Instance != p.shown }

func (p *Problem) readPlans() (err error) {
	r := &p.request
	if r.Now != "" {
		now, err := p.ParseTime(r.Now)
		if err == nil && max(now, -now) > longestTime {
			err = errOutOfRange
		}
		if err != nil {
			return &InputError{Setting: "now", Err: err}
		}
		p.Now = &now
	} else if r.Keep != nil {
		return &InputError{Setting: "keep", Err: errors.New("this needs --now TIME, to know which moves have been made")}
	}
	if p.kept, err = p.readPlan(r.Keep); err != nil {
		return err
	}
	if p.start, err = p.readPlan(r.Start); err != nil || p.start == nil {
		return err
	}
	return p.refuseBrokenStart()
}

// longestTime is the limit on the numbers of an instance.
const longestTime = 1_000_000_000_000_000

var errOutOfRange = errors.New("the time is beyond the limit of 10^15")

// readPlan reads an earlier plan, or nil. Jobs may have come and gone since, but those that stay must fit.
func (p *Problem) readPlan(f *File) (*Given, error) {
	if f == nil {
		return nil, nil
	}
	g, err := p.ReadSchedule(f)
	if err != nil {
		return nil, err
	}
	index, seen := indexByID(p.shown), map[string]bool{}
	for _, entry := range g.Jobs {
		j, known := index[entry.ID]
		if !known {
			continue
		}
		if legs := len(p.shown.Route(j)); seen[entry.ID] {
			return nil, f.blame(fmt.Errorf("%q is in it twice", entry.ID))
		} else if len(entry.Starts) != legs {
			return nil, f.blame(fmt.Errorf("%q has %s, but its route has %s", entry.ID, count(len(entry.Starts), "start"), count(legs, "segment")))
		}
		seen[entry.ID] = true
	}
	if len(seen) == 0 && len(index) > 0 {
		return nil, f.blame(fmt.Errorf("it has no %s of %s, so it is no plan for that", p.Noun(), p.Name))
	}
	return g, nil
}

// refuseBrokenStart tells the author of a program that its schedule is wrong. Only what people edit is repaired unasked.
func (p *Problem) refuseBrokenStart() error {
	r := &p.request
	if r.startsFromPlan() || r.Repair || r.SoftCaps || r.Now != "" || len(r.Holds)+len(r.Firsts) > 0 {
		return nil
	}
	if _, violations := p.checkGiven(p.start); len(violations) > 0 {
		return r.Start.blame(fmt.Errorf("the schedule for --start breaks %s (\"siding check\" lists them, and --repair mends them): %s",
			count(len(violations), "rule"), violations[0].Message))
	}
	return nil
}
