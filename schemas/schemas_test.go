package schemas_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"github.com/santhosh-tekuri/jsonschema/v6"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// validator returns a function that checks a text against one of the schemas.
func validator(kind string) func(data []byte) error {
	schema := jsonschema.NewCompiler().MustCompile(kind + ".schema.json")
	return func(data []byte) error { return schema.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(data)))) }
}

func TestSamplesAreValid(t *testing.T) {
	for kind, paths := range map[string][]string{
		"instance": {"testdata/formats/instance-v1.json", "testdata/formats/instance-v1-places.json", "examples/intro.json"},
		"schedule": {"testdata/formats/schedule-v1.json", "testdata/formats/result-v1.json"},
		"result":   {"testdata/formats/result-v1.json"},
	} {
		for _, path := range paths {
			if err := validator(kind)(must(os.ReadFile("../" + path))); err != nil {
				t.Errorf("%s as %s: %v", path, kind, err)
			}
		}
	}
}

func TestWrittenInstancesAreValid(t *testing.T) {
	validate := validator("instance")
	for seed := range uint64(100) {
		for _, in := range []*model.Instance{testcase.Random(seed, 6, 4), testcase.RandomPlaces(seed, 6, 4, testcase.AllRules)} {
			if err := validate(must(json.Marshal(in))); err != nil {
				t.Errorf("%s: %v", in.Name, err)
			}
		}
	}
}

func TestResultsAreValidAndFullyDescribed(t *testing.T) {
	asResult, asSchedule := validator("result"), validator("schedule")
	described := jsonschema.NewCompiler().MustCompile("result.schema.json").Properties
	results := []*siding.Result{{Status: siding.Unknown, Objective: model.Makespan, Evidence: siding.ByCertificate, Stopped: siding.TimeLimit,
		WarmStart: "fcfs", Uncertified: &siding.Claim{Infeasible: true, Evidence: siding.ByHiGHS}, Notes: []string{"a note"}}}
	for _, c := range testcase.Cases() {
		results = append(results, must(siding.Solve(context.Background(), c.Instance, siding.Options{Threads: 1})))
	}
	for _, result := range results {
		data := must(json.Marshal(result))
		if err := asResult(data); err != nil {
			t.Errorf("%s: %v", data, err)
		}
		if err := asSchedule(data); (err == nil) != (result.Schedule != nil) {
			t.Errorf("%s as a schedule: %v", data, err)
		}
		for key := range must(jsonschema.UnmarshalJSON(bytes.NewReader(data))).(map[string]any) {
			if described[key] == nil {
				t.Errorf("the schema does not describe %q", key)
			}
		}
	}
}

// These are the defects that a schema can express.
func TestBadFilesAreInvalid(t *testing.T) {
	for kind, defects := range map[string]string{
		"instance": `compatible-flat-list compatible-with-itself compatible-word empty-id empty-legs fractional-duration is-a-schedule
			later-version missing-direction missing-jobs negative-cap negative-duration negative-leg-transit no-segments null-direction
			null-transit numeric-id quoted-number route-from-zero separation-three-jobs time-too-large unknown-direction unknown-key zero-weight
			zero-tracks tracks-unknown-direction negative-room closure-flat-list closure-empty window-one-end negative-length`,
		"schedule": "fractional-start is-an-instance later-version missing-starts misspelt-jobs result-without-schedule unknown-key",
	} {
		validate := validator(kind)
		for defect := range strings.FieldsSeq(defects) {
			if validate(must(os.ReadFile(filepath.Join("../testdata/bad", kind+"-"+defect+".json")))) == nil {
				t.Errorf("the %s schema accepts %s", kind, defect)
			}
		}
	}
}
