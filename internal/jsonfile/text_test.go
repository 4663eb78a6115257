package jsonfile

import (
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
