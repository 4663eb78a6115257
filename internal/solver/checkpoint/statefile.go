package checkpoint

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"example.com/siding/model"
)

// A sealed file, such as the state's, has three lines: its kind and version, JSON, and the hash of those two.
const (
	kindLine = "siding checkpoint "
	version  = "1"
)

// head says what a state is about.
type head struct {
	Instance  string          `json:"instance"` // a hash
	Objective model.Objective `json:"objective"`
	Proof     Keeping         `json:"proof"`
}

type stateFile struct {
	head
	*State
}

var errOtherVersion = errors.New("it was written by a later release")

func beginsLikeState(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // to open a pipe would disturb it
		return false
	}
	start := make([]byte, len(kindLine))
	_, err := fileAt(path).ReadAt(start, 0)
	return err == nil && string(start) == kindLine
}

// writeState keeps the state that it replaces, in case the new one is damaged later.
func (d *Folder) writeState(s *State) error {
	text, err := seal(stateFile{d.head, s})
	if err != nil {
		return err
	}
	temporary, err := d.stage(bytes.NewReader(text))
	if err != nil {
		return err
	}
	if d.rotate {
		_ = os.Rename(d.file(stateName), d.file(previousName)) // only a precaution
	}
	err = d.commit(temporary, stateName)
	d.rotate = err == nil
	return err
}

// readState reads the newest sound state, and reports whether the folder has ever had one.
func (d *Folder) readState() (found bool, _ error) {
	err := d.readStateFrom(stateName)
	if d.rotate = err == nil; err == nil || errors.Is(err, errOtherVersion) || errors.Is(err, fs.ErrPermission) {
		return true, describe(stateName, err)
	}
	missing := errors.Is(err, fs.ErrNotExist) // as it is for a moment while it is replaced
	previousErr := d.readStateFrom(previousName)
	if previousErr == nil {
		if !missing {
			d.note(fmt.Sprintf("checkpoint %s: %v; the run went on from the state before it", d.path, describe(stateName, err)))
		}
		return true, nil
	}
	if _, piecesErr := os.Lstat(d.file(piecesName)); missing && errors.Is(previousErr, fs.ErrNotExist) && piecesErr != nil {
		return false, nil
	}
	advice := "name a new folder"
	if _, err := os.Stat(d.file(scheduleName)); err == nil {
		advice += ", and start from " + d.file(scheduleName)
	}
	return true, fmt.Errorf("it is damaged: %w, and %w; %s", describe(stateName, err), describe(previousName, previousErr), advice)
}

// describe says what is wrong with a file. It keeps nil.
func describe(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("the file %s is missing", name)
	}
	return fmt.Errorf("the file %s cannot be used (%w)", name, withoutPath(err))
}

func (d *Folder) readStateFrom(name string) error {
	file := stateFile{State: &State{}}
	if err := d.unseal(name, &file); err != nil {
		return err
	}
	d.head, d.state = file.head, file.State
	return nil
}

func seal(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	text = fmt.Appendf(nil, "%s%s\n%s\n", kindLine, version, text)
	return fmt.Appendf(text, "%s\n", hashOf(text)), err
}

func (d *Folder) unseal(name string, value any) error {
	data, err := os.ReadFile(d.file(name))
	if err != nil {
		return err
	}
	first, rest, whole := bytes.Cut(data, []byte("\n"))
	text, sum, _ := bytes.Cut(rest, []byte("\n"))
	switch stated, ours := strings.CutPrefix(string(first), kindLine); {
	case !ours || !whole || stated == "" || strings.Trim(stated, "0123456789") != "":
		return errors.New("it does not begin like a file of a checkpoint")
	case stated != version:
		return fmt.Errorf("%w: it has version %s, and this program reads version %s", errOtherVersion, stated, version)
	case string(sum) != hashOf(data[:len(data)-len(sum)])+"\n":
		return errors.New("it fails its checksum")
	}
	return json.Unmarshal(text, value)
}
