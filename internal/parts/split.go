package parts

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"

	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
)

// DISPLIBName is the copy of a DISPLIB problem in its folder, whose tracks and operations a solution needs.
const DISPLIBName = "displib"

// Write writes the plan and the parts into the folder, all or none. If there are more parts than leaves, the last are empty.
func (s *Survey) Write(ctx context.Context, folder *Folder) error {
	nodes := appendNodes(nil, s.plan.Tree)
	head, parts := s.heads(nodes)
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode([]any{head, s.goals()}); err != nil {
		return err
	}
	head.Split = hex.EncodeToString(hash.Sum(nil)[:16])
	return folder.fill(func(stage string) error {
		for _, part := range parts {
			part.subject = head.subject
			err := writeFile(ctx, filepath.Join(stage, PartName(part.Part)), func(w io.Writer) error { return writeHead(w, partKind, part) })
			if err != nil {
				return err
			}
		}
		if s.DISPLIB != nil {
			err := writeFile(ctx, filepath.Join(stage, DISPLIBName), func(w io.Writer) error { _, err := w.Write(s.DISPLIB); return err })
			if err != nil {
				return err
			}
		}
		return writeFile(ctx, filepath.Join(stage, planName), func(w io.Writer) error { return writePlan(w, head, nodes) })
	})
}

func (s *Survey) goals() (goals []int64) {
	for _, leaf := range s.plan.Leaves {
		goals = append(goals, leaf.Goal)
	}
	return goals
}

func (s *Survey) heads(nodes []*record.Tree) (*planHead, []*partHead) {
	head := &planHead{subject: subject{Objective: s.form.Objective, Instance: s.form.Instance}, Tree: s.plan.Tree}
	if s.starts != nil {
		head.Schedule = s.form.Schedule(s.starts)
	}
	numbers := make(map[*record.Tree]int, len(nodes))
	for i, t := range nodes {
		if numbers[t] = i; hasPiece(t) {
			head.Pieces++
		}
	}
	var parts []*partHead
	for i, leaves := range pack(s.plan.Leaves, s.parts) {
		part := &partHead{Part: i + 1}
		for k, leaf := range leaves {
			if k == 0 || !slices.Equal(leaf.Jobs, leaves[k-1].Jobs) || leaf.Goal != leaves[k-1].Goal {
				part.Groups = append(part.Groups, openGroup{Jobs: leaf.Jobs, Goal: leaf.Goal})
			}
			g := &part.Groups[len(part.Groups)-1]
			g.Leaves = append(g.Leaves, openLeaf{numbers[leaf.Tree], leaf.Orders, leaf.Arcs})
		}
		parts, head.Parts = append(parts, part), append(head.Parts, part.nodes())
	}
	return head, parts
}

// pack cuts the leaves into count runs of similar share. Neighbours stay together, because what a prover learns on one
// helps most with the next. Each run aims at an equal share of what is left, so that errors do not add up.
func pack(leaves []search.Leaf, count int) [][]search.Leaf {
	var left float64
	for _, leaf := range leaves {
		left += leaf.Share
	}
	runs := make([][]search.Leaf, count)
	for i := 0; i < count-1 && len(leaves) > 0; i++ {
		later := count - 1 - i
		n, load := 1, leaves[0].Share
		for ; n < len(leaves)-later && load+leaves[n].Share/2 <= left/float64(later+1); n++ {
			load += leaves[n].Share
		}
		runs[i], leaves, left = leaves[:n], leaves[n:], left-load
	}
	runs[count-1] = leaves
	return runs
}

func hasPiece(t *record.Tree) bool { return t.Piece.Packed != nil || len(t.Piece.Inline) > 0 }

func writePlan(w io.Writer, head *planHead, nodes []*record.Tree) error {
	err := writeHead(w, planKind, head)
	for i, t := range nodes {
		switch {
		case err != nil || !hasPiece(t):
		case t.Piece.Packed != nil:
			err = writeRecord(w, pieceRecord{Node: i, Packed: true}, t.Piece.Packed)
		default:
			err = writeRecord(w, pieceRecord{Node: i}, sectionOf(t.Piece.Inline))
		}
	}
	return err
}

func writeFile(ctx context.Context, path string, content func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(stoppableWriter{ctx, file})
	if err = content(buffer); err == nil {
		err = buffer.Flush()
	}
	if err != nil {
		_ = file.Close()
		return err
	}
	return file.Close()
}

// stoppableWriter writes until its context ends.
type stoppableWriter struct {
	ctx context.Context
	io.Writer
}

func (s stoppableWriter) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(data)
}
