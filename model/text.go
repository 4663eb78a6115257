package model

import (
	"fmt"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readText returns all of r as UTF-8 without a byte-order mark. It refuses more than limit bytes.
func readText(r io.Reader, limit int64) (string, error) {
	text, err := readAll(r, limit)
	if err != nil {
		return "", err
	}
	if wide := wideEncoding(text); wide != nil {
		if text, err = wide.NewDecoder().String(text); err != nil {
			return "", err
		}
	}
	return strings.TrimLeft(text, "\uFEFF"), nil
}

func readAll(r io.Reader, limit int64) (string, error) {
	var all strings.Builder
	buffer := make([]byte, 32<<10)
	for size := knownSize(r); size <= limit; {
		n, err := r.Read(buffer)
		if size = max(size, int64(all.Len()+n)); size > limit {
			break
		}
		all.Grow(int(size) - all.Len()) // doubles, where Write alone would grow in small steps
		all.Write(buffer[:n])
		if err == io.EOF {
			return all.String(), nil
		} else if err != nil {
			return "", err
		}
	}
	return "", fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
}

// knownSize returns the size of a regular file, and 0 for a stream.
func knownSize(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark or, since JSON begins with ASCII, by their zero bytes.
func wideEncoding(text string) encoding.Encoding {
	switch {
	case len(text) < 4:
		return nil
	case text[:2] == "\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case text[2:4] == "\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case text[:2] == "\xFE\xFF" || text[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case text[:2] == "\xFF\xFE" || text[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}
