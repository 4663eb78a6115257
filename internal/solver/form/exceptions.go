package form

import "iter"

// Excepted yields the legs with which a leg has a separation or a listed compatibility.
func (f *Form) Excepted(u int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; f.exceptions != nil && i < len(f.exceptions[u]); i++ {
			if !yield(f.exceptions[u][i].other) {
				return
			}
		}
	}
}
