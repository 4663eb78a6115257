package mip

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// PinnedVersion is the version of HiGHS, and of the Python package highsbox, that is installed and tested against.
const PinnedVersion = "1.15.1"

const libraryVariable = "SIDING_HIGHS"

// Errors that this package wraps.
var (
	ErrMissing = errors.New("HiGHS is not available")
	ErrDied    = errors.New("the HiGHS process died")
	ErrFailed  = errors.New("HiGHS failed")
	ErrMemory  = errors.New("HiGHS ran out of memory")
)

// Library is a HiGHS library that has been loaded and accepted.
type Library struct {
	Path, Version string
}

// CacheFolder returns where the pinned version is installed for this user.
func CacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "siding", "highs-"+PinnedVersion+"-"+runtime.GOARCH), err
}

// Candidates returns the files that may be the library, best first, without loading any. An error wraps ErrMissing.
func Candidates() ([]string, error) {
	switch named := os.Getenv(libraryVariable); named {
	case "":
	case "off":
		return nil, missing(libraryVariable + " is off")
	default:
		path, err := filepath.Abs(named)
		if err == nil && isFile(path) {
			return []string{path}, nil
		}
		if paths := LibrariesIn(path); err == nil && len(paths) > 0 {
			return paths, nil
		}
		return nil, missing(fmt.Sprintf("there is no library at %q", named))
	}
	paths := besideProgram()
	if cache, err := CacheFolder(); err == nil {
		paths = append(paths, LibrariesIn(cache)...)
	}
	for _, folder := range systemFolders() {
		if filepath.IsAbs(folder) { // never load code from wherever the user happens to be
			paths = appendLibrary(paths, folder)
		}
	}
	if len(paths) == 0 {
		return nil, missing("no library was found")
	}
	return paths, nil
}

// LibrariesIn returns the libraries in a folder, or where an installation under that folder has them.
func LibrariesIn(folder string) (paths []string) {
	for _, sub := range []string{"", "lib", "lib64", "bin"} {
		paths = appendLibrary(paths, filepath.Join(folder, sub))
	}
	return paths
}

func appendLibrary(paths []string, folder string) []string {
	names := []string{"libhighs.so.1", "libhighs.so"}
	switch runtime.GOOS {
	case "darwin":
		names = []string{"libhighs.1.dylib", "libhighs.dylib"}
	case "windows":
		names = []string{"highs.dll", "libhighs.dll"}
	}
	for _, name := range names {
		if path := filepath.Join(folder, name); isFile(path) {
			return append(paths, path)
		}
	}
	return paths
}

func systemFolders() []string {
	if runtime.GOOS == "windows" {
		return filepath.SplitList(os.Getenv("PATH"))
	}
	folders := append(filepath.SplitList(os.Getenv("LD_LIBRARY_PATH")), filepath.SplitList(os.Getenv("DYLD_LIBRARY_PATH"))...)
	if conda := os.Getenv("CONDA_PREFIX"); conda != "" {
		folders = append(folders, filepath.Join(conda, "lib"))
	}
	multiarch := "/usr/lib/x86_64-linux-gnu"
	if runtime.GOARCH == "arm64" {
		multiarch = "/usr/lib/aarch64-linux-gnu"
	}
	return append(folders, "/opt/homebrew/lib", "/home/linuxbrew/.linuxbrew/lib", "/usr/local/lib", "/usr/local/lib64",
		multiarch, "/usr/lib64", "/usr/lib")
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func missing(cause string) error {
	if os.Getenv(libraryVariable) != "" {
		return fmt.Errorf("%w: %s; unset %s and run `siding highs install`", ErrMissing, cause, libraryVariable)
	}
	return fmt.Errorf("%w: %s; run `siding highs install`", ErrMissing, cause)
}
