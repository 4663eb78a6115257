package web_test

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/internal/web"
	"example.com/siding/internal/web/task"
)

func TestOnlyThePagesOwnRequestsGetThrough(t *testing.T) {
	c := serve(t, nil)
	address, err := url.Parse(c.Address())
	must(t, err)
	root, token := "http://"+address.Host, strings.Trim(address.Path, "/")
	if address.Hostname() != "127.0.0.1" || len(token) < 26 || strings.Contains(serve(t, nil).Address(), token) {
		t.Errorf("%s is not on loopback with a long token of its own", address)
	}
	for _, try := range []struct {
		path, host, origin string
		status             int
	}{
		{"/" + token + "/", "", "", 200},
		{"/" + token, "", "", 200},
		{"/" + token + "/api/start", "", root, 200},
		{"/" + token + "/api/start", "localhost:" + address.Port(), "http://localhost:" + address.Port(), 200},
		{"/", "", "", 403},
		{"/api/start", "", "", 403},
		{"/web/page/main.js", "", "", 403},
		{"/" + token[1:] + "/", "", "", 403},
		{"/" + token + "A/", "", "", 403},
		{"/" + token + "/", "siding.example:" + address.Port(), "", 403},
		{"/" + token + "/", "localhost.example", "", 403},
		{"/" + token + "/api/start", "", "http://siding.example", 403},
		{"/" + token + "/api/start", "", "http://127.0.0.1:1", 403},
		{"/" + token + "/api/start", "", "null", 403},
		{"/" + token + "/web/page/..%2f..%2fserver.go", "", "", 404},
		{"/" + token + "/api/saved/..%2f..%2flog", "", "", 404},
	} {
		request, err := http.NewRequest(http.MethodGet, root+try.path, nil) // Host and Origin are only words in it
		must(t, err)
		if request.Host = try.host; try.origin != "" {
			request.Header.Set("Origin", try.origin)
		}
		response, err := http.DefaultClient.Do(request)
		must(t, err)
		if body := string(bodyOf(t, response)); response.StatusCode != try.status || strings.Contains(body, token) {
			t.Errorf("%+v: got %s: %.200s", try, response.Status, body)
		}
		wantText(t, response.Header.Get("Content-Security-Policy"), "default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
		wantText(t, response.Header.Get("Referrer-Policy"), "no-referrer")
	}
}

func TestNoNameIsOpened(t *testing.T) {
	c, path := serve(t, nil), filepath.Join(t.TempDir(), "ships.csv")
	must(t, os.WriteFile(path, []byte(ships().File.Text), 0o600))
	c.wantRefusal(c.send("POST /api/solve", object{"problem": task.Problem{File: task.File{Name: path}}}), 422, "ships.csv", "empty")
	for _, flag := range []string{"canal", "start", "keep", "certificate", "output"} {
		p := ships()
		p.Settings = []task.Setting{{Name: flag, Value: path}}
		c.wantRefusal(c.send("POST /api/solve", object{"problem": p}), 400, "no setting")
	}
}

func TestSavedWorkOutlivesItsServer(t *testing.T) {
	const id, put = "0123456789abcdef", "PUT /api/saved/{id}"
	folder := t.TempDir()
	first := serve(t, func(o *web.Options) { o.Folder = folder })
	call[object](first, put, object{"title": "ships.csv", "revision": 0, "work": "first"}, id)
	call[object](first, put, object{"title": "ships.csv", "revision": 1, "work": "second"}, id)
	first.wantRefusal(first.send(put, object{"title": "ships.csv", "revision": 1, "work": "of another tab"}, id), 409)
	first.wantRefusal(first.send(put, object{"title": "ships.csv", "revision": 0, "work": 1}, "notes"), 400, "id")
	first.stop()

	c := serve(t, func(o *web.Options) { o.Folder = folder })
	if labels, piece := call[[]object](c, "GET /api/saved", nil), call[object](c, "GET /api/saved/{id}", nil, id); len(labels) != 1 || piece["work"] != "second" {
		t.Errorf("got %v and %v", labels, piece)
	}
	if left := call[[]object](c, "DELETE /api/saved/{id}", nil, id); len(left) != 0 {
		t.Errorf("%v is left", left)
	}
	c.wantRefusal(c.send("GET /api/saved/{id}", nil, id), 404)
}
