package diagram

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"example.com/siding/internal/plan/diagram/browsertest"
)

func (f fixture) viewJSON(t *testing.T) []byte {
	t.Helper()
	view, err := NewView(f.in, f.s, f.o)
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(view)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// serveHost serves a page that mounts the diagram and records its events, under a policy that allows nothing inline.
func serveHost(t *testing.T, f fixture) (address string) {
	mux := http.NewServeMux()
	mux.Handle("/web/", http.StripPrefix("/web", http.FileServerFS(Assets())))
	mux.Handle("/", http.FileServerFS(fstest.MapFS{
		"index.html": {Data: []byte(`<!DOCTYPE html><link rel="icon" href="data:,"><link rel="stylesheet" href="web/diagram.css">
			<div id="root"></div><script type="module" src="host.js"></script>`)},
		"host.js": {Data: fmt.Appendf(nil, `import { mount } from "./web/diagram.js";
			const record = (event) => events.push(Object.values(event).join());
			window.events = [];
			window.diagram = mount(document.getElementById("root"), %s, { onStop: record, onDeparture: record });`, f.viewJSON(t))},
	}))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; require-trusted-types-for 'script'")
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL + "/"
}

func checkComponent(t *testing.T, b *browsertest.Browser) {
	b.Visit(serveHost(t, meeting()), laptop)
	departure := func(time int) browsertest.Spot {
		return browsertest.Eval[browsertest.Spot](b, fmt.Sprintf(`{ const box = diagram.stage.getBoundingClientRect();
			[box.left + diagram.port.x(%d), box.top + diagram.port.y(diagram.view.jobs[0].departures[3])] }`, time))
	}
	b.Drag(firstStop(b), firstStop(b))
	b.Drag(departure(22), departure(30))
	b.Press("Enter", "Shift+ArrowRight", "Shift+ArrowRight", "Enter", "Shift+ArrowLeft", "Escape", "ArrowUp", "Enter")
	const stop = "Anna,1,12,22,10 at siding 1 from 12, for Berta,Berta"
	if got, want := browsertest.Eval[[]string](b, "events"), []string{stop, "Anna,1,30", stop, "Anna,1,24"}; !slices.Equal(got, want) {
		t.Errorf("got the events %q, want %q", got, want)
	}

	// A new plan has another ship, and counts its times from an hour earlier.
	update := func(f fixture) { evalText(b, fmt.Sprintf("diagram.update(%s)", f.viewJSON(t))) }
	update(fixture{in: meeting().in})
	update(canal(12, false))
	b.Press("ArrowRight", "+", "+", "PageDown")
	ticks, chosen := texts(b, ".tick"), details(b)[:5]
	next := canal(13, false)
	clock := next.o.Clock
	next.o.Clock = func(t int64) time.Time { return clock(t - 3600) }
	if update(next); !slices.Equal(texts(b, ".tick"), ticks) || details(b)[:5] != chosen {
		t.Errorf("an update turned the ticks %q into %q, and %q into %q", ticks, texts(b, ".tick"), chosen, details(b))
	}
	if left := evalNumber(b, `diagram.destroy(); document.getElementById("root").childElementCount`); left != 0 {
		t.Errorf("%v elements are left", left)
	}
}
