package compare

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// resumable is a batch that counts the work that it does.
type resumable struct {
	t    *testing.T
	path string
}

func newResumable(t *testing.T) resumable { return resumable{t, filepath.Join(t.TempDir(), "resume")} }

func (r resumable) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r resumable) open() *Journal {
	journal, err := OpenJournal(r.path)
	r.must(err)
	r.t.Cleanup(func() { r.must(journal.Close()) })
	return journal
}

// run returns the steps that were not taken from the journal.
func (r resumable) run(s Settings, c Case) (result *Result, steps string) {
	s.Journal, s.Progress = r.open(), func(p Progress) { steps += p.Step + ";" }
	late := Method(method{"late", func(_ context.Context, run *siding.Run) error { return run.Offer(starts(20, 9)) }})
	return run(r.t, s, []Case{c}, late).Results[0], steps
}

func TestResumeRepeatsOnlyWhatChanged(t *testing.T) {
	r := newResumable(t)
	for _, c := range []struct {
		why      string
		settings Settings
		instance Case
		want     string
	}{
		{"first run", Settings{}, crossing("a", 4), "late;reference;"},
		{"same content under another name", Settings{}, crossing("b", 4), ""},
		{"same name with other content", Settings{}, crossing("a", 5), "late;reference;"},
		{"other objective", Settings{Objective: model.Makespan}, crossing("a", 4), "late;reference;"},
		{"other seed", Settings{Seed: 2}, crossing("a", 4), "late;"},
		{"other limits, after a proof", Settings{TimeLimit: time.Hour, ReferenceLimit: time.Hour}, crossing("a", 4), "late;"},
		{"no proof", Settings{Reference: idle, ReferenceLimit: time.Minute}, crossing("a", 4), "reference;"},
		{"no proof, less time", Settings{Reference: idle, ReferenceLimit: time.Second}, crossing("a", 4), ""},
		{"no proof, more time", Settings{Reference: idle, ReferenceLimit: time.Hour}, crossing("a", 4), "reference;"},
	} {
		if _, got := r.run(c.settings, c.instance); got != c.want {
			t.Errorf("%s: ran %q, want %q", c.why, got, c.want)
		}
	}
}

func TestResumeSurvivesACutAtAnyByte(t *testing.T) {
	r := newResumable(t)
	want, _ := r.run(Settings{}, crossing("a", 4))
	whole, err := os.ReadFile(r.path)
	r.must(err)
	for size := range whole {
		r.must(os.WriteFile(r.path, whole[:size], 0o600))
		got, _ := r.run(Settings{}, crossing("a", 4))
		if _, again := r.run(Settings{}, crossing("a", 4)); got.Rows[0].Gap != want.Rows[0].Gap || again != "" {
			t.Fatalf("cut at %d: got %+v, and then ran %q", size, got.Rows[0], again)
		}
	}
	r.must(os.WriteFile(r.path, bytes.Replace(whole, []byte(`"bound":6`), []byte(`"bound":5`), 1), 0o600))
	if got, steps := r.run(Settings{}, crossing("a", 4)); got.Reference.Bound != 6 || steps != "reference;" {
		t.Errorf("after a changed digit: %v, ran %q", &got.Reference, steps)
	}
}

func TestStoredAnswersAreCheckedAgain(t *testing.T) {
	r := newResumable(t)
	r.run(Settings{}, crossing("a", 4))
	journal := r.open()
	for key := range journal.answers {
		journal.keep(key, answer{Schedule: starts(0, 4), Claim: &siding.Claim{Evidence: siding.ByExact}}) // invalid, with no waiting
	}
	if got, _ := r.run(Settings{}, crossing("a", 4)); got.Rows[0].Status != Invalid || got.Reference.Best != 6 {
		t.Errorf("got %+v and %v", got.Rows[0], &got.Reference)
	}
	for key := range journal.answers {
		journal.keep(key, answer{Schedule: starts(0, 10), Claim: &siding.Claim{Bound: 7, Evidence: siding.ByExact}})
	}
	if got, _ := r.run(Settings{}, crossing("a", 4)); got.Reference.Bound != 6 || len(got.Reference.Notes) == 0 {
		t.Errorf("after a bound above the optimum: %+v", got.Reference)
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	r := newResumable(t)
	r.must(os.WriteFile(r.path, []byte("my notes"), 0o600))
	_, err := OpenJournal(r.path)
	if content, _ := os.ReadFile(r.path); err == nil || string(content) != "my notes" {
		t.Errorf("got %v, and the file holds %q", err, content)
	}
}
