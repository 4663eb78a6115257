package form

import (
	"slices"

	"example.com/siding/model"
)

// Schedule returns the starts as a schedule.
func (f *Form) Schedule(starts []int64) *model.Schedule {
	s := &model.Schedule{Jobs: make([]model.JobStarts, len(f.Jobs))}
	for j, job := range f.Jobs {
		s.Jobs[j] = model.JobStarts{ID: f.Instance.Jobs[j].ID, Starts: slices.Clone(starts[job.First : job.Last+1])}
	}
	return s
}

// Starts returns the starts of a schedule that has passed model.Check.
func (f *Form) Starts(s *model.Schedule) []int64 {
	starts, index := make([]int64, len(f.Legs)), jobIndex(f.Instance)
	for _, entry := range s.Jobs {
		copy(starts[f.Jobs[index[entry.ID]].First:], entry.Starts)
	}
	return starts
}

// Subset returns the form with only the given jobs, in the given order. It is a relaxation.
func (f *Form) Subset(jobs []int) *Form {
	in := &model.Instance{Segments: slices.Clone(f.Instance.Segments), Jobs: make([]model.Job, len(jobs))}
	for i, j := range jobs {
		in.Jobs[i] = f.Instance.Jobs[j]
	}
	kept := jobIndex(in)
	both := func(ids [2]string) bool {
		_, first := kept[ids[0]]
		_, second := kept[ids[1]]
		return first && second
	}
	for i := range in.Segments {
		in.Segments[i].Compatible = slices.DeleteFunc(slices.Clone(in.Segments[i].Compatible), func(ids [2]string) bool { return !both(ids) })
	}
	for _, s := range f.Instance.Separations {
		if both(s.Jobs) {
			in.Separations = append(in.Separations, s)
		}
	}
	return New(in, f.Objective)
}

func jobIndex(in *model.Instance) map[string]int {
	index := make(map[string]int, len(in.Jobs))
	for j := range in.Jobs {
		index[in.Jobs[j].ID] = j
	}
	return index
}
