package solver

import (
	"context"

	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/fronts"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/learn"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/timegrid/milp"
)

// Learn is the search that learns from its dead ends.
func Learn() Method { return learning(false) }

// learning may be told to leave a sum objective to the others, once caps turn out not to be tight.
func learning(whileTight bool) Method {
	return Method{Name: learn.Name, Gives: Certificates, Share: when(learn.Suits, favourite),
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return learn.Solve(ctx, t, learn.Options{WhileTight: whileTight, Poster: o.poster()})
		}}
}

// Fronts is the dynamic program that certifies what those of the paper prove.
func Fronts() Method {
	return Method{Name: fronts.Name, Gives: Certificates, Share: when(suitsFronts, favourite), After: millisecond,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return fronts.Solve(ctx, t, o.poster())
		}}
}

// suitsFronts adds short, busy horizons on one segment, whose types may be too many for the paper's program.
func suitsFronts(f *form.Form) bool {
	return dp.Suits(f) || len(f.OnSegment) == 1 && !f.HasChoices() && milp.Suits(f)
}

func (o *Options) poster() record.Poster { return record.Poster{Store: o.Store, Proved: o.Proved} }
