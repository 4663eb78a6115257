package generate

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileBytes is far above any formula or graph whose reduction fits in an instance.
const maxFileBytes = 4 << 20

// readLines yields the lines of a text in UTF-8 or UTF-16 with their numbers, without the empty ones. It trims spaces
// but not tabs, which may stand for empty cells.
func readLines(r io.Reader) (iter.Seq2[int, string], error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	unmarked := encoding.Nop
	switch bytes.IndexByte(data, 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data); err != nil {
		return nil, err
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(string(data)), "\n")
	return func(yield func(int, string) bool) {
		for i, line := range lines {
			if line = strings.Trim(line, " \x1a"); strings.TrimSpace(line) != "" && !yield(i+1, line) {
				return
			}
		}
	}, nil
}

// quote makes a user's text safe and short enough to print.
func quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return strconv.Quote(text)
}
