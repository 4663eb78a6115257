package diagram

import (
	"io"
	"testing"

	"example.com/siding/model"
)

func TestInvalidInstancesAreRefused(t *testing.T) {
	for _, in := range []*model.Instance{nil, {}, {Segments: make([]model.Segment, 1), Jobs: []model.Job{{ID: "a", Direction: model.Right, To: 7}}}} {
		if Write(io.Discard, SVG, in, nil, Options{}) == nil {
			t.Errorf("%+v was drawn", in)
		}
	}
}
