package compare

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// Reference is all that is known about an instance's optimum, which lies from Bound to Best.
type Reference struct {
	Status   siding.Status
	Schedule *model.Schedule // the best one seen, from anyone; nil if the status is Infeasible or Unknown
	Best     int64           // its value
	Bound    int64
	Evidence siding.Evidence
	Elapsed  time.Duration // of the search; 0 if a competitor's proof made it needless
	Notes    []string
}

// reference searches for the optimum from the best of the answers, unless the journal or a competitor has done so.
func (t *trial) reference(ctx context.Context, answers []answer) (Reference, error) {
	key := t.key("reference", t.Reference.Name())
	kept, searched := t.keptReference(key)
	known := t.pool(append(answers, kept))
	known.Elapsed = kept.Elapsed
	if searched && known.Notes == nil {
		return known, nil
	}
	if known.settled() && known.Evidence != siding.ByHiGHS {
		t.Journal.keep(key, known.answer(t.ReferenceLimit)) // the next run may have other competitors
		return known, nil
	}

	t.announce("reference")
	options := siding.Options{Method: t.Reference, TimeLimit: t.ReferenceLimit, Start: known.Schedule}
	found, err := t.solve(ctx, options)
	if errors.Is(err, siding.ErrInvalidSchedule) { // a valid schedule can be too late for the solver's integers
		options.Start = nil
		found, err = t.solve(ctx, options)
	}
	if err != nil {
		return Reference{}, err
	}
	known = t.pool(append(answers, kept, found))
	known.Elapsed = found.Elapsed
	if ctx.Err() == nil {
		t.Journal.keep(key, known.answer(t.ReferenceLimit))
	}
	return known, nil
}

// keptReference returns what the journal has, unless its schedule is invalid, and whether a new search would only repeat it.
func (t *trial) keptReference(key string) (kept answer, enough bool) {
	kept, ok := t.Journal.answer(key)
	if !ok {
		return answer{}, false
	}
	alone := t.pool([]answer{kept})
	if alone.Schedule != kept.Schedule {
		return answer{}, false
	}
	return kept, alone.settled() || kept.Limit == 0 || t.ReferenceLimit > 0 && kept.Limit >= t.ReferenceLimit
}

func (r *Reference) settled() bool {
	return r.Status == siding.Optimal || r.Status == siding.Infeasible
}

// answer returns the reference as the journal keeps it, with the time limit that its search had.
func (r *Reference) answer(limit time.Duration) answer {
	return answer{Schedule: r.Schedule, Elapsed: r.Elapsed, Limit: limit,
		Claim: &siding.Claim{Bound: r.Bound, Infeasible: r.Status == siding.Infeasible, Evidence: r.Evidence}}
}

// pool takes the best valid schedule of the answers, and the strongest claim that this schedule does not refute.
func (t *trial) pool(answers []answer) Reference {
	r := Reference{Status: siding.Unknown}
	for _, a := range answers {
		if a.Schedule == nil {
			continue
		}
		values, violations := model.Check(t.Instance, a.Schedule)
		if value := values.Of(t.Objective); len(violations) == 0 && (r.Schedule == nil || value < r.Best) {
			r.Status, r.Schedule, r.Best = siding.Feasible, a.Schedule, value
		}
	}
	var strongest *siding.Claim
	for _, a := range answers {
		switch c := a.Claim; {
		case c == nil:
		case r.Schedule != nil && (c.Infeasible || c.Bound > r.Best):
			r.Notes = append(r.Notes, fmt.Sprintf("a claim with the evidence %q was dropped, because a valid schedule of value %d refutes it", c.Evidence, r.Best))
		case strongest == nil || isStronger(c, strongest):
			strongest = c
		}
	}
	if strongest == nil {
		strongest = t.boundAlone()
	}
	r.Bound, r.Evidence = strongest.Bound, strongest.Evidence
	if strongest.Infeasible {
		r.Status = siding.Infeasible
	} else if r.Schedule != nil && r.Bound == r.Best {
		r.Status = siding.Optimal
	}
	return r
}

func isStronger(a, b *siding.Claim) bool {
	switch {
	case a.Infeasible != b.Infeasible:
		return a.Infeasible
	case a.Bound != b.Bound:
		return a.Bound > b.Bound
	}
	return b.Evidence == siding.ByHiGHS
}

// boundAlone is the value if every job had the path to itself.
func (t *trial) boundAlone() *siding.Claim {
	var alone model.Values
	for j, job := range t.Instance.Jobs {
		route := t.Instance.Route(j)
		last := route[len(route)-1]
		end := last.Alone + last.Processing + last.Transit
		alone.Completion += max(job.Weight, 1) * end
		if job.Due != nil {
			alone.Lateness += max(job.Weight, 1) * max(0, end-*job.Due)
		}
		if j == 0 || end > alone.Makespan {
			alone.Makespan = end
		}
	}
	return &siding.Claim{Bound: alone.Of(t.Objective), Evidence: siding.ByExact}
}
