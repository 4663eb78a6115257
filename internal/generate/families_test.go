package generate_test

import (
	"reflect"
	"slices"
	"testing"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func family(name string) generate.Family {
	all := generate.Families()
	return all[slices.IndexFunc(all, func(f generate.Family) bool { return f.Name == name })]
}

func TestFamiliesAreValidAndSeeded(t *testing.T) {
	for _, family := range generate.Families() {
		for _, jobs := range []int{0, 1, 40, 500} {
			in := must(family.Instance(jobs, 7))
			if err := in.Validate(); err != nil || len(in.Jobs) != jobs {
				t.Errorf("%s: %d jobs, %v", in.Name, len(in.Jobs), err)
			}
			if !reflect.DeepEqual(in, must(family.Instance(jobs, 7))) {
				t.Errorf("%s changes from call to call", in.Name)
			}
			if jobs > 1 && reflect.DeepEqual(in.Jobs, must(family.Instance(jobs, 8)).Jobs) {
				t.Errorf("%s does not depend on the seed", in.Name)
			}
		}
		for _, jobs := range []int{-1, 100_001} {
			if _, err := family.Instance(jobs, 1); err == nil {
				t.Errorf("%s accepts %d jobs", family.Name, jobs)
			}
		}
	}
}

func TestFamiliesStayInTheirClasses(t *testing.T) {
	inClass := map[string]func(segments int, leg model.Leg) bool{
		"lock":  func(m int, leg model.Leg) bool { return m == 1 && leg.Processing >= 1 },
		"equal": func(m int, leg model.Leg) bool { return m == 1 && leg.Processing == 2 },
		"unit":  func(m int, leg model.Leg) bool { return m == 3 && leg.Processing == 1 && leg.Transit <= 2 },
		"zero":  func(m int, leg model.Leg) bool { return m == 6 && leg.Processing == 0 && leg.Transit == 1 },
		"graph": func(m int, leg model.Leg) bool { return m == 1 && leg.Processing == 1 && leg.Transit == 1 },
		"day":   func(m int, leg model.Leg) bool { return m == 11 && leg.Processing >= 20 && leg.Processing <= 50 },
	}
	for name := range inClass {
		in := must(family(name).Instance(100, 1))
		for j := range in.Jobs {
			for _, leg := range in.Route(j) {
				if !inClass[name](len(in.Segments), leg) {
					t.Fatalf("%s has the leg %+v", in.Name, leg)
				}
			}
		}
	}
}

func TestCongestedFamiliesArriveTogether(t *testing.T) {
	for name, most := range map[string]int{"queue": 3, "convoy": 3, "shop": 1, "batches": 34} {
		for seed := range uint64(10) {
			releases := map[int64]bool{}
			for _, job := range must(family(name).Instance(80, seed)).Jobs {
				releases[job.Release] = true
			}
			if len(releases) > most {
				t.Errorf("%s, seed %d: %d different releases", name, seed, len(releases))
			}
		}
	}
}

// A family is of use for testing a rule only if the rule often changes the optimum.
func TestTheRulesOfPlacesBind(t *testing.T) {
	for _, name := range []string{"line", "berth", "places"} {
		binding := 0
		for seed := range uint64(30) {
			in := must(family(name).Instance(4, seed))
			with, feasible := testcase.BruteForce(in, model.Waiting)
			for i := range in.Segments {
				s := &in.Segments[i]
				s.Tracks, s.Room, s.Closed = model.Capacity{}, model.Capacity{}, nil
			}
			if without, _ := testcase.BruteForce(in, model.Waiting); feasible && without < with {
				binding++
			}
		}
		if binding < 3 {
			t.Errorf("%s: the rules bind in %d of 30", name, binding)
		}
	}
}

func TestDayKeepsItsRate(t *testing.T) {
	in := must(family("day").Instance(8_000, 1))
	var perTenDays [10]int
	for _, job := range in.Jobs {
		perTenDays[min(job.Release/864_000, 9)]++
	}
	for _, ships := range perTenDays {
		if ships < 700 || ships > 900 {
			t.Fatalf("%s has %v ships in each ten days", in.Name, perTenDays)
		}
	}
	if err := in.Validate(); err != nil {
		t.Error(err)
	}
}
