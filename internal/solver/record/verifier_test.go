package record

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// meeting has the optimum 8, which one branch proves.
func meeting() *form.Form {
	return form.New(&model.Instance{Segments: []model.Segment{{Transit: 10}},
		Jobs: []model.Job{{ID: "a", Direction: model.Right}, {ID: "b", Direction: model.Left, Release: 2}}}, model.Waiting)
}

// claiming returns a proof of at least so many bytes, which holds only if the bound is at most 8.
func claiming(bound int64, size int) *Tree {
	var steps Steps
	random := rand.New(rand.NewPCG(1, 1))
	for len(steps) < 2*size {
		steps.Split(form.Arc{From: form.Origin, To: form.Origin, Gap: 1 + random.Int64N(1<<60)}) // its first side is dead
		steps.Done()
	}
	steps.Branch(0, 1)
	steps.Done()
	steps.Done()
	if size == 0 {
		return &Tree{Bound: bound, Piece: Piece{Inline: steps}}
	}
	packed := pack(steps, thriftyLevel)
	return &Tree{Bound: bound, Piece: Piece{Packed: io.NewSectionReader(bytes.NewReader(packed), 0, int64(len(packed)))}}
}

func TestTheVerifierHandsOutOnlyWhatItHasChecked(t *testing.T) {
	const tiny, middling, large = 0, tinySize, quickSize
	for name, c := range map[string]struct {
		submitted []*Tree
		late      bool // the grace is over before Finish
		want      int64
		rejected  bool
	}{
		"nothing":                         {want: 0},
		"the best, in any order":          {submitted: []*Tree{claiming(5, tiny), claiming(8, tiny), claiming(6, tiny)}, want: 8},
		"a false one":                     {submitted: []*Tree{claiming(9, tiny)}, want: 0, rejected: true},
		"false infeasibility":             {submitted: []*Tree{claiming(form.Infinite, tiny)}, want: 0, rejected: true},
		"a tiny one before a false one":   {submitted: []*Tree{claiming(5, tiny), claiming(9, middling)}, want: 5, rejected: true},
		"the one before a large false":    {submitted: []*Tree{claiming(6, middling), claiming(9, large)}, want: 6, rejected: true},
		"a large one before a false one":  {submitted: []*Tree{claiming(7, large), claiming(9, tiny)}, want: 7, rejected: true},
		"too late for all but a tiny one": {submitted: []*Tree{claiming(5, tiny), claiming(8, middling)}, late: true, want: 5},
		"too late for any":                {submitted: []*Tree{claiming(8, middling)}, late: true, want: 0},
		"a large one, checked in time":    {submitted: []*Tree{claiming(7, large), claiming(8, middling)}, late: true, want: 7},
	} {
		t.Run(name, func(t *testing.T) {
			f := meeting()
			v := NewVerifier(t.Context(), f, 1)
			defer v.Close()
			for _, tree := range c.submitted {
				v.Submit(tree)
			}
			if c.late {
				v.Close()
			}
			var starts []int64
			if !c.rejected {
				starts = []int64{0, 10} // with it, a bound above 8 would be rejected before its proof is read
			}
			checked, err := v.Finish(starts)
			if checked == nil || checked.Bound != c.want || errors.Is(err, proof.ErrRejected) != c.rejected || (err != nil) != c.rejected {
				t.Fatalf("got %+v and %v, want the bound %d", checked, err, c.want)
			}
			if claim, err := proof.Verify(context.Background(), f.Instance, checked.File(starts), 1); err != nil || claim.Bound != c.want {
				t.Errorf("its file gives %+v and %v", claim, err)
			}
		})
	}
}
