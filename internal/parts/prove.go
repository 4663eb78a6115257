package parts

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/search"
)

// ProofPath returns the usual place for the proof of the part at path.
func ProofPath(path string) string { return strings.TrimSuffix(path, partSuffix) + proofSuffix }

// Tally says how far the proof of a part has come.
type Tally struct {
	Part     int  `json:"part"`
	Leaves   int  `json:"leaves"`
	Proved   int  `json:"proved"`   // leaves, the resumed ones included
	Resumed  int  `json:"resumed"`  // leaves that an earlier run had proved
	Improved bool `json:"improved"` // some leaf holds a schedule of its jobs that beats its goal
}

// Prove proves a part on one thread, unless its proof is at proofPath already. Each leaf is appended to an unfinished
// file as soon as it is proved, and that file takes the proof's name at the end. So however a run ends, the next goes on
// from its last whole leaf. The tally is meaningful also beside an error. progress may be nil.
func Prove(ctx context.Context, partPath, proofPath string, progress func(Tally)) (Tally, error) {
	part, err := readPart(ctx, partPath)
	if err != nil {
		return Tally{}, inputError(partPath, err)
	}
	w := &worker{part: part, form: form.New(part.Instance, part.Objective), path: proofPath, progress: progress}
	if err = w.run(ctx); errors.Is(err, search.ErrBadLeaf) {
		err = inputError(partPath, err)
	}
	return w.tally(), err
}

type worker struct {
	part     *partHead
	form     *form.Form
	path     string
	progress func(Tally)

	leaves  []provedLeaf // the part's first ones
	resumed int
}

func (w *worker) tally() Tally {
	t := Tally{Part: w.part.Part, Leaves: len(w.part.nodes()), Proved: len(w.leaves), Resumed: w.resumed}
	for _, leaf := range w.leaves {
		t.Improved = t.Improved || len(leaf.Starts) > 0
	}
	return t
}

// salvage is the good beginning of a proof file.
type salvage struct {
	leaves []provedLeaf
	size   int64
	whole  bool
}

// inspect takes a missing or damaged file for one to write again. Any other file is somebody's work, and an error.
func (w *worker) inspect(ctx context.Context, path string) (s salvage, _ error) {
	var files openFiles
	defer files.close()
	var head proofHead
	r, err := readHead(ctx, &files, path, proofKind, &head)
	switch {
	case err != nil:
	case head.Split != w.part.Split:
		err = errOtherSplit
	case head.Part != w.part.Part:
		err = fmt.Errorf("it is the proof of part %d", head.Part)
	default:
		s.leaves, err = r.readLeaves(w.form, w.part.nodes())
		s.size, s.whole = r.offset, err == nil
	}
	if err == nil || errors.Is(err, errDamaged) || errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	return s, inputError("will not overwrite "+path, err)
}

func (w *worker) run(ctx context.Context) error {
	old, err := w.inspect(ctx, w.path)
	if err != nil || old.whole {
		w.leaves, w.resumed = old.leaves, len(old.leaves)
		return err
	}
	unfinished := w.path + unfinishedSuffix
	kept, err := w.inspect(ctx, unfinished)
	if err != nil {
		return err
	}
	if old.size > kept.size && os.Rename(w.path, unfinished) == nil {
		kept = old
	}
	w.leaves, w.resumed = kept.leaves, len(kept.leaves)
	file, err := os.OpenFile(unfinished, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return inputError("cannot write "+w.path, err)
	}
	if err := errors.Join(w.extend(ctx, file, kept.size), file.Close()); err != nil {
		return err
	}
	return w.finish(ctx, unfinished)
}

// finish reads the file back before it gets its name, since a second run of the same part may have written to it too.
func (w *worker) finish(ctx context.Context, unfinished string) error {
	written, err := w.inspect(ctx, unfinished)
	if err != nil {
		return err
	} else if written.whole {
		return os.Rename(unfinished, w.path)
	}
	if other, err := w.inspect(ctx, w.path); err != nil || other.whole {
		return err
	}
	return fmt.Errorf("%s changed while it was written; prove the part again, in one process", unfinished)
}

// extend cuts the file back to size, and adds the leaves that it lacks.
func (w *worker) extend(ctx context.Context, file *os.File, size int64) error {
	out := io.NewOffsetWriter(file, size)
	err := file.Truncate(size)
	if err == nil && size == 0 {
		err = writeHead(out, proofKind, proofHead{w.part.Split, w.part.Part})
	}
	if err == nil {
		err = w.proveLeaves(ctx, out)
	}
	if err == nil {
		err = file.Sync()
	}
	return err
}

func (w *worker) proveLeaves(ctx context.Context, out io.Writer) error {
	var store record.Store
	defer func() { _ = store.Close() }() // only a temporary file, which has been copied by then
	prover, place := search.NewProver(w.form, store.NewWriter()), 0
	for _, g := range w.part.Groups {
		goal := g.Goal
		for _, leaf := range g.Leaves {
			if place == len(w.leaves) {
				outcome, err := prover.Prove(ctx, search.Leaf{Jobs: g.Jobs, Orders: leaf.Orders, Arcs: leaf.Arcs, Goal: goal})
				if err == nil {
					err = w.add(out, provedLeaf{leaf.Node, outcome.Bound, outcome.Starts, packed(outcome.Piece)})
				}
				if err != nil {
					return err
				}
			}
			// A cheaper schedule caps what the group can prove, also if an earlier run found it.
			goal, place = min(goal, w.leaves[place].Bound), place+1
		}
	}
	return nil
}

func (w *worker) add(out io.Writer, leaf provedLeaf) error {
	if err := writeRecord(out, leaf, leaf.packed); err != nil {
		return err
	}
	leaf.packed = nil
	if w.leaves = append(w.leaves, leaf); w.progress != nil {
		w.progress(w.tally())
	}
	return nil
}

// packed gives even a small piece a frame of its own in the certificate, so that a wrong one can be traced to its file.
func packed(piece record.Piece) *io.SectionReader {
	if piece.Packed != nil {
		return piece.Packed
	}
	if len(piece.Inline) == 0 {
		piece.Inline.Done()
	}
	var buffer bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&buffer, gzip.BestSpeed) // the level is valid, and a buffer cannot fail
	_, _ = packer.Write(piece.Inline)
	_ = packer.Close()
	return sectionOf(buffer.Bytes())
}
