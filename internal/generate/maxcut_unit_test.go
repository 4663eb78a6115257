package generate

import (
	"math/rand/v2"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

var LightMaxCut = lightMaxCut

func TestUnitProcessingKeepsTheLeastCompletion(t *testing.T) {
	for seed := range uint64(60) {
		d := dice{rand.New(rand.NewPCG(seed, 4))}
		weighted := &model.Instance{Segments: unitPath(3)}
		for j, direction := range []model.Direction{model.Right, model.Left, [...]model.Direction{model.Right, model.Left}[d.IntN(2)]} {
			job := model.Job{ID: string(rune('a' + j)), Direction: direction, Release: d.between(0, 2), Weight: d.oneOf(1, 1, 2)}
			d.partialRoute(&job, 3)
			weighted.Jobs = append(weighted.Jobs, job)
		}
		in, err := withUnitProcessing(weighted)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := testcase.BruteForce(weighted, model.Completion)
		if got, _ := testcase.BruteForce(in, model.Completion); got/in.Segments[0].Transit != want {
			t.Errorf("seed %d: got %d with the transit %d, want %d transits", seed, got, in.Segments[0].Transit, want)
		}
	}
}
