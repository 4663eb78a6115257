package compare

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// crossing has two jobs meet on one segment. At best the second waits 10 − release.
func crossing(name string, release int64) Case {
	return Case{Name: name, Instance: &model.Instance{Segments: []model.Segment{{Transit: 10}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right}, {ID: "b", Direction: model.Left, Release: release}}}}
}

func starts(a, b int64) *model.Schedule {
	return &model.Schedule{Jobs: []model.JobStarts{{ID: "a", Starts: []int64{a}}, {ID: "b", Starts: []int64{b}}}}
}

func given(name string, a, b int64) Competitor {
	return Given(name, func(*Case) (*model.Schedule, error) { return starts(a, b), nil })
}

type method struct {
	name  string
	solve func(context.Context, *siding.Run) error
}

func (m method) Name() string                                     { return m.name }
func (m method) Solve(ctx context.Context, run *siding.Run) error { return m.solve(ctx, run) }

// idle finds nothing and proves nothing.
var idle = method{"idle", func(context.Context, *siding.Run) error { return nil }}

func run(t *testing.T, s Settings, cases []Case, competitors ...Competitor) *Report {
	t.Helper()
	report, err := Run(t.Context(), cases, competitors, s)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// Job a is 3 late even alone. At best b then waits 6, of which 2 are spare.
func TestLateness(t *testing.T) {
	due := crossing("due", 4)
	due.Instance.Jobs[0].Due, due.Instance.Jobs[1].Due = new(int64(7)), new(int64(16))
	for want, s := range map[string]Settings{"optimum 7 ": {}, "optimum not proved; bound 3, best value 13": {Reference: idle}} {
		s.Objective = model.Lateness
		result := run(t, s, []Case{due}, given("late", 0, 16)).Results[0]
		if got := result.Reference.String(); !strings.HasPrefix(got, want) || result.Rows[0].Value != 13 {
			t.Errorf("got %q and the value %d, want %q and 13", got, result.Rows[0].Value, want)
		}
	}
}

func TestGapsAndSummary(t *testing.T) {
	report := run(t, Settings{}, []Case{crossing("close", 4), crossing("apart", 10)}, given("tight", 0, 10), given("late", 0, 16), given("wrong", 0, 4))
	for i, want := range [][]string{
		{"tight 6 0% - optimal", "late 12 50.00% - valid", "wrong - - - invalid: "},
		{"tight 0 0% - optimal", "late 6 100.00% - valid", "wrong - - - invalid: "}, // an optimum of zero
	} {
		for k, row := range report.Results[i].Table().Rows {
			if got := strings.Join(row, " "); !strings.HasPrefix(got, want[k]) {
				t.Errorf("got %q, want %q", got, want[k])
			}
		}
	}
	want := [][]string{
		{"tight", "2/2", "2", "0", "0", "0", "0%", "0%", "-"},
		{"late", "2/2", "0", "0", "0", "0", "75.00%", "100.00%", "-"},
		{"wrong", "0/2", "0", "2", "0", "0", "-", "-", "-"},
	}
	if got := report.SummaryTable().Rows; !slices.EqualFunc(got, want, slices.Equal) || report.Summaries[1].worst.Name != "apart" || !report.HasFault() {
		t.Errorf("summary: %q", got)
	}
}

func TestUnprovedReferenceGivesARange(t *testing.T) {
	var start *model.Schedule
	reference := method{"spy", func(_ context.Context, run *siding.Run) error { start = run.Best(); return nil }}
	result := run(t, Settings{Reference: reference}, []Case{crossing("close", 4)}, given("late", 0, 16), given("tight", 0, 10)).Results[0]
	if start == nil || start.Jobs[1].Starts[0] != 10 {
		t.Errorf("the reference started from %v, not from the best schedule", start)
	}
	if got := result.Table(); got.Title != "close: optimum not proved; bound 0, best value 6" || got.Rows[0][2] != "50.00% to 100.00%" || result.Rows[1].Optimal {
		t.Errorf("got %v", got)
	}
}

func TestReferenceIsTheOptimum(t *testing.T) {
	var cases []Case
	for seed := range uint64(60) {
		cases = append(cases, Case{Instance: testcase.Random(seed, 4, 3)})
	}
	for _, objective := range testcase.Objectives {
		for _, result := range run(t, Settings{Objective: objective}, cases, Method(siding.FCFS), Method(idle)).Results {
			want, feasible := testcase.BruteForce(result.Instance, objective)
			ref, idler := result.Reference, result.Rows[1].Status
			if !feasible && (ref.Status != siding.Infeasible || idler != Infeasible) || feasible && (ref.Status != siding.Optimal || ref.Best != want || idler != NoSchedule) {
				t.Errorf("%s, %s: got %v and %s, want %d", result.Instance.Name, objective, &ref, idler, want)
			}
			if alone := (&trial{&batch{Settings: Settings{Objective: objective}}, result.Case, nil, [32]byte{}}).boundAlone(); feasible && alone.Bound > want {
				t.Errorf("%s, %s: the plain bound %d passes the optimum %d", result.Instance.Name, objective, alone.Bound, want)
			}
		}
	}
}

func TestMethodsFailOnlyTheirOwnRows(t *testing.T) {
	failing := func(name string, solve func(*siding.Run) error) Competitor {
		return Method(method{name, func(_ context.Context, run *siding.Run) error { return solve(run) }})
	}
	report := run(t, Settings{TimeLimit: 50 * time.Millisecond, Reference: idle}, []Case{crossing("close", 4)},
		failing("picky", func(*siding.Run) error { return siding.ErrNotApplicable }),
		failing("broken", func(*siding.Run) error { return errors.New("out of order") }),
		failing("panics", func(*siding.Run) error { panic("oh") }),
		failing("wrong", func(run *siding.Run) error { return run.Offer(starts(0, 4)) }),
		Method(method{"slow", func(ctx context.Context, _ *siding.Run) error { <-ctx.Done(); return nil }}),
		Given("lost", func(*Case) (*model.Schedule, error) { return nil, errors.New("no file") }),
		given("tight", 0, 10))
	for i, want := range []Status{NotApplicable, Failed, Failed, Invalid, NoSchedule, Failed, Valid} {
		if row := report.Results[0].Rows[i]; row.Status != want || (row.Reason == "") != (want == Valid) {
			t.Errorf("got %+v, want %s", row, want)
		}
	}
	if s := report.Summaries[0]; s.Skipped != 1 || s.Failed != 0 {
		t.Errorf("a method that does not apply is counted as %+v", s)
	}
}

func TestInterruptionKeepsFinishedRows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	second := Method(method{"second", func(_ context.Context, run *siding.Run) error {
		if calls++; calls == 2 {
			cancel()
		}
		return run.Offer(starts(0, 10))
	}})
	report, err := Run(ctx, []Case{crossing("1", 1), crossing("2", 2), crossing("3", 3)}, []Competitor{given("first", 0, 12), second}, Settings{Parallel: 1})
	if err != nil || !report.Interrupted || len(report.Results) != 2 || len(report.Results[0].Rows) != 2 || len(report.Results[1].Rows) != 1 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestInstancesRunSideBySide(t *testing.T) {
	rendezvous := make(chan struct{})
	meet := Method(method{"meet", func(ctx context.Context, run *siding.Run) error {
		select {
		case rendezvous <- struct{}{}:
		case <-rendezvous:
		case <-ctx.Done():
			return nil
		}
		return run.Offer(starts(0, 10))
	}})
	report := run(t, Settings{Parallel: 2, TimeLimit: time.Minute, Reference: idle}, []Case{crossing("1", 1), crossing("2", 2)}, meet)
	if report.Summaries[0].Valid != 2 || report.Results[0].Name != "1" {
		t.Errorf("got %+v", report.Summaries[0])
	}
}

func TestExtremeValues(t *testing.T) {
	if got := share(math.MaxInt64, -math.MaxInt64, math.MaxInt64); got != 2 {
		t.Errorf("a difference past 2^63 gives %v", got)
	}
	early := crossing("early", -30)
	early.Instance.Jobs[0].Release = -30
	report := run(t, Settings{Objective: model.Makespan}, []Case{early}, given("zero", -30, -10), given("negative", -30, -15), given("far", 0, 4e18))
	if got := report.rowRecords(); got[0].Gap != nil || *got[0].Value != 0 || *got[1].Gap != 1 || *got[2].Bound != -10 {
		t.Errorf("got %+v", got)
	}
	if _, err := json.Marshal(report); err != nil {
		t.Error(err)
	}
	if got := run(t, Settings{}, []Case{crossing("close", 4)}, given("far", 4e18, 4e18+10)).Results[0].Reference; got.Best != 6 {
		t.Errorf("beside a very late schedule: %v", &got)
	}
}

func TestCSVKeepsTextFromBeingAFormula(t *testing.T) {
	early := crossing("=1+1", -30)
	early.Instance.Jobs[0].Release = -30
	report := run(t, Settings{Objective: model.Makespan, Reference: idle}, []Case{early},
		given("+a", -30, -20), given("-b", -30, -20), given("@c", -30, -20), given("\t=d", -30, -20), given("e,\"f\"", -30, -20))
	var out bytes.Buffer
	if err := report.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(&out).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range []string{"'+a", "'-b", "'@c", "'\t=d", "e,\"f\""} {
		if got := lines[i+1][:4]; !slices.Equal(got, []string{"'=1+1", name, "true", "-10"}) {
			t.Errorf("got %q", got)
		}
	}
}
