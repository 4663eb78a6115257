//go:build unix

package mip

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"

	"github.com/ebitengine/purego"
)

func openLibrary(path string) (uintptr, error) {
	return purego.Dlopen(path, purego.RTLD_LAZY|purego.RTLD_LOCAL)
}

func findSymbol(library uintptr, name string) (uintptr, error) { return purego.Dlsym(library, name) }

// detach keeps the terminal's Ctrl-C from the child, hands it the pipe, and returns the descriptor that it will have.
func detach(cmd *exec.Cmd, pipe *os.File) (uintptr, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.ExtraFiles = []*os.File{pipe}
	return 3, nil
}

// executable names this program. On Linux it still does after the file has been replaced or deleted.
func executable() (string, error) {
	const self = "/proc/self/exe"
	if runtime.GOOS == "linux" && isFile(self) {
		return self, nil
	}
	return os.Executable()
}

// peakMemory returns the most bytes that this process has held.
func peakMemory() int64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}

// quit ends the child without the exit hooks of a test binary or of C++, which could wait for a running solve.
func quit(code int) { syscall.Exit(code) }
