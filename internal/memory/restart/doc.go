// Package restart starts the process again with thriftier settings if its address space is tightly limited.
//
// Go reserves 700 MB of addresses before it runs any code, and 512 MB more if it can. The C library, which loading HiGHS
// needs, adds 72 MB for each thread. Under `ulimit -v` that leaves nothing for the heap, and both can be changed only
// before a process starts. This happens in init, with few imports, so that it comes before the first garbage collection
// starts more threads.
package restart
