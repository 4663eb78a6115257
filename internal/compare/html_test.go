package compare

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/siding/internal/plan/diagram/browsertest"
)

const markup = `<script>alert("x")</script></svg>&amp;`

func TestProfile(t *testing.T) {
	report := run(t, Settings{Reference: idle}, []Case{crossing("close", 4), crossing("closer", 7), crossing("apart", 10)}, given("tight", 0, 10), given("late", 0, 16))
	if tight, late := report.factors("tight"), report.factors("late"); !slices.Equal(tight, []float64{1, 1, 1}) || !slices.Equal(late, []float64{2, 3}) {
		t.Errorf("got the factors %v and %v", tight, late)
	}
	if got, want := report.profile().Curves[1].Path, "M50 282H383.0V192.0H577.8V102.0H620"; got != want {
		t.Errorf("got the curve %s, want %s", got, want)
	}
	for _, highest := range []float64{1.001, 1.03, 1.5, 2.9, 3.1, 40, 1e18} {
		if got := roundFactors(math.Log(highest)); len(got) < 3 || len(got) > 9 || !slices.IsSorted(got) {
			t.Errorf("up to %v: the ticks are %v", highest, got)
		}
	}
}

func TestReportInChromium(t *testing.T) {
	var page bytes.Buffer
	report := run(t, Settings{}, []Case{crossing(markup, 4), crossing("closer", 2)}, given(markup, 0, 16), given("wrong", 0, 4))
	if err := report.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	if want := "Valid, not optimal. 2 jobs, total waiting 12. The optimum is 6."; !bytes.Contains(page.Bytes(), []byte(want)) {
		t.Errorf("the worst case does not say %q", want)
	}
	b := browsertest.Start(t)
	for _, width := range []int{browsertest.Laptop, browsertest.Phone} {
		b.Open("report.html", page.Bytes(), width)
		if bad, wide := b.BadLabels(), browsertest.Eval[int](b, `document.documentElement.scrollWidth`); len(bad) > 0 || wide > width {
			t.Errorf("in a window of %d the page is %d wide, and has the bad labels %q", width, wide, bad)
		}
		gaps := browsertest.Eval[[]float64](b, `[...document.querySelectorAll("[data-column$=gap]")].map((e) => e.getBoundingClientRect().right)`)
		if len(gaps) != 8 || slices.Max(gaps) > float64(width) {
			t.Errorf("in a window of %d the gaps end at %v", width, gaps)
		}
		b.Screenshot(fmt.Sprint("report-", width))
	}
	titles := browsertest.Eval[[]string](b, `[...document.querySelectorAll(".pair svg > title, .curve > title, script")].map((e) => e.textContent)`)
	if want := []string{markup, "wrong", markup, "Optimum", "wrong", "Optimum"}; !slices.Equal(titles, want) {
		t.Errorf("got the curves and pictures %q, want %q", titles, want)
	}
}
