// Package parts lets a proof outgrow one process. A Survey divides it into a plan and parts, Prove turns one part into
// a proof file, and Merge makes one checked certificate of the plan and the proof files. docs/parts.md specifies the files.
//
// Nothing here is trusted: whatever the files hold, Merge claims only what package proof has accepted.
package parts

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"strings"
)

// A file is one line that names its kind and version, and then records: two sizes, JSON, data and a checksum.
const (
	version     = "1"
	sizesLength = 16
	sumLength   = 4
	maxJSON     = 512 << 20
)

// The kinds of file.
const (
	planKind  = "plan"
	partKind  = "part"
	proofKind = "proof"
)

// InputError is a fault of the files or the request, as opposed to one of the machine.
type InputError struct{ error }

func (e InputError) Unwrap() error { return e.error }

// inputError puts a file's name before an error, in place of the system call.
func inputError(path string, err error) error {
	return InputError{fmt.Errorf("%s: %w", path, withoutPath(err))}
}

func withoutPath(err error) error {
	if system, ok := err.(*fs.PathError); ok {
		return system.Err
	}
	return err
}

var (
	errDamaged   = errors.New("it is damaged")
	errTruncated = fmt.Errorf("%w: it ends too early", errDamaged)
)

func damagedf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errDamaged, fmt.Sprintf(format, args...))
}

// writeHead begins a file.
func writeHead(w io.Writer, kind string, head any) error {
	if _, err := fmt.Fprintf(w, "siding %s %s\n", kind, version); err != nil {
		return err
	}
	return writeRecord(w, head, sectionOf(nil))
}

func writeRecord(w io.Writer, value any, data *io.SectionReader) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	} else if len(text) > maxJSON {
		return InputError{fmt.Errorf("the instance is too large to split: a record would take over %d MiB", maxJSON>>20)}
	}
	sizes := binary.LittleEndian.AppendUint64(nil, uint64(len(text)))
	sizes = binary.LittleEndian.AppendUint64(sizes, uint64(data.Size()))
	sum := crc32.NewIEEE()
	record := io.MultiReader(bytes.NewReader(append(sizes, text...)), io.NewSectionReader(data, 0, data.Size()))
	if _, err := io.Copy(io.MultiWriter(w, sum), record); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, sum.Sum32())
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// reader goes through the records of a file.
type reader struct {
	ctx    context.Context
	file   *source
	offset int64 // the end of the last good record
}

// readHead opens a file of the given kind, and decodes its first record.
func readHead(ctx context.Context, files *openFiles, path, kind string, head any) (*reader, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	r := &reader{ctx: ctx, file: &source{files: files, path: path, info: info}}
	if err := r.readFirstLine(kind); err != nil {
		return nil, err
	}
	_, err = r.next(head)
	return r, err
}

func (r *reader) readFirstLine(kind string) error {
	start := make([]byte, min(32, r.file.info.Size()))
	if _, err := r.file.ReadAt(start, 0); err != nil {
		return err
	}
	prefix := "siding " + kind + " "
	line, _, whole := strings.Cut(string(start), "\n")
	stated, ours := strings.CutPrefix(line, prefix)
	switch {
	case !whole && strings.HasPrefix(prefix+version, line):
		return errTruncated
	case !whole || !ours:
		return fmt.Errorf("it is not a %s file of a split", kind)
	case stated != version:
		return fmt.Errorf("it has the format version %q, and this program reads version %s", stated, version)
	}
	r.offset = int64(len(line) + 1)
	return nil
}

func (r *reader) more() bool { return r.offset < r.file.info.Size() }

// next checks a record, decodes its JSON, and returns its data, which stays on disk.
func (r *reader) next(value any) (*io.SectionReader, error) {
	room := r.file.info.Size() - r.offset - sizesLength - sumLength
	if room < 0 {
		return nil, errTruncated
	}
	sum, rest := crc32.NewIEEE(), io.NewSectionReader(r.file, r.offset, room+sizesLength+sumLength)
	summed := io.TeeReader(stoppableReader{r.ctx, rest}, sum)
	var sizes struct{ Text, Data uint64 }
	if err := binary.Read(summed, binary.LittleEndian, &sizes); err != nil {
		return nil, err
	}
	if sizes.Text > uint64(min(room, maxJSON)) || sizes.Data > uint64(room)-sizes.Text {
		return nil, errTruncated
	}
	text := make([]byte, sizes.Text)
	if _, err := io.ReadFull(summed, text); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, summed, int64(sizes.Data)); err != nil {
		return nil, err
	}
	var stated uint32
	if err := binary.Read(rest, binary.LittleEndian, &stated); err != nil {
		return nil, err
	}
	if stated != sum.Sum32() {
		return nil, damagedf("the record at byte %d fails its checksum", r.offset)
	}
	if err := json.Unmarshal(text, value); err != nil {
		return nil, damagedf("the record at byte %d: %v", r.offset, err)
	}
	data := io.NewSectionReader(r.file, r.offset+sizesLength+int64(sizes.Text), int64(sizes.Data))
	r.offset += sizesLength + int64(sizes.Text+sizes.Data) + sumLength
	return data, nil
}

// stoppableReader reads until its context ends.
type stoppableReader struct {
	ctx context.Context
	io.Reader
}

func (p stoppableReader) Read(data []byte) (int, error) {
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	return p.Reader.Read(data)
}
