package diagram

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/siding/internal/plan/diagram/browsertest"
)

const phone, laptop = browsertest.Phone, browsertest.Laptop

var (
	evalNumber = browsertest.Eval[float64]
	evalText   = browsertest.Eval[string]
)

func texts(b *browsertest.Browser, selector string) []string {
	return browsertest.Eval[[]string](b, `[...document.querySelectorAll("`+selector+`")].map((e) => e.textContent)`)
}

func details(b *browsertest.Browser) string { return texts(b, ".details")[0] }

func focusPlot(b *browsertest.Browser) { evalText(b, `document.querySelector(".stage").focus()`) }

// findColour returns the middle of the topmost stretch of about that colour in the plot, as an eye would find it.
func findColour(b *browsertest.Browser, c colour) browsertest.Spot {
	want := c.withOpacity(1)
	return browsertest.Eval[browsertest.Spot](b, fmt.Sprintf(`{
		const canvas = document.querySelector(".stage canvas"), { width, height } = canvas, box = canvas.getBoundingClientRect();
		const copy = new OffscreenCanvas(width, height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const pixels = new Uint32Array(copy.getImageData(0, 0, width, height).data.buffer);
		const is = (pixel) => [%d, %d, %d].every((part, i) => Math.abs((pixel >>> 8 * i & 255) - part) < 60);
		const first = pixels.findIndex(is), row = Math.floor(first / width), length = pixels.subarray(first).findIndex((pixel) => !is(pixel));
		[box.left + first - row * width + length / 2, box.top + row + 1] }`, want.R, want.G, want.B))
}

func firstStop(b *browsertest.Browser) browsertest.Spot { return findColour(b, stopColour) }

// One browser serves all checks, since starting it takes longer than they do.
func TestInChromium(t *testing.T) {
	b := browsertest.Start(t)
	for name, f := range fixtures() {
		if os.Getenv("SIDING_SLOW") == "1" || slices.Contains([]string{"80 ships", "stations", "awkward"}, name) {
			checkLayout(t, b, name, f)
		}
	}
	checkHoverAndTap(t, b)
	checkKeyboard(t, b)
	checkWeek(t, b)
	checkClockChange(t, b)
	checkComponent(t, b)

	b.Open("awkward.html", awkwardNames().render(t, HTML), laptop)
	b.Click("tbody button")
	if got := evalText(b, `[document.title, document.querySelector("tbody button").textContent, document.scripts.length].join()`); got != awkward+","+awkward+",2" ||
		!strings.HasPrefix(details(b), awkward) {
		t.Errorf("names did not stay text: %s", got)
	}
}

// checkScreen wants both axes in the window, and no label over another.
func checkScreen(t *testing.T, b *browsertest.Browser, where string, width int) {
	t.Helper()
	if bad := b.BadLabels(); len(bad) > 0 {
		t.Errorf("%s at %d: %q", where, width, bad)
	}
	if got := evalNumber(b, `document.documentElement.scrollWidth`); got > float64(width) {
		t.Errorf("%s: the page is %v wide in a window of %d", where, got, width)
	}
	for _, axis := range []string{".tick", ".place"} {
		if inWindow := evalNumber(b, `[...document.querySelectorAll("`+axis+`")].filter((e) => e.getBoundingClientRect().bottom <= innerHeight).length`); inWindow < 2 {
			t.Errorf("%s at %d: %v of %s are in the window", where, width, inWindow, axis)
		}
	}
	b.Screenshot(strings.ReplaceAll(where, " ", "-") + "-" + map[int]string{phone: "phone", laptop: "laptop"}[width])
}

func checkLayout(t *testing.T, b *browsertest.Browser, name string, f fixture) {
	b.Open("plan.svg", f.render(t, SVG), laptop)
	evalText(b, `document.documentElement.style.fontFamily = "monospace"`) // which is wider than the layout's
	if bad := b.BadLabels(); len(bad) > 0 {
		t.Errorf("%s as SVG: %q", name, bad)
	}
	page := f.render(t, HTML)
	for _, width := range []int{laptop, phone} {
		b.Open("plan.html", page, width)
		checkScreen(t, b, name, width)
		if names, rows := len(texts(b, ".name")), len(texts(b, "tbody tr")); width == laptop && names != len(f.in.Jobs) || rows != len(f.in.Jobs) {
			t.Errorf("%s: %d names and %d rows at a width of %d", name, names, rows, width)
		}
	}
}

func checkHoverAndTap(t *testing.T, b *browsertest.Browser) {
	const want = "Anna\nStops 10 at siding 1 from 12, for Berta\nDeparts at 22"
	b.Open("plan.html", meeting().render(t, HTML), laptop)
	at := firstStop(b)
	if b.Point(at); details(b) != want {
		t.Errorf("on hover: %q", details(b))
	}
	if b.Point(browsertest.Spot{at[0], at[1] - 60}); details(b) != "" {
		t.Errorf("beside the line: %q", details(b))
	}
	b.Open("plan.html", meeting().render(t, HTML), phone)
	if b.Touch([]browsertest.Spot{firstStop(b)}); details(b) != want {
		t.Errorf("after a tap: %q", details(b))
	}
	before := texts(b, ".tick")
	b.Touch([]browsertest.Spot{{220, 400}, {260, 400}}, []browsertest.Spot{{200, 400}, {280, 400}}, []browsertest.Spot{{160, 400}, {320, 400}})
	if after := texts(b, ".tick"); slices.Contains(after, "0") || !slices.Contains(before, "0") {
		t.Errorf("two fingers turned the ticks %q into %q", before, after)
	}
}

func checkKeyboard(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", meeting().render(t, HTML), laptop)
	for _, step := range []struct{ keys, want string }{
		{"Tab Tab Tab Tab Tab Tab ArrowRight", "Anna\nLeaves left end at 0"}, // two fields and three buttons come first
		{"ArrowRight", "Berta\n"},
		{"ArrowLeft ArrowDown ArrowDown", "Anna\nStops 10"},
		{"Escape", ""},
	} {
		if b.Press(strings.Fields(step.keys)...); !strings.HasPrefix(details(b), step.want) || (details(b) == "") != (step.want == "") {
			t.Errorf("after %s the details are %q, want %q", step.keys, details(b), step.want)
		}
	}
	if b.Click("tbody tr:last-child button"); !strings.HasPrefix(details(b), "Berta\n") || len(texts(b, "tr.picked")) != 1 {
		t.Errorf("after a click in the table: %q", details(b))
	}
}

func checkWeek(t *testing.T, b *browsertest.Browser) {
	week := canal(800, false)
	week.o.Now = new(int64(3 * day))
	page := week.render(t, HTML)
	expectDate := func(after, want string) {
		t.Helper()
		if got := texts(b, ".date"); !slices.Contains(got, want) || len(got) > 3 {
			t.Errorf("after %s the axis has the dates %q, want %q", after, got, want)
		}
	}
	for _, width := range []int{phone, laptop} {
		b.Open("week.html", page, width)
		expectDate("opening on now", "Tue 17 Mar")
		checkScreen(t, b, "week", width)
	}
	nowAt := func() float64 {
		return evalNumber(b, `{ const r = document.querySelector(".now").getBoundingClientRect(); r.x + r.width / 2 }`)
	}
	before := nowAt()
	for _, to := range []float64{640, 660} { // the second drag only slides what the first has painted
		b.Drag(browsertest.Spot{700, 400}, browsertest.Spot{to, 400})
	}
	if line := findColour(b, nowColour)[0]; math.Abs(nowAt()-before+100) > 0.1 || math.Abs(line-nowAt()) > 2 {
		t.Errorf("dragging by -100 moved now from %v to %v, and its line to %v", before, nowAt(), line)
	}
	b.Press("/")
	b.Type("ava 50")
	first := details(b)
	if b.Press("Enter"); !strings.HasPrefix(first, "Ava 50\n") || !strings.HasPrefix(details(b), "Ava 50") || details(b) == first || !slices.Contains(texts(b, ".name"), details(b)[:7]) {
		t.Errorf("the search found %q and then %q", first, details(b))
	}
	b.Press("Tab", "End", "ArrowUp", "ArrowUp", "ArrowUp")
	expectDate("a jump", "Sat 21 Mar")
	b.Click(".go-now")
	expectDate("going to now", "Tue 17 Mar")
	b.Click(".zoom-fit")
	checkScreen(t, b, "whole week", laptop)
	if len(texts(b, ".tick")) < 10 || len(texts(b, ".omitted:not([hidden])")) == 0 {
		t.Errorf("showing all gives the ticks %q, or does not say that names are missing", texts(b, ".tick"))
	}
}

func checkClockChange(t *testing.T, b *browsertest.Browser) {
	f := clockChange()
	f.o.From, f.o.To = new(int64(6000)), new(int64(15000))
	b.Open("plan.html", f.render(t, HTML), laptop)
	if got := strings.Join(texts(b, ".tick"), ","); !strings.Contains(got, "01:50,02:00 CEST,") || !strings.Contains(got, "02:50 CEST,02:00 CET,") || !strings.Contains(got, "02:50 CET,03:00") {
		t.Errorf("the ticks are %s", got)
	}
}

// BenchmarkPan800Ships gives the time from one frame to the next while a week is dragged. A screen shows one in 17 ms.
func BenchmarkPan800Ships(b *testing.B) {
	browser, page := browsertest.Start(b), canal(800, false).render(b, HTML)
	for name, keys := range map[string][]string{"as opened": nil, "half the week": {"0", "+"}} {
		browser.Open("week.html", page, laptop)
		focusPlot(browser)
		browser.Press(keys...)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(browser.FrameTime(), "ms/frame")
			}
		})
	}
}
