package checkpoint

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/model"
	"example.com/siding/proof"
)

func meeting() *form.Form {
	return form.New(&model.Instance{Segments: []model.Segment{{Transit: 10}},
		Jobs: []model.Job{{ID: "a", Direction: model.Right}, {ID: "b", Direction: model.Left, Release: 2}}}, model.Waiting)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string, keeping Keeping) (d *Folder, notes *[]string) {
	t.Helper()
	notes = new([]string)
	d, err := Open(path, meeting(), keeping, func(note string) { *notes = append(*notes, note) })
	must(t, err)
	t.Cleanup(func() { kill(d) })
	return d, notes
}

// kill releases the lock, as the death of the process does.
func kill(d *Folder) { _ = d.lock.Close() }

// forked returns a state with a fork, whose first side has a packed piece.
func forked(t *testing.T, d *Folder, runs uint64) *State {
	t.Helper()
	steps := make(record.Steps, 20<<10)
	_, _ = rand.NewChaCha8([32]byte{byte(runs)}).Read(steps)
	piece, err := d.Keep(steps)
	must(t, err)
	return &State{Runs: runs, Top: []int{0}, Groups: []Group{{Jobs: []int{0, 1}}},
		Nodes: []Node{{Forks: []Fork{{Cutoff: 8, Before: [2]record.Steps{{1, 0, byte(runs)}}, Sides: [2]int{1, 2}}}}, {Bound: 8, Piece: piece}, {}}}
}

func pieces(t *testing.T, d *Folder) (files []os.FileInfo) {
	t.Helper()
	entries, err := os.ReadDir(d.file(piecesName))
	must(t, err)
	for _, entry := range entries {
		info, err := entry.Info()
		must(t, err)
		files = append(files, info)
	}
	return files
}

func TestStepsAreWrittenOnce(t *testing.T) {
	d, _ := open(t, t.TempDir(), WholeProof)
	s := forked(t, d, 1)
	want, err := io.ReadAll(s.Nodes[1].Piece.Packed)
	must(t, errors.Join(err, d.Save(s)))
	before := pieces(t, d)
	must(t, d.Close())

	d, notes := open(t, d.path, NoProof)
	got, err := io.ReadAll(d.State().Nodes[1].Piece.Packed)
	must(t, errors.Join(err, d.Save(d.State())))
	if !bytes.Equal(got, want) || !bytes.Equal(d.State().Nodes[0].Forks[0].Before[0], []byte{1, 0, 1}) || len(*notes) > 0 || d.Keeping() != WholeProof {
		t.Errorf("the state has changed; notes %q", *notes)
	}
	if after := pieces(t, d); len(after) != 2 || !os.SameFile(before[0], after[0]) || !os.SameFile(before[1], after[1]) {
		t.Errorf("the files %v have become %v", before, after)
	}
}

func TestAKillAtAnyStepOfASaveLeavesAWholeState(t *testing.T) {
	for step, want := range map[string]uint64{"piece": 1, "staged": 1, "rotated": 1, "saved": 2} {
		d, _ := open(t, t.TempDir(), WholeProof)
		must(t, d.Save(forked(t, d, 1)))
		mine := d.file(piecesName, "mine.txt")
		must(t, os.WriteFile(mine, nil, 0o666))
		switch next := forked(t, d, 2); step {
		case "staged":
			_, err := d.stage(strings.NewReader(kindLine))
			must(t, errors.Join(d.placePieces(next), err))
		case "rotated":
			must(t, errors.Join(d.Save(next), os.Remove(d.file(stateName))))
		case "saved":
			must(t, d.Save(next))
		}
		kill(d)
		d, notes := open(t, d.path, WholeProof)
		_, err := os.Stat(mine)
		left, _ := filepath.Glob(d.file("*" + temporarySuffix))
		if s := d.State(); s.Runs != want || s.Nodes[1].Bound != 8 || len(*notes)+len(left) > 0 || len(pieces(t, d)) != 3 || err != nil {
			t.Errorf("%s: run %d, notes %q, left over %q, %d pieces, %v", step, s.Runs, *notes, left, len(pieces(t, d)), err)
		}
	}
}

func TestOnlyAPieceThatIsCheckedForItsBoundIsDropped(t *testing.T) {
	d, _ := open(t, t.TempDir(), DropChecked)
	s := forked(t, d, 1)
	for i, seen := range []*proof.Part{nil, {Goal: 7}, {Goal: 8, Premises: [32]byte{5}}} {
		s.Nodes[1].Piece.Mark.Store(seen)
		if must(t, d.Save(s)); d.Dropped() != i/2 || len(pieces(t, d)) != 2-i/2 {
			t.Errorf("checked as %+v: %d dropped, %d files", seen, d.Dropped(), len(pieces(t, d)))
		}
	}
	kill(d)
	d, notes := open(t, d.path, NoProof)
	if n := d.State().Nodes[1]; n.Bound != 8 || !isHash(n.Place.File) || n.Piece.Mark.Load().Premises[0] != 5 || len(*notes) > 0 {
		t.Errorf("the record is %+v; notes %q", n.Place, *notes)
	}
}

func TestEveryChangeToTheStateIsNoticed(t *testing.T) {
	d, _ := open(t, t.TempDir(), WholeProof)
	must(t, d.Save(forked(t, d, 1)))
	text, err := os.ReadFile(d.file(stateName))
	must(t, err)
	for i := range text {
		changed := bytes.Clone(text)
		changed[i] ^= 1
		for _, damaged := range [][]byte{changed, text[:i]} {
			if must(t, os.WriteFile(d.file(stateName), damaged, 0o666)); d.readStateFrom(stateName) == nil {
				t.Fatalf("it reads %q", damaged)
			}
		}
	}
}

func TestAMalformedStateIsRefused(t *testing.T) {
	for name, change := range map[string]func(*State){
		"a cycle":          func(s *State) { s.Nodes[1].Sides = []int{0, 2} },
		"a shared node":    func(s *State) { s.Nodes[0].Sides = []int{1, 2} },
		"a missing node":   func(s *State) { s.Nodes = s.Nodes[:2] },
		"a missing group":  func(s *State) { s.Top = []int{1} },
		"a job twice":      func(s *State) { s.Groups[0].Jobs = []int{0, 0} },
		"a foreign job":    func(s *State) { s.Groups[0].Jobs = []int{0, 2} },
		"a short schedule": func(s *State) { s.Groups[0].Starts = []int64{0} },
	} {
		d, _ := open(t, t.TempDir(), WholeProof)
		s := forked(t, d, 1)
		change(s)
		must(t, errors.Join(d.Save(s), d.Close()))
		if _, err := Open(d.path, meeting(), WholeProof, nil); !errors.As(err, new(InputError)) || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A certificate's fingerprint leaves out caps, but a bound rests on them.
func TestAnInstanceWithAnotherCapIsRefused(t *testing.T) {
	d, _ := open(t, t.TempDir(), NoProof)
	must(t, d.Close())
	in := meeting().Instance
	in.Name = "renamed"
	renamed, err := Open(d.path, form.New(in, model.Waiting), NoProof, nil)
	must(t, err)
	must(t, renamed.Close())
	in.Jobs[1].MaxWait = new(int64(3))
	if _, err := Open(d.path, form.New(in, model.Waiting), NoProof, nil); err == nil || !strings.Contains(err.Error(), "another instance") {
		t.Error(err)
	}
}
