package checkpoint

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const temporaryPrefix, temporarySuffix = ".siding-checkpoint-", ".tmp"

// write puts a file in place whole, or not at all.
func (d *Folder) write(name string, data []byte) error {
	temporary, err := d.stage(bytes.NewReader(data))
	if err != nil {
		return err
	}
	return d.commit(temporary, name)
}

// stage returns the path of a new temporary file whose data has reached the disk.
func (d *Folder) stage(data io.Reader) (string, error) {
	path := d.file(fmt.Sprintf("%s%016x%s", temporaryPrefix, rand.Uint64(), temporarySuffix))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		_ = os.Remove(path)
	}
	return path, err
}

func (d *Folder) commit(temporary, name string) error {
	if err := os.Rename(temporary, d.file(name)); err != nil {
		_ = os.Remove(temporary)
		return err
	}
	// Not every system can sync a folder. Without it, a power cut may cost the newest pieces, which are proved again.
	if folder, err := os.Open(filepath.Dir(d.file(name))); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

// sweep deletes what a killed run has left, and the pieces that the state does not need. It knows both by their names,
// and leaves all other files alone. What it fails to delete only takes room.
func (d *Folder) sweep() {
	entries, _ := os.ReadDir(d.path)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix) {
			_ = os.Remove(d.file(name))
		}
	}
	needed := d.state.neededFiles()
	if other := d.others.saved; other != nil {
		needed[other.Certificate] = true
	}
	entries, _ = os.ReadDir(d.file(piecesName))
	for _, entry := range entries {
		if name := entry.Name(); isHash(name) && !needed[name] {
			_ = os.Remove(d.file(piecesName, name))
		}
	}
}

// fileAt reads a file without holding it open, since a proof may have more pieces than a process has descriptors.
type fileAt string

func (path fileAt) ReadAt(data []byte, offset int64) (int, error) {
	file, err := os.Open(string(path))
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return file.ReadAt(data, offset)
}
