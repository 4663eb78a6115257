package jsonfile

import (
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestStreamLimit(t *testing.T) {
	const limit = 1 << 20
	for size, fits := range map[int]bool{limit: true, limit + 1: false} {
		if text, err := readText(strings.NewReader(strings.Repeat(" ", size)), limit); fits != (err == nil) || fits && len(text) != size {
			t.Errorf("%d bytes: got %d bytes, %v", size, len(text), err)
		}
	}
}

func TestGzip(t *testing.T) {
	const limit = 1 << 20
	packed := func(size int) string {
		var file strings.Builder
		w := gzip.NewWriter(&file)
		if _, err := io.WriteString(w, strings.Repeat("1", size)); err != nil || w.Close() != nil {
			t.Fatal("cannot pack")
		}
		return file.String()
	}
	for want, file := range map[string]string{"<nil>": packed(limit), "unpacked, the file is larger": packed(limit + 1), "cut off": packed(limit)[:100]} {
		if text, err := readText(strings.NewReader(file), limit); !strings.Contains(fmt.Sprint(err), want) || err == nil && len(text) != limit {
			t.Errorf("got %d bytes and %v, want %s", len(text), err, want)
		}
	}
}
