package cli

import (
	"bufio"
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"

	"example.com/siding/internal/planning"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

// objectiveFor returns --objective, or the problem's default.
func objectiveFor(c *cli.Context, p *planning.Problem) model.Objective {
	if c.IsSet("objective") {
		return objectiveOf(c)
	}
	return p.Objective
}

// loadProblem reads an INSTANCE argument. The command must have canalFlags. Its errors exit 2.
func loadProblem(c *cli.Context, path string) (*planning.Problem, error) {
	r := planning.Request{Sheet: c.String("sheet"), Settings: listSettings(c)}
	r.Note = func(n planning.Note) { notef("%s: note: %s", n.File, n.Text) }
	var err error
	if r.Canal, err = loadCanal(c); err != nil {
		return nil, err
	}
	if r.Instance, err = loadFile(path); err != nil {
		return nil, err
	}
	if err := readLiveFlags(c, &r); err != nil {
		return nil, err
	}
	p, err := planning.Read(r)
	if err != nil {
		return nil, err
	}
	for _, warning := range p.Warnings {
		notef("warning: %s", warning)
	}
	return p, nil
}

// loadSchedule reads a schedule in any format. It does not check the rules. Its errors exit 2.
func loadSchedule(p *planning.Problem, path string) (*planning.Given, error) {
	f, err := loadFile(path)
	if err != nil {
		return nil, err
	}
	return p.ReadSchedule(f)
}

func loadFile(path string) (f *planning.File, _ error) {
	err := readFile(path, func(file *os.File) (err error) {
		f, err = planning.ReadFile(inputName(path), file)
		return err
	})
	return f, err
}

var stdinTaken atomic.Bool

// readInput passes a file, or standard input for "-", to read. Any error is bad input, and gets the file's name.
func readInput(path string, read func(*bufio.Reader) error) error {
	return readFile(path, func(file *os.File) error { return read(bufio.NewReader(file)) })
}

// readFile is readInput for a reader that may want to seek.
func readFile(path string, read func(*os.File) error) error {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return badInput(fileError(path, err))
		}
		defer func() { _ = file.Close() }()
	} else if stdinTaken.Swap(true) {
		return badInputf(`only one input can be "-", standard input`)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return badInputf("%s: it is a folder, not a file", inputName(path))
	}
	if err := read(file); err != nil {
		return badInput(fileError(inputName(path), err))
	}
	return nil
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// fileError puts the user's name for a file before an error, in place of the system call and the path that it used.
func fileError(name string, err error) error {
	switch e := err.(type) {
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// inputsOf returns the paths that a command reads, for claimOutputs: its arguments, --canal, --start and --keep.
func inputsOf(c *cli.Context) []string {
	return append(c.Args().Slice(), c.String("canal"), c.String("start"), c.String("keep"))
}
