// Package record writes the proofs that package proof checks. docs/certificate-format.md specifies the format.
//
// A prover writes Steps into a Writer, hangs the resulting Pieces on a Tree, and Compose makes a file of the tree.
// Legs and jobs have their numbers in the whole instance's form, and goals are in terms of form.Cost.
package record

import "encoding/binary"

const (
	done = iota
	branch
	shares
	groups
	duals
	part
	choose
	split
	turn
)

const clause = 19 // a kind of item

// Steps is a tree of nodes, or a stretch of one, in the order in which it is read.
type Steps []byte

func (s *Steps) put(n int64)    { *s = binary.AppendUvarint(*s, uint64(n)) }
func (s *Steps) signed(n int64) { *s = binary.AppendVarint(*s, n) }

// Done writes a leaf: the earliest starts, or the shares in force, reach the goal.
func (s *Steps) Done() { *s = append(*s, done) }

// Branch writes a branch. The node for u before v follows, then that for v before u.
func (s *Steps) Branch(u, v int) {
	*s = append(*s, branch)
	s.put(int64(u))
	s.put(int64(v))
}

// Shares writes the head of a list of items, which End closes. The node in which they are in force follows.
func (s *Steps) Shares() { *s = append(*s, shares) }

// Conflict writes an item with two lists of items, for u before v and for v before u. End closes each.
func (s *Steps) Conflict(u, v int) {
	*s = append(*s, 1)
	s.put(int64(u))
	s.put(int64(v))
}

// Share writes an item that takes an amount from a job's cost. A common one, in a conflict's first list, serves both.
func (s *Steps) Share(job int, amount int64, common bool) {
	tag := int64(2 + 2*job)
	if common {
		tag++
	}
	s.put(tag)
	s.put(amount)
}

// item begins an item that is neither a share nor a conflict.
func (s *Steps) item(kind byte) { *s = append(*s, 1, 0, 0, kind) }

// End closes a list of items.
func (s *Steps) End() { *s = append(*s, 0) }

// Member says that a leg starts in the Length times from Delay after its start alone. A Length of 0 has no end.
type Member struct {
	Leg           int
	Delay, Length int64
}

// Row lists members of which no schedule makes two true.
type Row struct {
	Multiplier int64 // in units of 2^-scale
	Members    []Member
}

// Duals writes a leaf whose bound comes from rows of the time-indexed model.
func (s *Steps) Duals(scale int, rows []Row) {
	*s = append(*s, duals)
	s.put(int64(scale))
	s.put(int64(len(rows)))
	for _, row := range rows {
		s.put(row.Multiplier)
		s.put(int64(len(row.Members)))
		for _, m := range row.Members {
			s.put(int64(m.Leg))
			s.put(m.Delay)
			s.put(m.Length)
		}
	}
}

// Clause writes the head of an item that takes one amount from several jobs, of which one must be delayed. Its reason
// follows: a Conflict and two reasons, a Delayed job, or an End where the orders leave no schedule of interest.
func (s *Steps) Clause(amount int64) {
	s.item(clause)
	s.put(amount)
}

// Delayed writes a leaf of a clause's reason.
func (s *Steps) Delayed(job int) { s.put(int64(2 + job)) }
