package parts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/record"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// Merged is what a split proves so far. The checker has accepted all of it.
type Merged struct {
	Standing
	Parts   int       `json:"parts"`
	Missing []int     `json:"missing"` // the parts with a leaf that is not proved
	Refused []Refusal `json:"refused"`

	// Improved says that the schedule is better than the plan's.
	Improved bool `json:"improved"`

	Instance *model.Instance `json:"-"`
	Schedule *model.Schedule `json:"-"` // nil if there is none

	files       openFiles
	plan        *plan
	proofs      []proofFile
	certificate *io.SectionReader
}

// Refusal names a file of which some or all was not used.
type Refusal struct {
	File  string `json:"file"`
	Error string `json:"error"`
}

type proofFile struct {
	source *source
	leaves []provedLeaf
}

// Files lists the paths of the plan, the parts and the proofs in a folder.
func Files(folder string) (paths []string, _ error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, inputError(folder, err)
	}
	for _, entry := range entries {
		if name := entry.Name(); name == planName || name == DISPLIBName || strings.HasSuffix(name, partSuffix) || isProofName(name) {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, nil
}

// isProofName leaves out hidden files, such as those that macOS and rsync put beside the ones they copy.
func isProofName(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(name, unfinishedSuffix), proofSuffix) && !strings.HasPrefix(name, ".")
}

// Merge puts a folder's plan and proofs together, unfinished ones included, and checks the result on that many threads.
// A bad proof is refused and left out; a bad plan is an error. Close the result after use.
func Merge(ctx context.Context, folder string, threads int) (*Merged, error) {
	m := &Merged{Missing: []int{}, Refused: []Refusal{}}
	err := m.read(ctx, folder)
	if err == nil {
		err = m.check(ctx, threads)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// WriteCertificate copies the certificate from the folder's files.
func (m *Merged) WriteCertificate(w io.Writer) error {
	_, err := io.Copy(w, io.NewSectionReader(m.certificate, 0, m.certificate.Size()))
	return err
}

// Close closes the folder's files.
func (m *Merged) Close() { m.files.close() }

func (m *Merged) read(ctx context.Context, folder string) error {
	paths, err := Files(folder)
	if err != nil {
		return err
	}
	planPath := filepath.Join(folder, planName)
	if m.plan, err = readPlan(ctx, &m.files, planPath); err != nil {
		return inputError(planPath, err)
	}
	m.Instance, m.Parts = m.plan.Instance, len(m.plan.Parts)
	for _, path := range paths {
		if !isProofName(filepath.Base(path)) {
			continue
		}
		// An unfinished file is expected to stop anywhere, and may be gone by now.
		err := m.readProof(ctx, path)
		if err != nil && (!strings.HasSuffix(path, unfinishedSuffix) || !errors.Is(err, errTruncated) && !errors.Is(err, os.ErrNotExist)) {
			m.refuse(path, err)
		}
	}
	return nil
}

func (m *Merged) refuse(path string, err error) {
	m.Refused = append(m.Refused, Refusal{filepath.Base(path), withoutPath(err).Error()})
}

// readProof keeps the leaves before any damage.
func (m *Merged) readProof(ctx context.Context, path string) error {
	var head proofHead
	r, err := readHead(ctx, &m.files, path, proofKind, &head)
	switch {
	case err != nil:
		return err
	case head.Split != m.plan.Split:
		return errOtherSplit
	case head.Part < 1 || head.Part > m.Parts:
		return damagedf("there is no part %d", head.Part)
	}
	leaves, err := r.readLeaves(m.plan.form, m.plan.Parts[head.Part-1])
	m.proofs = append(m.proofs, proofFile{r.file, leaves})
	return err
}

// check composes a certificate, and drops the proofs that the checker rejects until it accepts one.
func (m *Merged) check(ctx context.Context, threads int) error {
	for {
		starts, bound := m.compose(ctx)
		claim, err := m.verify(ctx, threads)
		if errors.Is(err, proof.ErrRejected) {
			if err = m.dropRejected(ctx); err == nil {
				continue
			}
		}
		if err != nil {
			return err
		}
		m.Standing, m.Schedule = standingOf(m.plan.form, starts, bound), claim.Schedule
		m.noteMissing()
		return nil
	}
}

func (m *Merged) verify(ctx context.Context, threads int) (*proof.Claim, error) {
	return proof.Verify(ctx, m.Instance, io.NewSectionReader(m.certificate, 0, m.certificate.Size()), threads)
}

// dropRejected finds the proof at fault: on one thread, the checker stops in the file that it read last.
func (m *Merged) dropRejected(ctx context.Context) error {
	m.files.last = nil
	_, err := m.verify(ctx, 1)
	if !errors.Is(err, proof.ErrRejected) {
		return cmp.Or(err, errors.New("the files changed while they were checked"))
	}
	i := slices.IndexFunc(m.proofs, func(p proofFile) bool { return p.source == m.files.last })
	if i < 0 {
		return fmt.Errorf("the plan does not hold: %w", err)
	}
	m.refuse(m.proofs[i].source.path, fmt.Errorf("delete it and prove its part again: %w", err))
	m.proofs = slices.Delete(m.proofs, i, i+1)
	return nil
}

// compose makes the certificate from the best proof of every leaf, and leaves the plan's tree as it was.
func (m *Merged) compose(ctx context.Context) (starts []int64, bound int64) {
	var found []provedLeaf
	for _, p := range m.proofs {
		for _, leaf := range p.leaves {
			if node := m.plan.nodes[leaf.Node]; leaf.Bound > node.Bound {
				defer func(old record.Tree) { *node = old }(*node)
				node.Bound, node.Piece = leaf.Bound, record.Piece{Packed: leaf.packed}
			}
			if len(leaf.Starts) > 0 {
				found = append(found, leaf)
			}
		}
	}
	f := m.plan.form
	composed := record.Compose(f, m.plan.Tree)
	starts = m.bestSchedule(ctx, found)
	m.certificate = composed.File(starts)
	if starts != nil && composed.Bound > f.Cost(starts) {
		// A proof is wrong. Without the schedule, the checker goes on to the place where it is.
		m.certificate = composed.File(nil)
	}
	return starts, composed.Bound
}

// bestSchedule lays the schedules that parts found for their groups over the plan's: first the cheapest of every group
// together, and then each alone. Groups are proved as if the others were not there, so a combination may need repair.
func (m *Merged) bestSchedule(ctx context.Context, found []provedLeaf) (best []int64) {
	f := m.plan.form
	if m.Improved = false; m.plan.Schedule != nil {
		best = f.Starts(m.plan.Schedule)
	}
	try := func(leaves []provedLeaf) {
		hint := f.Alone()
		copy(hint, best)
		for _, leaf := range slices.Backward(leaves) {
			for u, start := range leaf.Starts {
				hint[u] = start
			}
		}
		if starts, ok := dispatch.Repair(ctx, f, hint); ok && (best == nil || f.Cost(starts) < f.Cost(best)) {
			best, m.Improved = starts, true
		}
	}
	slices.SortStableFunc(found, func(a, b provedLeaf) int { return cmp.Compare(a.Bound, b.Bound) })
	if len(found) > 1 {
		try(found)
	}
	for i := 0; i < len(found) && ctx.Err() == nil; i++ {
		try(found[i : i+1])
	}
	return best
}

func (m *Merged) noteMissing() {
	proved := make([]bool, len(m.plan.nodes))
	for _, p := range m.proofs {
		for _, leaf := range p.leaves {
			proved[leaf.Node] = true
		}
	}
	for i, nodes := range m.plan.Parts {
		if slices.ContainsFunc(nodes, func(node int) bool { return !proved[node] }) {
			m.Missing = append(m.Missing, i+1)
		}
	}
}
