package mip

import (
	"io/fs"
	"os"
	"path/filepath"
)

// besideProgram returns the libraries of highsbox in the Python environment that this program is installed in.
func besideProgram() []string {
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program) // pipx and uv link to it
	}
	if err != nil {
		return nil
	}
	return inPythonEnvironment(filepath.Dir(program))
}

// inPythonEnvironment takes the folder that pip puts programs in.
func inPythonEnvironment(scripts string) (paths []string) {
	prefix, name := filepath.Split(scripts)
	if name != "bin" && name != "Scripts" {
		return nil
	}
	// Unix, Debian's own Python, Windows, and the user's folder there; "." is for pip's --target.
	for _, pattern := range []string{"lib/python*/site-packages", "lib64/python*/site-packages", "lib/python*/dist-packages", "Lib/site-packages", "site-packages", "."} {
		folders, _ := fs.Glob(os.DirFS(prefix), pattern) // the patterns are well formed
		for _, folder := range folders {
			if packages := filepath.Join(prefix, folder); isFile(filepath.Join(packages, "siding", "py.typed")) {
				paths = append(paths, LibrariesIn(filepath.Join(packages, "highsbox", "highs_dist"))...)
			}
		}
	}
	return paths
}
