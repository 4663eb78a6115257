package planning

import (
	"math/rand/v2"
	"os"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

func example(t *testing.T, name string) *File {
	data, err := os.ReadFile("../../examples/" + name)
	must(t, err)
	return &File{Name: name, Data: data}
}

func examples(t *testing.T) []Request {
	return []Request{
		{Instance: example(t, "intro.json")},
		{Instance: example(t, "ships.csv"), Canal: Kiel()},
		{Instance: example(t, "trains.csv"), Canal: example(t, "line.csv")},
	}
}

func TestTheOtherOrderAtEachStopIsKept(t *testing.T) {
	for _, r := range examples(t) {
		p, best := solved(t, r, oneThread)
		tried := 0
		for _, stop := range stops.Of(p.Shown(), best.Schedule) {
			wish, ok := p.OtherOrder(stop)
			if !ok || tried == 4 && !isSlow() {
				continue
			}
			r.Firsts, r.Start = []string{wish}, written(t, p, "csv", best)
			q, o := solved(t, r, oneThread)
			if o.Status == siding.Infeasible && o.Clash != nil {
				continue
			}
			first := q.orders[0]
			other := legOn(q.Shown().Route(first.before), q.Shown().Route(first.Job)[first.Leg].Segment)
			if first.Job != stop.Job || o.Status != siding.Optimal || o.Value < best.Value || o.Schedule.Jobs[first.Job].Starts[first.Leg] > o.Schedule.Jobs[first.before].Starts[other] {
				t.Errorf("%s: %s at %d, from %d", wish, o.Status, o.Value, best.Value)
			}
			if _, violations := q.Check(best.Schedule); len(violations) == 0 {
				t.Errorf("%s: the plan has that order already", wish)
			}
			tried++
		}
		if tried == 0 {
			t.Errorf("%s: no order was tried", p.Name)
		}
	}
}

func TestAHeldDepartureLastsThroughTimetables(t *testing.T) {
	for _, r := range examples(t) {
		p, best := solved(t, r, oneThread)
		const job, leg = 1, 1
		later := best.Schedule.Jobs[job].Starts[leg] + 7
		r.Holds = []string{p.HoldAt(job, leg, later)}
		p, held := solved(t, r, oneThread)
		for _, format := range []string{"csv", "xlsx", "txt"} {
			r.Holds, r.Start = nil, written(t, p, format, held)
			if _, o := solved(t, r, oneThread); o.Schedule.Jobs[job].Starts[leg] != later || o.Value != held.Value || len(o.Changes)+len(o.Repairs) > 0 {
				t.Errorf("%s as %s: the start is %d, not %d, with %+v", p.Name, format, o.Schedule.Jobs[job].Starts[leg], later, o.Findings)
			}
		}
	}
}

func TestRepairKeepsAnOrderThatCostsMore(t *testing.T) {
	in := text("line.json", `{"segments": [{"transit": 10}], "jobs": [{"id": "A", "direction": "right", "weight": 9}, {"id": "B", "direction": "left"}]}`)
	_, o := solved(t, Request{Instance: in, Start: text("plan.csv", "Job,Segment,Departure\nA,1,5\nB,1,2\n"), Repair: true}, oneThread)
	if o.Value != 9*12+2 || len(o.Repairs) != 1 || o.Repairs[0].Moves[0] != (Move{1, 5, 12}) {
		t.Errorf("value %d, with the repairs %+v", o.Value, o.Repairs)
	}
}

func TestAnyStartIsRepaired(t *testing.T) {
	for seed := range seeds(200) {
		in := withoutWindows(randomInstance(seed))
		for j := range in.Jobs {
			in.Jobs[j].MaxStop, in.Jobs[j].MaxWait = nil, nil
		}
		plan, _ := reckless(in, rand.New(rand.NewPCG(seed, 4)))
		_, o := solved(t, Request{Instance: instanceFile(t, in), Start: scheduleFile(t, plan), Repair: true}, oneThread)
		if _, broken := model.Check(in, plan); o.Schedule == nil || len(o.Notes) > 0 || (len(broken) > 0) != (len(o.Repairs) > 0) {
			t.Fatalf("seed %d: %s with the notes %q and the repairs %v for %v", seed, o.Status, o.Notes, o.Repairs, broken)
		}
	}
}

func TestTrainsAreReplannedAtAnyMinute(t *testing.T) {
	r := examples(t)[2]
	p, plan := solved(t, r, oneThread)
	for now := int64(0); now < 6000; now += 420 {
		r.Keep, r.Now = written(t, p, "csv", plan), p.FormatTime(now)
		var o *Outcome
		if p, o = solved(t, r, oneThread); o.Status != siding.Optimal || o.Value != plan.Value || len(o.Changes)+len(o.Warnings) > 0 {
			t.Fatalf("at %s: %s at %d, not %d, with %+v", r.Now, o.Status, o.Value, plan.Value, o.Findings)
		}
	}
}
