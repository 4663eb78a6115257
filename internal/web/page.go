package web

import (
	"embed"
	"io/fs"
	"net/http"
	"path"

	"example.com/siding/examples"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/plan/table"
	"example.com/siding/internal/web/task"
)

//go:embed page/*.html page/*.js page/*.css page/*.svg openapi.json
var files embed.FS

// addPage serves the modules at the paths that they have in the source, where the type checker follows their imports.
func addPage(mux *http.ServeMux) {
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { serveFile(w, files, "page/index.html") })
	mux.HandleFunc("GET /web/page/{name}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, files, "page/"+r.PathValue("name")) })
	mux.HandleFunc("GET /plan/diagram/web/{name}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, diagram.Assets(), r.PathValue("name")) })
}

func serveDescription(w http.ResponseWriter, _ *http.Request) { serveFile(w, files, "openapi.json") }

// serveFile names the types itself: Windows' registry often calls a module plain text, which a browser will not run.
func serveFile(w http.ResponseWriter, embedded fs.FS, name string) {
	data, err := fs.ReadFile(embedded, name)
	if err != nil {
		refuse(w, http.StatusNotFound, "The page has no such file.")
		return
	}
	types := map[string]string{".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".json": task.JSON}
	w.Header().Set("Content-Type", types[path.Ext(name)]+"; charset=utf-8")
	_, _ = w.Write(data)
}

type example struct {
	Title   string       `json:"title"`
	About   string       `json:"about"`
	Problem task.Problem `json:"problem"`
}

func (s *Server) start(w http.ResponseWriter, _ *http.Request) {
	start := map[string]any{
		"limits": map[string]any{"fileBytes": table.MaxBytes, "seconds": s.options.Limits.Time.Seconds()},
		"examples": []example{
			{"Ships on the Kiel Canal", "A day of twenty invented ships", task.Problem{File: task.File{Name: "ships.csv", Text: examples.Ships}}},
			{"Trains on a single track", "A morning on an invented branch line", task.Problem{
				File: task.File{Name: "trains.csv", Text: examples.Trains}, Canal: &task.File{Name: "line.csv", Text: examples.Line}}},
			{"A small JSON instance", "Small enough to solve by hand", task.Problem{File: task.File{Name: "intro.json", Text: examples.Intro}}},
		},
	}
	if given := s.options.Given; given != nil {
		start["given"], start["source"] = given, given.Source()
	}
	answer(w, http.StatusOK, start)
}
