//go:build unix

package task

import "syscall"

// yield lowers the worker's priority, so that the browser stays smooth while the search takes every core. On Linux only
// a process group names all of a process's threads.
func yield() {
	const niceness = 5
	if syscall.Setpgid(0, 0) == nil {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, 0, niceness) // refused if it is lower already
	}
}
