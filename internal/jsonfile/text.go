package jsonfile

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const maxBytes = 256 << 20

// ReadText returns all of a file, plain or gzipped, as UTF-8 without a byte-order mark. It refuses an empty one, and one
// of more than 256 MiB before or after unpacking.
func ReadText(r io.Reader) (string, error) {
	text, err := readText(r, maxBytes)
	if err == nil && strings.TrimLeft(text, " \t\r\n") == "" {
		return "", errors.New("the file is empty")
	}
	return text, err
}

// IsGzip reports whether a file that begins so is gzipped.
func IsGzip(head string) bool { return strings.HasPrefix(head, "\x1f\x8b") }

// unpack finds the size before it keeps anything, so that a small file cannot take much memory only to be refused.
func unpack(packed string, limit int64) (string, error) {
	var text strings.Builder
	copyTo := func(w io.Writer) (int64, error) {
		r, err := gzip.NewReader(strings.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(w, io.LimitReader(r, limit+1))
	}
	size, err := copyTo(io.Discard)
	switch {
	case err != nil:
		return "", fmt.Errorf("the gzipped file is damaged or cut off: %w", err)
	case size > limit:
		return "", fmt.Errorf("unpacked, the file is larger than the limit of %d MiB", limit>>20)
	}
	text.Grow(int(size))
	_, err = copyTo(&text)
	return text.String(), err
}

// readText returns all of r as UTF-8 without a byte-order mark. It refuses more than limit bytes.
func readText(r io.Reader, limit int64) (string, error) {
	text, err := readAll(r, limit)
	if err == nil && IsGzip(text) {
		text, err = unpack(text, limit)
	}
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
