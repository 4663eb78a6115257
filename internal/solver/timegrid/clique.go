package timegrid

import (
	"encoding/binary"
	"slices"
)

// Member says that a leg starts at From or later, and before Until, which may be form.Infinite.
type Member struct {
	Leg         int
	From, Until int64
}

// Clique lists members of which no schedule makes two true.
type Clique []Member

func (c Clique) index(leg int) int {
	return slices.IndexFunc(c, func(m Member) bool { return m.Leg == leg })
}

func (c Clique) key() string {
	var key []byte
	for _, m := range c {
		key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(key, int64(m.Leg)), m.From), m.Until)
	}
	return string(key)
}

// later returns a copy of a clique of finite members, moved in time. Exclusion depends only on differences, so it is a
// clique too.
func (c Clique) later(shift int64) Clique {
	moved := make(Clique, len(c))
	for i, m := range c {
		moved[i] = Member{m.Leg, m.From + shift, m.Until + shift}
	}
	return moved
}
