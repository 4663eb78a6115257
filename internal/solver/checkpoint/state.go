package checkpoint

import (
	"errors"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// State is where a search stands. Jobs and legs have the form's numbers, and bounds are in terms of form.Cost.
// The lists are flat, since a tree may be deeper than JSON can nest. An entry refers only to later ones.
type State struct {
	Runs   uint64  `json:"runs"`          // that have saved it
	Top    []int   `json:"top,omitempty"` // the groups that partition the jobs
	Groups []Group `json:"groups,omitempty"`
	Nodes  []Node  `json:"nodes,omitempty"`
}

// Group is some jobs that are solved as if the others were not there.
type Group struct {
	Jobs      []int   `json:"jobs"`
	Subgroups []int   `json:"subgroups,omitempty"`
	Root      int     `json:"root"`
	Convoys   [][]int `json:"convoys,omitempty"`
	Starts    []int64 `json:"starts,omitempty"` // of its best schedule, job by job
	Method    string  `json:"method,omitempty"`
	Pace      Pace    `json:"pace,omitzero"`
}

// Pace steers a group's further search. No bound rests on it.
type Pace struct {
	Cutoff int64   `json:"cutoff,omitempty"` // of the last round that ended
	Work   float64 `json:"work,omitempty"`
	Slope  float64 `json:"slope,omitempty"`
	Step   int64   `json:"step,omitempty"`
	Limit  int64   `json:"limit,omitempty"`
	Grain  float64 `json:"grain,omitempty"`
	Tried  bool    `json:"tried,omitempty"`
	Round  *Round  `json:"round,omitempty"`

	Local      float64 `json:"local,omitempty"` // the work of local search
	Proof      float64 `json:"proof,omitempty"`
	ImprovedAt float64 `json:"improved_at,omitempty"`
}

// Round is a round that is under way.
type Round struct {
	Cutoff   int64   `json:"cutoff"`
	Expected float64 `json:"expected"`
	Spent    int64   `json:"spent"`
	Latest   int64   `json:"latest,omitempty"` // of that, in its last slice
}

// Node is a record.Tree, with what a search needs to go on below it.
type Node struct {
	Orders []Order `json:"orders,omitempty"` // beyond those of the node above
	Bound  int64   `json:"bound"`            // -form.Infinite once its piece has been lost

	Piece record.Piece `json:"-"`
	Place *place       `json:"piece,omitempty"` // the folder's business

	Pair  [2]int    `json:"pair,omitzero"`
	Split *form.Arc `json:"split,omitempty"`
	Sides []int     `json:"sides,omitempty"`
	Forks []Fork    `json:"forks,omitempty"`

	Unchecked  *int64  `json:"unchecked,omitempty"` // the goal for which its piece or forks have yet to be checked
	Work       float64 `json:"work,omitempty"`
	MeasuredAt int64   `json:"measured_at,omitempty"`
}

// Order is an arc that is in force at a node.
type Order struct {
	form.Arc
	Denial bool `json:"denial,omitempty"`
}

// Fork is a record.Fork.
type Fork struct {
	Cutoff int64           `json:"cutoff"`
	Before [2]record.Steps `json:"-"`
	Places [2]*place       `json:"before,omitzero"` // the folder's business
	Sides  [2]int          `json:"sides"`
}

// validate makes sure that a state is a forest about the form's jobs.
func (s *State) validate(f *form.Form) error {
	groups, nodes := make(claims, len(s.Groups)), make(claims, len(s.Nodes))
	if !groups.take(-1, s.Top...) {
		return errors.New("its list of groups is malformed")
	}
	for i, g := range s.Groups {
		if !groups.take(i, g.Subgroups...) || !nodes.take(-1, g.Root) || !g.fits(f) {
			return fmt.Errorf("group %d is malformed", i)
		}
	}
	all := make([]int, len(f.Jobs))
	for j := range all {
		all[j] = j
	}
	if jobs := s.jobsOf(s.Top); len(s.Top) > 0 && !slices.Equal(jobs, all) {
		return errors.New("its groups do not hold each job once")
	}
	for i, n := range s.Nodes {
		ok := nodes.take(i, n.Sides...) && (len(n.Sides) == 0 || len(n.Sides) == 2) && n.Bound >= -form.Infinite && n.Bound <= form.Infinite
		for _, fork := range n.Forks {
			ok = ok && nodes.take(i, fork.Sides[:]...)
		}
		if !ok {
			return fmt.Errorf("node %d is malformed", i)
		}
	}
	return nil
}

func (s *State) jobsOf(groups []int) (jobs []int) {
	for _, i := range groups {
		jobs = append(jobs, s.Groups[i].Jobs...)
	}
	slices.Sort(jobs)
	return jobs
}

func (g *Group) fits(f *form.Form) bool {
	legs := 0
	for _, j := range g.Jobs {
		if j < 0 || j >= len(f.Jobs) {
			return false
		}
		legs += f.Jobs[j].Last - f.Jobs[j].First + 1
	}
	return legs > 0 && (g.Starts == nil || len(g.Starts) == legs)
}

// claims tells which entries of a list have been referred to.
type claims []bool

// take reports whether some entries come after their owner, and have no other.
func (c claims) take(owner int, entries ...int) bool {
	for _, i := range entries {
		if i <= owner || i >= len(c) || c[i] {
			return false
		}
		c[i] = true
	}
	return true
}
