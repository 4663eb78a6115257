package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

// output is a file that is written whole or not at all: its content goes to a temporary file beside it, which commit
// renames. Streams, devices and pipes cannot be replaced, so they are written in place.
type output struct {
	name   string      // as the user wrote it
	target string      // absolute, with symbolic links followed
	old    fs.FileInfo // nil if there is no such file yet
	stream *os.File    // set for standard output and standard error

	file   *os.File // opened at the first write, so that a run that is killed leaves nothing behind
	buffer *bufio.Writer
	err    error
}

// claimOutputs makes sure that each path can be written, and is neither one of the inputs nor named twice. It returns
// one output for each path: nil for "", and standard output for "-". Its errors exit 2. It leaves nothing to clean up.
func claimOutputs(inputs []string, paths ...string) ([]*output, error) {
	outputs := make([]*output, len(paths))
	for i, path := range paths {
		if path == "" {
			continue
		}
		o, err := newOutput(path)
		if err == nil {
			err = o.checkDistinct(inputs, outputs[:i])
		}
		if err != nil {
			return nil, badInput(fileError("cannot write "+path, err))
		}
		outputs[i] = o
	}
	return outputs, nil
}

// claimOutput is claimOutputs for one path.
func claimOutput(path string, inputs ...string) (*output, error) {
	outputs, err := claimOutputs(inputs, path)
	if err != nil {
		return nil, err
	}
	return outputs[0], nil
}

// claimRequiredOutput claims the -o of a command that has no other result.
func claimRequiredOutput(c *cli.Context, extensions string) (*output, error) {
	if c.String("output") == "" {
		return nil, badInputf("%s needs -o FILE, ending in %s", c.Command.Name, extensions)
	}
	return claimOutput(c.String("output"), inputsOf(c)...)
}

func newOutput(path string) (*output, error) {
	o := &output{name: path, target: path}
	switch path {
	case "-", "/dev/stdout", "/dev/fd/1":
		o.stream = os.Stdout
		return o, nil
	case "/dev/stderr", "/dev/fd/2":
		o.stream = os.Stderr
		return o, nil
	}
	var err error
	o.old, err = os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case err == nil && o.old.IsDir(), os.IsPathSeparator(path[len(path)-1]):
		return nil, errors.New("it is a folder")
	case o.inPlace():
		return o, nil
	}
	if o.target, err = followLinks(path); err != nil {
		return nil, err
	}
	return o, o.probe()
}

// followLinks returns the absolute path of the file that a write to path would reach, which need not exist.
func followLinks(path string) (string, error) {
	for range 40 {
		folder, base := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		link, err := os.Readlink(filepath.Join(folder, base))
		if err != nil {
			return filepath.Abs(filepath.Join(folder, base))
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// probe tries what commit will need: to replace the file, and to create another beside it.
func (o *output) probe() error {
	if o.old != nil {
		file, err := os.OpenFile(o.target, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = file.Close()
	}
	defer o.discard()
	return o.open()
}

func (o *output) checkDistinct(inputs []string, earlier []*output) error {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && !o.inPlace() && os.SameFile(info, o.old) {
			return fmt.Errorf("that would overwrite the input %s", inputName(input))
		}
	}
	for _, other := range earlier {
		if other != nil && o.sameAs(other) {
			return errors.New("it is named for two outputs")
		}
	}
	return nil
}

func (o *output) sameAs(other *output) bool {
	if o.stream != nil {
		return o.stream == other.stream
	}
	return o.name != os.DevNull && (o.target == other.target || os.SameFile(o.old, other.old))
}

func (o *output) inPlace() bool { return o.stream != nil || o.old != nil && !o.old.Mode().IsRegular() }

// isStdout is false for nil.
func (o *output) isStdout() bool { return o != nil && o.stream == os.Stdout }

// format returns the name's extension, or usual for a stream or device that has none.
func (o *output) format(usual string) string {
	if o.inPlace() && planning.Extension(o.name) == "" {
		return usual
	}
	return planning.Extension(o.name)
}

// write writes the whole file, or leaves it as it was. It does nothing on nil. Its errors exit 5, unless content says otherwise.
func (o *output) write(content func(io.Writer) error) error {
	if o == nil {
		return nil
	}
	if err := content(o); err != nil && o.err == nil {
		o.discard()
		return fileError("cannot write "+o.name, err)
	}
	return o.commit()
}

// Write adds to the content, for commit.
func (o *output) Write(data []byte) (n int, _ error) {
	if o.file == nil && o.err == nil {
		o.err = o.open()
	}
	if o.err == nil {
		n, o.err = o.buffer.Write(data)
	}
	return n, o.err
}

func (o *output) open() (err error) {
	switch {
	case o.stream != nil:
		o.file = o.stream
	case o.inPlace():
		o.file, err = os.OpenFile(o.target, os.O_WRONLY, 0)
	default:
		o.file, err = createUnfinished(filepath.Dir(o.target))
		if err == nil && o.old != nil {
			_ = o.file.Chmod(o.old.Mode().Perm()) // some file systems have no modes
		}
	}
	o.buffer = bufio.NewWriter(o.file)
	return err
}

// commit puts what was written in place.
func (o *output) commit() error {
	defer o.discard()
	_, err := o.Write(nil)
	if err == nil {
		err = o.buffer.Flush()
	}
	if err == nil && o.stream == nil {
		err = o.file.Close()
	}
	if err == nil && !o.inPlace() {
		err = os.Rename(o.file.Name(), o.target)
	}
	if err != nil {
		return fileError("cannot write "+o.name, err)
	}
	return nil
}

// discard drops what has not been committed. The output can then be written again.
func (o *output) discard() {
	if o.file != nil && o.stream == nil {
		_ = o.file.Close()
		if _, temporary := unfinished.LoadAndDelete(o.file); temporary {
			_ = os.Remove(o.file.Name())
		}
	}
	o.file, o.err = nil, nil
}

// unfinished holds the temporary files, as keys, so that any way out of the process can remove them.
var unfinished sync.Map

// createUnfinished differs from os.CreateTemp in leaving the file's mode to the umask.
func createUnfinished(folder string) (*os.File, error) {
	name := filepath.Join(folder, fmt.Sprintf(".siding-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		unfinished.Store(file, nil)
	}
	return file, err
}

func removeUnfinished() {
	for key := range unfinished.Range {
		file := key.(*os.File)
		_ = file.Close() // Windows removes no open file
		_ = os.Remove(file.Name())
	}
}
