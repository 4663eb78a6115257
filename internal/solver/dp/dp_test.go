package dp

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// randomPath returns an instance of the unit or the zero processing program, with every rule that it allows.
func randomPath(seed uint64, jobs int, unit bool) *model.Instance {
	in, d := testcase.Random(seed, jobs, 4), rand.New(rand.NewPCG(seed, 3))
	period, origin, spread := 1+d.Int64N(3), d.Int64N(40)-30, 1+d.Int64N(int64(jobs))
	in.Separations = nil
	for i := range in.Segments {
		s := &in.Segments[i]
		if s.Transit, s.Siding = period, 0; unit {
			s.Transit, s.Siding = period*d.Int64N(4), period*d.Int64N(2)
		}
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Release, job.Processing, job.Headway = origin+period*d.Int64N(spread), 0, 0
		job.Legs, job.MaxStop, job.MaxWait = nil, nil, nil
		if unit {
			job.Release, job.Processing = origin+period*d.Int64N(3*spread), period
		}
	}
	return in
}

// randomLane returns an instance on one segment. Every other one has jobs that are alike, and so longer chains.
func randomLane(seed uint64, jobs int) *model.Instance {
	in := testcase.Random(seed, jobs, 1)
	in.Separations = nil
	for j := range in.Jobs {
		if job := &in.Jobs[j]; seed%2 == 0 {
			job.Processing, job.Headway, job.Weight, job.Legs = in.Jobs[j%2].Processing, 0, 1, nil
		}
	}
	return in
}

type family struct {
	name     string
	instance func(seed uint64, jobs int) *model.Instance
	program  func(*form.Form) (program, error)
}

func families() []family {
	return []family{
		{oneSegment, randomLane, func(f *form.Form) (program, error) {
			l, err := WholeLane(f)
			if err != nil {
				return nil, err
			}
			return NewSegmentProgram(l), nil
		}},
		{unitProcessing, func(seed uint64, jobs int) *model.Instance { return randomPath(seed, jobs, true) },
			func(f *form.Form) (program, error) { return newUnitProgram(f) }},
		{zeroProcessing, func(seed uint64, jobs int) *model.Instance { return randomPath(seed, jobs, false) },
			func(f *form.Form) (program, error) { return newZeroProgram(f) }},
	}
}

// solveBothWays solves a program by the search and by a sweep without a limit, each with no schedule to prune against.
func solveBothWays(t *testing.T, f *form.Form, build func(*form.Form) (program, error), want int64) {
	t.Helper()
	for way, solve := range []func(context.Context, *Prover){
		func(ctx context.Context, p *Prover) { p.Prove(ctx, 1<<40) },
		func(ctx context.Context, p *Prover) { p.Beam(ctx, 1<<30, 1<<40) },
	} {
		p, err := build(f)
		if err != nil {
			t.Fatalf("%s: %v", f.Instance.Name, err)
		}
		state, _ := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error {
			solve(ctx, NewProver(b, p, "dp"))
			return nil
		})
		if state.Cost != want || state.Bound != want {
			t.Fatalf("%s, %s, way %d: cost %d and bound %d, want %d", f.Instance.Name, f.Objective, way, state.Cost, state.Bound, want)
		}
		if want < form.Infinite {
			solvertest.MustPassCheck(t, f, state.Starts)
		}
	}
}

func TestProgramsEqualBruteForce(t *testing.T) {
	for _, family := range families() {
		t.Run(family.name, func(t *testing.T) {
			for seed := range uint64(1500) {
				if in := family.instance(seed, 5+int(seed%5/4)); len(in.Jobs) > 0 {
					f := form.New(in, testcase.Objectives[seed%3])
					solveBothWays(t, f, family.program, solvertest.Optimum(f))
				}
			}
		})
	}
}

// Foresight and the rule of the shorter job hold only on a single machine, so they get instances of their own.
func TestSingleMachineEqualsBruteForce(t *testing.T) {
	for seed := range uint64(600) {
		in := randomLane(seed, 6)
		if seed%3 > 0 {
			in = solvertest.BusyLane(seed, 6, int64(seed%11), 9, int64(seed%5))
		}
		f := form.New(in, model.Waiting)
		if l, _ := WholeLane(f); len(f.Jobs) > 0 && l.singleMachine() {
			solveBothWays(t, f, func(*form.Form) (program, error) {
				p := NewSegmentProgram(l)
				p.foresight = &foresight{}
				return p, nil
			}, solvertest.Optimum(f))
		}
	}
}

// Beyond the reach of brute force, two programs check each other on the instances that both take.
func TestProgramsAgreeOnOneSegment(t *testing.T) {
	all := families()
	for seed := range uint64(400) {
		family := all[1+seed%2]
		in := family.instance(seed, 12)
		if len(in.Segments) > 1 || len(in.Jobs) == 0 {
			continue
		}
		f := form.New(in, testcase.Objectives[seed%3])
		state, err := solvertest.Run(t, f, Solve)
		if err != nil {
			t.Fatal(err)
		}
		solveBothWays(t, f, all[0].program, state.Cost)
		solveBothWays(t, f, family.program, state.Cost)
	}
}

func TestDynamicProgramOnTheCases(t *testing.T) {
	solved := 0
	for _, c := range testcase.Cases() {
		for _, objective := range testcase.Objectives {
			f := form.New(c.Instance, objective)
			state, err := solvertest.Run(t, f, Solve)
			if errors.Is(err, incumbent.ErrNotApplicable) {
				continue
			}
			solved++
			want := c.Optimum(objective) - f.Offset
			if c.Infeasible {
				want = form.Infinite
			}
			if err != nil || state.Cost != want || state.Bound != want {
				t.Errorf("%s, %s: cost %d, bound %d and error %v, want %d", c.Name, objective, state.Cost, state.Bound, err, want)
			}
		}
	}
	if solved < 60 {
		t.Errorf("only %d cases had a program", solved)
	}
}

// However early a search is cut off, and however its prefix is cut into blocks, its bounds hold.
func TestInterruptedProgramsPostTrueBounds(t *testing.T) {
	for _, family := range families() {
		interrupted := 0
		for seed := range uint64(150) {
			f := form.New(family.instance(seed, 10), testcase.Objectives[seed%3])
			exact, err := solvertest.Run(t, f, Solve)
			if err != nil || len(f.Jobs) == 0 {
				continue
			}
			state, _ := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error {
				program, err := family.program(f)
				p := NewProver(b, program, "dp")
				if p.Prove(ctx, int64(5*seed)) == labels.OutOfWork {
					interrupted++
				}
				p.boundByBlocks(ctx, int64(3*seed), 1<<30)
				p.Beam(ctx, 1+int(seed%2), int64(10*seed))
				return err
			})
			if state.Bound > exact.Cost {
				t.Fatalf("%s, %s: bound %d is above the optimum %d", family.name, f.Instance.Name, state.Bound, exact.Cost)
			}
		}
		if interrupted < 30 {
			t.Errorf("%s: only %d searches were interrupted", family.name, interrupted)
		}
	}
}

func TestDynamicProgramAtItsLimits(t *testing.T) {
	f := form.New(solvertest.BusyLane(1, 60, 6, 6, 5), model.Waiting)
	exact, err := solvertest.Run(t, f, Solve)
	if err != nil || exact.Bound != exact.Cost {
		t.Fatalf("cost %d, bound %d, error %v", exact.Cost, exact.Bound, err)
	}
	cramped, err := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error { return solve(ctx, b, 20_000) })
	if !errors.Is(err, incumbent.ErrMemoryLimit) || cramped.Starts == nil || cramped.Bound <= 0 || cramped.Bound > exact.Cost {
		t.Errorf("with little memory: cost %d, bound %d, error %v; the optimum is %d", cramped.Cost, cramped.Bound, err, exact.Cost)
	}
	cancelled, err := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error {
		b.Close()
		return Solve(ctx, b)
	})
	if err != nil || cancelled.Starts == nil || cancelled.Bound >= exact.Cost {
		t.Errorf("when cancelled: cost %d, bound %d, error %v; the optimum is %d", cancelled.Cost, cancelled.Bound, err, exact.Cost)
	}
}

func TestDynamicProgramForSaysWhatFails(t *testing.T) {
	in := &model.Instance{Segments: []model.Segment{{Transit: 1}, {Transit: 1}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right, Processing: 1}, {ID: "b", Direction: model.Left, Processing: 2},
	}}
	_, err := ProgramFor(form.New(in, model.Waiting))
	for _, want := range []string{"more than one segment", `job "b" has processing time 2 on segment 2, but job "a" has 1`, `job "a" has processing time 1 on segment 1`} {
		if !errors.Is(err, incumbent.ErrNotApplicable) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error %q does not say %q", err, want)
		}
	}
	for p, want := range []string{zeroProcessing, unitProcessing} {
		in.Jobs[0].Processing, in.Jobs[1].Processing = int64(p), int64(p)
		f := form.New(in, model.Waiting)
		if name, err := ProgramFor(f); name != want || !Suits(f) {
			t.Errorf("processing %d: program %q and error %v, want %q", p, name, err, want)
		}
	}
}

// Stretching every time and moving the origin to the edge of the format must scale the optimum and nothing else.
func TestHugeTimes(t *testing.T) {
	const stretch = 1_000_000_000_000
	for _, family := range families() {
		for seed := range uint64(150) {
			in, objective, origin := family.instance(seed, 7), testcase.Objectives[seed%3], int64(900-1800*int(seed%2))*stretch
			for j := range in.Jobs {
				job := &in.Jobs[j]
				job.Legs, job.MaxStop, job.MaxWait = nil, nil, nil
			}
			small, _ := solvertest.Run(t, form.New(in, objective), Solve)
			for i := range in.Segments {
				s := &in.Segments[i]
				s.Transit, s.Siding = s.Transit*stretch, s.Siding*stretch
			}
			for j := range in.Jobs {
				job := &in.Jobs[j]
				job.Release, job.Processing, job.Headway = origin+job.Release*stretch, job.Processing*stretch, job.Headway*stretch
			}
			want := small.Cost * stretch
			if objective == model.Makespan && len(in.Jobs) > 0 {
				want += origin
			}
			if err := in.Validate(); err != nil {
				t.Fatal(err)
			}
			if huge, err := solvertest.Run(t, form.New(in, objective), Solve); err != nil || huge.Cost != want || huge.Bound != want {
				t.Fatalf("%s, %s: cost %d, bound %d and error %v, want %d", family.name, in.Name, huge.Cost, huge.Bound, err, want)
			}
		}
	}
}

func TestProgramsUnderTheRulesOfRealLines(t *testing.T) {
	solved := map[testcase.Rules]int{}
	for seed := range uint64(1800) {
		rules := testcase.RuleSets[seed%6]
		in := testcase.RandomPlaces(seed, 5, 1+int(seed/6%5/4), rules)
		in.Separations = nil
		f := form.New(in, testcase.AllObjectives[seed/6%4])
		state, err := solvertest.Run(t, f, Solve)
		if errors.Is(err, incumbent.ErrNotApplicable) {
			continue
		}
		if want := solvertest.Optimum(f); err != nil || state.Cost != want || state.Bound != want {
			t.Fatalf("%s, %s: cost %d, bound %d and error %v, want %d", in.Name, f.Objective, state.Cost, state.Bound, err, want)
		}
		solved[rules]++
	}
	if solved[testcase.Windows] < 180 || solved[testcase.Due] < 180 {
		t.Errorf("too few were solved: %v", solved)
	}
}

func TestLatenessOnASingleMachineEqualsBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		in, d := solvertest.BusyLane(seed, 6, int64(seed%7), 3, int64(seed%5)), rand.New(rand.NewPCG(seed, 7))
		for j := range in.Jobs {
			in.Jobs[j].Due = new(in.Jobs[j].Release + 5*d.Int64N(4))
		}
		f := form.New(in, model.Lateness)
		want := solvertest.Optimum(f)
		if state, err := solvertest.Run(t, f, Solve); err != nil || state.Cost != want {
			t.Fatalf("%s: cost %d and error %v, want %d", in.Name, state.Cost, err, want)
		}
		solveBothWays(t, f, func(f *form.Form) (program, error) {
			l, err := WholeLane(f)
			p := NewSegmentProgram(l)
			p.foresight = &foresight{}
			return p, err
		}, want)
	}
}

func TestProgramsNameTheRuleThatTheyLack(t *testing.T) {
	for want, change := range map[string]func(*model.Instance){
		"segment 2 has a limit on its tracks":     func(in *model.Instance) { in.Segments[1].Tracks.Shared = new(int64(1)) },
		"after segment 1 has a limit on its room": func(in *model.Instance) { in.Segments[0].Room.Shared = new(int64(1)) },
		"segment 1 has a closure":                 func(in *model.Instance) { in.Segments[0].Closed = [][2]int64{{1, 2}} },
		`job "a" has a due time`:                  func(in *model.Instance) { in.Jobs[0].Due = new(int64(9)) },
		`job "a" has a window`: func(in *model.Instance) {
			in.Jobs[0].Legs = make([]model.LegOverride, 2)
			in.Jobs[0].Legs[0].Window.To = new(int64(9))
		},
	} {
		in := &model.Instance{Segments: []model.Segment{{Transit: 1}, {Transit: 1}}, Jobs: []model.Job{{ID: "a", Direction: model.Right}}}
		change(in)
		if _, err := ProgramFor(form.New(in, model.Lateness)); !errors.Is(err, incumbent.ErrNotApplicable) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error %q does not say %q", err, want)
		}
	}
}
