package proof_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/siding/internal/solver"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// verdict is a line from the second checker, in ../checker.
type verdict struct {
	Valid        bool
	Status       string
	Objective    model.Objective
	Bound, Value int64
	Error        string
	Nodes        map[string]int
}

// trial is a file for both checkers.
type trial struct {
	in   *model.Instance
	file []byte
}

func secondVerdicts(t *testing.T, trials []trial) (verdicts []verdict) {
	t.Helper()
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	root, err := filepath.Abs("..")
	must(t, err)
	folder := t.TempDir()
	for batch := range slices.Chunk(trials, 4000) {
		cmd := exec.CommandContext(t.Context(), "python3", "-B", "-m", "checker")
		cmd.Dir, cmd.Env, cmd.Stderr = folder, append(os.Environ(), "PYTHONPATH="+root), os.Stderr
		var instance string
		for i, c := range batch {
			if i == 0 || c.in != batch[i-1].in {
				var text bytes.Buffer
				instance = fmt.Sprint(i, ".json")
				must(t, errors.Join(model.WriteInstance(&text, c.in), os.WriteFile(filepath.Join(folder, instance), text.Bytes(), 0o666)))
			}
			must(t, os.WriteFile(filepath.Join(folder, fmt.Sprint(i)), c.file, 0o666))
			cmd.Args = append(cmd.Args, instance, fmt.Sprint(i))
		}
		printed, _ := cmd.Output() // it exits 1 if it rejects any
		for line := range bytes.Lines(printed) {
			verdicts = append(verdicts, verdict{})
			must(t, json.Unmarshal(line, &verdicts[len(verdicts)-1]))
		}
	}
	if len(verdicts) != len(trials) {
		t.Fatalf("the second checker judged %d of %d files", len(verdicts), len(trials))
	}
	return verdicts
}

// requireAgreement returns how many files both checkers accept, and the kinds of node and item in those.
func requireAgreement(t *testing.T, trials []trial) (accepted int, kinds map[string]bool) {
	t.Helper()
	kinds = map[string]bool{}
	for i, second := range secondVerdicts(t, trials) {
		c := trials[i]
		claim, err := proof.Verify(t.Context(), c.in, bytes.NewReader(c.file), 1)
		if strings.Contains(fmt.Sprint(err, second.Error), "overflows") {
			continue // the specification lets checkers differ here
		}
		if second.Valid != (err == nil) || second.Valid && (claim.Objective != second.Objective || claim.Bound != second.Bound ||
			claim.Value != second.Value || claim.Infeasible != (second.Status == "infeasible")) {
			t.Fatalf("%s: Verify says %+v, %v; the second checker says %+v; the file is %x", c.in.Name, claim, err, second, c.file)
		}
		if second.Valid {
			accepted++
		}
		for kind := range second.Nodes {
			kinds[kind] = true
		}
	}
	return accepted, kinds
}

// altered returns a certificate, and copies of it with changes to one frame each.
func altered(t *testing.T, r *rand.Rand, in *model.Instance, file []byte, copies int) []trial {
	t.Helper()
	trials := []trial{{in, file}}
	for range copies {
		frames := unpack(t, file)
		if i := r.IntN(len(frames)); i == 0 {
			frames[0] = append(frames[0][:32:32], mutate(r, frames[0][32:])...)
		} else {
			frames[i] = mutate(r, frames[i])
		}
		changed := pack(frames...)
		copy(changed, file[:len(magic)])
		trials = append(trials, trial{in, changed})
	}
	return trials
}

// A new kind of node or item needs a rule in ../checker, and a sample.
func TestBothCheckersKnowEveryKindAndAgreeOnItsSamples(t *testing.T) {
	in, known := meetings(1), 0
	for kind := range int64(1 << 7) {
		for _, outline := range []steps{{kind}, {shares, conflict, 0, 0, kind}} {
			_, err := proof.Verify(t.Context(), in, bytes.NewReader(version2(pack(atLeast(in, waiting, 0), numbers(outline...)))), 1)
			if !strings.Contains(fmt.Sprint(err), "there is no kind of") {
				known++
			}
		}
	}
	var originals, trials []trial
	r := rand.New(rand.NewPCG(1, 6))
	for _, c := range allSamples(t) {
		originals, trials = append(originals, c), append(trials, altered(t, r, c.in, c.file, int(rounds(30)))...)
	}
	if accepted, kinds := requireAgreement(t, originals); accepted != len(originals) || len(kinds) != known {
		t.Errorf("%d of %d samples are valid; Verify knows %d kinds, and they use %d: %v", accepted, len(originals), known, len(kinds), kinds)
	}
	requireAgreement(t, trials)
}

func TestBothCheckersAgreeOnRealAlteredAndForgedProofs(t *testing.T) {
	var trials []trial
	r := rand.New(rand.NewPCG(1, 7))
	for seed := range rounds(96) {
		tr := randomPlaces(seed, 4)
		switch seed % 7 {
		case 0:
			tr = randomTruth(seed)
		case 1:
			tr = truthOf(testcase.NearTwins(seed, 4), tr.objective)
		}
		for _, c := range altered(t, r, tr.in, solve(t, tr.in, tr.objective), 8) {
			tr.accepts(t, c.file)
			trials = append(trials, c)
		}
		f := newPlacesForger(seed, tr)
		for i := int64(0); len(f.Legs) > 0 && i < 6; i++ {
			trials = append(trials, trial{tr.in, version2(pack(atLeast(tr.in, tr.objective, tr.optimum-i/2), numbers(f.node(3)...)))})
		}
	}
	if accepted, _ := requireAgreement(t, trials); accepted < len(trials)/5 || accepted > len(trials)*4/5 {
		t.Errorf("%d of %d files are valid, so they test little", accepted, len(trials))
	}
}

// proofBy returns the last certificate of one method, without the portfolio around it.
func proofBy(t *testing.T, method solver.Method, in *model.Instance, objective model.Objective) []byte {
	t.Helper()
	var store record.Store
	defer func() { must(t, store.Close()) }()
	f := form.New(in, objective)
	last := record.Compose(f, &record.Tree{Bound: f.Cost(f.Alone())})
	_, err := solvertest.Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error {
		return method.Run(ctx, tracker, solver.Options{Threads: 1, Store: &store, Proved: func(tree *record.Tree) { last = record.Compose(f, tree) }})
	})
	must(t, err)
	file, err := io.ReadAll(last.File(nil))
	must(t, err)
	return file
}

// These methods write leaves of their own, which the search's proofs lack.
func TestBothCheckersAgreeOnTheLeavesOfOtherMethods(t *testing.T) {
	for _, c := range []struct {
		method   solver.Method
		kind     string
		instance func(seed uint64) (*model.Instance, model.Objective)
	}{
		{solver.Learn(), "refutation", func(seed uint64) (*model.Instance, model.Objective) {
			return testcase.RandomPlaces(seed, 4, 3, testcase.AllRules), testcase.AllObjectives[seed%4]
		}},
		{solver.Fronts(), "fronts", func(seed uint64) (*model.Instance, model.Objective) {
			return testcase.Crowd(seed, 4, 2), testcase.AllObjectives[seed%4]
		}},
		{solver.Queues(), "queues", func(seed uint64) (*model.Instance, model.Objective) {
			return testcase.Crowd(seed, 4+int(seed%2), 3), []model.Objective{waiting, model.Lateness}[seed/2%2]
		}},
		{solver.Learn(), "refutation", func(seed uint64) (*model.Instance, model.Objective) {
			if seed%2 == 0 {
				return testcase.Crowd(seed, 5, 3), makespan
			}
			return testcase.RandomPlaces(seed, 5, 3, testcase.AllRules), testcase.AllObjectives[seed/2%4]
		}},
	} {
		var trials []trial
		r := rand.New(rand.NewPCG(1, 8))
		for seed := range rounds(16) {
			in, objective := c.instance(seed)
			file := proofBy(t, c.method, in, objective)
			trials = append(trials, altered(t, r, in, file, 8)...)

			// Only the checkers' own arithmetic stands between this claim and a false one.
			frames := unpack(t, file)
			frames[0] = atLeast(in, objective, judge(t, in, file, "").Bound+1)
			trials = append(trials, trial{in, version2(pack(frames...))})
		}
		if _, kinds := requireAgreement(t, trials); !kinds[c.kind] {
			t.Errorf("no proof has %s, only %v", c.kind, kinds)
		}
	}
}
