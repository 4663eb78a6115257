package planning

import (
	"context"
	"slices"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func isFeasible(in *model.Instance) bool {
	_, feasible := testcase.BruteForce(in, model.Waiting)
	return feasible
}

// withTightCaps mostly leaves no schedule.
func withTightCaps(seed uint64) *model.Instance {
	in := editable(randomInstance(seed))
	for j := range in.Jobs {
		in.Jobs[j].MaxStop, in.Jobs[j].MaxWait = new(int64(j%2)), new(int64(j))
	}
	return in
}

func TestAClashIsMinimal(t *testing.T) {
	explained := 0
	for seed := range seeds(100) {
		in := withTightCaps(seed)
		if isFeasible(in) {
			continue
		}
		_, o := solved(t, Request{Instance: instanceFile(t, in)}, oneThread)
		var jobs []int
		for _, job := range o.Clash.Jobs {
			jobs = append(jobs, indexByID(in)[job.ID])
		}
		f := form.New(in, model.Waiting)
		few := editable(f.Subset(jobs).Instance)
		for j := range few.Jobs {
			for _, kind := range []capKind{maxStop, maxWait} {
				if !slices.ContainsFunc(o.Clash.Rules, func(r Rule) bool { return r.Job == few.Jobs[j].ID && r.Rule == string(kind) }) {
					*kind.of(&few.Jobs[j]) = nil
				}
			}
		}
		if o.Status != siding.Infeasible || !o.Clash.Minimal || isFeasible(few) {
			t.Fatalf("seed %d: %s, and %+v is no clash", seed, o.Status, o.Clash)
		}
		for i := range jobs {
			if !isFeasible(f.Subset(slices.Concat(jobs[:i], jobs[i+1:])).Instance) {
				t.Fatalf("seed %d: %s is not needed", seed, o.Clash.Jobs[i].ID)
			}
		}
		explained++
	}
	if explained < 25 {
		t.Errorf("only %d instances had no schedule", explained)
	}
}

func TestSoftCapsAreOverrunAsLittleAsPossible(t *testing.T) {
	loosened := 0
	for seed := range seeds(100) {
		in := withTightCaps(seed)
		p, o := solved(t, Request{Instance: instanceFile(t, in), SoftCaps: true}, oneThread)
		all := p.caps(p.isSoft)
		switch {
		case isFeasible(in):
			if o.Status != siding.Optimal || o.Loosening != nil {
				t.Fatalf("seed %d: %s with %+v, although the caps can be kept", seed, o.Status, o.Loosening)
			}
			continue
		case !isFeasible(allow(all, lifted).applyTo(in)):
			if o.Status != siding.Infeasible || o.Loosening.Helps {
				t.Fatalf("seed %d: %s with %+v, although the caps are not to blame", seed, o.Status, o.Loosening)
			}
			continue
		case o.Status != siding.Feasible || !o.Loosening.Least || isFeasible(allow(all, o.Loosening.Most-1).applyTo(in)):
			t.Fatalf("seed %d: %s with %+v", seed, o.Status, o.Loosening)
		}
		used := allowances{}
		for _, over := range o.Overruns {
			used[over.capOf()] = max(used[over.capOf()], over.Over)
		}
		if best, _ := testcase.BruteForce(used.applyTo(in), model.Waiting); best != o.Value {
			t.Fatalf("seed %d: the value is %d, but those overruns allow %d", seed, o.Value, best)
		}
		for c := range used {
			if used[c]--; used[c] >= o.Loosening.Most || isFeasible(used.applyTo(in)) {
				t.Fatalf("seed %d: %v is overrun more than it must be", seed, c)
			}
			used[c]++
		}
		loosened++
	}
	if loosened < 25 {
		t.Errorf("only %d instances needed looser caps", loosened)
	}
}

func TestWithoutTimeNothingIsCalledMinimalOrLeast(t *testing.T) {
	p, err := Read(Request{Instance: text("line.json", `{"segments": [{"transit": 10}], "jobs": [
		{"id": "A", "direction": "right", "max_stop": 5}, {"id": "B", "direction": "left", "max_stop": 5}]}`)})
	must(t, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	o := &Outcome{Result: &siding.Result{Status: siding.Infeasible}}
	must(t, p.solveOrExplain(ended, o, oneThread))
	if o.Clash.Minimal || o.Loosening != nil || !strings.Contains(p.Report(o)[0].Heading, "the time ran out") {
		t.Errorf("%+v, %+v, %v", o.Clash, o.Loosening, p.Report(o))
	}
}
