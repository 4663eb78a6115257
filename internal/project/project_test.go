package project

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/siding/highs"
)

const (
	module = "example.com/siding"
	root   = "../.."
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sourceFiles lists the repository's files by their slashed paths, without hidden ones and those that are built.
func sourceFiles(t *testing.T) (paths []string) {
	t.Helper()
	must(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		leftOut := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__" || slices.Contains([]string{"bin", "demo", "dist"}, path)
		switch {
		case leftOut && entry.IsDir():
			return fs.SkipDir
		case !leftOut && entry.Type().IsRegular():
			paths = append(paths, path)
		}
		return nil
	}))
	return paths
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(root, path))
	must(t, err)
	return string(data)
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(content), 0o644))
}

// run returns the standard output of a program that must succeed.
func run(t *testing.T, folder string, words ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Stderr = folder, &complaints
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", strings.Join(words, " "), err, printed, complaints.String())
	}
	return string(printed)
}

// need skips a test that lacks a real part, or in CI fails it.
func need(t *testing.T, missing error) {
	t.Helper()
	if missing != nil && os.Getenv("CI") == "true" {
		t.Fatal(missing)
	} else if missing != nil {
		t.Skip(missing)
	}
}

func needHiGHS(t *testing.T) {
	t.Helper()
	_, err := highs.Locate()
	need(t, err)
}
