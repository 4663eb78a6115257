package generate

import (
	"fmt"
	"maps"
	"slices"

	"example.com/siding/model"
)

// maxVariables keeps the 20X² compatible pairs of X variables within the limit of an instance.
const maxVariables = 400

// SAT returns an instance on one segment, with processing and transit 1, and a target: the least makespan equals the
// target if the formula is satisfiable, and is larger if not.
//
// This is the reduction of Disser, Klimm and Lübbecke, with the compatibilities that it lacks where its parts meet.
// Each variable has a true pair and a false pair of rightbound jobs. Parts 1 and 2 leave room for just one pair of each
// variable; the other is its value. Parts 3 and 4 have one slot for each job left, and a clause's slot takes only the
// jobs of its literals.
func SAT(formula Formula) (in *model.Instance, target int64, err error) {
	s, target, err := buildSAT(formula)
	if err != nil {
		return nil, 0, err
	}
	in = s.instance()
	in.Name = fmt.Sprintf("SAT reduction: the formula is satisfiable exactly if the least makespan is %d", target)
	return in, target, nil
}

// buildSAT adds the four parts.
func buildSAT(formula Formula) (_ *satBuilder, makespan int64, _ error) {
	variables, clauses := normalise(formula)
	if variables > maxVariables {
		return nil, 0, fmt.Errorf("the formula needs %d variables once no literal occurs more than twice, but the limit is %d", variables, maxVariables)
	}
	s := &satBuilder{pairOf: map[int][]int{}}
	for v := 1; v <= variables; v++ {
		s.assignment(v)
	}
	s.storage(variables)
	s.clauses(int64(10*variables), clauses, 2*variables-len(clauses))
	return s, int64(12*variables + len(clauses) + 1), nil
}

// normalise returns clauses over the variables 1 to X that are satisfiable exactly if the formula is. No literal occurs
// more than twice, and there are at most 2X clauses. A variable that occurs too often becomes a cycle of copies that
// imply each other, each of which takes one occurrence of either sign.
func normalise(formula Formula) (variables int, clauses Formula) {
	occurrences, used := map[int]int{}, map[int]bool{}
	for _, clause := range formula {
		clause = slices.Compact(slices.Sorted(slices.Values(clause)))
		clauses = append(clauses, clause)
		for _, literal := range clause {
			occurrences[literal]++
			used[max(literal, -literal)] = true
		}
	}
	var cycles Formula
	renamed := map[int][]int{} // for each literal, what its occurrences become
	for _, v := range slices.Sorted(maps.Keys(used)) {
		first, copies := variables+1, max(occurrences[v], occurrences[-v])
		if copies <= 2 {
			variables++
			renamed[v], renamed[-v] = []int{first, first}, []int{-first, -first}
			continue
		}
		for k := range copies {
			variables++
			renamed[v], renamed[-v] = append(renamed[v], variables), append(renamed[-v], -variables)
			cycles = append(cycles, []int{-variables, first + (k+1)%copies})
		}
	}
	for _, clause := range clauses {
		for k, literal := range clause {
			clause[k], renamed[literal] = renamed[literal][0], renamed[literal][1:]
		}
	}
	clauses = append(clauses, cycles...)
	return max(variables, (len(clauses)+1)/2, 1), clauses
}

// satBuilder refers to jobs by their index.
type satBuilder struct {
	jobs       []model.Job
	compatible [][2]int
	pairOf     map[int][]int // by literal
	pairs      []int         // the jobs of all literals
	held       []int         // leftbound jobs of part 1 that may wait for part 2: four for each variable
	dummies    []int
}

func (s *satBuilder) add(direction model.Direction, release int64, format string, args ...any) int {
	s.jobs = append(s.jobs, model.Job{ID: fmt.Sprintf(format, args...), Direction: direction, Release: release, Processing: 1})
	return len(s.jobs) - 1
}

func (s *satBuilder) allow(job int, others ...int) {
	for _, other := range others {
		s.compatible = append(s.compatible, [2]int{min(job, other), max(job, other)})
	}
}

// dummyPair closes a time slot in both directions.
func (s *satBuilder) dummyPair(release int64) (right, left int) {
	right, left = s.add(model.Right, release, "dummy-r%d", release), s.add(model.Left, release, "dummy-l%d", release)
	s.dummies = append(s.dummies, right, left)
	return right, left
}

// assignment adds part 1 for one variable. Its held jobs are, for true and then for false, a q job and a value job.
func (s *satBuilder) assignment(v int) {
	for half, literal := range []int{v, -v} {
		t, name := int64(6*(v-1)+3*half), fmt.Sprintf("x%d-%t", v, literal > 0)
		pair := []int{s.add(model.Right, t, "%s-a", name), s.add(model.Right, t+1, "%s-b", name)}
		blocker, q, value := s.add(model.Left, t, "%s-blocker", name), s.add(model.Left, t+1, "%s-q", name), s.add(model.Left, t+1, "%s-value", name)
		s.allow(blocker, pair...)
		s.allow(q, pair...)
		s.dummyPair(t + 2)
		s.pairOf[literal], s.pairs, s.held = pair, append(s.pairs, pair...), append(s.held, q, value)
	}
}

// storage adds part 2, which has room for one q job and one value job of each variable.
func (s *satBuilder) storage(variables int) {
	lastOfPart1 := s.dummies[len(s.dummies)-2]
	s.allow(lastOfPart1, s.held[0], s.held[2]) // missing in the paper
	var blockers, leftDummies []int
	for v := range variables {
		for k, kind := range []string{"q", "value"} {
			t := int64(6*variables + 4*v + 2*k)
			blocker := s.add(model.Right, t, "x%d-%s-store", v+1, kind)
			s.allow(blocker, s.held[4*v+k], s.held[4*v+2+k])
			right, left := s.dummyPair(t + 1)
			s.allow(right, s.held...)
			blockers, leftDummies = append(blockers, blocker), append(leftDummies, left)
		}
	}
	for _, left := range leftDummies {
		s.allow(left, blockers...)
	}
	s.allow(leftDummies[len(leftDummies)-1], s.pairs...) // missing in the paper
}

// clauses adds part 3, and part 4 with its spare slots.
func (s *satBuilder) clauses(t int64, clauses Formula, spare int) {
	for k, clause := range clauses {
		blocker := s.add(model.Left, t, "clause%d", k+1)
		for _, literal := range clause {
			s.allow(blocker, s.pairOf[literal]...)
		}
		_, left := s.dummyPair(t + 1)
		s.allow(left, s.pairs...)
		t += 2
	}
	for k := range spare {
		s.allow(s.add(model.Left, t+int64(k), "spare%d", k+1), s.pairs...)
	}
}

// instance ends the building.
func (s *satBuilder) instance() *model.Instance {
	s.windows()
	return &model.Instance{Segments: []model.Segment{{Transit: 1, Compatible: s.compatibleIDs()}}, Jobs: s.jobs}
}

// windows makes each dummy compatible with the opposing jobs that are released within 1 of it, in whichever part.
func (s *satBuilder) windows() {
	for _, dummy := range s.dummies {
		for other := range s.jobs {
			a, b := &s.jobs[dummy], &s.jobs[other]
			if a.Direction != b.Direction && max(a.Release-b.Release, b.Release-a.Release) <= 1 {
				s.allow(dummy, other)
			}
		}
	}
}

func (s *satBuilder) compatibleIDs() (ids [][2]string) {
	slices.SortFunc(s.compatible, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	for _, pair := range slices.Compact(s.compatible) {
		ids = append(ids, [2]string{s.jobs[pair[0]].ID, s.jobs[pair[1]].ID})
	}
	return ids
}
