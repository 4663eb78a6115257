package cli

import (
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

func TestProgressLine(t *testing.T) {
	for want, now := range map[string]siding.Progress{
		"   1.5 s  no schedule yet  bound 7":                             {Elapsed: 1500 * time.Millisecond, Bound: 7},
		"   0.0 s  value 200  bound 150  gap 25.00%  proof in about 3 h": {Found: true, Value: 200, Bound: 150, Remaining: 170 * time.Minute},
		"   0.0 s  value 1000000  bound 999999  gap <0.01%":              {Found: true, Value: 1_000_000, Bound: 999_999},
		"   0.0 s  value -10  bound -15  gap 50.00%":                     {Found: true, Value: -10, Bound: -15},
		"   0.0 s  value 0  bound -3  gap undefined":                     {Found: true, Bound: -3},
	} {
		if got := progressLine(now); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if err := writeJSON(&strings.Builder{}, progressRecord(now)); err != nil {
			t.Errorf("%+v: %v", now, err)
		}
	}
}

func TestProgressIsRedrawnOnlyOnATerminal(t *testing.T) {
	for width, want := range map[int]string{0: "\n", 20: "\r\r\r\r"} {
		var out strings.Builder
		p := &progress{w: &out, began: time.Now().Add(-time.Hour), width: width}
		p.show(siding.Progress{})
		p.show(siding.Progress{})
		p.clear()
		controls := strings.Map(func(r rune) rune {
			if r < ' ' {
				return r
			}
			return -1
		}, out.String())
		if controls != want {
			t.Errorf("width %d: wrote %q", width, out.String())
		}
	}
}

func TestTextResultShowsWhatIsNotCertified(t *testing.T) {
	var out strings.Builder
	result := &siding.Result{Status: siding.Feasible, Schedule: &model.Schedule{}, Value: 10, Bound: 5, Evidence: siding.ByCertificate,
		WarmStart: "beam", Uncertified: &siding.Claim{Bound: 9, Evidence: siding.ByHiGHS}}
	p, err := planning.Read(planning.Request{Instance: &planning.File{Data: []byte(`{"segments": [{}], "jobs": []}`)}})
	if err != nil {
		t.Fatal(err)
	}
	if err := printResult(&out, p, &planning.Outcome{Result: result}); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"bound       5\n", "uncertified bound 9, by highs (floating point)\n", "warm start  beam\n"} {
		if !strings.Contains(out.String(), line) {
			t.Errorf("%q is missing from\n%s", line, out.String())
		}
	}
}
