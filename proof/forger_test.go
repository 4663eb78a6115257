package proof_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// rounds returns how many seeds a property test takes.
func rounds(usual uint64) uint64 {
	if os.Getenv("SIDING_SLOW") == "1" {
		return 30 * usual
	}
	return usual
}

// placesForger makes up proofs with the nodes of version 2. Most of its choices apply, and the others nearly do.
type placesForger struct {
	*rand.Rand
	*form.Form
	most int64 // the largest amount or gap worth trying
}

func (f placesForger) leg() int64 { return f.Int64N(int64(len(f.Legs))) }

// crowd returns legs of a pool until they need more than it has. Now and then it stops short, or strays.
func (f placesForger) crowd(pools []form.Pool, need func(u int) int64) (legs steps, over bool) {
	pool := pools[f.IntN(len(pools))]
	left := pool.Size - f.Int64N(16)/15
	for _, i := range f.Perm(len(pool.Legs)) {
		u := pool.Legs[i]
		if f.IntN(16) == 0 {
			u = int(f.leg())
		}
		if legs, left = append(legs, int64(u)), left-need(u); left < 0 {
			break
		}
	}
	return legs, left < 0
}

// choice returns no ways if it finds nothing that might apply.
func (f placesForger) choice() (choice steps, ways int) {
	for range 20 {
		u, v := f.leg(), f.leg()
		segment := f.Legs[u].Segment
		switch rule, closures := f.IntN(4), len(f.Instance.Segments[segment].Closed); {
		case rule == tracks && len(f.Tracks) > 0:
			if legs, over := f.crowd(f.Tracks, func(int) int64 { return 1 }); over {
				return append(steps{tracks, int64(len(legs))}, legs...), len(legs) * (len(legs) - 1)
			}
		case rule == room && len(f.Rooms) > 0:
			if legs, over := f.crowd(f.Rooms, func(u int) int64 { return f.Jobs[f.Legs[u].Job].Length }); over {
				return append(steps{room, int64(len(legs))}, legs...), len(legs) * len(legs)
			}
		case rule == closure && closures > 0:
			return steps{closure, u, f.Int64N(int64(closures))}, 2
		case rule == apart && u != v && f.Legs[v].Segment == segment:
			if _, _, paired := f.Gaps(int(u), int(v)); paired {
				return steps{apart, u, v}, 2
			}
		}
	}
	return nil, 0
}

func (f placesForger) node(depth int) steps {
	if depth == 0 {
		return steps{done}
	}
	choice, ways := f.choice()
	switch kind, u, v := f.IntN(8), f.leg(), f.leg(); {
	case kind == 0 && u != v:
		return slices.Concat(steps{turn, u, v}, f.node(depth-1), f.node(depth-1))
	case kind == 1:
		ends := steps{0, u + 1, v + 1}
		return slices.Concat(steps{split, ends[f.IntN(3)], ends[f.IntN(3)], signed(f.Int64N(25) - 12)}, f.node(depth-1), f.node(depth-1))
	case kind == 2 && f.Objective != makespan:
		return slices.Concat(steps{shares}, f.items(2), f.node(depth-1))
	case ways == 0:
		return steps{done}
	}
	list := append(steps{choose}, choice...)
	for _, way := range f.Perm(ways) {
		list = slices.Concat(list, steps{int64(way)}, f.node(depth-1))
	}
	return list
}

func (f placesForger) items(depth int) (list steps) {
	if depth < 2 {
		list = steps{share(f.Int64N(int64(len(f.Jobs)))) + f.Int64N(2), f.Int64N(f.most + 1)}
	}
	if choice, ways := f.choice(); ways > 0 && f.IntN(2) < depth {
		list = slices.Concat(list, steps{conflict, 0, 0, choose}, choice)
		for range ways {
			list = append(list, f.items(depth-1)...)
		}
	}
	return append(list, end)
}

func randomPlaces(seed uint64, maxJobs int) truth {
	rules, objective := testcase.RuleSets[seed%6], testcase.AllObjectives[seed/6%4]
	return truthOf(testcase.RandomPlaces(seed, maxJobs, 3, rules), objective)
}

func newPlacesForger(seed uint64, tr truth) placesForger {
	f := placesForger{Rand: rand.New(rand.NewPCG(seed, 4)), Form: form.New(tr.in, tr.objective)}
	f.most = max(1, tr.optimum-f.Offset-f.Cost(f.Alone())+1)
	return f
}

func TestForgedChoicesProveNothingFalse(t *testing.T) {
	var accepted uint64
	for seed := range rounds(240) {
		tr := randomPlaces(seed, 3)
		f := newPlacesForger(seed, tr)
		for i := 0; len(f.Legs) > 0 && tr.feasible && !tr.tryClaims(t, numbers(done)) && i < 12; i++ {
			if tr.tryClaims(t, numbers(f.node(3)...)) {
				accepted++
			}
		}
	}
	if accepted < rounds(60) {
		t.Errorf("only %d forged proofs reached the true optimum, so they test little", accepted)
	}
}

// pinned fixes every start of an instance with a window, near its start alone.
func pinned(r *rand.Rand, in *model.Instance) (valid bool) {
	var schedule model.Schedule
	for j := range in.Jobs {
		job, route, delay := &in.Jobs[j], in.Route(j), int64(0)
		job.MaxWait, job.MaxStop, job.Legs = nil, nil, append(job.Legs, make([]model.LegOverride, len(route)-len(job.Legs))...)
		own := model.JobStarts{ID: job.ID}
		for k, leg := range route {
			delay += r.Int64N(2) * r.Int64N(4)
			start := leg.Alone + delay
			job.Legs[k].Window, own.Starts = model.Window{From: &start, To: &start}, append(own.Starts, start)
		}
		schedule.Jobs = append(schedule.Jobs, own)
	}
	_, violations := model.Check(in, &schedule)
	return len(violations) == 0
}

// With only one schedule left, a choice whose ways miss it proves at once that there is none.
func TestEveryScheduleKeepsAWayOfEveryChoice(t *testing.T) {
	var refuted uint64
	for seed := range rounds(600) {
		rules := []testcase.Rules{testcase.Tracks, testcase.Room, testcase.Closures, testcase.Tracks | testcase.Closures}[seed%4]
		tr := truth{in: testcase.RandomPlaces(seed, 3, 3, rules), objective: waiting}
		tr.feasible = pinned(rand.New(rand.NewPCG(seed, 5)), tr.in)
		f := newPlacesForger(seed, tr)
		for i := 0; len(f.Legs) > 0 && i < 4; i++ {
			if tr.accepts(t, version2(pack(head(tr.in, waiting, 0), numbers(f.node(3)...)))) {
				refuted++
			}
		}
	}
	if refuted < rounds(200) {
		t.Errorf("only %d wrong schedules were refuted, so the proofs test little", refuted)
	}
}
