package web_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/internal/web"
	"example.com/siding/internal/web/task"
)

// spaces is an endless file.
type spaces struct{}

func (spaces) Read(into []byte) (int, error) {
	return copy(into, bytes.Repeat([]byte(" "), len(into))), nil
}

func TestBadUploadsAreRefusedInWords(t *testing.T) {
	c := serve(t, nil)
	var workbook bytes.Buffer
	archive := zip.NewWriter(&workbook)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	must(t, err)
	must(t, archive.Close())
	for cause, file := range map[string]task.File{
		"unpacks to more than the limit": {Name: "huge.xlsx", Data: workbook.Bytes()},
		"not a readable .xlsx":           {Name: "cut.xlsx", Data: workbook.Bytes()[:40]},
		"header":                         {Name: "letter.txt", Text: "Dear Ann,\nthank you.\n"},
		"line 1":                         {Name: "cut.json", Text: `{"segments": [`},
	} {
		c.wantRefusal(c.send("POST /api/open", object{"files": []task.File{file}}), 422, file.Name, cause)
	}
	c.wantRefusal(c.send("POST /api/solve", object{"problem": tiny(), "certfy": true}), 400, "certfy")
	slow := tiny()
	slow.Settings = []task.Setting{{Name: "time-limit", Value: "601"}}
	c.wantRefusal(c.send("POST /api/solve", object{"problem": slow}), 422, "limit of 600")

	response, err := http.Post(c.Address()+"api/solve", "text/plain", strings.NewReader("{}"))
	must(t, err)
	c.wantRefusal(response, 415)
	request, err := http.NewRequest(http.MethodPost, c.Address()+"api/solve", io.LimitReader(spaces{}, 65<<20))
	must(t, err)
	request.ContentLength, request.Header = 65<<20, http.Header{"Content-Type": {task.JSON}, "Expect": {"100-continue"}}
	response, err = http.DefaultClient.Do(request)
	must(t, err)
	c.wantRefusal(response, 413, "64 MiB")
	c.solve(tiny())
}

func TestAWorkerKeepsToItsMemory(t *testing.T) {
	c := serve(t, func(o *web.Options) { o.Limits.Memory = 64 << 20 })
	var piece bytes.Buffer
	packer := gzip.NewWriter(&piece)
	_, err := io.CopyN(packer, spaces{}, 1<<20)
	must(t, err)
	must(t, packer.Close())
	c.wantRefusal(c.send("POST /api/open", object{"files": []task.File{{Name: "large.json.gz", Data: bytes.Repeat(piece.Bytes(), 200)}}}), 413, "64 MiB", "--memory")
	c.solve(tiny())
}

func TestAFaultyWorkerEndsOnlyItsRequest(t *testing.T) {
	c := serve(t, func(o *web.Options) { o.Worker = []string{"panicking-worker"} })
	for range 2 {
		wantText(t, c.begin(object{"problem": endless()}).last().Error, "Siding failed")
	}
	log, err := os.ReadFile(c.log.Name())
	must(t, err)
	if wantText(t, string(log), "panic: out of order"); strings.Contains(string(log), strings.Split(c.Address(), "/")[3]) {
		t.Error("the log has the token")
	}

	c = serve(t, func(o *web.Options) {
		o.Worker = []string{"deaf-worker"}
		o.Limits.Hurry(time.Second, time.Millisecond, time.Millisecond)
	})
	c.wantRefusal(c.send("POST /api/read", object{"problem": tiny()}), 503, "longer than the limit")
}

func (s *stream) untilAPlan() *task.Result {
	for {
		if event := s.next(); event.Result.Plan != nil {
			return event.Result
		}
	}
}

func TestARunEndsWithItsBestOrWithItsClient(t *testing.T) {
	c := serve(t, func(o *web.Options) {
		o.Limits.Runs = 1
		o.Limits.Hurry(50*time.Millisecond, time.Minute, time.Minute)
	})
	idle := func() bool { return c.Busy() == 0 }
	run := c.begin(object{"problem": endless(), "draw": true})
	seen := run.untilAPlan()
	c.wantRefusal(c.send("POST /api/solve", object{"problem": tiny()}), 429, "limit of runs at once (1)")
	call[object](c, "POST /api/read", object{"problem": tiny()})
	call[object](c, "POST /api/runs/{id}/stop", nil, run.id)
	if last := run.last(); last.Result.Stopped != siding.Interrupted || *last.Result.Value > *seen.Value || last.View == nil {
		t.Errorf("after a plan of %d, Stop gave %+v", *seen.Value, last.Result)
	}
	eventually(t, "the stopped run ends", idle)

	must(t, c.begin(object{"problem": endless()}).Close())
	eventually(t, "the abandoned run ends", idle)

	run = c.begin(object{"problem": endless()})
	run.untilAPlan()
	c.stop()
	if last := run.last(); last.Result.Plan == nil {
		t.Errorf("the server's end gave %+v", last)
	}
}

// footprint is taken when no connection is open.
type footprint struct {
	goroutines, files int
	heap              uint64
}

func footprintOf(c *client) footprint {
	eventually(c, "all workers have ended", func() bool { return c.Busy() == 0 })
	http.DefaultClient.CloseIdleConnections()
	time.Sleep(50 * time.Millisecond)
	runtime.GC()
	runtime.GC() // the first leaves what pools hold
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	files, _ := os.ReadDir("/proc/self/fd") // none where there is no such folder
	return footprint{runtime.NumGoroutine(), len(files), stats.HeapAlloc}
}

func TestManyRunsLeaveNothingBehind(t *testing.T) {
	const clients = 20
	inARow, each := 30, 1
	if os.Getenv("SIDING_SLOW") != "" {
		inARow, each = 1000, 20
	}
	c := serve(t, nil)
	want := *c.solve(tiny()).Result.Value
	runs := func(c *client, count int) {
		for i := range count {
			if i%10 == 9 {
				must(c, c.begin(object{"problem": tiny()}).Close())
			} else if got := c.solve(tiny()).Result; got.Status != siding.Optimal || *got.Value != want {
				c.Errorf("got %+v, want the optimum %d", got, want)
			}
		}
	}
	together := func() {
		done := make(chan bool)
		for range clients {
			go func() {
				defer func() { done <- true }()
				runs(c, each)
			}()
		}
		for range clients {
			<-done
		}
	}
	together()
	before := footprintOf(c)
	runs(c, inARow)
	together()
	const slack = 128 << 10 // for the runtime's own lists of goroutines and timers
	var after footprint
	defer func() { t.Logf("%+v became %+v", before, after) }()
	eventually(t, fmt.Sprintf("no more than %+v is held", before), func() bool {
		after = footprintOf(c)
		return after.goroutines <= before.goroutines && after.files <= before.files && after.heap <= before.heap+slack
	})
}
