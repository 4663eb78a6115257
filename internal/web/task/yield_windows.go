package task

import "golang.org/x/sys/windows"

// yield lowers the worker's priority, so that the browser stays smooth while the search takes every core.
func yield() {
	_ = windows.SetPriorityClass(windows.CurrentProcess(), windows.BELOW_NORMAL_PRIORITY_CLASS)
}
