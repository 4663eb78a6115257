package compare

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"
	"sync"
)

// journalHeader is the first line. Each further line is a checksum, a key and an answer as JSON, with spaces between.
const journalHeader = "siding compare resume file, version 1\n"

// Journal is the resume file. Lines are only added, each in one write, and a line whose checksum is wrong is passed
// over. So a run that is killed at any moment loses at most the line that it was writing.
type Journal struct {
	mutex   sync.Mutex
	file    *os.File
	answers map[string][]byte
	err     error
}

// OpenJournal reads a resume file, or creates it. It leaves any other file alone.
func OpenJournal(path string) (*Journal, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, answers: map[string][]byte{}}
	if err := j.read(); err != nil {
		_ = file.Close()
		return nil, err
	}
	return j, nil
}

func (j *Journal) read() error {
	r := bufio.NewReader(j.file)
	head, err := r.Peek(len(journalHeader))
	switch {
	case !strings.HasPrefix(journalHeader, string(head)):
		return errors.New("it is not a resume file of this version; name a new one")
	case errors.Is(err, io.EOF):
		_, err = j.file.WriteString(journalHeader[len(head):])
		return err
	}
	for err == nil {
		var line []byte
		line, err = r.ReadBytes('\n')
		sum, entry, _ := bytes.Cut(bytes.TrimSuffix(line, []byte("\n")), []byte(" "))
		if key, data, ok := bytes.Cut(entry, []byte(" ")); ok && string(sum) == checksum(entry) {
			j.answers[string(key)] = data
		}
		if errors.Is(err, io.EOF) && len(line) > 0 { // a torn line must not swallow the next
			_, err = j.file.WriteString("\n")
			return err
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func checksum(entry []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(entry)) }

// answer returns what an earlier run kept under a key. A nil Journal has nothing.
func (j *Journal) answer(key string) (a answer, ok bool) {
	if j == nil || json.Unmarshal(j.answers[key], &a) != nil {
		return answer{}, false
	}
	return a, true
}

// keep does not stop the batch if it fails; failure tells afterwards.
func (j *Journal) keep(key string, a answer) {
	if j == nil {
		return
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	data, err := json.Marshal(a)
	if err == nil {
		entry := fmt.Appendf(nil, "%s %s", key, data)
		_, err = fmt.Fprintf(j.file, "%s %s\n", checksum(entry), entry)
	}
	j.err = cmp.Or(j.err, err)
}

func (j *Journal) failure() error {
	if j == nil || j.err == nil {
		return nil
	}
	return fmt.Errorf("the resume file lacks some rows: %w", j.err)
}

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }
