package form

// Origin stands in an Arc for a leg that starts at time 0.
const Origin = -1

// Arc says that S[To] ≥ S[From] + Gap.
type Arc struct {
	From int   `json:"from"`
	To   int   `json:"to"`
	Gap  int64 `json:"gap"`

	// Strict marks an arc between two moves that must also be made in this order if they fall in one instant. A cycle of
	// such arcs and of jobs' own moves is infeasible even if its length is 0.
	Strict bool `json:"strict,omitempty"`
}

// Rule names what a choice comes from.
type Rule uint8

// The rules that leave a choice.
const (
	Apart   Rule = iota // two legs that are a pair
	Tracks              // one more leg than their pool has tracks
	Closure             // one leg, and a closure of its segment
	Room                // legs before which the jobs cannot all be stopped at once, since their lengths exceed the room
)

// Choice is one application of a rule. Every schedule keeps at least one of its ways.
type Choice struct {
	Rule    Rule
	Legs    []int
	Closure int // index into the segment's Closed
}

// AppendWays appends the ways of a choice. Certificates number them in this order:
//
//   - Apart: Legs[0] goes first; Legs[1] goes first.
//   - Tracks: for each i, and each other k, Legs[i] has left when Legs[k] enters.
//   - Closure: it starts after the closure; it has left before it.
//   - Room: for each i, there is no stop before Legs[i]; then for each i, and each other k, Legs[i] has started when
//     the job of Legs[k] is ready for it.
func (f *Form) AppendWays(ways []Arc, c Choice) []Arc {
	switch c.Rule {
	case Apart:
		u, v := c.Legs[0], c.Legs[1]
		a, b, _ := f.Gaps(u, v)
		return append(ways, Arc{From: u, To: v, Gap: a}, Arc{From: v, To: u, Gap: b})
	case Closure:
		u := c.Legs[0]
		closed := f.Instance.Segments[f.Legs[u].Segment].Closed[c.Closure]
		leg, after := f.Leaves(u)
		return append(ways, Arc{From: Origin, To: u, Gap: closed[1]}, Arc{From: leg, To: Origin, Gap: after - closed[0]})
	case Room:
		for _, u := range c.Legs {
			ways = append(ways, Arc{From: u, To: u - 1, Gap: -f.Legs[u].Lag})
		}
	}
	for _, u := range c.Legs {
		for _, v := range c.Legs {
			switch {
			case u == v:
			case c.Rule == Room:
				ways = append(ways, Arc{From: u, To: v - 1, Gap: -f.Legs[v].Lag})
			default:
				leg, after := f.Leaves(u)
				ways = append(ways, Arc{From: leg, To: v, Gap: after, Strict: true})
			}
		}
	}
	return ways
}
