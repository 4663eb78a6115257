package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"example.com/siding"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// Text appears only once a run has lasted long enough to make one wonder. In a log it then thins out.
const (
	firstRedraw = 150 * time.Millisecond
	firstLine   = time.Second
	slowestLine = time.Minute
)

func progressStyles() []string { return []string{"text", "json"} }

func progressFlag() cli.Flag {
	return &cli.StringFlag{Name: "progress", Value: "text", Usage: "report progress on standard error in `STYLE`: text, or json for one object a line",
		Action: oneOf("progress", progressStyles())}
}

// progress shows how a run is going.
type progress struct {
	w           io.Writer
	began       time.Time
	quiet, json bool
	width       int           // of the terminal; 0 if lines cannot be redrawn
	drawn       int           // length of the line that is on the terminal
	next        time.Duration // when the next line is due in a log
}

func newProgress(c *cli.Context, began time.Time) *progress {
	p := &progress{w: os.Stderr, began: began, quiet: c.Bool("quiet"), json: c.String("progress") == "json", next: firstLine}
	if isTerminal(os.Stderr) {
		if p.width, _, _ = term.GetSize(int(os.Stderr.Fd())); p.width <= 0 {
			p.width = 80
		}
	}
	return p
}

// show is the callback for Options.Progress. Progress that cannot be written is no reason to stop.
func (p *progress) show(now siding.Progress) {
	now.Elapsed = time.Since(p.began)
	if p.json && !p.quiet {
		_ = writeJSON(p.w, progressRecord(now))
	} else {
		p.showLine(progressLine(now))
	}
}

func (p *progress) showLine(line string) {
	switch elapsed := time.Since(p.began); {
	case p.quiet:
	case p.width > 0 && elapsed >= firstRedraw:
		line = line[:min(len(line), p.width-1)] // a wrapped line could not be redrawn
		_, _ = fmt.Fprintf(p.w, "\r%-*s", p.drawn, line)
		p.drawn = len(line)
	case p.width == 0 && elapsed >= p.next:
		_, _ = fmt.Fprintln(p.w, line)
		p.next = elapsed + min(max(firstLine, elapsed/4), slowestLine)
	}
}

// clear makes room for the result.
func (p *progress) clear() {
	if p.drawn > 0 {
		_, _ = fmt.Fprintf(p.w, "\r%s\r", strings.Repeat(" ", p.drawn+len("^C")))
	}
}

func progressLine(now siding.Progress) string {
	line := fmt.Sprintf("%6.1f s  no schedule yet  bound %d", now.Elapsed.Seconds(), now.Bound)
	if now.Found {
		line = fmt.Sprintf("%6.1f s  value %d  bound %d  gap %s", now.Elapsed.Seconds(), now.Value, now.Bound, gapText(now.Value, now.Bound))
	}
	if now.Remaining > 0 {
		line += "  proof in " + roughly(now.Remaining)
	}
	return line
}

// roughly words an estimate with no more precision than it has.
func roughly(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d < 100*time.Second:
		return fmt.Sprintf("about %.0f s", math.Ceil(d.Seconds()))
	case d < 100*time.Minute:
		return fmt.Sprintf("about %.0f min", d.Minutes())
	case d < 2*day:
		return fmt.Sprintf("about %.0f h", d.Hours())
	case d < 365*day:
		return fmt.Sprintf("about %.0f days", d.Hours()/24)
	}
	return "over a year"
}

// progressRecord is a line of --progress json. It leaves out what is not known.
func progressRecord(now siding.Progress) any {
	record := struct {
		Seconds   float64  `json:"seconds"`
		Value     *int64   `json:"value,omitempty"`
		Bound     int64    `json:"bound"`
		Gap       *float64 `json:"gap,omitempty"`
		Method    string   `json:"method,omitempty"`
		Remaining float64  `json:"remaining_seconds,omitempty"`
	}{Seconds: now.Elapsed.Round(time.Millisecond).Seconds(), Bound: now.Bound, Remaining: math.Ceil(now.Remaining.Seconds())}
	if now.Found {
		record.Value, record.Method = &now.Value, now.Method
		if gap := relativeGap(now.Value, now.Bound); !math.IsInf(gap, 0) {
			record.Gap = &gap
		}
	}
	return record
}
