package compare

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"

	"example.com/siding"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/model"
)

//go:embed report.html
var reportTemplate string

// pair is a competitor's schedule beside the best one.
type pair struct {
	Title    string
	Pictures []template.HTML
}

// WriteHTML writes one page that needs no other file and runs no script.
func (r *Report) WriteHTML(w io.Writer) error {
	page := struct {
		Summary Table
		Profile *profile
		Pairs   []pair
		Tables  []Table
	}{Summary: r.SummaryTable(), Profile: r.profile()}
	for _, s := range r.Summaries {
		for _, e := range []exhibit{s.worst, s.firstInvalid} {
			if e.row == nil {
				continue
			}
			p, err := e.pair(r.Objective)
			if err != nil {
				return err
			}
			page.Pairs = append(page.Pairs, p)
		}
	}
	for _, result := range r.Results {
		page.Tables = append(page.Tables, result.Table())
	}
	t, err := template.New("report").Parse(reportTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, page)
}

func (e exhibit) pair(objective model.Objective) (pair, error) {
	ref := &e.Reference
	p := pair{Title: fmt.Sprintf("%s on %s: gap %s", e.row.Method, e.Name, e.row.Gap)}
	if e.row.Status == Invalid {
		p.Title = fmt.Sprintf("%s on %s: invalid", e.row.Method, e.Name)
	}
	draw := func(title string, s, beside *model.Schedule, value int64) error {
		o := diagram.Beside(e.Diagram, beside, ref.Status == siding.Optimal)
		o.Title, o.Width = title, min(680+8*len(e.Instance.Jobs), 1400)
		o.Summary = &diagram.Summary{Status: string(ref.Status), Objective: string(objective), Value: value, Bound: ref.Bound}
		var svg strings.Builder
		err := diagram.Write(&svg, diagram.SVG, e.Instance, s, o)
		p.Pictures = append(p.Pictures, template.HTML(svg.String())) // diagram escapes every text
		return err
	}
	if err := draw(e.row.Method, e.row.schedule, ref.Schedule, e.row.Value); err != nil || ref.Schedule == nil {
		return p, err
	}
	title := "Best known"
	if ref.Status == siding.Optimal {
		title = "Optimum"
	}
	err := draw(title, ref.Schedule, e.row.schedule, ref.Best)
	return p, err
}
