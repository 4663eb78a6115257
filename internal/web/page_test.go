package web_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/siding/examples"
	"example.com/siding/internal/plan/diagram/browsertest"
	"example.com/siding/internal/plan/table"
	"example.com/siding/internal/web"
)

// planner uses the page as a person would.
type planner struct {
	testing.TB
	*browsertest.Browser
	downloads string
}

func newPlanner(t testing.TB) *planner {
	p := &planner{t, browsertest.Start(t), t.TempDir()}
	p.Call("Page.setDownloadBehavior", browsertest.Params{"behavior": "allow", "downloadPath": p.downloads}, nil)
	return p
}

func (p *planner) text(selector string) string {
	p.Helper()
	return browsertest.Eval[string](p.Browser, fmt.Sprintf(`{ const e = document.querySelector(%q); e?.checkVisibility() ? e.innerText : "" }`, selector))
}

func (p *planner) await(selector, text string) {
	p.Helper()
	seen := false
	defer func() {
		if !seen {
			p.Logf("the page says:\n%s", p.text("body"))
		}
	}()
	eventually(p, fmt.Sprintf("%s says %q", selector, text), func() bool { return strings.Contains(p.text(selector), text) })
	seen = true
	p.Settle()
}

// awaitStep waits until a step is the current one, and solved and saved.
func (p *planner) awaitStep(title string) {
	p.Helper()
	p.await(`#steps [aria-current="true"]`, title)
	p.await("#headline", "Proved best")
	p.await("#saved", "Saved")
}

func (p *planner) drop(name string, data []byte) {
	p.Helper()
	path := filepath.Join(p.TempDir(), name)
	must(p, os.WriteFile(path, data, 0o600))
	for _, kind := range []string{"dragEnter", "dragOver", "drop"} {
		p.Call("Input.dispatchDragEvent", browsertest.Params{"type": kind, "x": 200, "y": 300,
			"data": browsertest.Params{"items": []any{}, "files": []string{path}, "dragOperationsMask": 1}}, nil)
	}
}

// retype replaces the text of the field that has the focus.
func (p *planner) retype(text string) {
	p.Call("Input.dispatchKeyEvent", browsertest.Params{"type": "keyDown", "key": "a", "modifiers": 2, "commands": []string{"selectAll"}}, nil)
	p.Type(text)
}

// tabTo presses Tab until an element has the focus.
func (p *planner) tabTo(selector string) {
	p.Helper()
	for range 80 {
		if browsertest.Eval[bool](p.Browser, fmt.Sprintf(`document.activeElement.matches(%q)`, selector)) {
			return
		}
		p.Press("Tab")
	}
	p.Fatalf("Tab never reaches %s", selector)
}

func (p *planner) press(selector string) {
	p.Helper()
	p.tabTo(selector)
	p.Press("Enter")
}

func (p *planner) tap(selector string) {
	p.Helper()
	p.Touch([]browsertest.Spot{browsertest.Eval[browsertest.Spot](p.Browser, fmt.Sprintf(`{ const e = document.querySelector(%q); e.scrollIntoView({block: "center"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }`, selector))})
}

func (p *planner) downloaded(name string) (data []byte) {
	p.Helper()
	eventually(p, name+" is downloaded", func() bool {
		data, _ = os.ReadFile(filepath.Join(p.downloads, name))
		return len(data) > 0
	})
	return data
}

// look saves a screenshot, and insists that nothing sticks out at the side.
func (p *planner) look(name string) {
	p.Helper()
	p.Screenshot(name)
	if browsertest.Eval[bool](p.Browser, `[document.documentElement, ...document.querySelectorAll("dialog")].some((e) => e.scrollWidth > e.clientWidth)`) {
		p.Errorf("%s is wider than the screen", name)
	}
}

// workbook returns the example's ships, with one replacement.
func workbook(t testing.TB, old, new string) []byte {
	var rows [][]table.Cell
	for line := range strings.Lines(strings.Replace(examples.Ships, old, new, 1)) {
		rows = append(rows, table.Texts(strings.Split(strings.TrimSpace(line), ",")...))
	}
	var file bytes.Buffer
	must(t, table.WriteWorkbook(&file, "Monday", rows, 0))
	return file.Bytes()
}

func TestThePage(t *testing.T) {
	p := newPlanner(t)
	for name, use := range map[string]func(*planner){"the whole way": goTheWholeWay, "by keyboard": useTheKeyboard, "on a phone": useAPhone, "old work": carryOn} {
		t.Run(name, func(t *testing.T) { use(&planner{t, p.For(t), p.downloads}) })
	}
}

func goTheWholeWay(p *planner) {
	folder := p.TempDir()
	c := serve(p.TB, func(o *web.Options) { o.Folder = folder })
	p.Visit(c.Address(), browsertest.Laptop)
	p.await("#examples", "Kiel")
	p.look("home")
	p.drop("monday.xlsx", workbook(p, "Dune Runner,west", "Dune Runner,wset"))
	p.await("#headline", "1 row to correct")
	wantText(p, p.text("#cause-5"), "wset")
	p.look("bad-row")
	p.retype("west")
	p.Press("Enter")
	p.awaitStep("Typed “west” in row 5")
	best := p.text("#figures dd")

	p.Click("#wish-delay")
	p.look("delay")
	p.Click("dialog .primary")
	p.awaitStep("Delayed Amber Tern by 30 min")
	delayed := p.text("#figures dd")
	if wantText(p, p.text("#figures"), "Against the plan before"); delayed == best {
		p.Errorf("the delay leaves the waiting at %s", best)
	}
	p.Click("#undo")
	p.awaitStep("Typed")
	wantText(p, p.text("#figures dd"), best)
	p.Click("#redo")
	p.awaitStep("Delayed")

	p.Reload()
	p.awaitStep("Delayed")
	c.stop()
	p.Visit(serve(p.TB, func(o *web.Options) { o.Folder = folder }).Address(), browsertest.Laptop)
	p.await("#recent", "monday-edited.xlsx")
	p.Click("#recent .tile")
	p.awaitStep("Delayed")
	wantText(p, p.text("#figures dd"), delayed)
	p.look("plan")

	p.Click("#download")
	p.await("#command", "siding solve monday-edited.xlsx --canal kiel")
	for id, name := range map[string]string{"problem": "monday-edited.xlsx", "timetable.xlsx": "monday-timetable.xlsx", "certificate": "monday.cert"} {
		p.Click(`[id="get-` + id + `"]`)
		p.downloaded(name)
	}
	p.Click("dialog summary")
	p.look("download")
	wantText(p, shell(p, p.downloads, "set -e\n"+p.text("#checks")), "valid", "optimal")
}

func useTheKeyboard(p *planner) {
	const markup = `<img src=x onerror=alert(1)>`
	p.Visit(serve(p.TB, nil).Address(), browsertest.Laptop)
	p.await("#examples", "Kiel")
	p.press("#paste")
	p.Type("Ship\tDirection\tArrival\tGroup\n" + markup + "\teast\t2026-05-11 05:00\t5\nBo\twest\t2026-05-11 05:10\t5\n")
	p.press("dialog .primary")
	p.awaitStep("Opened pasted.tsv")

	// One of the two ships stops. Enter on that departure asks why.
	p.tabTo(".stage")
	for _, down := range []string{"ArrowDown", "ArrowUp"} {
		for i := 0; i < 12 && p.text("#stop") == ""; i++ {
			p.Press(map[bool]string{true: "ArrowRight", false: down}[i == 0], "Enter")
		}
	}
	p.await("#stop-other", "The other order costs")
	wantText(p, p.text("#stop"), markup, "Bo")
	p.press("#stop-swap")
	p.awaitStep("go first")
	p.press("#in-force button")
	p.awaitStep("Lifted")

	p.tabTo(".stage")
	p.Press("Escape", "ArrowRight", "ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight", "Enter")
	p.awaitStep("Held " + markup)
	p.press("#wish-hold")
	p.tabTo(`[name="time"]`)
	p.retype("09:00")
	p.Press("Enter")
	p.await("#headline", "No plan is possible")
	p.await("#reasons", markup)
	p.look("impossible")
	p.press("#settings")
	p.look("settings")
	for _, limit := range []string{"max-stop", "max-wait"} {
		p.tabTo(`[name="` + limit + `"]`)
		p.Type("none")
	}
	p.Press("Enter")
	p.awaitStep("Longest stop")
	p.press("#undo")
	p.await("#headline", "No plan is possible")
	p.Press("Enter")
	p.awaitStep("Held")

	p.tabTo("#diagram-tab")
	p.Press("ArrowRight")
	p.tabTo("#cell-1-1")
	p.Press("ArrowDown", "ArrowDown")
	p.Type("Bodil")
	p.Press("Enter")
	p.awaitStep("Bodil")
	p.press("#download")
	p.await("dialog", "Timetable")
	p.press(`[id="get-sidings.xlsx"]`)
	p.downloaded("pasted-sidings.xlsx")
}

func useAPhone(p *planner) {
	p.Visit(serve(p.TB, func(o *web.Options) { o.Given = new(endless()) }).Address(), browsertest.Phone)
	p.await("#figures", "No plan can beat")
	p.look("phone-running")
	p.tap("#run")
	p.await("#headline", "not proved best")
	p.tap("#open")
	p.await("#recent", "traffic.csv")
	p.look("phone-home")
	p.tap("#examples .tile:nth-child(2)")
	p.awaitStep("Opened trains.csv")
	p.tap("#wish-close")
	p.await("dialog", "Close a section")
	p.tap(`[name="until"]`)
	p.retype("06:20")
	p.look("phone-dialog")
	p.tap("dialog .primary")
	p.awaitStep("Closed Aue – Birkholz")
	p.look("phone-steps")
	p.tap("#list-tab")
	p.look("phone-list")
	p.tap("#diagram-tab")
	p.tap("#download")
	p.await("dialog", "Lists by station")
	p.look("phone-download")
	p.Press("Escape")
	p.look("phone-plan")
}

// carryOn opens work that the first version of the page saved, and then leaves a run behind.
func carryOn(p *planner) {
	const id = "0123456789abcdef"
	folder := p.TempDir()
	must(p, os.CopyFS(folder, os.DirFS("testdata/saved-v1")))
	reader := serve(p.TB, func(o *web.Options) { o.Folder = folder })
	given := call[struct{ Work struct{ Steps []step } }](reader, "GET /api/saved/{id}", nil, id).Work.Steps[0].Problem
	c := serve(p.TB, func(o *web.Options) { o.Folder, o.Given = folder, &given })
	p.Visit(c.Address(), browsertest.Laptop)
	p.awaitStep("Delayed")
	wantText(p, p.text("#figures"), "Against the plan before")
	p.Click("#undo")
	p.awaitStep("Opened intro.json")
	if saved := call[[]object](c, "GET /api/saved", nil); len(saved) != 1 || saved[0]["id"] != id {
		p.Errorf("the work on the server's file was begun anew: %v", saved)
	}

	p.drop("dense.csv", []byte(traffic(200, 14*time.Minute).File.Text))
	p.await("#run", "Stop")
	eventually(p, "the run has begun", func() bool { return c.Busy() > 0 })
	p.await("#saved", "Saved")
	p.Visit(serve(p.TB, nil).Address(), browsertest.Laptop)
	eventually(p, "leaving the page has ended its run", func() bool { return c.Busy() == 0 })
	p.await("#examples", "Kiel")
}
