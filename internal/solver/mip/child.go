package mip

import (
	"bufio"
	"encoding/gob"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"
)

func init() {
	if descriptor, err := strconv.ParseUint(os.Getenv(childVariable), 10, 64); err == nil {
		serve(os.NewFile(uintptr(descriptor), "replies"))
	}
}

// serve is the whole life of a child. It never returns.
func serve(replies *os.File) {
	runtime.LockOSThread() // HiGHS keeps its scheduler in thread-local storage
	decoder, encoder := gob.NewDecoder(bufio.NewReader(os.Stdin)), gob.NewEncoder(replies)
	send := func(r reply) {
		if encoder.Encode(r) != nil {
			quit(0)
		}
	}
	var hello greeting
	if decoder.Decode(&hello) != nil {
		quit(0)
	}
	requests := make(chan *request, 1)
	go receive(decoder, requests)
	go watchMemory(hello.MemoryLimit)

	c, err := loadFirst(hello.Paths)
	if err != nil {
		send(reply{Failure: err.Error()})
		select {} // until the parent has read it
	}
	send(reply{Library: &c.library})
	s := newSession(c, send)
	for r := range requests {
		send(s.answer(r))
	}
}

// receive keeps reading while HiGHS works, so that the child ends as soon as its parent does, however that ends.
func receive(decoder *gob.Decoder, requests chan<- *request) {
	for {
		var r request
		if decoder.Decode(&r) != nil {
			quit(0)
		}
		requests <- &r
	}
}

func watchMemory(limit int64) {
	inherited := peakMemory() // Linux counts the parent's peak towards a new child's
	for range time.Tick(100 * time.Millisecond) {
		if peakMemory()-inherited > limit {
			quit(exitMemory)
		}
	}
}

type loadErrors []string

func (e loadErrors) Error() string { return strings.Join(e, "; ") }

func loadFirst(paths []string) (*api, error) {
	var failures loadErrors
	for _, path := range paths {
		c, err := load(path)
		if err == nil {
			return c, nil
		}
		failures = append(failures, strconv.Quote(path)+": "+strings.TrimPrefix(err.Error(), path+": "))
	}
	return nil, failures
}
