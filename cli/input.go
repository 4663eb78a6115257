package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"example.com/siding/internal/jsonfile"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

// problem is an instance as the user gave it.
type problem struct {
	name     string // of its file, for messages
	sheet    string // --sheet
	instance *model.Instance
	canal    *canalContext   // nil unless it came from a ship list
	displib  *displibContext // nil unless it is a DISPLIB problem

	usualObjective model.Objective // if its kind of file has one of its own
}

// objective returns --objective, or the problem's default.
func (p *problem) objective(c *cli.Context) model.Objective {
	if p.usualObjective == "" || c.IsSet("objective") {
		return objectiveOf(c)
	}
	return p.usualObjective
}

// loadProblem reads an INSTANCE argument. The command must have canalFlags. Its errors exit 2.
func loadProblem(c *cli.Context, path string) (*problem, error) {
	p := &problem{name: inputName(path), sheet: c.String("sheet")}
	ships, err := readCanalFlags(c)
	if err != nil {
		return p, err
	}
	err = readInput(path, func(r *bufio.Reader) (err error) {
		switch {
		case ships != nil && !isJSON(path, r):
			err = p.loadShipList(ships, path, r)
		case isTable(path):
			err = errors.New("a table of ships needs --canal kiel or --canal FILE")
		default:
			if flag := shipListFlagGiven(c); flag != "" {
				notef("%s: note: --%s applies only to a table of ships", p.name, flag)
			}
			err = p.readJSON(path, r)
		}
		return err
	})
	return p, err
}

// loadSchedule reads a schedule, a result, a DISPLIB solution or a timetable. It does not check the rules. Its errors exit 2.
func (p *problem) loadSchedule(path string) (*model.Schedule, error) {
	var schedule *model.Schedule
	err := readInput(path, func(r *bufio.Reader) (err error) {
		r, keep := p.canal.remembering(r)
		defer func() { keep(schedule) }()
		if isTable(path) || (p.canal != nil || extension(path) == "txt") && !isJSON(path, r) {
			schedule, err = readTimetable(p, path, r)
		} else {
			schedule, err = p.readJSONSchedule(r)
		}
		return err
	})
	return schedule, err
}

// diagramOptions returns what a diagram can show beyond the instance.
func (p *problem) diagramOptions() diagram.Options {
	if p.displib != nil {
		return p.displib.diagramOptions()
	}
	if p.canal == nil {
		return diagram.Options{}
	}
	return p.canal.diagramOptions()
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

// extension returns a name's extension in lower case, without the dot.
func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func isTable(path string) bool {
	return slices.Contains([]string{"csv", "tsv", "xlsx", "xlsm", "xls", "ods"}, extension(path))
}

// isJSON goes by the name, or else by the first character after any byte-order mark, in UTF-8 or UTF-16.
// A gzipped file counts too.
func isJSON(path string, r *bufio.Reader) bool {
	if isTable(path) || extension(path) == "json" {
		return !isTable(path)
	}
	head, _ := r.Peek(256) // an error comes up again when the file is read
	start := bytes.IndexFunc(head, func(r rune) bool { return !strings.ContainsRune("\ufeff\ufffd\x00 \t\r\n", r) })
	return start >= 0 && head[start] == '{' || jsonfile.IsGzip(string(head))
}

// inputsOf returns the paths that a command reads, for claimOutputs: its arguments, --canal and --start.
func inputsOf(c *cli.Context) []string {
	return append(c.Args().Slice(), c.String("canal"), c.String("start"))
}
