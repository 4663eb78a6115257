package web_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/siding/cli"
	"example.com/siding/examples"
	"example.com/siding/internal/web"
	"example.com/siding/internal/web/task"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/santhosh-tekuri/jsonschema/v6"
)

// TestMain puts the command on the PATH, and two workers with faults.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"siding":           cli.Main,
		"panicking-worker": func() { _ = task.Main(context.Background(), os.Stdin, panicAtProgress{}) },
		"deaf-worker":      func() { time.Sleep(time.Minute) },
	})
}

// panicAtProgress panics on one of the solver's own goroutines, where no handler could recover.
type panicAtProgress struct{}

func (panicAtProgress) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte(`"progress"`)) {
		panic("out of order")
	}
	return os.Stdout.Write(line)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > 40*time.Second {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// shell runs a command line in a folder, and returns its output.
func shell(t testing.TB, folder, line string) string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	var complaints strings.Builder
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir, cmd.Stderr = folder, &complaints
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", line, err, printed, complaints.String())
	}
	return string(printed)
}

type object = map[string]any

func ships() task.Problem {
	return task.Problem{File: task.File{Name: "ships.csv", Text: examples.Ships}}
}

func tiny() task.Problem {
	return task.Problem{File: task.File{Name: "intro.json", Text: examples.Intro}}
}

// traffic returns a list of ships at uneven intervals. With a mean of five minutes it is too dense to be proved in a test's time.
func traffic(count int, meanGap time.Duration) task.Problem {
	var list strings.Builder
	list.WriteString("Ship,Direction,Arrival,Group\n")
	for i := range count {
		at := time.Date(2026, 5, 11, 0, i*i%17, 0, 0, time.UTC).Add(time.Duration(i) * meanGap)
		fmt.Fprintf(&list, "Ship %d,%s,%s,%d\n", i+1, []string{"east", "west"}[i*i*i%7%2], at.Format("2006-01-02 15:04"), 3+i*i%5%3)
	}
	return task.Problem{File: task.File{Name: "traffic.csv", Text: list.String()}}
}

func endless() task.Problem {
	p := traffic(60, 5*time.Minute)
	p.Settings = []task.Setting{{Name: "max-stop", Value: "none"}, {Name: "max-wait", Value: "none"}}
	return p
}

// client calls a server of its own, and holds every call to the API's description.
type client struct {
	testing.TB
	*web.Server
	log  *os.File
	stop func()
}

func serve(t testing.TB, change func(*web.Options)) *client {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	o := web.Options{Worker: []string{"siding", "serve", "--worker"}, Folder: t.TempDir(), Limits: web.UsualLimits(), Log: log}
	if change != nil {
		change(&o)
	}
	server, err := web.Listen(0, o)
	must(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- server.Serve(ctx) }()
	stop := sync.OnceFunc(func() {
		cancel()
		must(t, <-ended)
		must(t, log.Close())
	})
	t.Cleanup(stop)
	return &client{t, server, log, stop}
}

var (
	schemaTurn sync.Mutex
	compiler   = jsonschema.NewCompiler()
)

// conform checks JSON against the schema at a place in the description.
func (c *client) conform(data []byte, place ...string) {
	c.Helper()
	for i := range place {
		place[i] = strings.NewReplacer("/", "~1", "{", "%7B", "}", "%7D").Replace(place[i])
	}
	schemaTurn.Lock()
	schema, err := compiler.Compile("openapi.json#/" + strings.Join(place, "/") + "/schema")
	schemaTurn.Unlock()
	must(c, err)
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	must(c, err)
	if err := schema.Validate(value); err != nil {
		c.Errorf("%.300s does not fit %q: %v", data, place, err)
	}
}

// send takes a pattern such as "GET /api/saved/{id}", and the id for it.
func (c *client) send(pattern string, body any, id ...string) *http.Response {
	c.Helper()
	method, path, _ := strings.Cut(pattern, " ")
	data, err := json.Marshal(body)
	must(c, err)
	request, err := http.NewRequest(method, c.Address()+strings.Replace(path[1:], "{id}", strings.Join(id, ""), 1), bytes.NewReader(data))
	must(c, err)
	request.Header.Set("Content-Type", task.JSON)
	response, err := http.DefaultClient.Do(request)
	must(c, err)
	if body != nil && response.StatusCode == http.StatusOK {
		c.conform(data, "paths", path, strings.ToLower(method), "requestBody", "content", task.JSON)
	}
	return response
}

func bodyOf(t testing.TB, response *http.Response) []byte {
	t.Helper()
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	must(t, err)
	return data
}

func call[Answer any](c *client, pattern string, body any, id ...string) (answer Answer) {
	c.Helper()
	response := c.send(pattern, body, id...)
	data := bodyOf(c, response)
	if response.StatusCode != http.StatusOK {
		c.Fatalf("%s: %s: %s", pattern, response.Status, data)
	}
	method, path, _ := strings.Cut(pattern, " ")
	c.conform(data, "paths", path, strings.ToLower(method), "responses", "200", "content", task.JSON)
	must(c, json.Unmarshal(data, &answer))
	return answer
}

func (c *client) wantRefusal(response *http.Response, status int, parts ...string) {
	c.Helper()
	data := bodyOf(c, response)
	if response.StatusCode != status {
		c.Fatalf("got %s, want %d: %.300s", response.Status, status, data)
	}
	c.conform(data, "components", "responses", "Refusal", "content", task.JSON)
	wantText(c, string(data), parts...)
}

// stream is a run that is going on.
type stream struct {
	*client
	io.Closer
	lines *bufio.Reader
	id    string
}

func (c *client) begin(request object) *stream {
	c.Helper()
	response := c.send("POST /api/solve", request)
	if response.StatusCode != http.StatusOK {
		c.Fatalf("%s: %s", response.Status, bodyOf(c, response))
	}
	s := &stream{client: c, Closer: response.Body, lines: bufio.NewReader(response.Body)}
	s.id = s.next().Run
	return s
}

func (s *stream) next() (event task.Event) {
	s.Helper()
	line, err := s.lines.ReadBytes('\n')
	must(s, err)
	s.conform(line, "paths", "/api/solve", "post", "responses", "200", "content", task.Events)
	must(s, json.Unmarshal(line, &event))
	return event
}

func (s *stream) last() task.Event {
	s.Helper()
	defer func() { _ = s.Close() }()
	for {
		if event := s.next(); event.Event != "progress" {
			return event
		}
	}
}

// step is a problem with its result.
type step struct {
	Problem task.Problem `json:"problem"`
	Result  *task.Result `json:"result,omitempty"`
}

func (s step) with(key string, value any) object {
	request := object{"problem": s.Problem, key: value}
	if s.Result != nil {
		request["result"] = s.Result
	}
	return request
}

func (c *client) solve(p task.Problem) step {
	c.Helper()
	last := c.begin(object{"problem": p}).last()
	if last.Event != "result" {
		c.Fatalf("the run failed: %s", last.Error)
	}
	return step{p, last.Result}
}

func (c *client) whatIf(s step, change object) step {
	c.Helper()
	return c.solve(call[step](c, "POST /api/edit", s.with("change", change)).Problem)
}
