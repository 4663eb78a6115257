package siding_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// stopWhen solves until a report of progress satisfies enough.
func stopWhen(t *testing.T, in *model.Instance, o siding.Options, enough func(siding.Progress) bool) *siding.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	o.Progress = func(p siding.Progress) {
		if enough(p) {
			cancel()
		}
	}
	result, err := siding.Solve(ctx, in, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAnInterruptedRunCertifiesItsBound(t *testing.T) {
	in := family(t, "day", 200, 1)
	var file bytes.Buffer
	r := stopWhen(t, in, siding.Options{Certificate: &file}, func(p siding.Progress) bool { return p.Found && p.Bound > 0 })
	claim, err := proof.Verify(context.Background(), in, &file, 0)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != siding.Feasible || r.Stopped != siding.Interrupted || r.Evidence != siding.ByCertificate || claim.Bound != r.Bound || claim.Value != r.Value {
		t.Errorf("result %s, %s, %s, %d to %d; claim %d to %d", r.Status, r.Stopped, r.Evidence, r.Bound, r.Value, claim.Bound, claim.Value)
	}
	if r.Bound == 0 && r.Uncertified == nil {
		t.Error("the bound that progress showed is neither certified nor shown beside it")
	}
}

func TestALongHorizonGetsABetterScheduleAndABound(t *testing.T) {
	in := family(t, "day", 300, 2)
	first := solve(t, in, siding.Options{Method: siding.FCFS})
	r := stopWhen(t, in, siding.Options{TimeLimit: 5 * time.Minute}, func(p siding.Progress) bool {
		return p.Found && p.Value < first.Value*9/10 && p.Bound > p.Value/5
	})
	if r.Stopped != siding.Interrupted {
		t.Errorf("stopped %s at %d to %d; first come first served has %d", r.Stopped, r.Bound, r.Value, first.Value)
	}
}

func TestAGapEndsTheRunWithoutClaimingOptimality(t *testing.T) {
	r := solve(t, family(t, "day", 70, 1), siding.Options{Gap: 0.6})
	if r.Status != siding.Feasible || r.Stopped != siding.GapReached || r.Gap() > 0.6 {
		t.Errorf("%s, %s, gap %v", r.Status, r.Stopped, r.Gap())
	}
}

func TestAnExpiredLimitStillGivesASchedule(t *testing.T) {
	for _, m := range []siding.Method{siding.Auto, siding.Search, siding.Local, siding.MILP} {
		r := solve(t, family(t, "day", 60, 1), siding.Options{Method: m, TimeLimit: time.Nanosecond})
		if r.Status != siding.Feasible || r.Stopped != siding.TimeLimit {
			t.Errorf("%s: %s, %s", m.Name(), r.Status, r.Stopped)
		}
	}
}

func TestAStartIsKeptOrCertified(t *testing.T) {
	in := family(t, "day", 14, 4)
	best, poor := solve(t, in, siding.Options{}), solve(t, in, siding.Options{Method: siding.FCFS})
	if poor.Value <= best.Value {
		t.Fatal("this instance should be one on which first come first served is not optimal")
	}
	if r := solve(t, in, siding.Options{Method: siding.FCFS, Start: best.Schedule}); r.Value != best.Value || r.Method != "start" {
		t.Errorf("from the optimum: value %d by %s", r.Value, r.Method)
	}
	if r := solve(t, in, siding.Options{Start: best.Schedule, Certificate: &bytes.Buffer{}}); r.Status != siding.Optimal || r.Method != "start" {
		t.Errorf("certifying the optimum: %s by %s", r.Status, r.Method)
	}
	if r := solve(t, in, siding.Options{Start: poor.Schedule, Certificate: &bytes.Buffer{}}); r.Value != best.Value {
		t.Errorf("certifying a poor schedule: value %d, want %d", r.Value, best.Value)
	}
	best.Schedule.Jobs[0].Starts[0] = math.MinInt32
	if _, err := siding.Solve(context.Background(), in, siding.Options{Start: best.Schedule}); !errors.Is(err, siding.ErrInvalidSchedule) {
		t.Errorf("an invalid start: %v", err)
	}
}

func TestWithoutHiGHS(t *testing.T) {
	t.Setenv("SIDING_HIGHS", "off")
	in := family(t, "graph", 14, 2)
	if r := solve(t, in, siding.Options{Certificate: &bytes.Buffer{}}); r.Status != siding.Optimal {
		t.Errorf("auto: %s", r.Status)
	}
	if _, err := siding.Solve(context.Background(), in, siding.Options{Method: siding.MILP}); err == nil || !strings.Contains(err.Error(), "SIDING_HIGHS") {
		t.Errorf("milp: %v", err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	in := family(t, "lock", 3, 1)
	for _, o := range []siding.Options{{Objective: "speed"}, {TimeLimit: -1}, {Gap: math.NaN()}, {Gap: 2}, {Epsilon: -1}, {Threads: -1}, {WarmStarts: []siding.Method{nil}}} {
		if _, err := siding.Solve(context.Background(), in, o); !errors.Is(err, siding.ErrInvalidInput) {
			t.Errorf("%+v: %v", o, err)
		}
	}
	if _, err := siding.Solve(context.Background(), nil, siding.Options{}); !errors.Is(err, siding.ErrInvalidInput) {
		t.Errorf("no instance: %v", err)
	}
}

type failingWriter struct{}

var errDiskFull = errors.New("disk full")

func (failingWriter) Write([]byte) (int, error) { return 0, errDiskFull }

func TestAFailedCertificateKeepsTheSchedule(t *testing.T) {
	r, err := siding.Solve(context.Background(), family(t, "day", 10, 1), siding.Options{Certificate: failingWriter{}})
	if !errors.Is(err, errDiskFull) || r == nil || r.Schedule == nil || r.Evidence == siding.ByCertificate {
		t.Errorf("result %+v, error %v", r, err)
	}
}

func TestSeveralGoroutinesShareAnInstance(t *testing.T) {
	in := family(t, "unit", 9, 3)
	want := solve(t, in, siding.Options{Method: siding.Search}).Value
	var calls sync.WaitGroup
	for _, m := range append(exactMethods, exactMethods...) {
		calls.Go(func() {
			r, err := siding.Solve(context.Background(), in, siding.Options{Method: m, WarmStarts: []siding.Method{}})
			if err != nil || r.Status != siding.Optimal || r.Value != want {
				t.Errorf("%s: %+v, %v", m.Name(), r, err)
			}
		})
	}
	calls.Wait()
}

func TestAWarmStartEndsWithItsBudget(t *testing.T) {
	o := siding.Options{Method: siding.FCFS, WarmStarts: []siding.Method{siding.Search}, WarmStartLimit: 100 * time.Millisecond, Threads: 1}
	if r := solve(t, family(t, "day", 200, 1), o); r.Status != siding.Feasible || r.Stopped != siding.Finished || len(r.Notes) > 0 {
		t.Errorf("%s, %s, notes %q", r.Status, r.Stopped, r.Notes)
	}
}

func TestProgressCarriesEachBetterSchedule(t *testing.T) {
	in := family(t, "day", 200, 1)
	var last siding.Progress
	schedules := 0
	stopWhen(t, in, siding.Options{Method: siding.Local}, func(p siding.Progress) bool {
		if !p.Found {
			return false
		}
		if values, violations := model.Check(in, p.Schedule); len(violations) > 0 || values.Waiting != p.Value || (p.Schedule == last.Schedule) != (p.Value == last.Value) {
			t.Errorf("value %d after %d, with a schedule of %d that breaks %d rules", p.Value, last.Value, values.Waiting, len(violations))
		}
		if p.Schedule != last.Schedule {
			schedules++
		}
		last = p
		return schedules == 2
	})
	if schedules < 2 {
		t.Errorf("%d schedules were reported", schedules)
	}
}
