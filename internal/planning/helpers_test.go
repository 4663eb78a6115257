package planning

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"testing"

	"example.com/siding"
	"example.com/siding/model"
)

func isSlow() bool { return os.Getenv("SIDING_SLOW") == "1" }

// seeds returns how many a property test tries.
func seeds(usual uint64) uint64 {
	if isSlow() {
		return 20 * usual
	}
	return usual
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(name, content string) *File { return &File{Name: name, Data: []byte(content)} }

func instanceFile(t testing.TB, in *model.Instance) *File {
	var data bytes.Buffer
	must(t, model.WriteInstance(&data, in))
	return text("instance.json", data.String())
}

func scheduleFile(t testing.TB, s *model.Schedule) *File {
	data, err := json.Marshal(map[string]any{"jobs": append([]model.JobStarts{}, s.Jobs...)})
	must(t, err)
	return text("plan.json", string(data))
}

func written(t testing.TB, p *Problem, format string, o *Outcome) *File {
	var data bytes.Buffer
	must(t, p.WriteResult(&data, format, o))
	return text("plan."+format, data.String())
}

// solved also makes sure that a schedule passes Check, with the value that is reported.
func solved(t testing.TB, r Request, options siding.Options) (*Problem, *Outcome) {
	t.Helper()
	p, err := Read(r)
	must(t, err)
	o, err := p.Solve(t.Context(), options)
	must(t, err)
	if o.Schedule != nil {
		if values, violations := p.Check(o.Schedule); len(violations) > 0 || values.Of(o.Objective) != o.Value {
			t.Fatalf("the value is %d, but Check finds %v and %v", o.Value, values, violations)
		}
	}
	return p, o
}

var oneThread = siding.Options{Threads: 1}

// keepsPast makes sure that the starts before now are those of the earlier schedule, and that there are no others.
func keepsPast(t testing.TB, earlier, later *model.Schedule, now int64) {
	t.Helper()
	past := func(starts []int64) []int64 {
		return slices.DeleteFunc(slices.Clone(starts), func(start int64) bool { return start >= now })
	}
	was := startsByID(earlier)
	for _, job := range later.Jobs {
		if !slices.Equal(past(was[job.ID]), past(job.Starts)) {
			t.Fatalf("before %d, the starts of %s were %v and are %v", now, job.ID, was[job.ID], job.Starts)
		}
	}
}
