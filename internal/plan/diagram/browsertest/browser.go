// Package browsertest lets tests use a local page in headless Chromium, with a real mouse and keyboard.
//
// It speaks the DevTools protocol over a pair of pipes, so it opens no port, and keeps a page from a file offline.
package browsertest

import (
	"bufio"
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// patience is how long a busy machine may take to answer.
const patience = 2 * time.Minute

// Params are the arguments of a DevTools command.
type Params = map[string]any

// Browser is one tab. An error on its console, or a request for anything but the open page, fails the test.
type Browser struct {
	t        testing.TB
	commands *os.File
	answers  *os.File
	reader   *bufio.Reader
	lastID   int
	session  string
	address  string
	loaded   bool
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

// Start starts Chromium for the length of a test. If there is none, the test is skipped, or fails with CI=true.
func Start(t testing.TB) *Browser {
	t.Helper()
	path, err := find()
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	b := &Browser{t: t}
	b.launch(path)
	var target struct{ TargetID, SessionID string }
	b.Call("Target.createTarget", Params{"url": "about:blank"}, &target)
	b.Call("Target.attachToTarget", Params{"targetId": target.TargetID, "flatten": true}, &target)
	b.session = target.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.Call(domain+".enable", nil, nil)
	}
	b.Call("Emulation.setFocusEmulationEnabled", Params{"enabled": true}, nil)
	return b
}

// For makes the browser report to a subtest while that lasts.
func (b *Browser) For(t testing.TB) *Browser {
	outer := b.t
	t.Cleanup(func() { b.t = outer })
	b.t = t
	return b
}

func find() (string, error) {
	if runtime.GOOS == "windows" {
		return "", errors.New("pipes cannot be handed to Chromium on Windows")
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("there is no chromium on the PATH")
}

func (b *Browser) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatalf("chromium: %v", err)
	}
}

func (b *Browser) launch(path string) {
	profile, err := os.MkdirTemp("", "chromium")
	b.must(err)
	cmd := exec.Command(path, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+profile, "--remote-debugging-pipe")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	cmd.Args = append(cmd.Args, "about:blank")
	cmd.ExtraFiles = make([]*os.File, 2)
	cmd.ExtraFiles[0], b.commands, err = os.Pipe()
	b.must(err)
	b.answers, cmd.ExtraFiles[1], err = os.Pipe()
	b.must(err)
	b.reader = bufio.NewReader(b.answers)
	b.must(errors.Join(cmd.Start(), cmd.ExtraFiles[0].Close(), cmd.ExtraFiles[1].Close()))
	b.t.Cleanup(func() {
		_ = b.commands.Close() // which tells it to quit
		kill := time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		kill.Stop()
		_ = b.answers.Close()
		_ = os.RemoveAll(profile)
	})
}

// Call sends a command, and decodes its result unless result is nil.
func (b *Browser) Call(method string, params Params, result any) {
	b.t.Helper()
	b.lastID++
	command, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  Params `json:"params,omitempty"`
	}{b.lastID, b.session, method, params})
	b.must(err)
	_, err = b.commands.Write(append(command, 0))
	b.must(err)
	m := b.next()
	for m.ID != b.lastID {
		m = b.next()
	}
	if m.Error != nil {
		b.t.Fatalf("%s: %s", method, m.Error)
	}
	if result != nil {
		b.must(json.Unmarshal(m.Result, result))
	}
}

// next reads a message, and judges it if it is an event.
func (b *Browser) next() (m message) {
	b.t.Helper()
	b.must(b.answers.SetReadDeadline(time.Now().Add(patience)))
	data, err := b.reader.ReadBytes(0)
	b.must(err)
	b.must(json.Unmarshal(data[:len(data)-1], &m))
	switch m.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded", "Page.javascriptDialogOpening":
		b.t.Errorf("%s: %s: %s", b.address, m.Method, m.Params)
	case "Network.requestWillBeSent":
		var event struct{ Request struct{ URL string } }
		b.must(json.Unmarshal(m.Params, &event))
		if asked := event.Request.URL; !strings.HasPrefix(asked, b.address) && !strings.HasPrefix(asked, "data:") {
			b.t.Errorf("%s asks for %s", b.address, asked)
		}
	}
	return m
}

// The widths of the screens that pages are tested on: 1440 × 900, and a phone's 390 × 844.
const (
	Laptop = 1440
	Phone  = 390
)

// Open saves a file under the name, and shows it in a window of that width. Under 500 pixels it is a phone's.
func (b *Browser) Open(name string, content []byte, width int) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	b.must(os.WriteFile(path, content, 0o600))
	b.show((&url.URL{Scheme: "file", Path: path}).String(), width)
}

// Visit shows a page of a server that the test runs. Its address must end in a slash; the page may ask for all below it.
func (b *Browser) Visit(address string, width int) {
	b.t.Helper()
	b.show(address, width)
}

func (b *Browser) show(address string, width int) {
	b.t.Helper()
	phone, height := width < 500, 900
	if phone {
		height = 844
	}
	b.Call("Emulation.setDeviceMetricsOverride", Params{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": phone}, nil)
	b.Call("Network.emulateNetworkConditions", Params{"offline": strings.HasPrefix(address, "file:"), "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}, nil)
	b.address = address
	b.load("Page.navigate", Params{"url": b.address})
}

// Reload loads the page again.
func (b *Browser) Reload() {
	b.t.Helper()
	b.load("Page.reload", nil)
}

func (b *Browser) load(method string, params Params) {
	b.t.Helper()
	b.loaded = false
	b.Call(method, params, nil)
	for !b.loaded {
		b.next()
	}
	b.Settle()
}

// Settle waits until what was asked for before the next frame has been drawn.
func (b *Browser) Settle() {
	b.t.Helper()
	Eval[bool](b, `new Promise((done) => requestAnimationFrame(() => done(true)))`)
}

// Screenshot saves the window as NAME.png in the folder that SIDING_SCREENSHOTS names, if it names one.
func (b *Browser) Screenshot(name string) {
	b.t.Helper()
	if folder := os.Getenv("SIDING_SCREENSHOTS"); folder != "" {
		var picture struct{ Data []byte }
		b.Call("Page.captureScreenshot", nil, &picture)
		b.must(os.WriteFile(filepath.Join(folder, name+".png"), picture.Data, 0o600))
	}
}

// Eval returns the value of a JavaScript expression in the page.
func Eval[T any](b *Browser, expression string) T {
	b.t.Helper()
	var answer struct {
		Result           struct{ Value T }
		ExceptionDetails json.RawMessage
	}
	b.Call("Runtime.evaluate", Params{"expression": expression, "returnByValue": true, "awaitPromise": true}, &answer)
	if answer.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, answer.ExceptionDetails)
	}
	return answer.Result.Value
}

// BadLabels returns the visible SVG texts that overlap another of their picture, or stick out of it.
func (b *Browser) BadLabels() []string {
	b.t.Helper()
	return Eval[[]string](b, `{
		const outermost = (e) => e.ownerSVGElement ? outermost(e.ownerSVGElement) : e;
		const labels = [...document.querySelectorAll("text")].map((e) => [e, e.getBoundingClientRect()]).filter(([, r]) => r.width > 0);
		const slack = 1; // a text's box is taller than its letters
		labels.flatMap(([e, r], i) => {
			const frame = outermost(e).getBoundingClientRect();
			if (r.left + slack < frame.left || r.right - slack > frame.right || r.top + slack < frame.top || r.bottom - slack > frame.bottom)
				return [e.textContent + " is cut off"];
			return labels.slice(0, i)
				.filter(([other]) => outermost(other) === outermost(e))
				.filter(([, s]) => r.left + slack < s.right && s.left + slack < r.right && r.top + slack < s.bottom && s.top + slack < r.bottom)
				.map(([other]) => e.textContent + " overlaps " + other.textContent);
		}) }`)
}
