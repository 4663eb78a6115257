package parts

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// The sample was written once and must never be written again: every release has to read it.
const (
	sampleFolder  = "../../testdata/parts/v1"
	sampleOptimum = "optimal value 748 bound 748"
)

// sample copies the sample: three parts with their proofs.
func sample(t *testing.T) (string, *plan) {
	t.Helper()
	return copyOf(t, sampleFolder)
}

func copyOf(t *testing.T, stored string) (string, *plan) {
	t.Helper()
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(stored)))
	var files openFiles
	t.Cleanup(files.close)
	p, err := readPlan(t.Context(), &files, filepath.Join(stored, planName))
	must(t, err)
	return folder, p
}

func content(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func put(t *testing.T, path string, data []byte) {
	t.Helper()
	must(t, os.WriteFile(path, data, 0o666))
}

func wantOptimum(t *testing.T, p *plan, folder string) {
	t.Helper()
	if m := merged(t, p.Instance, folder); describe(m.Standing) != sampleOptimum || len(m.Missing)+len(m.Refused) > 0 {
		t.Fatalf("%s, missing %v, refused %v", describe(m.Standing), m.Missing, m.Refused)
	}
}

func wantRefused(t *testing.T, p *plan, folder, cause string) {
	t.Helper()
	m := merged(t, p.Instance, folder)
	if len(m.Refused) != 1 || m.Refused[0].File != "0002.proof" || !strings.Contains(m.Refused[0].Error, cause) ||
		!slices.Equal(m.Missing, []int{2}) || m.Status != siding.Feasible {
		t.Fatalf("%s, missing %v, refused %v; want part 2 refused with %q", describe(m.Standing), m.Missing, m.Refused, cause)
	}
}

func TestTheSampleStillMergesAndProves(t *testing.T) {
	folder, p := sample(t)
	wantOptimum(t, p, folder)
	for number := 1; number <= len(p.Parts); number++ {
		if tally := provePart(t, folder, number); tally.Resumed != tally.Leaves {
			t.Errorf("part %d was proved again: %+v", number, tally)
		}
		must(t, os.Remove(proofPath(folder, number)))
		alone := t.TempDir()
		put(t, partPath(alone, number), content(t, partPath(folder, number)))
		provePart(t, alone, number)
		must(t, os.Rename(proofPath(alone, number), filepath.Join(folder, "from elsewhere "+PartName(number)+proofSuffix)))
	}
	wantOptimum(t, p, folder)
}

// damages returns the data cut short, and with a bit flipped, at places all over it.
func damages(data []byte, from int) (all [][]byte) {
	for i := from; i < len(data); i += 1 + i/3 {
		flipped := bytes.Clone(data)
		flipped[i] ^= 0x40
		all = append(all, data[:i], flipped)
	}
	return append(all, data[:len(data)-1])
}

func TestADamagedProofIsRefusedAndMended(t *testing.T) {
	folder, p := sample(t)
	path := proofPath(folder, 2)
	for _, data := range append(damages(content(t, path), len("siding proof 1\n")), nil) {
		put(t, path, data)
		wantRefused(t, p, folder, "damaged")
		provePart(t, folder, 2)
		wantOptimum(t, p, folder)
	}
}

func TestAKilledRunLosesOnlyItsLastLeaf(t *testing.T) {
	folder, p := sample(t)
	data := content(t, proofPath(folder, 2))
	must(t, os.Remove(proofPath(folder, 2)))
	put(t, proofPath(folder, 2)+unfinishedSuffix, data[:len(data)-5])
	if m := merged(t, p.Instance, folder); len(m.Refused) > 0 || !slices.Equal(m.Missing, []int{2}) {
		t.Errorf("missing %v, refused %v", m.Missing, m.Refused)
	}
	if tally := provePart(t, folder, 2); tally.Resumed != tally.Leaves-1 {
		t.Errorf("%+v", tally)
	}
	wantOptimum(t, p, folder)
}

// rewriteProof changes part 2's proof, and gives it good checksums.
func rewriteProof(t *testing.T, p *plan, folder string, change func(*proofHead, []provedLeaf)) {
	t.Helper()
	var files openFiles
	defer files.close()
	var head proofHead
	r, err := readHead(t.Context(), &files, proofPath(sampleFolder, 2), proofKind, &head)
	must(t, err)
	leaves, err := r.readLeaves(p.form, p.Parts[1])
	must(t, err)
	change(&head, leaves)
	var file bytes.Buffer
	must(t, writeHead(&file, proofKind, head))
	for _, leaf := range leaves {
		must(t, writeRecord(&file, leaf, leaf.packed))
	}
	put(t, proofPath(folder, 2), file.Bytes())
}

func TestAWrongProofIsTracedToItsFile(t *testing.T) {
	for cause, change := range map[string]func(*proofHead, []provedLeaf){
		"another split":  func(h *proofHead, _ []provedLeaf) { h.Split = "other" },
		"no part 4":      func(h *proofHead, _ []provedLeaf) { h.Part = 4 },
		"does not fit":   func(_ *proofHead, l []provedLeaf) { l[1].Node = -1 },
		"fit its part":   func(_ *proofHead, l []provedLeaf) { l[1].Starts = map[int]int64{1 << 20: 0} },
		"not fit":        func(_ *proofHead, l []provedLeaf) { l[1].Bound = form.Infinite + 1 },
		"ends too early": func(_ *proofHead, l []provedLeaf) { l[1].packed = sectionOf(nil) },
		"but the goal is": func(_ *proofHead, leaves []provedLeaf) {
			for i := range leaves {
				leaves[i].packed = packed(record.Piece{})
			}
		},
	} {
		folder, p := sample(t)
		rewriteProof(t, p, folder, change)
		wantRefused(t, p, folder, cause)
	}
}

func TestProveOverwritesNobodysWork(t *testing.T) {
	folder, p := sample(t)
	rewriteProof(t, p, folder, func(h *proofHead, _ []provedLeaf) { h.Split = "other" })
	path := proofPath(folder, 2)
	for _, data := range [][]byte{content(t, path), content(t, proofPath(folder, 1)), content(t, partPath(folder, 2)), []byte("siding proof 2\n"), []byte("notes")} {
		put(t, path, data)
		if _, err := Prove(t.Context(), partPath(folder, 2), path, nil); !errors.As(err, new(InputError)) || !bytes.Equal(content(t, path), data) {
			t.Errorf("over %.20q: %v", data, err)
		}
	}
}

func TestABadPlanIsAnError(t *testing.T) {
	folder, _ := sample(t)
	path := filepath.Join(folder, planName)
	files := append(damages(content(t, path), 0), append(content(t, path), 0))
	for _, change := range []func(*plan){
		func(p *plan) { p.Instance = nil },
		func(p *plan) { p.Objective = "speed" },
		func(p *plan) { p.Tree = nil },
		func(p *plan) { p.Tree.Sides = []*record.Tree{{}} },
		func(p *plan) { p.Tree.Groups[0].Tree = nil },
		func(p *plan) { p.Tree.Groups[0].Jobs = []int{-1} },
		func(p *plan) { p.Tree.Bound = form.Infinite },
		func(p *plan) { p.Tree.Bound = -form.Infinite - 1 },
		func(p *plan) { p.Parts[0][0] = len(p.nodes) },
		func(p *plan) { p.Schedule = &model.Schedule{} },
		func(p *plan) { p.Pieces++ },
	} {
		_, p := sample(t)
		change(p)
		var file bytes.Buffer
		must(t, writePlan(&file, &p.planHead, p.nodes))
		files = append(files, file.Bytes())
	}
	for i, data := range files {
		put(t, path, data)
		if _, err := Merge(t.Context(), folder, 1); !errors.As(err, new(InputError)) && !errors.Is(err, proof.ErrRejected) {
			t.Errorf("plan %d: %v", i, err)
		}
	}
}

func TestABadPartIsAnError(t *testing.T) {
	path := partPath(t.TempDir(), 1)
	files := damages(content(t, partPath(sampleFolder, 1)), 0)
	for _, change := range []func(*partHead){
		func(p *partHead) { p.Instance = nil },
		func(p *partHead) { p.Groups[0].Jobs = nil },
		func(p *partHead) { p.Groups[0].Jobs[0] = 1000 },
		func(p *partHead) { p.Groups[0].Goal = form.Infinite + 1 },
		func(p *partHead) { p.Groups[0].Leaves[0].Orders = [][2]int{{-1, 1 << 20}} },
		func(p *partHead) { p.Groups = append(p.Groups, p.Groups...) },
	} {
		part, err := readPart(t.Context(), partPath(sampleFolder, 1))
		must(t, err)
		change(part)
		var file bytes.Buffer
		must(t, writeHead(&file, partKind, part))
		files = append(files, file.Bytes())
	}
	for i, data := range files {
		put(t, path, data)
		if _, err := Prove(t.Context(), path, ProofPath(path), nil); !errors.As(err, new(InputError)) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("part %d: %v", i, err)
		}
	}
}
