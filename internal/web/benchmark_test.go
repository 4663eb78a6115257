package web_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.com/siding/internal/plan/diagram/browsertest"
	"example.com/siding/internal/web/task"
)

// listIn returns the file that an environment variable names, or else an invented one.
func listIn(b *testing.B, variable string, usual task.Problem) (name string, data []byte) {
	path := os.Getenv(variable)
	if path == "" {
		return usual.File.Name, []byte(usual.File.Text)
	}
	data, err := os.ReadFile(path)
	must(b, err)
	return filepath.Base(path), data
}

// timeToPlan returns the milliseconds from an event until the page has painted the plan of a step, as the page counts them.
func (p *planner) timeToPlan(event, step string, act func()) float64 {
	browsertest.Eval[bool](p.Browser, fmt.Sprintf(`window.timed = new Promise((done) => addEventListener(%q, ({ timeStamp }) => {
		const drawn = () => document.querySelector('#steps [aria-current="true"]')?.textContent.startsWith(%q) && document.querySelector("#diagram:not(.stale) canvas");
		const look = () => requestAnimationFrame(drawn() ? () => done(performance.now() - timeStamp) : look);
		look();
	}, { once: true, capture: true })), true`, event, step))
	act()
	return browsertest.Eval[float64](p.Browser, "timed")
}

func (p *planner) dropOnNewPage(name string, data []byte) float64 {
	p.Visit(serve(p.TB, nil).Address(), browsertest.Laptop)
	p.await("#examples", "Kiel")
	return p.timeToPlan("drop", "Opened", func() { p.drop(name, data) })
}

// BenchmarkDay drops SIDING_DAY, a list for the Kiel Canal, on the page, and delays a ship while the search goes on.
func BenchmarkDay(b *testing.B) {
	p := newPlanner(b)
	name, data := listIn(b, "SIDING_DAY", traffic(73, 20*time.Minute))
	var first, whatIf float64
	for b.Loop() {
		first += p.dropOnNewPage(name, data)
		p.Click("#wish-delay")
		p.Press("ArrowDown", "ArrowDown", "ArrowDown")
		whatIf += p.timeToPlan("submit", "Delayed", func() { p.Press("Enter") })
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(first/float64(b.N), "ms/first-diagram")
	b.ReportMetric(whatIf/float64(b.N), "ms/what-if")
}

// BenchmarkWeek gives the time from one frame to the next while SIDING_WEEK is panned. A screen shows one in 17 ms.
func BenchmarkWeek(b *testing.B) {
	week := traffic(800, 12*time.Minute)
	p := newPlanner(b)
	first := p.dropOnNewPage(listIn(b, "SIDING_WEEK", week))
	searching := p.FrameTime()
	browsertest.Eval[bool](p.Browser, `document.querySelector(".running #run")?.click(), true`)
	eventually(b, "the run has stopped", func() bool { return p.text(".running") == "" })
	p.await("#saved", "Saved")
	p.look("week")
	var stopped float64
	for b.Loop() {
		stopped += p.FrameTime()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(first, "ms/first-diagram")
	b.ReportMetric(searching, "ms/frame-while-searching")
	b.ReportMetric(stopped/float64(b.N), "ms/frame")
}
