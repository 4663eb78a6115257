package record

import "example.com/siding/internal/solver/incumbent"

// Poster raises a tracker's bound for a method whose every proof is one piece. Without a Store, it asks for no proof.
type Poster struct {
	Store  *Store
	Proved func(*Tree)

	writer *Writer
}

// Post hands the node that write makes to Proved, and then raises the bound. It does neither if the bound is not new.
func (p *Poster) Post(t *incumbent.Tracker, bound int64, write func(*Writer)) error {
	if bound <= t.ExactBound() {
		return nil
	}
	if p.Store != nil {
		if p.writer == nil {
			p.writer = p.Store.NewWriter()
		}
		write(p.writer)
		piece, err := p.writer.Finish()
		if err != nil {
			return err
		}
		p.Proved(&Tree{Bound: bound, Piece: piece})
	}
	t.Raise(bound, incumbent.Exact)
	return nil
}
