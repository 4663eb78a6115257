package cli

import "testing"

func TestCoreTime(t *testing.T) {
	for seconds, want := range map[float64]string{
		0.2: "about 1 core-second", 47: "about 50 core-seconds", 130: "about 2 core-minutes", 11_000: "about 3 core-hours",
		1e6: "about 12 core-days", 1e8: "about 3 core-years", 1e300: "over a thousand core-years",
	} {
		if got := coreTime(seconds); got != want {
			t.Errorf("%v s: got %q, want %q", seconds, got, want)
		}
	}
}

func TestRangesText(t *testing.T) {
	if got := rangesText([]int{1, 2, 3, 7, 9, 10}); got != "1-3,7,9-10" {
		t.Error(got)
	}
}
