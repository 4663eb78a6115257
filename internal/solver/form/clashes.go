package form

import (
	"cmp"
	"iter"
	"slices"
)

// Clashes yields pairs of jobs that are in each other's way at the given starts: those of each conflict, and enough to
// link all that overfill a pool together. With touching, a job that leaves a track as another enters counts as still on it,
// which also catches the moves of one instant that have no order.
func (f *Form) Clashes(starts []int64, touching bool) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for c := range f.Conflicts(starts) {
			if !yield(f.Legs[c.U].Job, f.Legs[c.V].Job) {
				return
			}
		}
		var stays []stay
		for _, pool := range f.Tracks {
			stays = stays[:0]
			for _, u := range pool.Legs {
				leg, after := f.Leaves(u)
				if touching {
					after++
				}
				stays = append(stays, stay{f.Legs[u].Job, starts[u], starts[leg] + after, 1})
			}
			if !yieldCrowds(stays, pool.Size, yield) {
				return
			}
		}
		for _, pool := range f.Rooms {
			stays = stays[:0]
			for _, u := range pool.Legs {
				if leg := &f.Legs[u]; starts[u] > starts[u-1]+leg.Lag {
					stays = append(stays, stay{leg.Job, starts[u-1] + leg.Lag, starts[u], f.Jobs[leg.Job].Length})
				}
			}
			if !yieldCrowds(stays, pool.Size, yield) {
				return
			}
		}
	}
}

// stay is the time in which a job takes some of a pool, without its end.
type stay struct {
	job            int
	from, to, size int64
}

func yieldCrowds(stays []stay, size int64, yield func(int, int) bool) bool {
	slices.SortFunc(stays, func(a, b stay) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), a.job-b.job) })
	var present []stay
	for _, s := range stays {
		present = slices.DeleteFunc(present, func(other stay) bool { return other.to <= s.from })
		taken := s.size
		for _, other := range present {
			taken += other.size
		}
		for i := 0; taken > size && i < len(present); i++ {
			if !yield(present[i].job, s.job) {
				return false
			}
		}
		present = append(present, s)
	}
	return true
}
