package diagram

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"io/fs"
	"regexp"
	"strings"
)

var (
	//go:embed web/*.js web/*.css
	web embed.FS
	//go:embed page.html
	pageTemplate string
)

// Assets returns the interactive diagram, for a server to hand out as it is: the module diagram.js, the modules that it
// imports, and diagram.css. They need no inline script or style. web/diagram.js says how to use them.
func Assets() fs.FS {
	assets, _ := fs.Sub(web, "web") // which fails only for a malformed name
	return assets
}

// page fills page.html.
type page struct {
	*View
	Rows                  []pageRow
	Style                 template.CSS
	Script                template.JS
	StyleHash, ScriptHash string
}

type pageRow struct {
	Name, Group, Heading, Ready, Entry, Exit, Waiting string
	Stops                                             []string
	Broken                                            bool
}

func writePage(w io.Writer, sc *scene) error {
	pg := &page{View: sc.view(), Rows: mapped(sc.journeys, sc.pageRow)}
	style, err := joined("diagram.css", "page.css")
	if err != nil {
		return err
	}
	// Without their imports the modules make one, since no two use the same name. Each comes after what it needs.
	script, err := joined("dom.js", "clock.js", "viewport.js", "paint.js", "names.js", "labels.js", "sheet.js", "hit.js", "gestures.js", "keys.js", "toolbar.js", "diagram.js", "page.js")
	if err != nil {
		return err
	}
	script = regexp.MustCompile(`(?m)^import .*\n`).ReplaceAllString(script, "")
	pg.Style, pg.StyleHash, pg.Script, pg.ScriptHash = template.CSS(style), hashOf(style), template.JS(script), hashOf(script)
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, pg)
}

func joined(names ...string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := fs.ReadFile(Assets(), name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n"), nil // as a browser does before it checks the hash
}

func hashOf(text string) string {
	hash := sha256.Sum256([]byte(text))
	return base64.StdEncoding.EncodeToString(hash[:])
}

func (sc *scene) pageRow(j journey) pageRow {
	row := pageRow{Name: clean(j.ID), Heading: clean(sc.heading(j.Direction)), Ready: sc.moment(j.Release), Entry: sc.moment(j.starts[0]),
		Exit: sc.moment(j.exit()), Waiting: clean(sc.duration(j.waiting())), Broken: len(j.broken) > 0}
	if j.Group != nil {
		row.Group = number(*j.Group)
	}
	for _, stop := range j.waits() {
		row.Stops = append(row.Stops, clean(sc.stopSentence(&j, stop)))
	}
	return row
}
