package proof_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/siding/model"
)

// The samples are of format version 1, or in a folder named for a later one. They must never be written again.
const samples = "../testdata/certificates/"

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

// allSamples returns each NAME-WHAT.cert with its NAME.json.
func allSamples(t *testing.T) (all []trial) {
	t.Helper()
	for _, folder := range []string{samples, samples + "version2/"} {
		paths, err := filepath.Glob(folder + "*.cert")
		must(t, err)
		for _, path := range paths {
			name, _, _ := strings.Cut(filepath.Base(path), "-")
			all = append(all, trial{parse(t, string(readFile(t, folder+name+".json"))), readFile(t, path)})
		}
	}
	return all
}

func TestEverySampleProvesTheOptimum(t *testing.T) {
	for _, c := range allSamples(t) {
		claim := judge(t, c.in, c.file, "")
		if tr := truthOf(c.in, claim.Objective); claim.Infeasible == tr.feasible || claim.Bound != tr.optimum {
			t.Errorf("the claim is %+v, but the truth is %+v", claim, tr)
		}
	}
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
	page := readFile(t, "../docs/certificate-format.md")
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
