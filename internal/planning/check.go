package planning

import (
	"fmt"
	"io"
	"slices"

	"example.com/siding/model"
)

// Check is model.Check, with a list's violations told in clock times and the names of places. It lets soft caps pass:
// all with Request.SoftCaps, and else those that the past has overrun while the job is still on its way.
func (p *Problem) Check(s *model.Schedule) (model.Values, []model.Violation) {
	values, violations := model.Check(allow(p.caps(p.isSoft), lifted).applyTo(p.Instance), s)
	if len(violations) == 0 {
		values.Waiting += p.hiddenWaiting
	}
	p.explain(s, violations)
	return values, violations
}

func (p *Problem) explain(s *model.Schedule, violations []model.Violation) {
	if p.List != nil && len(violations) > 0 {
		p.listOn(p.Instance).Explain(s, violations)
	}
	for _, o := range p.orders {
		ids, segment := []string{p.shown.Jobs[o.Job].ID, p.shown.Jobs[o.before].ID}, p.shown.Route(o.Job)[o.Leg].Segment
		for i, v := range violations {
			if v.Rule == "separation" && v.Segment == segment && slices.Equal(v.Jobs, ids) && v.Times[0] > v.Times[1] {
				violations[i].Message = fmt.Sprintf("%q must go before %q on %s, but does not", ids[0], ids[1], p.segmentName(segment))
			}
		}
	}
}

// checkGiven takes a DISPLIB solution by DISPLIB's rules, and then by any that the request adds.
func (p *Problem) checkGiven(g *Given) (model.Values, []model.Violation) {
	if g.solution != nil {
		if values, violations := p.displib.Check(g.solution); len(violations) > 0 || !p.isAdjusted() {
			return values, violations
		}
	}
	return p.Check(g.Schedule)
}

// Verdict is what is said of a schedule that was handed in.
type Verdict struct {
	Values     model.Values // if there are no Violations
	Violations []model.Violation
	Rules      string // as Problem.Rules
}

// In the first release the preset's sidings held any number of ships. What it wrote for that canal is still accepted,
// with a word on the rules under which it holds.
const (
	firstRules       = "the first release's: room in sidings is unlimited, as with --room none. Today's limits would be broken; --room canal applies them"
	firstCertificate = "SIDINGPROOF\x01" // how its certificates begin
)

// Judge is Check, but takes a DISPLIB solution by DISPLIB's rules, and a file of the first release by that release's
// if it needs them.
func (p *Problem) Judge(g *Given) (v Verdict) {
	v.Rules = p.Rules()
	if v.Values, v.Violations = p.checkGiven(g); len(v.Violations) == 0 || !p.hadOtherRules() {
		return v
	}
	if values, others := p.List.FirstRules().Check(g.Schedule); len(others) == 0 && p.List.PredatesRoom(g.file.source("")) {
		return Verdict{Values: values, Rules: firstRules}
	} else if len(others) == 0 {
		p.request.note(g.file.Name, "only the room in sidings is exceeded: with --room none the schedule is valid")
	}
	return v
}

func (p *Problem) hadOtherRules() bool {
	return p.List != nil && !p.isAdjusted() && p.List.FirstRules() != nil
}

// ProvedOn returns the instance that a certificate is about.
func (p *Problem) ProvedOn(certificate io.ReaderAt) *model.Instance {
	start := make([]byte, len(firstCertificate))
	if _, err := certificate.ReadAt(start, 0); err == nil && string(start) == firstCertificate && p.hadOtherRules() {
		return p.List.FirstRules().Instance
	}
	return p.Instance
}

// RulesOfProof says under which rules an accepted certificate with a schedule, or nil, holds. A bound that was proved
// without limits on room holds with them too, so only its schedule can stand in the way.
func (p *Problem) RulesOfProof(s *model.Schedule) string {
	if s != nil && p.hadOtherRules() {
		if _, violations := p.Check(s); len(violations) > 0 {
			return firstRules
		}
	}
	return p.Rules()
}

// PlainValues returns the values of a valid schedule as if no job had a weight.
func (p *Problem) PlainValues(s *model.Schedule) (v model.Values) {
	starts := startsByID(s)
	for j, job := range p.shown.Jobs {
		route := p.shown.Route(j)
		last, start := route[len(route)-1], starts[job.ID][len(route)-1]
		end, late := start+last.Processing+last.Transit, start-last.Alone
		if job.Due != nil {
			late = max(0, end-*job.Due)
		}
		v.Waiting, v.Completion, v.Lateness = v.Waiting+start-last.Alone, v.Completion+end, v.Lateness+late
		if j == 0 || end > v.Makespan {
			v.Makespan = end
		}
	}
	return v
}
