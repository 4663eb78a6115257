package checkpoint

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/windows"
)

// lock holds until the file is closed or the process dies.
func lock(file *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	switch err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{}); {
	case errors.Is(err, windows.ERROR_LOCK_VIOLATION):
		return errInUse
	case err != nil:
		return fmt.Errorf("it cannot be locked: %w", err)
	}
	return nil
}
