package fronts

import (
	"slices"

	"example.com/siding/internal/solver/record"
)

// A front is what is left to schedule: some jobs from a leg on, and all jobs from the cut on, which are at their base.
type front struct {
	open []int // the first open leg of each job before the cut, by rising position
	cut  int
}

// advance closes the legs that start first, for as long as they are in no conflict. It returns the surplus of the jobs
// that are thereby finished, and the leg that it stopped at, or none.
func (s *search) advance(f *front) (finished int64, next int) {
	for f.cut < s.furthest {
		f.admit(s.heads)
	}
	for len(f.open) > 0 || f.cut < len(s.jobs) {
		if len(f.open) == 0 {
			f.admit(s.heads)
		}
		i := 0
		for k, u := range f.open {
			if s.legs[u].head < s.legs[f.open[i]].head {
				i = k
			}
		}
		u := f.open[i]
		if f.cut < len(s.jobs) && s.legs[s.first(f.cut)].head < s.legs[u].head+s.form.Legs[u].Reach {
			f.admit(s.heads)
			continue
		}
		if s.rivals = s.appendRivals(s.rivals[:0], f, u); len(s.rivals) > 0 {
			return finished, u
		}
		if f.open[i]++; u == s.legs[u].last {
			finished, f.open = finished+s.surplus(u), slices.Delete(f.open, i, i+1)
		}
	}
	return finished, none
}

func (f *front) admit(h *heads) { f.open, f.cut = append(f.open, h.first(f.cut)), f.cut+1 }

// A rival is an open leg in conflict with the next one. One of the two must start no sooner than stated.
type rival struct {
	leg                    int
	ifSecond, nextIfSecond int64
}

func (s *search) appendRivals(rivals []rival, f *front, u int) []rival {
	own, head := &s.form.Legs[u], s.legs[u].head
	s.work += 2 * int64(len(f.open))
	for _, first := range f.open {
		if s.legs[first].head >= head+own.Reach {
			continue
		}
		if v, ok := s.form.LegOn(s.form.Legs[first].Job, own.Segment); ok && v >= first && v != u {
			if a, b, ok := s.form.Gaps(u, v); ok && s.legs[v].head < head+a && head < s.legs[v].head+b {
				rivals = append(rivals, rival{v, head + a, s.legs[v].head + b})
			}
		}
	}
	return rivals
}

// trimmed returns the same front with the lowest cut.
func (s *search) trimmed(f front) front {
	for n := len(f.open); n > 0 && f.open[n-1] == s.first(f.cut-1) && s.isAtBase(f.open[n-1]); n-- {
		f.open, f.cut = f.open[:n-1], f.cut-1
	}
	return f
}

func (s *search) isAtBase(u int) bool {
	return !slices.ContainsFunc(s.legs[u:s.legs[u].last+1], func(l leg) bool { return l.head > l.base })
}

// encode writes a front as a certificate has it, which is also all that its value depends on. The delay of an open
// leg is enough to tell it from a closed one, unless it is 0, so one more number for each job follows the returned length.
func (s *search) encode(key *record.Steps, f front) (length int) {
	f, *key = s.trimmed(f), (*key)[:0]
	key.Front(f.cut, len(f.open))
	previous := -1
	for _, open := range f.open {
		l := &s.legs[open]
		key.Listed(l.position - previous - 1)
		for u := s.first(l.position); u <= l.last; u++ {
			if u < open {
				key.Head(0)
			} else {
				key.Head(s.legs[u].head - s.form.Legs[u].Alone)
			}
		}
		previous = l.position
	}
	length = len(*key)
	for _, open := range f.open {
		key.Listed(s.legs[open].last - open)
	}
	s.work += 20 + int64(len(*key))
	return length
}
