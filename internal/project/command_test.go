package project

import (
	"log"
	"os"
	"path/filepath"
	"testing"
)

var commandFolder string

func TestMain(m *testing.M) {
	var err error
	if commandFolder, err = os.MkdirTemp("", "siding-command-*"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(commandFolder) }()
	m.Run()
}

// command returns the path of siding. Only the first call has to link it.
func command(t *testing.T) string {
	t.Helper()
	program := filepath.Join(commandFolder, "siding.exe")
	run(t, root, "go", "build", "-o", program, "./cmd/siding")
	return program
}
