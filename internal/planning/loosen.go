package planning

import (
	"context"
	"maps"
	"slices"

	"example.com/siding"
	"example.com/siding/model"
)

// Loosening is what the caps must give for there to be a schedule.
type Loosening struct {
	Helps bool  `json:"helps"` // if not, there is proved to be no schedule even without caps
	Most  int64 `json:"most"`  // the most by which any one cap is loosened

	// Least says that it is proved that Most cannot be less, and that no one cap can give less unless another gives more.
	Least bool `json:"least"`

	// Overruns are those of a schedule that needs just this.
	Overruns []Overrun `json:"overruns"`
}

// loosener keeps the schedule that has needed least so far, and what it needs.
type loosener struct {
	*oracle
	in       *model.Instance
	schedule *model.Schedule
	needs    allowances
}

// try takes allowances that are nowhere above what it needs, or that have a lower maximum.
func (l *loosener) try(a allowances) bool {
	s, _ := l.ask(a.applyTo(l.in))
	if s != nil {
		l.schedule, l.needs = s, allowances{}
		for _, o := range overruns(l.in, s) {
			l.needs[o.capOf()] = max(l.needs[o.capOf()], o.Over)
		}
	}
	return s != nil
}

func (l *loosener) most() int64 {
	return slices.Max(append(slices.Collect(maps.Values(l.needs)), 0))
}

// loosen loosens some caps. It makes the largest overrun as small as it can be, then spares as many caps as it can, and
// then lowers each of the rest. The Loosening is nil if the time has run out before anything was known.
func (p *Problem) loosen(ctx context.Context, caps []capOf, options siding.Options) (*Loosening, *loosener) {
	l := &loosener{oracle: newOracle(ctx, options), in: editable(p.Instance)}
	if slices.ContainsFunc(caps, func(c capOf) bool { return !p.isSoft(c) }) {
		l.unsure = !p.keepDistances(l.in, anyDelay)
	}
	if !l.try(allow(caps, lifted)) {
		if l.unsure {
			return nil, l
		}
		return &Loosening{Overruns: []Overrun{}}, l
	}
	least(ctx, 0, l.most(), func(more int64) (int64, bool) {
		enough := l.try(allow(caps, more))
		return l.most(), enough
	})
	needed := slices.DeleteFunc(slices.Clone(caps), func(c capOf) bool { return l.needs[c] == 0 })
	needed = shrink(ctx, needed, func(caps []capOf) bool {
		fewer := allowances{}
		for _, c := range caps {
			fewer[c] = l.needs[c]
		}
		return l.try(fewer)
	})
	for _, c := range needed {
		least(ctx, 0, l.needs[c], func(more int64) (int64, bool) {
			less := maps.Clone(l.needs)
			less[c] = more
			enough := l.try(less)
			return l.needs[c], enough
		})
	}
	return &Loosening{Helps: true, Most: l.most(), Least: !l.unsure && ctx.Err() == nil, Overruns: p.overrunsOf(l.schedule, l.needs)}, l
}

// overrunsOf leaves out the caps that only the past has overrun.
func (p *Problem) overrunsOf(s *model.Schedule, a allowances) []Overrun {
	return slices.DeleteFunc(append([]Overrun{}, p.Overruns(s)...), func(o Overrun) bool { return a[o.capOf()] == 0 })
}
