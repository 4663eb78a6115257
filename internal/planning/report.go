package planning

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
)

// Section is a heading and the sentences below it.
type Section struct {
	Heading string   `json:"heading"`
	Lines   []string `json:"lines"`
}

func sectionOf[T any](heading string, items []T, line func(T) string) Section {
	s := Section{Heading: heading, Lines: []string{}}
	for _, item := range items {
		s.Lines = append(s.Lines, line(item))
	}
	return s
}

// Report tells an outcome's findings in words, but for the warnings.
func (p *Problem) Report(o *Outcome) (sections []Section) {
	if o.Summary != nil {
		sections = o.Summary.sections()
	}
	change := func(c Change) string { return c.Message }
	if len(o.Repairs) > 0 {
		sections = append(sections, sectionOf("The given plan broke rules, and was repaired:", o.Repairs, change))
	}
	switch {
	case o.Changes == nil || len(o.Repairs) > 0 && reflect.DeepEqual(o.Repairs, o.Changes):
	case len(o.Changes) == 0:
		sections = append(sections, Section{"Nothing has changed since the given plan.", []string{}})
	default:
		sections = append(sections, sectionOf("Changes since the given plan:", o.Changes, change))
	}
	if c := o.Clash; c != nil {
		heading := "Why there is no plan. These clash, and none of them can be left out:"
		if !c.Minimal {
			heading = "Why there is no plan. These clash; the time ran out before it was known whether fewer would:"
		}
		s := sectionOf(heading, c.Jobs, func(job ClashJob) string { return job.Message })
		s.Lines = append(s.Lines, sectionOf("", c.Rules, func(r Rule) string { return r.Message }).Lines...)
		sections = append(sections, s)
	}
	return append(sections, p.overrunSections(o)...)
}

func (p *Problem) overrunSections(o *Outcome) []Section {
	l, heading, overruns := o.Loosening, "The past has overrun caps:", o.Overruns
	switch {
	case l == nil && len(overruns) == 0:
		return nil
	case l == nil:
	case !l.Helps:
		heading = "There is no plan even without the caps on waiting."
		if p.List != nil && slices.ContainsFunc(o.Clash.Rules, func(r Rule) bool { return r.Rule == "room" }) {
			heading += " With --room none, sidings hold any number of ships."
		}
	case o.Schedule == nil && l.Least:
		heading, overruns = fmt.Sprintf("The least that gives a plan is to loosen caps by %s. With --soft-caps:", p.FormatDuration(l.Most)), l.Overruns
	case o.Schedule == nil:
		heading, overruns = fmt.Sprintf("Loosening caps by %s gives a plan; less is not ruled out. With --soft-caps:", p.FormatDuration(l.Most)), l.Overruns
	case l.Least:
		heading = "No plan keeps the caps. This one overruns them as little as possible:"
	default:
		heading = "No plan was found that keeps the caps. This one overruns them; less is not ruled out:"
	}
	return []Section{sectionOf(heading, overruns, func(o Overrun) string { return o.Message })}
}

// CapAdvice tells the planner of a list that got no schedule which settings to change, if the caps may be to blame.
func (p *Problem) CapAdvice(o *Outcome) string {
	if p.List == nil || o.Schedule != nil || o.Loosening != nil && !o.Loosening.Helps {
		return ""
	}
	return p.listOn(p.Instance).CapAdvice()
}

func (s *Summary) sections() []Section {
	return slices.DeleteFunc([]Section{
		sectionOf("Waiting:", s.Waiting, func(w Waiting) string { return w.Message }),
		sectionOf("At their fullest:", s.Places, func(f Fullness) string { return f.Message }),
	}, func(s Section) bool { return len(s.Lines) == 0 })
}

// WriteSections writes text that is safe for a terminal, and that a timetable above it can be read back with.
func WriteSections(w io.Writer, sections []Section) error {
	var text strings.Builder
	for i, s := range sections {
		if i > 0 {
			text.WriteByte('\n')
		}
		text.WriteString(s.Heading + "\n")
		for _, line := range s.Lines {
			text.WriteString("- " + table.Printable(line) + "\n")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}
