package generate_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/internal/generate"
	"example.com/siding/model"
)

// The whole tail is too long to solve. So its first jobs are fixed, and the others may start until just after them.
func TestTheSATReductionForCompletion(t *testing.T) {
	const kept = 3
	for _, formula := range []generate.Formula{{}, {{}}, {{1}}, {{1}, {-1}}, {{1}, {1}}} {
		in, target, err := generate.SATCompletion(formula)
		if err != nil {
			t.Fatal(err)
		}
		tail := slices.IndexFunc(in.Jobs, func(job model.Job) bool { return job.ID == "tail1" })
		short := &model.Instance{Segments: in.Segments, Jobs: slices.Clone(in.Jobs[:tail+kept])}
		for j := range short.Jobs {
			short.Jobs[j].MaxWait = new(int64(0))
			if j < tail {
				*short.Jobs[j].MaxWait = in.Jobs[tail+kept-1].Release - in.Jobs[j].Release
			}
		}
		result := must(siding.Solve(context.Background(), short, siding.Options{Objective: model.Makespan, TimeLimit: time.Minute}))
		if want := map[bool]siding.Status{true: siding.Optimal, false: siding.Infeasible}[generate.Satisfiable(formula, 1)]; result.Status != want {
			t.Fatalf("%v: ahead of the tail, the jobs are %s, want %s", formula, result.Status, want)
		}
		if result.Schedule == nil {
			continue
		}
		for _, job := range in.Jobs[tail+kept:] {
			result.Schedule.Jobs = append(result.Schedule.Jobs, model.JobStarts{ID: job.ID, Starts: []int64{job.Release}})
		}
		values, violations := model.Check(in, result.Schedule)
		if len(violations) > 0 || values.Completion > target {
			t.Errorf("%v: the completion is %d, and the target %d; %v", formula, values.Completion, target, violations)
		}
		// To be behind the tail, or to put it back, must cost more than the target allows.
		if allowed := target - (values.Completion - values.Waiting); int64(len(in.Jobs)-tail) != allowed+1 {
			t.Errorf("%v: the tail has %d jobs, and the target allows a waiting of %d", formula, len(in.Jobs)-tail, allowed)
		}
	}
}

func TestLightWeightsGiveTheSameCut(t *testing.T) {
	wantLargestCut(t, generate.LightMaxCut, generate.Graph{Vertices: 2, Edges: [][2]int{{0, 1}}})
	if os.Getenv("SIDING_SLOW") != "" {
		wantLargestCut(t, generate.LightMaxCut, generate.Graph{Vertices: 3, Edges: [][2]int{{0, 1}, {1, 2}, {0, 2}}})
	}
}

// An optimal schedule without processing, stretched, must reach the value that the reduction names.
func TestTheMaxCutReductionWithUnitProcessing(t *testing.T) {
	edge := generate.Graph{Vertices: 2, Edges: [][2]int{{0, 1}}}
	light, _, err := generate.LightMaxCut(edge)
	in, base, unitErr := generate.MaxCutUnit(edge)
	if err != nil || unitErr != nil {
		t.Fatal(err, unitErr)
	}
	old := map[string][]int64{}
	for _, job := range must(siding.Solve(context.Background(), light, siding.Options{TimeLimit: time.Minute})).Schedule.Jobs {
		old[job.ID] = job.Starts
	}
	// Each old instant is drawn out, so that all who start a segment in it can do so one after the other.
	transit, stretched, starting, extra := in.Segments[0].Transit, &model.Schedule{}, map[[2]int64]int64{}, int64(200)
	for j, job := range in.Jobs {
		if job.Processing != 1 || job.Weight != 0 {
			t.Fatalf("the job %+v is not a unit job", job)
		}
		entry := model.JobStarts{ID: job.ID}
		for k, start := range old[job.ID[:strings.LastIndex(job.ID, "-")]] {
			slot := [2]int64{int64(in.Route(j)[k].Segment), start}
			entry.Starts = append(entry.Starts, start*(transit+extra)+starting[slot])
			starting[slot]++
		}
		stretched.Jobs = append(stretched.Jobs, entry)
	}
	values, violations := model.Check(in, stretched)
	if got := values.Completion / transit; len(violations) > 0 || got != base-2 {
		t.Errorf("the value is %d, the base %d, and the violations %v", got, base, violations)
	}
	if _, _, err := generate.MaxCutUnit(generate.Graph{Vertices: 3, Edges: [][2]int{{0, 1}, {0, 2}}}); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("two edges: got %v", err)
	}
}
