package restart

import (
	"os"
	"strconv"
	"strings"
	"syscall"
)

const (
	// marker tells the new process the soft limits to go back to.
	marker = "SIDING_RESTARTED"

	roomy       = 64 << 30   // a limit that is enough for hundreds of threads as they are
	startLimit  = 1100 << 20 // too little for the reservation that Go can do without
	threadStack = 512 << 10  // goroutines have stacks of their own
	heapChunk   = 64 << 20   // what Go reserves for the heap at a time
)

var spareAtStart int64 = -1

func init() {
	var addresses, stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) != nil || addresses.Cur >= roomy || syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	if first, second, restarted := strings.Cut(os.Getenv(marker), ","); restarted {
		_ = os.Unsetenv(marker)
		addresses.Cur, stack.Cur = number(first), number(second)
	} else {
		environment := append([]string{"MALLOC_ARENA_MAX=1", marker + "=" + text(addresses.Cur) + "," + text(stack.Cur)}, os.Environ()...)
		setLimit(syscall.RLIMIT_STACK, stack, threadStack)
		setLimit(syscall.RLIMIT_AS, addresses, startLimit)
		program, _ := os.Executable()
		_ = syscall.Exec(program, os.Args, environment) // if it fails, this process may still manage
	}
	setLimit(syscall.RLIMIT_AS, addresses, addresses.Cur)
	setLimit(syscall.RLIMIT_STACK, stack, stack.Cur)
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		pages, _, _ := strings.Cut(string(statm), " ")
		free := int64(addresses.Cur) - int64(number(pages))*int64(os.Getpagesize())
		spareAtStart = max(free/heapChunk*heapChunk, heapChunk/2)
	}
}

// SpareAddresses returns about how large the heap can grow, if the address space limits that.
func SpareAddresses() (bytes int64, limited bool) { return spareAtStart, spareAtStart >= 0 }

func setLimit(resource int, limit syscall.Rlimit, most uint64) {
	limit.Cur = min(limit.Cur, most)
	_ = syscall.Setrlimit(resource, &limit) // a soft limit up to the hard one is always allowed
}

func text(n uint64) string { return strconv.FormatUint(n, 10) }

func number(text string) uint64 {
	n, _ := strconv.ParseUint(text, 10, 64)
	return n
}
