package dp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sort"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// maxTypes is the most types that a dynamic program takes on one segment.
const maxTypes = 16

// typeSet has a bit for each type on a segment.
type typeSet uint32

func (s typeSet) Has(t int) bool { return s>>t&1 == 1 }

func (s typeSet) size() int { return bits.OnesCount32(uint32(s)) }

// legType is a set of legs on one segment that every other leg has to treat alike.
type legType struct {
	Side    int
	Roomy   bool    // its legs take room in their own direction
	transit int64   // for the rule against overtaking; 0 if that is ignored or they take no room
	Blocks  typeSet // the opposing types that cannot be on the segment with it
}

// segmentTypes finds the types on a segment that has no separations, and the type of each of its legs in the order of
// f.OnSegment. If overtaking is allowed, which is a relaxation, legs of one type may differ in transit.
func segmentTypes(f *form.Form, segment int, overtaking bool) (types []legType, typeOf []int, err error) {
	type signature struct {
		legType
		blocking bool
		passes   int    // how many of the opposing groups
		listed   string // the other opposing legs that it is compatible with
	}
	legs, passes := f.OnSegment[segment], passedGroups(f, segment)
	listed := listedPartners(f, segment)
	numbers, examples := map[signature]int{}, []int(nil)
	typeOf = make([]int, len(legs))
	for i, u := range legs {
		leg, job := &f.Legs[u], &f.Jobs[f.Legs[u].Job]
		s := signature{legType{Side: job.Side(), Roomy: leg.Processing+job.Headway > 0}, leg.Processing+leg.Transit > 0, passes(job), listed[u]}
		if s.Roomy && !overtaking {
			s.transit = leg.Transit
		}
		t, seen := numbers[s]
		if !seen {
			if t = len(types); t == maxTypes {
				return nil, nil, fmt.Errorf("segment %d has more than %d types of job, by direction, transit and compatibility", segment+1, maxTypes)
			}
			numbers[s], types, examples = t, append(types, s.legType), append(examples, u)
		}
		typeOf[i] = t
	}
	for a, u := range examples {
		for b, v := range examples {
			if types[a].Side == types[b].Side {
				continue
			}
			if _, _, apart := f.Gaps(u, v); apart {
				types[a].Blocks |= 1 << b
			}
		}
	}
	return types, typeOf, nil
}

// passedGroups returns a function that counts the opposing groups on a segment that its passage lets a job meet.
func passedGroups(f *form.Form, segment int) func(*form.Job) int {
	s := &f.Instance.Segments[segment]
	if s.Passage == nil || s.AllCompatible {
		return func(*form.Job) int { return 0 }
	}
	var groups [2][]int64
	for _, u := range f.OnSegment[segment] {
		job := &f.Jobs[f.Legs[u].Job]
		groups[job.Side()] = append(groups[job.Side()], job.Group)
	}
	slices.Sort(groups[0])
	slices.Sort(groups[1])
	return func(job *form.Job) int {
		opposing := groups[1-job.Side()]
		return sort.Search(len(opposing), func(i int) bool { return job.Group+opposing[i] > *s.Passage })
	}
}

// listedPartners encodes, by leg, the opposing legs that only the segment's list makes it compatible with.
func listedPartners(f *form.Form, segment int) map[int]string {
	s := &f.Instance.Segments[segment]
	if len(s.Compatible) == 0 || s.AllCompatible {
		return nil
	}
	legOf, partners := map[string]int{}, map[int][]int{}
	for _, u := range f.OnSegment[segment] {
		legOf[f.Instance.Jobs[f.Legs[u].Job].ID] = u
	}
	for _, ids := range s.Compatible {
		u, hasU := legOf[ids[0]]
		v, hasV := legOf[ids[1]]
		if !hasU || !hasV {
			continue
		}
		if a, b := &f.Jobs[f.Legs[u].Job], &f.Jobs[f.Legs[v].Job]; a.Right != b.Right && (s.Passage == nil || a.Group+b.Group > *s.Passage) {
			partners[u], partners[v] = append(partners[u], v), append(partners[v], u)
		}
	}
	encoded := make(map[int]string, len(partners))
	for u, list := range partners {
		slices.Sort(list)
		var text []byte
		for _, v := range slices.Compact(list) {
			text = binary.AppendUvarint(text, uint64(v))
		}
		encoded[u] = string(text)
	}
	return encoded
}

// JobError says which job breaks a condition.
func JobError(f *form.Form, job int, format string, args ...any) error {
	return fmt.Errorf("job %q %s", f.Instance.Jobs[job].ID, fmt.Sprintf(format, args...))
}

// onlyPairs checks that the rules of direction are all that keeps jobs apart.
func onlyPairs(f *form.Form) error {
	switch {
	case len(f.Instance.Separations) > 0:
		return errors.New("the instance has separations")
	case len(f.Tracks) > 0:
		return fmt.Errorf("segment %d has a limit on its tracks", f.Tracks[0].Segment+1)
	case len(f.Rooms) > 0:
		return fmt.Errorf("the siding after segment %d has a limit on its room", f.Rooms[0].Segment+1)
	}
	if s := slices.IndexFunc(f.Instance.Segments, func(s model.Segment) bool { return len(s.Closed) > 0 }); s >= 0 {
		return fmt.Errorf("segment %d has a closure", s+1)
	}
	return nil
}

// PlainJob checks that a job may start at any time once it is ready, and that each unit of its waiting costs the same.
func PlainJob(f *form.Form, j int) error {
	job, given := &f.Jobs[j], &f.Instance.Jobs[j]
	for _, leg := range f.Legs[job.First : job.Last+1] {
		if leg.Latest < form.Infinite && (given.MaxStop != nil || given.MaxWait != nil) {
			return JobError(f, j, "has a cap on its waiting or its stops")
		} else if leg.Latest < form.Infinite || leg.Earliest > leg.Alone {
			return JobError(f, j, "has a window")
		}
	}
	if job.OnTime != f.Legs[job.Last].Alone {
		return JobError(f, j, "has a due time, so its lateness is not its waiting")
	}
	return nil
}
