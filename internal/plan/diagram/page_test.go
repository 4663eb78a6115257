package diagram

import (
	"strings"
	"testing"

	"example.com/siding/internal/plan/diagram/browsertest"
)

const (
	phone, laptop = 360, 1280
	plotWidth     = `document.getElementById("plot").getBoundingClientRect().width`
	shownDetails  = `document.querySelector("#details:not([hidden])")?.textContent ?? ""`
	firstStop     = `{ const r = document.querySelector(".job .stop").getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }`
	shownNames    = `document.querySelectorAll(".names.shown text").length`
)

var (
	evalNumber = browsertest.Eval[float64]
	evalText   = browsertest.Eval[string]
)

// One browser serves all checks, since starting it takes longer than they do.
func TestInChromium(t *testing.T) {
	b := browsertest.Start(t)
	for name, f := range fixtures() {
		checkLayout(t, b, name, f)
	}
	checkHover(t, b)
	checkKeyboard(t, b)
	checkZoom(t, b)
	checkDrag(t, b)
	checkTap(t, b)

	b.Open("awkward.html", awkwardNames().render(t, HTML), laptop)
	if got := evalText(b, `[document.title, document.querySelector("tbody button").textContent, document.scripts.length].join()`); got != awkward+","+awkward+",1" {
		t.Errorf("names did not stay text: %s", got)
	}
}

func checkLayout(t *testing.T, b *browsertest.Browser, name string, f fixture) {
	checkLabels := func(where string) {
		if bad := b.BadLabels(); len(bad) > 0 {
			t.Errorf("%s, %s: %q", name, where, bad)
		}
	}
	b.Open("plan.svg", f.render(t, SVG), laptop)
	checkLabels("SVG")
	evalText(b, `document.documentElement.style.fontFamily = "monospace"`)
	checkLabels("SVG in a wider font")
	for _, width := range []int{laptop, phone} {
		b.Open("plan.html", f.render(t, HTML), width)
		if got := evalNumber(b, `document.documentElement.scrollWidth`); got > float64(width) {
			t.Errorf("%s: the page is %v wide in a window of %d", name, got, width)
		}
		if got := evalNumber(b, plotWidth); got < 0.55*float64(width) || got > float64(width) {
			t.Errorf("%s: the plot is %v wide in a window of %d", name, got, width)
		}
		if width == laptop && int(evalNumber(b, shownNames)) != len(f.in.Jobs) {
			t.Errorf("%s: a laptop shows %v names", name, evalNumber(b, shownNames))
		}
		checkLabels("page")
	}
	for range 3 {
		b.Press("+")
		checkLabels("zoomed page")
	}
	if names, rows := evalNumber(b, shownNames), evalNumber(b, `document.querySelectorAll("tbody tr").length`); int(names) != len(f.in.Jobs) || rows != names {
		t.Errorf("%s: %v names after zooming in, and %v rows", name, names, rows)
	}
}

func checkHover(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", meeting().render(t, HTML), laptop)
	b.Press("+")
	at := browsertest.Eval[[2]float64](b, firstStop)
	b.Point(at[0], at[1])
	if got := evalText(b, shownDetails); !strings.HasPrefix(got, "Anna\n") || !strings.Contains(got, "Stops 10 at siding 1 from 12, for Berta") {
		t.Errorf("on hover: %q", got)
	}
	b.Point(at[0], at[1]-60)
	if got := evalText(b, shownDetails); got != "" {
		t.Errorf("beside the line: %q", got)
	}
}

func checkKeyboard(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", meeting().render(t, HTML), phone)
	expect := func(want string) {
		t.Helper()
		if got, _, _ := strings.Cut(evalText(b, shownDetails), "\n"); got != want {
			t.Errorf("the details are of %q, want %q", got, want)
		}
	}
	for range 5 { // three buttons and a link come first
		b.Press("Tab")
	}
	expect("Anna")
	b.Press("Tab")
	expect("Berta")
	if over := evalNumber(b, `{ const r = document.getElementById("details").getBoundingClientRect(); Math.max(-r.left, r.right - innerWidth) }`); over > 0 {
		t.Errorf("the details stick out of the window by %v", over)
	}
	b.Press("ArrowLeft")
	expect("Anna")
	b.Press("Escape")
	expect("")
	b.Click("tbody tr:last-child button")
	expect("Berta")
}

func checkZoom(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", canal(12, false).render(t, HTML), laptop)
	const (
		firstJobWidth = `document.querySelector(".course").getBoundingClientRect().width`
		ticks         = `document.querySelectorAll(".shown:not(.names) line").length`
		middle        = `{ const v = document.getElementById("view"); (v.scrollLeft + v.clientWidth / 2) / v.scrollWidth }`
	)
	width, job, tickCount := evalNumber(b, plotWidth), evalNumber(b, firstJobWidth), evalNumber(b, ticks)
	b.Click("#zoom-in")
	b.Click("#zoom-in")
	if grown := evalNumber(b, firstJobWidth) / job; grown < 3.9 || grown > 4.1 || evalNumber(b, ticks) < 2*tickCount {
		t.Errorf("after zooming in twice, a job is %v times as wide, and there are %v ticks for %v", grown, evalNumber(b, ticks), tickCount)
	}
	if got := evalNumber(b, middle); got < 0.49 || got > 0.51 {
		t.Errorf("zooming moved the middle to %v", got)
	}
	b.Click("#zoom-fit")
	if got := evalNumber(b, plotWidth); got != width {
		t.Errorf("showing all gives a width of %v, want %v", got, width)
	}
	const ctrl = 2
	b.Call("Input.dispatchMouseEvent", browsertest.Params{"type": "mouseWheel", "x": 600, "y": 400, "deltaX": 0, "deltaY": -100, "modifiers": ctrl}, nil)
	if got := evalNumber(b, `new Promise((done) => requestAnimationFrame(() => done(`+plotWidth+`)))`); got <= width {
		t.Errorf("the wheel left the width at %v", got)
	}
}

func checkDrag(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", canal(200, false).render(t, HTML), laptop)
	b.Point(700, 400)
	for i, kind := range []string{"mousePressed", "mouseMoved", "mouseReleased"} {
		b.Call("Input.dispatchMouseEvent", browsertest.Params{"type": kind, "x": 700 - 100*min(i, 1), "y": 400, "button": "left", "buttons": 1}, nil)
	}
	if got := evalNumber(b, `document.getElementById("view").scrollLeft`); got != 100 {
		t.Errorf("a busy page opens zoomed in at its start, but dragging it by 100 leads to %v", got)
	}
}

func checkTap(t *testing.T, b *browsertest.Browser) {
	b.Open("plan.html", meeting().render(t, HTML), phone)
	at := browsertest.Eval[[2]float64](b, firstStop)
	b.Call("Input.dispatchTouchEvent", browsertest.Params{"type": "touchStart", "touchPoints": []any{browsertest.Params{"x": at[0], "y": at[1]}}}, nil)
	b.Call("Input.dispatchTouchEvent", browsertest.Params{"type": "touchEnd", "touchPoints": []any{}}, nil)
	if got := evalText(b, `new Promise((done) => requestAnimationFrame(() => done(`+shownDetails+`)))`); !strings.HasPrefix(got, "Anna\n") {
		t.Errorf("after a tap: %q", got)
	}
}
