package parts

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/model"
)

// MaxParts is the most parts of a split.
const MaxParts = 9999

const (
	maxLeaves = 1 << 17 // half of the frames that the checker takes
	maxInline = 1 << 20 // bytes of a piece that is not packed
)

// The names in a split's folder.
const (
	planName         = "plan"
	partSuffix       = ".part"
	proofSuffix      = ".proof"
	unfinishedSuffix = ".unfinished"
)

// PartName returns the name of a part's file. Parts are numbered from 1.
func PartName(number int) string { return fmt.Sprintf("%04d%s", number, partSuffix) }

// subject is what a plan and its parts are about. Their goals and bounds are in terms of form.Cost.
type subject struct {
	Split     string          `json:"split"` // a hash of the plan, which tells its files from those of other splits
	Objective model.Objective `json:"objective"`
	Instance  *model.Instance `json:"instance"`
}

func (s *subject) validate() error {
	if s.Instance == nil || !slices.Contains([]model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}, s.Objective) {
		return damagedf("it lacks an instance or an objective")
	}
	return nil
}

// planHead is the first record of a plan. The pieces follow.
type planHead struct {
	subject
	Schedule *model.Schedule `json:"schedule,omitempty"`
	Tree     *record.Tree    `json:"tree"`
	Parts    [][]int         `json:"parts"` // the nodes that each part must prove
	Pieces   int             `json:"pieces"`
}

// pieceRecord comes with the steps that prove a node's bound in the plan.
type pieceRecord struct {
	Node   int  `json:"node"`
	Packed bool `json:"packed,omitempty"`
}

// partHead is the only record of a part.
type partHead struct {
	subject
	Part   int         `json:"part"`
	Groups []openGroup `json:"groups"`
}

// openGroup is a part's leaves that are about the same jobs.
type openGroup struct {
	Jobs   []int      `json:"jobs"`
	Goal   int64      `json:"goal"`
	Leaves []openLeaf `json:"leaves"`
}

type openLeaf struct {
	Node   int        `json:"node"`
	Orders [][2]int   `json:"orders,omitempty"`
	Arcs   []form.Arc `json:"arcs,omitempty"`
}

// proofHead is the first record of a proof file. The finished leaves follow.
type proofHead struct {
	Split string `json:"split"`
	Part  int    `json:"part"`
}

// provedLeaf comes with the packed steps that prove its bound.
type provedLeaf struct {
	Node   int           `json:"node"`
	Bound  int64         `json:"bound"`
	Starts map[int]int64 `json:"starts,omitempty"` // by leg, a schedule of the leaf's jobs that beats its goal

	packed *io.SectionReader
}

func inRange(bound int64) bool { return bound >= -form.Infinite && bound <= form.Infinite }

// appendNodes lists a tree in the order that numbers its nodes: a node, its sides, its groups.
func appendNodes(nodes []*record.Tree, t *record.Tree) []*record.Tree {
	if nodes = append(nodes, t); t == nil {
		return nodes
	}
	for _, side := range t.Sides {
		nodes = appendNodes(nodes, side)
	}
	for _, g := range t.Groups {
		nodes = appendNodes(nodes, g.Tree)
	}
	return nodes
}

// plan is a plan file that has been read.
type plan struct {
	planHead
	form  *form.Form
	nodes []*record.Tree
}

func readPlan(ctx context.Context, files *openFiles, path string) (*plan, error) {
	p := &plan{}
	r, err := readHead(ctx, files, path, planKind, &p.planHead)
	if err != nil {
		return nil, err
	}
	p.nodes = appendNodes(nil, p.Tree)
	if err := p.validate(); err != nil {
		return nil, err
	}
	p.form = form.New(p.Instance, p.Objective)
	for range p.Pieces {
		if err := p.readPiece(r); err != nil {
			return nil, err
		}
	}
	if r.more() {
		return nil, damagedf("it goes on after its last piece")
	}
	return p, nil
}

// validate checks what composing a certificate relies on. Whether the tree proves anything is for the checker to say.
func (p *plan) validate() error {
	if err := p.subject.validate(); err != nil {
		return err
	}
	for i, t := range p.nodes {
		if t == nil || !inRange(t.Bound) || len(t.Sides) != 0 && len(t.Sides) != 2 {
			return damagedf("node %d of its tree is malformed", i)
		}
	}
	leaves := slices.Concat(p.Parts...)
	if len(p.Parts) > MaxParts || len(leaves) > maxLeaves {
		return damagedf("it has more than %d parts or %d leaves", MaxParts, maxLeaves)
	}
	if slices.ContainsFunc(leaves, func(node int) bool { return node < 0 || node >= len(p.nodes) }) {
		return damagedf("a part has a leaf that is not in the tree")
	}
	if p.Schedule != nil {
		if _, violations := model.Check(p.Instance, p.Schedule); len(violations) > 0 {
			return damagedf("its schedule breaks a rule: %s", violations[0].Message)
		}
	}
	return nil
}

func (p *plan) readPiece(r *reader) error {
	var record pieceRecord
	data, err := r.next(&record)
	switch {
	case err != nil:
	case record.Node < 0 || record.Node >= len(p.nodes) || !record.Packed && data.Size() > maxInline:
		err = damagedf("the piece for node %d is out of range", record.Node)
	case record.Packed:
		p.nodes[record.Node].Piece.Packed = data
	default:
		p.nodes[record.Node].Piece.Inline, err = io.ReadAll(data)
	}
	return err
}

// readPart leaves the jobs and orders for the prover to check.
func readPart(ctx context.Context, path string) (*partHead, error) {
	var files openFiles
	defer files.close()
	p := &partHead{}
	r, err := readHead(ctx, &files, path, partKind, p)
	if err != nil {
		return nil, err
	}
	nodes := p.nodes()
	switch {
	case r.more():
		return nil, damagedf("it goes on after its end")
	case len(nodes) > maxLeaves || len(slices.Compact(slices.Sorted(slices.Values(nodes)))) < len(nodes):
		return nil, damagedf("it has a leaf twice, or more than %d", maxLeaves)
	case slices.ContainsFunc(p.Groups, func(g openGroup) bool { return !inRange(g.Goal) }):
		return nil, damagedf("a goal is out of range")
	}
	return p, p.validate()
}

func (p *partHead) nodes() (nodes []int) {
	for _, g := range p.Groups {
		for _, leaf := range g.Leaves {
			nodes = append(nodes, leaf.Node)
		}
	}
	return nodes
}

var errOtherSplit = errors.New("it belongs to another split")

// readLeaves reads the rest of a proof file, which holds the given nodes in their order. Beside an error, which is
// errTruncated if the file stops short, it returns the good leaves so far; the reader is then at their end.
func (r *reader) readLeaves(f *form.Form, nodes []int) (leaves []provedLeaf, err error) {
	for _, node := range nodes {
		var leaf provedLeaf
		before := r.offset
		if leaf.packed, err = r.next(&leaf); err != nil {
			return leaves, err
		}
		if leaf.Node != node || !leaf.fits(f) {
			r.offset = before
			return leaves, damagedf("the record at byte %d does not fit its part", before)
		}
		leaves = append(leaves, leaf)
	}
	if r.more() {
		return leaves, damagedf("it goes on after its last leaf")
	}
	return leaves, nil
}

func (leaf *provedLeaf) fits(f *form.Form) bool {
	for u, start := range leaf.Starts {
		if u < 0 || u >= len(f.Legs) || start < f.Legs[u].Alone || start > f.Horizon {
			return false
		}
	}
	return inRange(leaf.Bound)
}
