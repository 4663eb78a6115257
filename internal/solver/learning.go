package solver

import (
	"context"

	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/fronts"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/learn"
	"example.com/siding/internal/solver/record"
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
	return Method{Name: fronts.Name, Gives: Certificates, Share: when(dp.Suits, favourite), After: millisecond,
		Run: func(ctx context.Context, t *incumbent.Tracker, o Options) error {
			return fronts.Solve(ctx, t, o.poster())
		}}
}

func (o *Options) poster() record.Poster { return record.Poster{Store: o.Store, Proved: o.Proved} }
