package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

func wholeProblem(in *model.Instance) *problem {
	jobs := make([]int, len(in.Jobs))
	for j := range jobs {
		jobs[j] = j
	}
	return newProblem(form.New(in, model.Waiting), jobs, nil, nil)
}

func TestFuseFindsTheCheapestValidMixture(t *testing.T) {
	gains := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := wholeProblem(generated(t, "lock", 9, seed))
		var parents [2][]int64
		for i := range parents {
			// Pushing legs back in a random order gives schedules that are good in different places.
			starts, order := slices.Clone(p.earliest), random.Perm(int(p.origin))
			for clash := true; clash; {
				clash = false
				for c := range p.form.Conflicts(starts[:p.origin]) {
					if clash = true; order[c.U] < order[c.V] {
						starts[c.V] = starts[c.U] + c.A
					} else {
						starts[c.U] = starts[c.V] + c.B
					}
					break
				}
			}
			parents[i] = starts
		}
		want, mixed := int64(form.Infinite), make([]int64, p.origin)
		for choice := range 1 << p.origin {
			for u := range mixed {
				mixed[u] = parents[choice>>u&1][u]
			}
			if p.form.Valid(mixed) {
				want = min(want, p.costOf(mixed))
			}
		}
		fused, _ := p.fuse(parents[0], parents[1])
		if got := p.costOf(fused); got != want || !p.form.Valid(fused[:p.origin]) {
			t.Fatalf("seed %d: fusing gives %d, and the best valid mixture costs %d", seed, got, want)
		}
		if want < min(p.costOf(parents[0]), p.costOf(parents[1])) {
			gains++
		}
	}
	if gains == 0 {
		t.Error("no mixture was better than both its parents")
	}
}

func TestSweepsGiveSchedulesThatBeatDives(t *testing.T) {
	p := wholeProblem(generated(t, "day", 80, 3))
	w := newWalk(p, 1, 0, &signal{})
	var swept, dived int64
	for range 5 {
		if !w.startFromSweep() || !p.form.Valid(w.current.starts[:p.origin]) {
			t.Fatal("a sweep without caps must give a schedule")
		}
		swept += w.current.cost
		for !w.dive(nil) {
		}
		dived += w.current.cost
	}
	if swept >= dived {
		t.Errorf("sweeps cost %d together, and dives %d", swept, dived)
	}
}

// Under caps that cannot be met, delays push each other round in circles.
func TestSweepsEndUnderImpossibleCaps(t *testing.T) {
	in := generated(t, "day", 60, 1)
	for j := range in.Jobs {
		in.Jobs[j].MaxStop, in.Jobs[j].Release = new(int64(30)), in.Jobs[j].Release/10
	}
	if newWalk(wholeProblem(in), 1, 0, &signal{}).startFromSweep() {
		t.Error("found a schedule where there is none")
	}
}
