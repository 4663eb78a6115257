package ptas

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/model"
)

// randomLock returns an instance of the PTAS's class. Processing times run from 0 to a million, spread over the orders of
// magnitude, and the transit time and the releases range from tiny to huge beside them.
func randomLock(seed uint64, jobs int) *model.Instance {
	d := rand.New(rand.NewPCG(seed, 5))
	upTo := func(digits int) int64 { return d.Int64N(int64(math.Pow10(d.IntN(digits+1))) + 1) }
	in := solvertest.BusyLane(seed, 1+max(d.IntN(jobs), d.IntN(jobs)), upTo(9), 1, 0)
	in.Segments[0].AllCompatible = d.IntN(4) == 0
	origin, spread, digits := upTo(9)-upTo(8), upTo(7), d.IntN(7)
	for j := range in.Jobs {
		in.Jobs[j].Processing = upTo(digits)
		if in.Jobs[j].Release = origin; j > 0 {
			in.Jobs[j].Release += spread + upTo(digits)
		}
	}
	return in
}

// within reports whether one cost is within a factor of another, as total completion times from the first release.
func within(f *form.Form, cost, other int64, factor *big.Rat) bool {
	origin, base := int64(form.Infinite), int64(0)
	for _, leg := range f.Legs {
		origin = min(origin, leg.Alone)
	}
	for _, leg := range f.Legs {
		base += leg.Alone - origin + leg.Processing + leg.Transit
	}
	return big.NewRat(base+cost, 1).Cmp(new(big.Rat).Mul(factor, big.NewRat(base+other, 1))) <= 0
}

var epsilons = []float64{1e-300, 0.001, 0.02, 0.1, 0.5, 2, 1e6}

func TestPTASProvesItsRatio(t *testing.T) {
	for seed := range uint64(1400) {
		f := form.New(randomLock(seed, 6), []model.Objective{model.Waiting, model.Completion}[seed%2])
		epsilon, best := epsilons[seed%7], solvertest.Optimum(f)
		state, err := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error { return Solve(ctx, b, epsilon) })
		if err != nil || state.Bound > best || !within(f, state.Cost, state.Bound, onePlus(epsilon)) {
			t.Fatalf("seed %d, epsilon %v: cost %d, bound %d, error %v; the optimum is %d", seed, epsilon, state.Cost, state.Bound, err, best)
		}
		solvertest.MustPassCheck(t, f, state.Starts)
	}
}

// On small instances the relaxations would always finish first, so each part is also made to prove the ratio alone.
func TestEachPartOfThePTASProvesTheRatio(t *testing.T) {
	parts := map[string]func(context.Context, *approximation){
		"scheme": func(ctx context.Context, a *approximation) { a.sweepScheme(ctx, 1<<40) },
		"rounded": func(ctx context.Context, a *approximation) {
			dp.NewRelaxedProver(ctx, a.b, a.lane.RoundedDown(a.epsilon), "ptas").Prove(ctx, 1<<40)
		},
	}
	for seed := range uint64(1400) {
		in := randomLock(seed, 9)
		in.Segments[0].AllCompatible = false
		f, epsilon := form.New(in, model.Waiting), epsilons[seed%7]
		exact, _ := solvertest.Run(t, f, dp.Solve)
		for name, part := range parts {
			state, err := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error {
				l, _, err := LaneFor(f)
				dispatch.OfferFirst(ctx, b, "fcfs")
				part(ctx, &approximation{ratio: newRatio(b, l, epsilon), lane: l, epsilon: epsilon})
				return err
			})
			if err != nil || state.Bound > exact.Cost || !within(f, state.Cost, state.Bound, onePlus(epsilon)) {
				t.Fatalf("%s, seed %d, epsilon %v: cost %d, bound %d, error %v; the optimum is %d", name, seed, epsilon, state.Cost, state.Bound, err, exact.Cost)
			}
		}
	}
}

func TestSchemeLosesNoMoreThanItsProofSays(t *testing.T) {
	lumped := 0
	for seed := range uint64(1500) {
		in := randomLock(seed, 10)
		in.Segments[0].AllCompatible = false
		f := form.New(in, model.Waiting)
		l, _ := dp.WholeLane(f)
		s := newScheme(l, coarsestGrid+grid(seed%3))
		p := dp.NewSegmentProgram(s.Lane)
		for _, c := range p.Chains {
			if first, last := &s.Jobs[c.Jobs[0]], &s.Jobs[c.Jobs[len(c.Jobs)-1]]; first.Processing != last.Processing {
				lumped++
			}
		}
		swept := labels.Sweep(t.Context(), p, math.MaxInt, form.Infinite, labels.Limits{Work: 1 << 40, Bytes: ptasBytes})
		exact, _ := solvertest.Run(t, f, dp.Solve)
		cost := swept.Bound + s.Unhindered(0) - l.Unhindered(l.Jobs[0].Release)
		if swept.Path == nil || cost < exact.Cost || !within(f, cost, exact.Cost, s.grid.loss()) {
			t.Fatalf("seed %d: the scheme costs %d, and the optimum is %d", seed, cost, exact.Cost)
		}
	}
	if lumped < 100 {
		t.Errorf("only %d lumps had jobs that differ", lumped)
	}
}

// The running time is polynomial because the chains between release and deadline stay few, however many jobs there are
// and however their processing times are spread.
func TestSchemeKeepsFewChainsLive(t *testing.T) {
	mostLive := func(jobs int, doublings float64) (most int) {
		in, d := solvertest.BusyLane(1, jobs, 3, 1, 0), rand.New(rand.NewPCG(1, 6))
		for j := range in.Jobs {
			in.Jobs[j].Processing = int64(math.Exp2(doublings * d.Float64()))
		}
		l, _ := dp.WholeLane(form.New(in, model.Waiting))
		s := newScheme(l, coarsestGrid)
		chains := s.Chains()
		for time := int64(1); time < 1<<55; time *= 2 {
			live := 0
			for _, c := range chains {
				if job := &s.Jobs[c.Jobs[0]]; job.Release <= time && time <= job.Deadline {
					live++
				}
			}
			most = max(most, live)
		}
		return most
	}
	if few, many := mostLive(10_000, 20), mostLive(40_000, 40); many > few*5/4 {
		t.Errorf("the live chains grow from %d to %d", few, many)
	}
}

func TestPTASOnAThousandJobs(t *testing.T) {
	f := form.New(solvertest.BusyLane(2, 1000, 6, 6, 5), model.Completion)
	state, err := solvertest.Run(t, f, func(ctx context.Context, b *incumbent.Tracker) error { return Solve(ctx, b, 0.01) })
	if err != nil || !within(f, state.Cost, state.Bound, onePlus(0.01)) || state.Evidence != incumbent.Guarantee || state.Method != "ptas" {
		t.Errorf("cost %d by %s, bound %d by %s, error %v", state.Cost, state.Method, state.Bound, state.Evidence, err)
	}
}

func TestPTASSaysWhatFails(t *testing.T) {
	for want, change := range map[string]func(*model.Instance){
		"not the makespan":      nil,
		"more than one segment": func(in *model.Instance) { in.Segments = append(in.Segments, model.Segment{}) },
		"in weight":             func(in *model.Instance) { in.Jobs[1].Weight = 2 },
		"in transit time":       func(in *model.Instance) { in.Jobs[1].Legs = []model.LegOverride{{Transit: new(int64(9))}} },
		"has a headway":         func(in *model.Instance) { in.Jobs[1].Headway = 1 },
		"has a cap":             func(in *model.Instance) { in.Jobs[1].MaxStop = new(int64(9)) },
		"has a closure":         func(in *model.Instance) { in.Segments[0].Closed = [][2]int64{{1, 2}} },
		"has a window": func(in *model.Instance) {
			in.Jobs[1].Legs = []model.LegOverride{{Window: model.Window{From: new(int64(99))}}}
		},
		"others are not": func(in *model.Instance) { in.Segments[0].Compatible = [][2]string{{"j0", "j1"}} },
		"separations": func(in *model.Instance) {
			in.Separations = []model.Separation{{Segment: 1, Jobs: [2]string{"j0", "j1"}, Gaps: [2]int64{1, 1}}}
		},
	} {
		in, objective := solvertest.BusyLane(1, 3, 6, 6, 5), model.Makespan
		in.Jobs[0].Direction, in.Jobs[1].Direction = model.Right, model.Left
		if change != nil {
			change(in)
			objective = model.Waiting
		}
		_, err := solvertest.Run(t, form.New(in, objective), func(ctx context.Context, b *incumbent.Tracker) error { return Solve(ctx, b, 0.1) })
		if !errors.Is(err, incumbent.ErrNotApplicable) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error %q does not say %q", err, want)
		}
	}
}
