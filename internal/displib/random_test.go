package displib

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/model"
)

type object = map[string]any

// problemOf writes trains that take the given routes. A place is the names of its tracks, one letter each.
func problemOf(random *rand.Rand, routes ...[]string) string {
	trains, costs := [][]object{}, []object{}
	for j, route := range routes {
		train, alone := []object{{"start_lb": random.IntN(3), "min_duration": random.IntN(2)}}, 0
		layer := slices.Clone(train)
		for _, place := range append(slices.Clone(route), "") {
			next, successors := []object{{}}, []int{len(train)}
			if earliest, duration, capped := random.IntN(5), random.IntN(3), random.IntN(10) == 0; place != "" {
				next, successors, alone = nil, nil, max(alone, earliest)+duration
				for i, track := range place {
					next = append(next, object{"start_lb": earliest, "min_duration": duration, "resources": []object{{"resource": string(track)}}})
					if successors = append(successors, len(train)+i); capped {
						next[i]["start_ub"] = alone + 3
					}
				}
			}
			for _, o := range layer {
				o["successors"] = successors
			}
			train, layer = append(train, next...), next
		}
		layer[0]["successors"] = []int{}
		trains = append(trains, train)
		costs = append(costs, object{"type": "op_delay", "train": j, "operation": len(train) - 1, "threshold": alone, "coeff": random.IntN(4)})
	}
	return string(must(json.Marshal(object{"trains": trains, "objective": costs})))
}

// leastCost tries every order of events and every choice of track, each event as early as it may be. It knows nothing of
// instances.
func leastCost(p *Problem) int64 {
	type state struct {
		now   int64
		at    [4]int // each train's operation, or -1
		ready [4]int64
	}
	known := map[state]int64{}
	var rest func(s state) int64
	rest = func(s state) int64 {
		if cost, found := known[s]; found {
			return cost
		}
		best, done := int64(math.MaxInt32), true
		for j, t := range p.trains {
			choices := []int{0}
			if s.at[j] >= 0 {
				choices = t.operations[s.at[j]].successors
			}
			for _, i := range choices {
				o, next, taken := t.operations[i], s, false
				for k, other := range p.trains {
					taken = taken || k != j && s.at[k] >= 0 && len(o.uses) > 0 && slices.Equal(other.operations[s.at[k]].uses, o.uses)
				}
				if done, next.now = false, max(s.now, s.ready[j], o.earliest); taken || o.latest != nil && next.now > *o.latest {
					continue
				}
				next.at[j], next.ready[j] = i, next.now+o.duration
				for k := range next.ready {
					next.ready[k] = max(next.ready[k], next.now)
				}
				cost := rest(next)
				if c := p.costs[j]; c.operation == i {
					cost += c.coeff * max(0, next.now-c.threshold)
				}
				best = min(best, cost)
			}
		}
		if done {
			best = 0
		}
		known[s] = best
		return best
	}
	return rest(state{at: [4]int{-1, -1, -1, -1}})
}

func TestOptimaAreThoseOfDISPLIB(t *testing.T) {
	random, delayed := rand.New(rand.NewPCG(1, 1)), 0
	right, left := []string{"a", "bc", "d", "f", "gh"}, []string{"gh", "f", "e", "bc", "a"}
	for range 150 {
		var routes [][]string
		for range 3 {
			first := random.IntN(4)
			routes = append(routes, [][]string{right, left}[random.IntN(2)][first:min(5, first+1+random.IntN(4))])
		}
		text := problemOf(random, routes...)
		p := must(Read(text))
		result := must(siding.Solve(context.Background(), p.Instance, siding.Options{Objective: model.Lateness, Threads: 1}))
		got := int64(math.MaxInt32)
		if result.Status != siding.Infeasible {
			got = *must(p.Solution(result.Schedule)).value
		}
		if want := leastCost(p); got != want || result.Status != siding.Infeasible && result.Value != want {
			t.Fatalf("%s: got %d and the value %d, want %d", text, got, result.Value, want)
		}
		delayed += int(min(got, 1))
	}
	if delayed < 50 {
		t.Errorf("only %d problems have a delay", delayed)
	}
}

func TestLayouts(t *testing.T) {
	for routes, want := range map[string]string{
		"c b a; a b c":         "a, b, c",
		"a b; c d":             "c, d, a, b",
		"b c; a b; c d":        "a, b, c, d",
		"c b; a b":             "a, b, c",
		"c x a; a b c":         "a, b | x, c",
		"x; b; c x a; a b c":   "a, b | x, c",
		"x b y; a b c":         "a | y, b, c | x",
		"a b x; a b c":         `train 0, operation 3: it comes to "x" where others of its direction come to "c" (train 1, operation 3); there is a branch`,
		"a c; a b c":           `train 0, operation 2: it comes to "c", which lies elsewhere along the line; there is a branch, a loop or a reversal`,
		"c a; a b c":           `train 0, operation 2: it comes to "a", which lies elsewhere along the line; there is a branch, a loop or a reversal`,
		"x b; y b; b z; a b c": "there is a branch",
	} {
		var all [][]string
		for route := range strings.SplitSeq(routes, ";") {
			all = append(all, strings.Fields(route))
		}
		p, err := Read(problemOf(rand.New(rand.NewPCG(1, 1)), all...))
		got := fmt.Sprint(err)
		if err == nil {
			var names []string
			for _, s := range p.Instance.Segments {
				names = append(names, s.Name)
			}
			got = strings.Join(names, ", ")
		}
		if got != want && (err == nil || !strings.HasSuffix(got, want)) {
			t.Errorf("%s: got %s, want %s", routes, got, want)
		}
	}
}

// Short routes share single places, which leaves their directions open.
func TestPiecesOfALineAreALine(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		var right, left []string
		for i := range 25 {
			right = append(right, string(rune('a'+i)))
			left = slices.Insert(left, 0, []string{right[i], strings.ToUpper(right[i])}[random.IntN(3)/2])
		}
		var routes [][]string
		for range 2 + random.IntN(25) {
			first := random.IntN(22)
			routes = append(routes, [][]string{right, left}[random.IntN(2)][first:first+1+random.IntN(4)])
		}
		if _, err := Read(problemOf(random, routes...)); err != nil {
			t.Errorf("%v: %v", routes, err)
		}
	}
}
