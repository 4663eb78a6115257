package proof_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"regexp"
	"strings"
	"testing"

	"example.com/siding/model"
)

// The samples are of format version 1, and must never be written again.
const samples = "../testdata/certificates/"

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestSamples(t *testing.T) {
	for name, objective := range map[string]model.Objective{
		"two-branch": waiting, "two-shares": waiting, "two-groups": waiting, "two-duals": waiting, "two-part": waiting,
		"intro-waiting": waiting, "intro-completion": completion, "intro-makespan": makespan, "capped-infeasible": waiting,
	} {
		t.Run(name, func(t *testing.T) {
			instance, _, _ := strings.Cut(name, "-")
			in, err := model.ReadInstance(bytes.NewReader(readFile(t, samples+instance+".json")))
			must(t, err)
			claim, tr := judge(t, in, readFile(t, samples+name+".cert"), ""), truthOf(in, objective)
			if claim.Objective != objective || claim.Infeasible == tr.feasible || claim.Bound != tr.optimum || claim.Value != tr.optimum {
				t.Errorf("the claim is %+v, but the truth is %+v", claim, tr)
			}
		})
	}
}

func TestTheWorkedExampleIsASample(t *testing.T) {
	page := readFile(t, "../docs/certificates.md")
	listing := regexp.MustCompile("(?s)```hex(.*?)```").FindSubmatch(page)
	if listing == nil || !bytes.Contains(page, readFile(t, samples+"two.json")) {
		t.Fatal("the page lacks the listing or its instance")
	}
	file, err := hex.DecodeString(regexp.MustCompile(`#.*|\s`).ReplaceAllString(string(listing[1]), ""))
	must(t, err)
	if want := readFile(t, samples+"two-branch.cert"); !bytes.Equal(file, want) {
		t.Errorf("the page has % x, want % x", file, want)
	}
}
