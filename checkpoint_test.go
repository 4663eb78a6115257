package siding_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// sample copies a checkpoint of testdata, and returns its instance.
func sample(t *testing.T, name string) (folder string, in *model.Instance) {
	t.Helper()
	folder, in = filepath.Join(t.TempDir(), name), &model.Instance{}
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "checkpoints", name))); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(folder, "instance.json"))
	if err := errors.Join(err, in.UnmarshalJSON(text)); err != nil {
		t.Fatal(err)
	}
	return folder, in
}

func wantCertified(t *testing.T, in *model.Instance, certificate *bytes.Buffer, bound int64) {
	t.Helper()
	if claim, err := proof.Verify(t.Context(), in, certificate, 1); err != nil || claim.Bound != bound {
		t.Errorf("the certificate claims %+v, %v; want the bound %d", claim, err, bound)
	}
}

func TestCheckpointsOfVersion1Open(t *testing.T) {
	const optimum = 28004
	folder, in := sample(t, "v1")
	var certificate bytes.Buffer
	if r := solve(t, in, siding.Options{Checkpoint: folder, Certificate: &certificate}); r.Status != siding.Optimal || len(r.Notes) > 0 {
		t.Errorf("%s, with the notes %q", r.Status, r.Notes)
	}
	wantCertified(t, in, &certificate, optimum)
	if state, err := os.ReadFile(filepath.Join(folder, "state")); err != nil || !bytes.Contains(state, []byte(`"runs":2`)) {
		t.Errorf("the search did not carry on from the sample: %v", err)
	}

	folder, in = sample(t, "v1-dropped")
	r := solve(t, in, siding.Options{Checkpoint: folder})
	if r.Status != siding.Optimal || r.Value != optimum || r.Evidence != siding.ByExact || len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "not a certificate") {
		t.Errorf("%s at %d, evidence %s, notes %q", r.Status, r.Value, r.Evidence, r.Notes)
	}
	if _, err := siding.Solve(t.Context(), in, siding.Options{Checkpoint: folder, Certificate: &certificate}); !errors.Is(err, siding.ErrInvalidInput) {
		t.Errorf("asking for a certificate of dropped parts: %v", err)
	}
}

func TestACheckpointKeepsWhatOtherMethodsHaveProved(t *testing.T) {
	in, folder := family(t, "convoy", 16, 1), t.TempDir()
	first := solve(t, in, siding.Options{Method: siding.Queues, Checkpoint: folder})
	if r := solve(t, in, siding.Options{Method: siding.FCFS, Checkpoint: folder}); r.Status != siding.Optimal || r.Value != first.Value {
		t.Errorf("%s from %d to %d; the optimum is %d", r.Status, r.Bound, r.Value, first.Value)
	}

	folder = t.TempDir()
	solve(t, in, siding.Options{Method: siding.Queues, Threads: 1, Checkpoint: folder, Certificate: &bytes.Buffer{}})
	bound, err := os.ReadFile(filepath.Join(folder, "bound"))
	if err != nil {
		t.Fatal(err)
	}
	var certificate bytes.Buffer
	solve(t, in, siding.Options{Method: siding.Queues, Threads: 1, Checkpoint: folder, Certificate: &certificate})
	wantCertified(t, in, &certificate, first.Value)

	_, name, _ := strings.Cut(string(bound), `"certificate":"`)
	if err := os.Truncate(filepath.Join(folder, "pieces", name[:64]), 20); err != nil {
		t.Fatal(err)
	}
	certificate.Reset()
	if r := solve(t, in, siding.Options{Checkpoint: folder, Certificate: &certificate}); len(r.Notes) != 1 || !strings.Contains(r.Notes[0], name[:64]) {
		t.Errorf("a damaged proof gives the notes %q", r.Notes)
	}
	wantCertified(t, in, &certificate, first.Value)
}

func TestDroppingNeedsACheckpointAndNoCertificate(t *testing.T) {
	for _, o := range []siding.Options{{DropChecked: true}, {DropChecked: true, Checkpoint: t.TempDir(), Certificate: &bytes.Buffer{}}} {
		if _, err := siding.Solve(t.Context(), testcase.Crowd(1, 3, 1), o); !errors.Is(err, siding.ErrInvalidInput) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}
