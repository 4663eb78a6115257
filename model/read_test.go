package model_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample(name string) string { return string(must(os.ReadFile("../testdata/" + name))) }

func readInstance(text string) (*model.Instance, error) {
	return model.ReadInstance(strings.NewReader(text))
}
func readSchedule(text string) (*model.Schedule, error) {
	return model.ReadSchedule(strings.NewReader(text))
}

func written[T any](write func(io.Writer, T) error, value T) string {
	var text strings.Builder
	return must(&text, write(&text, value)).String()
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func at(value int64) *int64 { return &value }

// The samples of version 1 must open, with the same meaning, in every later release.
func TestVersion1Opens(t *testing.T) {
	want := &model.Instance{Name: "Every field of version 1", Unit: "min",
		Segments: []model.Segment{
			{Name: "Mühle", Transit: 10, Siding: 2, Passage: at(5)},
			{Name: "Bridge", Transit: 6, Siding: 1, Compatible: [][2]string{{"barge", "ferry"}}},
			{Name: "Lake", Transit: 4, AllCompatible: true},
		},
		Jobs: []model.Job{
			{ID: "barge", Direction: model.Right, Release: -5, Processing: 2, Headway: 3, Group: at(3), Weight: 2, MaxWait: at(30), MaxStop: at(20)},
			{ID: "ferry", Direction: model.Left, Processing: 1, Group: at(2), Legs: []model.LegOverride{{Processing: at(2)}, {Transit: at(5), Dwell: at(0)}, {Earliest: at(15)}}},
			{ID: "tug", Direction: model.Left, Release: 1, Processing: 1, From: 2, To: 1, Group: at(4)},
		},
		Separations: []model.Separation{{Segment: 2, Jobs: [2]string{"ferry", "tug"}, Gaps: [2]int64{-1, 8}}},
	}
	if got := must(readInstance(sample("formats/instance-v1.json"))); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := written(model.WriteInstance, want); got != sample("formats/instance-v1.json") {
		t.Errorf("the instance is written as\n%s", got)
	}
	for _, name := range []string{"formats/schedule-v1.json", "formats/result-v1.json"} {
		s := must(readSchedule(sample(name)))
		if values, violations := model.Check(want, s); values != (model.Values{Waiting: 2, Completion: 97, Makespan: 28, Lateness: 2}) {
			t.Errorf("%s: got %+v, %v", name, values, violations)
		}
		if got := written(model.WriteSchedule, s); got != sample("formats/schedule-v1.json") {
			t.Errorf("%s is written as\n%s", name, got)
		}
	}
}

func TestBadFiles(t *testing.T) {
	want := map[string]string{}
	for line := range strings.Lines(sample("bad/messages.txt")) {
		name, message, _ := strings.Cut(strings.TrimSpace(line), ": ")
		want[name] = message
	}
	paths := must(filepath.Glob("../testdata/bad/*.json"))
	if len(paths) != len(want) {
		t.Errorf("there are %d files and %d messages", len(paths), len(want))
	}
	for _, path := range paths {
		name := filepath.Base(path)
		_, err := readInstance(sample("bad/" + name))
		if strings.HasPrefix(name, "schedule-") {
			_, err = readSchedule(sample("bad/" + name))
		}
		if fmt.Sprint(err) != want[name] {
			t.Errorf("got\n%s: %v\nwant %s", name, err, want[name])
		}
	}
}

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	text := sample("formats/instance-v1.json")
	spellings := map[string]string{
		"CRLF":      strings.ReplaceAll(text, "\n", "\r\n"),
		"spaced":    strings.NewReplacer(",", " , ", ":", "\t: ", "]", " ] ", "}", "\n}").Replace(text),
		"numbers":   strings.NewReplacer(": 10,", ": 1e1,", ": 30,", ": 30.0,", "[-1, 8]", "[-0.1E+1, 800e-2]", ": 0,", ": -0.0,").Replace(text),
		"escapes":   strings.NewReplacer("ü", `\u00fc`, `"gaps"`, `"\u0067aps"`).Replace(text),
		"nulls":     strings.Replace(text, `"group": 4`, `"group": 4, "legs": null, "max_wait":null`, 1),
		"schema":    strings.Replace(text, `"version": 1`, `"$schema": "instance.schema.json"`, 1),
		"key order": strings.Replace(text, `"segment": 2, "jobs": ["ferry", "tug"]`, `"jobs": ["ferry", "tug"], "segment": 2`, 1),
	}
	for _, e := range []encoding.Encoding{unicode.UTF8,
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		spellings[fmt.Sprint(e)] = must(e.NewEncoder().String(text))
		spellings[fmt.Sprint(e, " with a mark")] = must(e.NewEncoder().String("\uFEFF" + text))
	}
	for name, spelling := range spellings {
		in, err := model.ReadInstance(iotest.DataErrReader(iotest.HalfReader(strings.NewReader(spelling))))
		if err != nil || written(model.WriteInstance, in) != text {
			t.Errorf("%s: got %+v, %v", name, in, err)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	instance, result := strings.TrimSpace(sample("formats/instance-v1.json")), strings.TrimSpace(sample("formats/result-v1.json"))
	for n := 1; n < len(instance); n++ {
		_, err := readInstance(instance[:n])
		wantError(t, err, "cut off")
	}
	for n := 1; n < len(result); n++ {
		_, err := readSchedule(result[:n])
		wantError(t, err, "cut off")
	}
}

func TestNumbersAreExact(t *testing.T) {
	check := func(t rapid.TB, number string) {
		want, _ := new(big.Rat).SetString(number)
		s, err := readSchedule(`{"jobs":[{"id":"a","starts":[` + number + `]}]}`)
		if fits := want.IsInt() && want.Num().IsInt64(); fits != (err == nil) || fits && s.Jobs[0].Starts[0] != want.Num().Int64() {
			t.Errorf("%s is read as %v, %v", number, s, err)
		}
	}
	for _, number := range []string{"9007199254740993", "9007199254740993.0", fmt.Sprint(int64(math.MaxInt64)), fmt.Sprint(int64(math.MinInt64)), "9223372036854775808", "0e99", "1e-400", "1e400"} {
		check(t, number)
	}
	numbers := rapid.StringMatching(`-?(0|[1-9][0-9]{0,19})(\.[0-9]{1,3}0{0,20})?([eE][+-]?[0-2]?[0-9])?`)
	for seed := range 2000 {
		check(t, numbers.Example(seed))
	}
}

func TestRoundTrip(t *testing.T) {
	for seed := range uint64(300) {
		in := testcase.Random(seed, 6, 4)
		in.Name = rapid.String().Example(int(seed))
		if back, err := readInstance(written(model.WriteInstance, in)); !reflect.DeepEqual(back, in) {
			t.Fatalf("seed %d: got %+v, %v", seed, back, err)
		}
	}
}

func TestEncodingJSONUsesTheFileFormats(t *testing.T) {
	type both struct {
		Instance model.Instance
		Schedule *model.Schedule
	}
	var back both
	want := both{*must(readInstance(sample("formats/instance-v1.json"))), must(readSchedule(sample("formats/schedule-v1.json")))}
	data := must(json.Marshal(want))
	if err := json.Unmarshal(data, &back); err != nil || !reflect.DeepEqual(back, want) || !bytes.Contains(data, []byte(`"max_wait":30`)) {
		t.Errorf("%s comes back as %+v, %v", data, back, err)
	}
	wantError(t, json.Unmarshal([]byte(sample("bad/instance-repeated-id.json")), &back.Instance), "repeated")
}

func TestLongListsAreRefused(t *testing.T) {
	_, err := readInstance(`{"segments": [` + strings.Repeat("{},", 100_001) + "this is never read")
	wantError(t, err, "more segments than the limit of 100000")
	_, err = readSchedule(`{"jobs": [` + strings.Repeat(`{"id":"a","starts":[]},`, 100_001) + "this is never read")
	wantError(t, err, "more jobs than the limit of 100000")
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	file := must(os.Create(filepath.Join(t.TempDir(), "huge.json")))
	defer func() { _ = file.Close() }()
	if err := file.Truncate(256<<20 + 1); err != nil {
		t.Fatal(err)
	}
	_, err := model.ReadInstance(file)
	wantError(t, err, "limit of 256 MiB")
	if offset := must(file.Seek(0, io.SeekCurrent)); offset != 0 {
		t.Errorf("%d bytes were read", offset)
	}
}

func TestReadErrorsComeThrough(t *testing.T) {
	if _, err := model.ReadInstance(iotest.ErrReader(os.ErrClosed)); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead checks that the readers never panic, accept only JSON, and that what they accept can be written and checked.
func FuzzRead(f *testing.F) {
	for _, pattern := range []string{"formats", "bad"} {
		for _, path := range must(filepath.Glob("../testdata/" + pattern + "/*.json")) {
			f.Add(string(must(os.ReadFile(path))))
		}
	}
	known, schedule := must(readInstance(sample("formats/instance-v1.json"))), must(readSchedule(sample("formats/schedule-v1.json")))
	f.Fuzz(func(t *testing.T, text string) {
		in, errInstance := readInstance(text)
		s, errSchedule := readSchedule(text)
		if plain := !strings.ContainsAny(text, "\x00\uFEFF"); plain && (errInstance == nil || errSchedule == nil) && !json.Valid([]byte(text)) {
			t.Error("text that is not JSON is accepted")
		}
		if errInstance == nil {
			model.Check(in, schedule)
			if back, err := readInstance(written(model.WriteInstance, in)); !reflect.DeepEqual(back, in) {
				t.Errorf("the instance comes back as %+v, %v", back, err)
			}
		}
		if errSchedule == nil {
			model.Check(known, s)
			if back, err := readSchedule(written(model.WriteSchedule, s)); !reflect.DeepEqual(back, s) {
				t.Errorf("the schedule comes back as %+v, %v", back, err)
			}
		}
	})
}

// BenchmarkReadInstance reads 10,000 separations, about as many as the largest real instance has.
func BenchmarkReadInstance(b *testing.B) {
	in := crowd(11, 44, func(int, *model.Job) {})
	for j, x := range in.Jobs {
		for _, y := range in.Jobs[:j] {
			for n := range in.Segments {
				in.Separations = append(in.Separations, model.Separation{Segment: n + 1, Jobs: [2]string{x.ID, y.ID}, Gaps: [2]int64{144, 2940}})
			}
		}
	}
	text := written(model.WriteInstance, in)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		must(readInstance(text))
	}
}
