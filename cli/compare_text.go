package cli

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"example.com/siding/internal/compare"
	"github.com/urfave/cli/v2"
)

func printReport(w io.Writer, report *compare.Report) error {
	p := newPrinter(w)
	for _, result := range report.Results {
		p.table(result.Table())
		p.linef("")
	}
	p.table(report.SummaryTable())
	return p.Flush()
}

func (p printer) table(t compare.Table) {
	var header []string
	for _, column := range t.Columns {
		header = append(header, column.Name)
	}
	rows := append([][]string{header}, t.Rows...)
	widthOf := func(cell string) int { return utf8.RuneCountInString(printable(cell)) }
	widths := make([]int, len(header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], widthOf(cell))
		}
	}
	p.linef("%s", t.Title)
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if space := strings.Repeat(" ", widths[i]-widthOf(cell)); t.Columns[i].Numeric {
				line += "  " + space + cell
			} else {
				line += "  " + cell + space
			}
		}
		p.linef("%s", strings.TrimRight(line, " "))
	}
	for _, note := range t.Notes {
		p.linef("  %s", note)
	}
}

// showBatchProgress shows the latest step until stop is called. One step can last minutes, so it goes by the clock.
func showBatchProgress(c *cli.Context) (update func(compare.Progress), stop func()) {
	var latest atomic.Pointer[compare.Progress]
	p := newProgress(c, time.Now())
	if p.json && !p.quiet {
		return func(now compare.Progress) {
			_ = writeJSON(p.w, map[string]any{"finished": now.Finished, "total": now.Total, "instance": now.Instance, "step": now.Step})
		}, func() {}
	}
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		defer p.clear()
		for {
			select {
			case <-quit:
				return
			case <-time.After(firstRedraw):
			}
			if now := latest.Load(); now != nil && !p.quiet {
				p.showStep(now)
			}
		}
	}()
	return func(now compare.Progress) { latest.Store(&now) }, func() { close(quit); <-done }
}

func (p *progress) showStep(now *compare.Progress) {
	elapsed := time.Since(p.began)
	line := printable(fmt.Sprintf("%6.1f s  %d of %d done  %s on %s", elapsed.Seconds(), now.Finished, now.Total, now.Step, now.Instance))
	if p.width > 0 {
		line = strings.ToValidUTF8(line[:min(len(line), p.width-1)], "") // no letter is wider than its bytes
		_, _ = fmt.Fprintf(p.w, "\r%-*s", p.drawn, line)
		p.drawn = len(line)
	} else if elapsed >= p.next {
		_, _ = fmt.Fprintln(p.w, line)
		p.next = elapsed + min(max(firstLine, elapsed/4), slowestLine)
	}
}
